// The gate has checked each step. In the end, the document is compared with the tree that they should add up to.

import { HTMLDocument, type MarkupElement, type MarkupNode } from "../document/index.js";
import { attributesOf, grammarOptions, isSkeleton, markupWithCode, type Tree } from "../document/internal.js";
import { sameName, spellStartTag } from "../markup/tags.js";
import { markupOf } from "./markup.js";
import { originalsOf } from "./mirror.js";
import { elementOf, type Original, type Wanted } from "./shapes.js";

/**
 * The first element of the document whose children are not those of its shape, or null. Neighbouring texts count as one,
 * and white space from after `</body>` does not count. `pair` is told of the nodes that agree. If it is `lenient`, it
 * passes over white space and comments directly in `html`, `head` and `body`, which a browser moves across their tags.
 */
export function differenceFrom(
  root: Wanted,
  tree: Tree,
  { pair, lenient }: { pair?: (shape: Wanted, node: MarkupNode) => void; lenient?: boolean } = {},
): MarkupElement | null {
  const collapses = tree.options.whitespace === "collapse";
  const stack: [Wanted, MarkupElement][] = [[root, tree.container]];
  for (let step = stack.pop(); step !== undefined; step = stack.pop()) {
    const [{ children }, parent] = step;
    const isLoose = lenient === true && isSkeleton(parent);
    const isPassed = (type: string): boolean => isLoose && (type === "comment" || type === "instruction");
    for (let at = 0, node = parent.first; at < children.length || node !== null; node = node?.next ?? null) {
      let wanted = "";
      let actual = "";
      let first: Wanted | undefined;
      // An untouched text that is still the same node need not be read.
      const isSame =
        node?.type === "text" && children[at]?.node === node && children[at].origin === children[at];
      if (isSame && pair === undefined) {
        at++;
        continue;
      }
      for (; at < children.length && (children[at].type === "text" || isPassed(children[at].type)); at++) {
        if (wanted === "") first = children[at];
        if (children[at].type === "text") wanted += children[at].text;
      }
      for (; node !== null && (node.type === "text" || isPassed(node.type)); node = node.next) {
        if (actual === "" && first !== undefined) pair?.(first, node);
        if (node.type === "text") actual += node.ownText;
      }
      if (wanted !== actual && !((collapses || isLoose) && lettersIn(wanted) === lettersIn(actual)))
        return parent;
      if (node === null && at === children.length) break;
      const shape: Wanted | undefined = children[at++];
      if (node === null || shape === undefined || !agree(shape, node, tree)) return parent;
      pair?.(shape, node);
      if (node.type === "element" && (node.first !== null || shape.children.length > 0))
        stack.push([shape, node]);
    }
  }
  return null;
}

function agree(shape: Wanted, node: MarkupNode, tree: Tree): boolean {
  if (shape.type !== node.type) return false;
  if (node.type !== "element") return node.type === "doctype" || shape.text === node.text;
  const { type } = node.kind;
  if (!sameName(shape.name, node.name, type)) return false;
  const { origin } = shape;
  const hasOneTag = !type.merges && !(type.reopens && tree.repairs.hasCopied(type));
  return (
    (hasOneTag && origin?.node === node && origin.attributes === shape.attributes) ||
    hasAttributes(shape, node)
  );
}

/** Of two names that differ in their letter case, the later counts. */
export function hasAttributes({ attributes }: Wanted, element: MarkupElement): boolean {
  const actual = attributesOf(element);
  const isOverruled = (name: string, at: number): boolean =>
    attributes.some(([other], later) => later > at && sameName(name, other, element.kind.type));
  if (actual.size === attributes.length)
    return attributes.every(([name, value]) => actual.get(name) === value);
  const counting = attributes.filter(([name], at) => !isOverruled(name, at));
  return actual.size === counting.length && counting.every(([name, value]) => actual.get(name) === value);
}

/** What a browser makes of the wanted tree when that is written out, as the other library would write it. */
export function reloaded(root: Wanted, tree: Tree): Wanted {
  const doctype = ({ type, pristine, origin }: Wanted): string | null =>
    type === "doctype" && pristine ? markupWithCode([(origin as Original).node]) : null;
  const tagOf = (wanted: Wanted): string | null => {
    const element =
      tree.grammar.language === null || wanted.origin === null
        ? null
        : elementOf(wanted.node === null ? wanted.origin : wanted);
    return element && spellStartTag(element.kind.type, attributesOf(element));
  };
  const { context, fragment, whitespace } = tree.options;
  const markup = markupOf(root.children, tree.container.kind, tree, doctype, tagOf);
  const options = { ...grammarOptions(tree), context, fragment, whitespace };
  return originalsOf(HTMLDocument.parse(markup, options).tree)[0];
}

function lettersIn(text: string): string {
  return text.replace(/[ \t\n\f\r]+/g, "");
}
