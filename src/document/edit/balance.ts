// Markup is balanced at a place if the parser is in the same state after it as before it. Such markup can come or go
// without a second parse. Every answer here errs towards "no", which only costs that parse.
import { closesItself } from "../../markup/tags.js";
import { type ElementType, isBlank } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { contains } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { safeRemark } from "../source/markup.js";
import { Flag, has, isWritten, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";

/** A browser forgets the first of four equal formatting elements. */
const MOST_ALIKE = 3;

/** Whether the tokens spell just these siblings, close all that they open, and needed no repair. */
export function isSelfContained(tree: Tree, roots: readonly MarkupNode[], tokens: readonly Token[]): boolean {
  const last = tokens[tokens.length - 1];
  if (last.owner !== roots[roots.length - 1] || !isFinished(last) || !has(last, Flag.Calm)) return false;
  const mayPushOut = roots.some((root) => root.type === "element" && root.kind.type.fosters);
  let unclosed = 0;
  for (const token of tokens) {
    const { owner, role } = token;
    if (owner === null || role === Role.Repeat || role === Role.Trailing || has(token, Flag.Supplied))
      return false;
    if (owner.type !== "element") {
      if (mayPushOut && !roots.some((root) => contains(root, owner))) return false;
      continue;
    }
    const { type } = owner.kind;
    if (role === Role.End) unclosed -= type.omitEnd ? 0 : 1;
    else if (!isOrdinary(type) || !(isWritten(token) || type.part) || tree.repairs.isDisplaced(owner))
      return false;
    else if (!type.omitEnd && !isWholeElement(token, type)) unclosed++;
  }
  return unclosed === 0;
}

/** Whether the token is the last of its node, and the parser has finished with the node after it. */
export function isFinished(token: Token): boolean {
  const { owner, role } = token;
  if (owner?.type === "element")
    return role === Role.End || (isWritten(token) && owner.kind.type.empty && !owner.kind.type.foreign);
  return (
    owner?.type === "text" || (owner?.type === "comment" && safeRemark(owner, token) === token.passage.text)
  );
}

/** Whether a node goes straight into an element of this type, without ending it or being pushed out of it. */
export function fitsIn(parent: ElementType, node: MarkupNode): boolean {
  if (node.type === "element")
    return parent.strict ? parent.children.has(node.kind.type.key) : !node.kind.type.part;
  return node.type !== "text" || !parent.strict || isBlank(node.ownText);
}

/** Whether the start tag of such an element can have an effect on the elements around it. */
export function looksOutward({ reopens, relations }: ElementType): boolean {
  return reopens || relations.ends;
}

/** Whether the element's start tag would end or forget an element, if its outermost ancestor stood in `outer`. */
export function disturbs(element: MarkupElement, outer: MarkupElement | null, tree: Tree): boolean {
  const { type } = element.kind;
  const { endings, endsOptionalIn } = type.relations;
  // One bit for each ending whose search is still going on.
  let searching = (1 << endings.length) - 1;
  let inSection = type.reopens;
  let alike = 0;
  let bridge = outer;
  for (let at = element.up; searching !== 0 || inSection || endsOptionalIn.length > 0; at = at.up) {
    if (bridge !== null && (at === null || at.kind.container)) [at, bridge] = [bridge, null];
    if (at === null) return false;
    // The parser had other elements open here than the tree now shows.
    if (tree.repairs.isDisplaced(at)) return true;
    const open = tree.contentTypeOf(at);
    if (endsOptionalIn.includes(open)) return true;
    if (inSection && open === type && (type.reopensOnce || type.reopensApart || ++alike === MOST_ALIKE))
      return true;
    inSection &&= !open.reopeningBoundary;
    for (let number = 0; searching >> number !== 0; number++) {
      if ((searching & (1 << number)) === 0) continue;
      if (endings[number].targets.includes(open)) return true;
      if ((open.scopes & endings[number].scope) !== 0) searching &= ~(1 << number);
    }
  }
  return false;
}

function isOrdinary(type: ElementType): boolean {
  if (type.outer) return false;
  return !(type.unnested || type.rawWhenScripting || type.endless || type.adapts || type.relations.inferred);
}

function isWholeElement({ passage }: Token, type: ElementType): boolean {
  return type.foreign ? closesItself(passage.text, type) : type.empty;
}
