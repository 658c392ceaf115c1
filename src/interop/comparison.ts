// The gate has checked each step. In the end, the document is compared with the tree that they should add up to.

import { HTMLDocument, type MarkupElement, type MarkupNode } from "../document/index.js";
import { attributesOf, grammarOptions, isSkeleton, markupWithCode, type Tree } from "../document/internal.js";
import { sameName, spellStartTag } from "../markup/tags.js";
import { markupOf } from "./markup.js";
import { originalsOf } from "./mirror.js";
import { elementOf, type Original, type Wanted } from "./shapes.js";

interface Terms {
  /** It is told of the nodes that agree. */
  readonly pair?: (shape: Wanted, node: MarkupNode) => void;
  /**
   * A browser moves white space and comments across the tags of `html`, `head` and `body`, so these may differ at the
   * "edges" of those. If anything follows `</body>`, that edge lies "inside" the body, or in what is left open there.
   */
  readonly leeway?: "edges" | "inside";
}

/**
 * The first element of the document whose children are not those of its shape, or null. Neighbouring texts count as one,
 * and white space from after `</body>` does not count.
 */
export function differenceFrom(root: Wanted, tree: Tree, { pair, leeway }: Terms = {}): MarkupElement | null {
  const collapses = tree.options.whitespace === "collapse";
  const { body } = tree.document;
  const endingWithBody = new Set<MarkupNode>();
  for (let at: MarkupNode | null = body; leeway === "inside" && at?.type === "element"; at = at.lastChild)
    endingWithBody.add(at);
  // The comments at the edges, which must still be on one side or the other.
  const [asked, found]: string[][] = [[], []];
  const stack: [Wanted, MarkupElement][] = [[root, tree.container]];
  for (let step = stack.pop(); step !== undefined; step = stack.pop()) {
    const [{ children }, parent] = step;
    const isLoose = leeway !== undefined && isSkeleton(parent);
    const isFiller = (type: string): boolean =>
      type === "text" || (isLoose && (type === "comment" || type === "instruction"));
    for (let at = 0, node = parent.first; at < children.length || node !== null; node = node?.next ?? null) {
      // An untouched text that is still the same node need not be read.
      const isSame =
        node?.type === "text" && children[at]?.node === node && children[at].origin === children[at];
      if (isSame && pair === undefined && leeway === undefined) {
        at++;
        continue;
      }
      const [isFirst, askedBefore, foundBefore] = [at === 0, asked.length, found.length];
      let [wanted, actual] = ["", ""];
      let first: Wanted | undefined;
      for (; at < children.length && isFiller(children[at].type); at++) {
        if (wanted === "") first = children[at];
        if (children[at].type === "text") wanted += children[at].text;
        else asked.push(children[at].text);
      }
      for (; node !== null && isFiller(node.type); node = node.next) {
        if (actual === "" && first !== undefined) pair?.(first, node);
        if (node.type === "text") actual += node.ownText;
        else if (node.type === "comment" || node.type === "instruction") found.push(node.text);
      }
      const isEdge =
        (node === null && endingWithBody.has(parent)) ||
        (isLoose && (isFirst || node === null || parent !== body || leeway === "inside"));
      const mayDiffer = collapses || (isEdge && wanted.trim() === actual.trim());
      if (wanted !== actual && !(mayDiffer && lettersIn(wanted) === lettersIn(actual))) return parent;
      if (isLoose && !isEdge && `${asked.splice(askedBefore)}` !== `${found.splice(foundBefore)}`)
        return parent;
      if (node === null && at === children.length) break;
      const shape: Wanted | undefined = children[at++];
      if (node === null || shape === undefined || !agree(shape, node, tree)) return parent;
      pair?.(shape, node);
      if (node.type === "element" && (node.first !== null || shape.children.length > 0))
        stack.push([shape, node]);
    }
  }
  return `${asked.sort()}` === `${found.sort()}` ? null : tree.container;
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

/** Whether the document has what a browser keeps of the wanted tree, or else what it makes of it. */
export function isAsInBrowser(root: Wanted, tree: Tree): boolean {
  const isContent = ({ type, text }: Wanted): boolean =>
    type === "element" || (type === "text" && text !== "");
  const last = root.children.findLast(isContent)?.children.findLast(isContent);
  const leeway = last?.node === tree.document.body ? "edges" : "inside";
  const isAlike = (shape: Wanted): boolean => differenceFrom(shape, tree, { leeway }) === null;
  return isAlike(root) || isAlike(reloaded(root, tree));
}

/** The wanted tree, written out as the other library would write it, and read again. */
function reloaded(root: Wanted, tree: Tree): Wanted {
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
