// Whatever the edits were, the document is compared in the end with the tree that was asked for.

import { HTMLDocument, type MarkupElement, type MarkupNode } from "../document/index.js";
import { attributesOf, grammarOptions, markupWithCode, type Tree } from "../document/internal.js";
import { sameName, spellStartTag } from "../markup/tags.js";
import { markupOf } from "./markup.js";
import { originalsOf } from "./mirror.js";
import { elementOf, flatten, type Original, type Wanted } from "./shapes.js";
import { isAlikeButForEdges } from "./skeleton.js";

/**
 * The first element of the document whose children are not those of its shape, or null. Neighbouring texts count as one,
 * and white space from after `</body>` does not count. `pair` is told of the nodes that agree. In the texts
 * of the element `loose`, no white space counts. `root` stands for `top`.
 */
export function differenceFrom(
  root: Wanted,
  tree: Tree,
  pair?: (shape: Wanted, node: MarkupNode) => void,
  loose: MarkupElement | null = null,
  top: MarkupElement = tree.container,
): MarkupElement | null {
  const collapses = tree.options.whitespace === "collapse";
  const stack: [Wanted, MarkupElement][] = [[root, top]];
  for (let step = stack.pop(); step !== undefined; step = stack.pop()) {
    const [{ children }, parent] = step;
    for (let at = 0, node = parent.first; at < children.length || node !== null; node = node?.next ?? null) {
      // An untouched text that is still the same node need not be read.
      if (
        pair === undefined &&
        node?.type === "text" &&
        children[at]?.node === node &&
        children[at].origin === children[at]
      ) {
        at++;
        continue;
      }
      let wanted = "";
      let actual = "";
      let first: Wanted | undefined;
      for (; at < children.length && children[at].type === "text"; at++) {
        if (wanted === "") first = children[at];
        wanted += children[at].text;
      }
      for (; node?.type === "text"; node = node.next) {
        if (actual === "" && first !== undefined) pair?.(first, node);
        actual += node.ownText;
      }
      if (wanted !== actual && !((collapses || parent === loose) && lettersIn(wanted) === lettersIn(actual)))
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

/** Whether the document has the wanted tree in all that a browser would keep of it. */
export function isAsGoodAs(root: Wanted, tree: Tree): boolean {
  return isAlikeButForEdges(
    root,
    tree,
    (shape, node, whole) =>
      agree(shape, node, tree) &&
      (!whole || node.type !== "element" || differenceFrom(shape, tree, undefined, null, node) === null),
  );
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

/**
 * Whether the document is what a browser makes of the wanted tree when that is written out, as the other library would
 * write it. No text may be lost that way, or turn into markup, or come from markup.
 */
export function isAsReloaded(root: Wanted, tree: Tree): boolean {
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
  const [reloaded] = originalsOf(
    HTMLDocument.parse(markup, { ...grammarOptions(tree), context, fragment, whitespace }).tree,
  );
  // White space after `</body>` becomes the body's own once content follows it.
  const loose = goesOnAfterBody(root, tree) ? tree.document.body : null;
  return (
    amountsIn(root) === amountsIn(reloaded) &&
    (differenceFrom(reloaded, tree, undefined, loose) === null || isAsGoodAs(reloaded, tree))
  );
}

function goesOnAfterBody(root: Wanted, { document: { body } }: Tree): boolean {
  const isContent = ({ type, text }: Wanted): boolean =>
    type === "element" || (type === "text" && lettersIn(text) !== "");
  const html = root.children.find(({ node }) => node === body?.up);
  return (
    html !== undefined &&
    (root.children.findLast(isContent) !== html || html.children.findLast(isContent)?.node !== body)
  );
}

/** How many characters, apart from white space, each type of node has. */
function amountsIn(root: Wanted): string {
  const amounts = { text: 0, comment: 0, instruction: 0 };
  for (const { type, text } of flatten([root]))
    if (type !== "element" && type !== "doctype") amounts[type] += lettersIn(text).length;
  return JSON.stringify(amounts);
}

function lettersIn(text: string): string {
  return text.replace(/[ \t\n\f\r]+/g, "");
}
