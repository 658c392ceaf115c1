import { attributesOf, measure, type Span, type Tree } from "../document/internal.js";
import { NO_ATTRIBUTES } from "../parser/internal.js";
import type { Dialect } from "./dialect.js";
import { Places } from "./places.js";
import { Original } from "./shapes.js";

/** The nodes of a document as they are now, in order. The first is the top level. */
export function originalsOf(tree: Tree): Original[] {
  let parent = new Original(tree.container, null, 0);
  const originals = [parent];
  // Children wait here for their parent's end, since an array that is pushed to takes room for seventeen.
  const waiting: Original[] = [];
  const firsts = [0];
  for (let node = tree.container.first; ; ) {
    if (node === null) {
      parent.children = waiting.splice(firsts.pop() as number);
      parent.end = originals.length;
      if (parent.parent === null) return originals;
      node = parent.node.next;
      parent = parent.parent;
      continue;
    }
    const original: Original = new Original(node, parent, originals.length);
    originals.push(original);
    waiting.push(original);
    if (node.type === "element") {
      const attributes = attributesOf(node);
      original.name = node.name;
      if (attributes !== NO_ATTRIBUTES) original.attributes = [...attributes];
    } else if (node.type !== "doctype") original.text = node.type === "text" ? node.ownText : node.text;
    if (node.type === "element" && node.first !== null) {
      firsts.push(waiting.length);
      parent = original;
      node = node.first;
    } else node = node.next;
  }
}

/**
 * Makes a foreign node for each original. `source` is the document's text, or null to give them no positions.
 * It gives, by foreign node, the white space that texts took from after `</body>`.
 */
export function mirror(
  originals: readonly Original[],
  dialect: Dialect,
  tree: Tree,
  source: string | null,
): Map<object, string> {
  const trailing = new Map<object, string>();
  const places = new Places(source ?? "");
  const span: Span = { start: 0, end: 0, isOpen: false, trails: false };
  /** How far the content of each element reaches. */
  const reaches = new Int32Array(originals.length);
  for (let index = originals.length - 1; index > 0; index--) {
    const original = originals[index];
    const { node, text } = original;
    measure(node, tree, span);
    const whole = span.trails && node.type === "text" ? node.text : text;
    const foreign = dialect.create(original, whole, tree);
    original.foreign = foreign;
    if (span.trails) trailing.set(foreign, whole.slice(text.length));
    const end = span.isOpen ? Math.max(span.end, reaches[index]) : span.end;
    if (source !== null && span.start >= 0) dialect.locate(foreign, span.start, end, places);
    const parent = (original.parent as Original).index;
    if (!span.trails || text !== "") reaches[parent] = Math.max(reaches[parent], end);
  }
  const [root] = originals;
  root.foreign = dialect.create(root, "", tree);
  if (source !== null) dialect.locate(root.foreign, 0, source.length, places);
  return trailing;
}
