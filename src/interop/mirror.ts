import type { MarkupNode } from "../document/index.js";
import { attributesOf, chunksOf, Role, type Tree } from "../document/internal.js";
import { Lines } from "../parser/internal.js";
import type { Dialect } from "./dialect.js";
import { Original } from "./shapes.js";

/** The nodes of a document as they are now, in order. The first is the top level. */
export function originalsOf(tree: Tree): Original[] {
  let parent = new Original("element", tree.container, null, 0);
  const originals = [parent];
  for (let node = tree.container.first; node !== null; ) {
    const original: Original = new Original(node.type, node, parent, originals.length);
    originals.push(original);
    parent.children.push(original);
    if (node.type === "element") {
      original.name = node.name;
      original.attributes = [...attributesOf(node)];
    } else if (node.type !== "doctype") original.text = node.type === "text" ? node.ownText : node.text;
    if (node.type === "element" && node.first !== null) {
      parent = original;
      node = node.first;
      continue;
    }
    for (node = node.next; node === null && parent.parent !== null; parent = parent.parent)
      node = parent.node.next;
  }
  return originals;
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
  const starts = new Int32Array(originals.length);
  const ends = new Int32Array(originals.length);
  for (const original of originals) {
    const { node, parent, index } = original;
    const trails = parent !== null && measure(node, tree, starts, ends, index);
    const text = trails && node.type === "text" ? node.text : original.text;
    original.foreign = dialect.create(original, text, parent?.foreign ?? null, tree);
    if (trails) trailing.set(original.foreign, text.slice(original.text.length));
  }
  if (source === null) return trailing;
  const lines = new Lines();
  lines.add(source);
  ends[0] = source.length;
  for (const { foreign, parent, index, text, type } of originals.toReversed()) {
    const isImplied = parent !== null && starts[index] < 0;
    const end = Math.abs(ends[index]);
    if (!isImplied) dialect.locate(foreign as object, starts[index], end, lines);
    const counts = parent !== null && ends[parent.index] <= 0 && (type !== "text" || text !== "");
    if (counts) ends[parent.index] = Math.min(ends[parent.index], -end);
  }
  return trailing;
}

/**
 * Notes where a node's own tokens lie, as `sourceRange` would find at many times the cost. The start is -1 for an
 * implied element, and the end is negative while the element's content may still add to it. True if it has white space
 * from after `</body>`.
 */
function measure(
  node: MarkupNode,
  { source }: Tree,
  starts: Int32Array,
  ends: Int32Array,
  index: number,
): boolean {
  let trails = false;
  let isFirst = true;
  for (const chunk of chunksOf(node)) {
    const { owners } = chunk;
    const offset = source.offsets.startOf(chunk.index);
    for (let slot = owners.indexOf(node); slot >= 0; slot = owners.indexOf(node, slot + 1)) {
      const role = chunk.roleOf(slot);
      const end = offset + chunk.startOf(slot + 1);
      if (isFirst)
        starts[index] = role === Role.Start && chunk.lengthOf(slot) === 0 ? -1 : offset + chunk.startOf(slot);
      if (role === Role.Start) ends[index] = -end;
      else if (isFirst || (role !== Role.Repeat && role !== Role.Trailing)) ends[index] = end;
      if (role === Role.End) return false;
      trails ||= role === Role.Trailing;
      isFirst = false;
    }
  }
  return trails;
}
