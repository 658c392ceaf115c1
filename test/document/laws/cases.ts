// Random edits, aimed by parse5's tree and made through the public interface.
import fc from "fast-check";
import { childrenOf, type Node, subtreeOf } from "../../support/source-reading.js";
import { type Edit, INTRUDER, PLACEMENTS } from "./judge.js";
import { isPagePart, isVoid, type Page } from "./places.js";

const MARKUP = [
  ...["<span data-new>N</span>", "<div data-new>N</div>", "N", "<!--N-->", "<meta name=N>", "<img src=N>"],
  ...[
    "<a href=N>N</a>",
    "<b data-new>N",
    "<p data-new>N",
    "<li data-new>N",
    "<tr><td>N</td></tr>",
    "\nN",
    "p;N",
  ],
  ...["<noscript><img src=N></noscript>", "N</noscript>M"],
];
const TEXTS = [
  "N",
  "N",
  "\nN",
  "N&amp;<",
  `</noscript><${INTRUDER}>`,
  `"'--></style></noscript><${INTRUDER}>`,
];
const NAMES = ["aside", "abbr", "strong", "div", "p", "noscript"];

const VALUES = { setText: TEXTS, setAttribute: TEXTS, wrapElement: NAMES, renameElement: NAMES };
const NO_VALUE = ["removeElement", "removeAttribute", "unwrapElement", "moveElement"];

/** Numbers that choose a target, a second one and the rest, once the page is known. */
export const choices = (method: string) =>
  fc.record({
    first: fc.noBias(fc.nat(999)),
    second: fc.noBias(fc.nat(999)),
    value: NO_VALUE.includes(method)
      ? fc.constant(undefined)
      : fc.constantFrom(...(VALUES[method] ?? MARKUP)),
    placement: fc.constantFrom(...Object.values(PLACEMENTS)),
  });

const isElement = (node: Node) => node.tagName !== undefined;
const hasContent = (node: Node) => isElement(node) && !isVoid(node);
const isRoot = (node: Node) => node.parentNode?.nodeName === "#document" && isElement(node);
const isNode = (node: Node) => isElement(node) || node.nodeName === "#text" || node.nodeName === "#comment";
const isOrdinary = (node: Node) => isElement(node) && !isPagePart(node);
const isInner = (node: Node) => isElement(node) && !isRoot(node);

/** The nodes that each method is tried on, if not every element below the root. */
const TARGETS = {
  insertAfterStart: hasContent,
  insertBeforeEnd: hasContent,
  setInnerHTML: (node) => hasContent(node) && !isRoot(node),
  removeElement: (node) => isNode(node) && !isRoot(node),
  setText: (node) => isNode(node) && !isVoid(node) && !isRoot(node),
  setAttribute: isElement,
  removeAttribute: (node) => node.attrs?.length > 0,
  wrapElement: isOrdinary,
  unwrapElement: isOrdinary,
  renameElement: isOrdinary,
  moveElement: isOrdinary,
};

/** Gives undefined if the page has no node for the method. */
export function editOf(page: Page, method: string, { first, second, value, placement }): Edit | undefined {
  const nodes = subtreeOf(page.root);
  const pick = (list, number) => list[number % list.length];
  const target = pick(nodes.filter(TARGETS[method] ?? isInner), first);
  if (target === undefined) return undefined;
  if (method === "moveElement") {
    const moved = subtreeOf(target);
    const fits = placement === "afterStart" || placement === "beforeEnd" ? hasContent : isElement;
    const destination = pick(
      nodes.filter((node) => isInner(node) && fits(node) && !moved.includes(node)),
      second,
    );
    return { method, target, destination, placement };
  }
  if (!method.endsWith("Attribute")) return { method, target, value };
  const present = target.attrs.map(({ prefix, name }) => (prefix ? `${prefix}:${name}` : name).toLowerCase());
  return {
    method,
    target,
    value,
    attribute: pick(method === "setAttribute" ? ["lang", ...present] : present, second),
  };
}

/** The document's node for each of parse5's, or undefined if the two trees differ. */
export function counterparts(page: Page, doc) {
  const found = new Map();
  const match = (node, ours) => {
    found.set(node, ours);
    const [theirs, children] = [childrenOf(node), ours.childNodes ?? []];
    // parse5 takes a CDATA section in `foreignObject` for a comment, and the standard takes it for text.
    const isAlike = isElement(node)
      ? node.tagName === ours.name
      : (node.nodeName === "#comment") === (ours.type === "comment");
    return (
      isAlike &&
      theirs.length === children.length &&
      theirs.every((child, index) => match(child, children[index]))
    );
  };
  return match(page.root, doc) ? found : undefined;
}

/** The arguments of the call. */
export function argumentsOf({ target, value, attribute, destination, placement }: Edit, nodeFor) {
  return [nodeFor(target), attribute, value, destination && nodeFor(destination), placement].filter(
    (each) => each !== undefined,
  );
}

/** Names a node for a message: `b[1]` is the second `b` in tree order. */
export const labelOf = (page: Page, node: Node) =>
  `${node.nodeName}[${subtreeOf(page.root)
    .filter(({ nodeName }) => nodeName === node.nodeName)
    .indexOf(node)}]`;

/**
 * The share of calls that may be refused: on hard soup, and where nearly every page has a `noscript`, so that more
 * edits have no spelling that is right in both readings. A third of the texts cannot stand in raw text or in a comment.
 */
const REFUSALS = {
  insertBeforeStart: [0.02, 0.03],
  insertAfterStart: [0.02, 0.03],
  insertBeforeEnd: [0.025, 0.08],
  insertAfterEnd: [0.03, 0.08],
  setInnerHTML: [0.04, 0.11],
  setOuterHTML: [0.08, 0.15],
  removeElement: [0.03, 0.1],
  setAttribute: [0.005, 0.005],
  removeAttribute: [0.005, 0.005],
  setText: [0.28, 0.37],
  wrapElement: [0.075, 0.23],
  unwrapElement: [0.025, 0.06],
  renameElement: [0.05, 0.13],
  moveElement: [0.15, 0.25],
};
export const refusalCap = (law, method) => REFUSALS[method][law === 5 ? 1 : 0];
