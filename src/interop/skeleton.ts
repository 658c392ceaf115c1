// A browser drops or moves white space and comments at the edges of `html`, `head` and `body`. A tag that is written only
// to hold those in their place would spoil a partial, and change nothing that is shown.

import type { MarkupElement, MarkupNode } from "../document/index.js";
import { isOuterElement, isOuterType, siblings, type Tree } from "../document/internal.js";
import { isBlank } from "../parser/internal.js";
import type { Wanted } from "./shapes.js";

/** Whether it is the top level of a page, or its `html`, `head` or `body`. */
export function isSkeleton(element: MarkupElement): boolean {
  const { tree, up } = element;
  return tree.syntax.recoversLikeBrowser && (up === null ? !tree.isFragment : isOuterElement(element));
}

/** A child of the skeleton, or one of its elements. Neighbouring texts are one. */
interface Entry<Node> {
  readonly node: Node;
  text: string | null;
  /** The name of its parent. */
  readonly home: string;
  readonly isPart: boolean;
}

/**
 * Whether the document has the wanted tree, but for white space and the parents of comments at those edges. `agree` judges
 * two nodes that are no texts, and if they are `whole` their content too.
 */
export function isAlikeButForEdges(
  root: Wanted,
  tree: Tree,
  agree: (shape: Wanted, node: MarkupNode, whole: boolean) => boolean,
): boolean {
  if (!isSkeleton(tree.container)) return false;
  const wanted = entriesOf(root, ({ children }) => children, tree);
  const actual = entriesOf<MarkupNode>(
    tree.container,
    (node) => siblings((node as MarkupElement).first),
    tree,
  );
  const areAlike = (
    counts: (entry: Entry<Shape>) => boolean,
    same: (a: Entry<Wanted>, b: Entry<MarkupNode>) => boolean,
  ): boolean => {
    const [a, b] = [wanted.filter(counts), actual.filter(counts)];
    return a.length === b.length && a.every((entry, at) => same(entry, b[at]));
  };
  return (
    areAlike(
      ({ isPart }) => isPart,
      (a, b) => a.home === b.home && agree(a.node, b.node, false),
    ) &&
    areAlike(
      ({ isPart }) => !isPart,
      (a, b) =>
        (a.home === b.home || isRemark(a)) &&
        a.text === b.text &&
        (a.text !== null || agree(a.node, b.node, true)),
    )
  );
}

type Shape = Wanted | MarkupNode;

const isRemark = ({ node }: Entry<Shape>): boolean => node.type === "comment" || node.type === "instruction";

/** In order, without the white space that is outside the body's content. */
function entriesOf<Node extends Shape>(
  root: Node,
  childrenOf: (node: Node) => readonly Node[],
  tree: Tree,
): Entry<Node>[] {
  const entries: Entry<Node>[] = [];
  const add = (parent: Node, home: string, depth: number): void => {
    for (const node of childrenOf(parent)) {
      const last = entries.at(-1);
      const name = node.type === "element" ? (node as Wanted).name : null;
      const isPart = name !== null && depth < 2 && isOuterType(tree.kinds.of(name).type);
      const text = node.type === "text" ? (node as Wanted).text : null;
      if (text !== null && typeof last?.text === "string" && last.home === home) last.text += text;
      else entries.push({ node, text, home, isPart });
      if (isPart) add(node, name, depth + 1);
    }
  };
  add(root, "", 0);
  const isContent = (entry: Entry<Node>): boolean =>
    entry.home === tree.document.body?.name &&
    !isRemark(entry) &&
    !(entry.text !== null && isBlank(entry.text));
  const [first, last] = [entries.findIndex(isContent), entries.findLastIndex(isContent)];
  if (entries[first]?.text) entries[first].text = entries[first].text.replace(/^[ \t\n\f\r]+/, "");
  if (entries[last]?.text) entries[last].text = withoutTrailingSpace(entries[last].text);
  return entries.filter(({ text }, at) => text === null || !isBlank(text) || (at > first && at < last));
}

function withoutTrailingSpace(text: string): string {
  let end = text.length;
  while (end > 0 && isBlank(text[end - 1])) end--;
  return text.slice(0, end);
}
