// Removing nodes from the source. In tag soup their tokens are mixed with others, and those stay where they are.

import type { MarkupElement } from "../elements/element.js";
import { requireSure } from "../gate/edges.js";
import { lineageOf, parentOf, pointAfter, siblings, subtreeOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { endIndexOf, endTagIndexOf, isDistantEndTag, isOnlyTrailing, startIndexOf } from "../source/edges.js";
import { isOuterElement, lateEndTagOf } from "../source/late-tags.js";
import type { Extent } from "../source/ranges.js";
import {
  beginsNoscript,
  closesNoscript,
  isOuterEndTag,
  leavesNoscriptOpen,
  strayName,
} from "../source/strays.js";
import { Flag, has, isWritten, newToken, Role, type Token } from "../source/token.js";
import type { Editor, Loose } from "./editor.js";

/**
 * Takes out neighbouring siblings, with the ignored markup inside them. If they are `allContent` of their parent, the
 * ignored tags between them go too.
 */
export function takeOut(
  editor: Editor,
  nodes: readonly MarkupNode[],
  allContent: boolean,
): Loose & { readonly index: number | undefined } {
  if (nodes.length === 0) return { nodes, tokens: [], index: undefined };
  const { tree } = editor;
  const { source } = tree;
  if (!allContent) for (const node of nodes) requireSure(node, "whole");
  const roots = new Map(nodes.flatMap((root) => subtreeOf(root).map((node) => [node, root] as const)));
  for (const node of nodes.toReversed()) dropLateEndTag(editor, node);
  const indexes = [...roots.keys()].flatMap((node) => source.indexesOf(node));
  const start = indexes.reduce((a, b) => Math.min(a, b));
  const last = indexes.reduce((a, b) => Math.max(a, b));
  const span = source.slice(start, last + (hasDroppedNewline(editor, last) ? 2 : 1));
  const going = tokensThatGo(editor, span, roots, allContent, start > endOfHead(parentOf(nodes[0])));
  const staying = span
    .filter((token) => !going.has(token))
    .map((token) => (token.owner !== null && roots.has(token.owner) ? asGap(token) : token));
  const [before, after] = [nodes[0].previousSibling, nodes[nodes.length - 1].next];
  if (before?.type === "text" && after?.type === "text") editor.touch(before, after);
  const spelled = nodes.filter((node) => !isOnlyTrailing(node));
  const index = spelled.length === 0 ? undefined : Math.min(start, startIndexOf(spelled[0]));
  for (const node of new Set([...nodes, ...[...roots.keys()].filter(isOnlyTrailing)])) tree.detach(node);
  editor.splice(start, span.length, staying);
  return {
    nodes: spelled,
    tokens: spelled.length === 0 ? [] : span.filter((token) => going.has(token)),
    index,
  };
}

function tokensThatGo(
  { tree }: Editor,
  span: readonly Token[],
  roots: ReadonlyMap<MarkupNode, MarkupNode>,
  allContent: boolean,
  beginsLate: boolean,
): Set<Token> {
  const going = new Set<Token>();
  let gaps: Token[] = [];
  let previous: MarkupNode | undefined;
  /** A head goes on taking content after its end tag, but the ignored tags there are not its own. */
  let closed: MarkupNode | undefined;
  let isLate = beginsLate;
  let inOwnNoscript = false;
  const goes = (gap: Token, root: MarkupNode): boolean => {
    if (closesNoscript(gap, tree.grammar)) return inOwnNoscript;
    const name = strayName(gap);
    if (name === null) return !(isDoctype(gap) && root.type === "element" && isOuterElement(root));
    const isInside = root.type === "element" && root === previous && root !== closed;
    // An element that was never closed reaches past the page's own `</body>`.
    if (isOuterEndTag(name, tree.grammar)) return isInside && endTagIndexOf(root) !== undefined;
    return isInside || (allContent && !isLate);
  };
  const staysBehind = ({ owner, role }: Token): boolean => {
    if (role === Role.Trailing) return allContent || roots.size > 1 || !isOnlyTrailing(owner as MarkupNode);
    return role === Role.End && owner?.type === "element" && servesCopy(owner, roots);
  };
  for (const token of span) {
    const { owner, role } = token;
    const root = owner === null || staysBehind(token) ? undefined : roots.get(owner);
    if (owner === null) gaps.push(token);
    else if (root !== undefined || role !== Role.Repeat) {
      for (const gap of gaps)
        if (root !== undefined && previous !== undefined && goes(gap, root)) going.add(gap);
      if (root !== undefined) going.add(token);
      inOwnNoscript ||= root !== undefined && beginsNoscript(token);
      gaps = [];
      previous = root;
      isLate ||= root === undefined && role === Role.End && owner.type === "element" && isHead(owner);
      if (owner === root && role === Role.End) closed = root;
    }
  }
  for (const gap of gaps) going.add(gap);
  return going;
}

export function isDoctype({ role, passage }: Token): boolean {
  return role === Role.Gap && /^<!doctype/i.test(passage.text);
}

function isHead(element: MarkupElement): boolean {
  return isOuterElement(element) && !element.kind.type.merges;
}

/** The index of the element's end tag, if it is a head and has one. */
function endOfHead(element: MarkupElement): number {
  return (isHead(element) ? endTagIndexOf(element) : undefined) ?? Number.POSITIVE_INFINITY;
}

/** Whether the element's end tag stands at the end of a copy of it that stays, as in `<a><p>x</a>`. */
function servesCopy(element: MarkupElement, going: ReadonlyMap<MarkupNode, MarkupNode>): boolean {
  const index = element.kind.type.reopens ? endTagIndexOf(element) : undefined;
  return index !== undefined && going.get(element) === element && isDistantEndTag(element, index);
}

/** The newline after `<pre>` is no text, but would be without that tag. */
function hasDroppedNewline({ tree: { source } }: Editor, index: number): boolean {
  const owner = source.ownerAt(index);
  if (owner?.type !== "element" || !owner.kind.type.dropsNewline || source.roleAt(index) !== Role.Start)
    return false;
  return (
    index + 1 < source.count &&
    source.roleAt(index + 1) === Role.Gap &&
    /^[\n\r&]/.test(source.at(index + 1).passage.text)
  );
}

/** Drops the ignored end tag that the author wrote for an element. */
export function dropLateEndTag(editor: Editor, node: MarkupNode): void {
  const { source, syntax } = editor.tree;
  const index = node.type === "element" && syntax.recoversLikeBrowser ? lateEndTagOf(node) : null;
  if (index !== null && source.roleAt(index) === Role.Gap && !isShared(node)) editor.splice(index, 1, []);
}

/** Whether it is a `noscript` that a browser with scripts reads as text of another, whose end tag it then shares. */
function isShared(node: MarkupNode): boolean {
  if (node.type !== "element" || !node.kind.type.rawWhenScripting) return false;
  const { source, grammar } = node.tree;
  const start = source.firstIndexOf(node);
  return start > 0 && leavesNoscriptOpen(source.at(start - 1), grammar);
}

/** Drops the ignored tags that stand just inside an element's own. */
export function dropStraysAtEdges(editor: Editor, element: MarkupElement): void {
  const { source, grammar, syntax } = editor.tree;
  if (!syntax.recoversLikeBrowser || element.kind.container || element.implied) return;
  const isStray = (index: number): boolean => {
    const name = index < source.count ? strayName(source.at(index)) : null;
    if (name === null || closesNoscript(source.at(index), grammar)) return false;
    // The first of two `</body>` tags keeps the comments between them out of the body.
    return !isOuterElement(element) || !isOuterEndTag(name, grammar);
  };
  const tag = endTagIndexOf(element);
  const end = tag !== undefined && isDistantEndTag(element, tag) ? undefined : tag;
  if (end === undefined && element.first === null) return;
  for (let index = (end ?? 0) - 1; index > 0 && isStray(index); index--) editor.splice(index, 1, []);
  for (const index = source.firstIndexOf(element) + 1; isStray(index); ) editor.splice(index, 1, []);
}

/** Removes all the source in a range of tokens, wherever the parser has put its nodes. It gives the place that is left. */
export function cutOut(editor: Editor, { start, end }: Extent, target: MarkupElement): number {
  const { tree } = editor;
  const { source } = tree;
  const after = source.count - end;
  const lineage = new Set<MarkupNode | null>(lineageOf(target));
  // What the parser has put outside any other element stays, up to the `noscript` in which that ends.
  const goesByTags = isOuterElement(target) || target.kind.type.rawWhenScripting;
  const ownNodes = goesByTags ? null : new Set(subtreeOf(target));
  const afterOwn = source.count - endIndexOf(target);
  const isBystander = (token: Token, index: number): boolean => {
    if (ownNodes === null || has(token, Flag.InNoscript)) return false;
    if (token.owner === null) return isOuterEndTag(strayName(token) ?? "", tree.grammar);
    return index < source.count - afterOwn && !ownNodes.has(token.owner);
  };
  tree.unchecked.add({ start, end });
  for (let index = start; index < source.count - after; ) {
    const token = source.at(index);
    const { owner, role } = token;
    const limit = source.count - after;
    const isFirst = owner !== null && source.firstIndexOf(owner) === index;
    const isOtherPart =
      owner?.type === "element" && owner !== target && owner.up === target.up && isOuterElement(owner);
    if (isOtherPart && role !== Role.End && isWritten(token)) {
      throw refusal(
        `the <${owner.name}> tag stands inside this <${target.name}> for a browser that runs scripts`,
      );
    }
    // A late doctype or `<html>` belongs to the page, wherever it stands.
    const isPages = isDoctype(token) && isOuterElement(target);
    const isAncestors = role === Role.Repeat && owner !== target && lineage.has(owner);
    if (isPages || isAncestors || isBystander(token, index)) index++;
    else if (owner === null || !isFirst) editor.splice(index, 1, []);
    else if (owner.type === "element" && isOuterElement(owner)) {
      // Every page has such an element, so only its tag goes.
      editor.splice(index++, 1, [newToken(owner, Role.Start, "")]);
    } else if (
      subtreeOf(owner).every((node) => source.indexesOf(node).every((at) => index <= at && at < limit))
    ) {
      const point = pointAfter(owner);
      editor.touch(...[owner.previousSibling, point.next].filter((node) => node?.type === "text"));
      const indexes = subtreeOf(owner).flatMap((node) => source.indexesOf(node));
      tree.detach(owner);
      const own = new Set(indexes);
      const last = indexes.reduce((a, b) => Math.max(a, b));
      editor.splice(
        index,
        last + 1 - index,
        source.slice(index, last + 1).filter((_, at) => !own.has(index + at)),
      );
    } else if (owner.type === "element") {
      editor.touch(owner);
      const tag = endTagIndexOf(owner);
      if (tag !== undefined) editor.splice(tag, 1, [asGap(source.at(tag))]);
      editor.relink(siblings(owner.first), pointAfter(owner));
      tree.detach(owner);
      editor.splice(index, 1, []);
    } else editor.splice(index, 1, []);
  }
  return source.count - after;
}

/** The token's text as source that belongs to no node. */
export function asGap(token: Token): Token {
  return { ...newToken(null, Role.Gap, token.passage), flags: token.flags };
}
