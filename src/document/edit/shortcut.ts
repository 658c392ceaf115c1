// Most edits put balanced markup in a calm place, or take it out. That needs no second parse.

import { Passage } from "../../markup/passage.js";
import { endsOpen } from "../../markup/seams.js";
import { resolveLimits } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import type { Plan, Target } from "../gate/plan.js";
import { isHidden } from "../gate/scripting.js";
import { lineageOf, type Point, parentOf, pointAfter, siblings } from "../model/cursor.js";
import type { MarkupNode, TextNode } from "../nodes/node.js";
import { isNearSuppliedTag } from "../reparse/check.js";
import { endTagIndexOf } from "../source/edges.js";
import { isOuterElement } from "../source/late-tags.js";
import type { Extent } from "../source/ranges.js";
import { leavesNoscriptOpen } from "../source/strays.js";
import { Flag, has, isWritten, newToken, Role, type Token, textOfToken, textToken } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { disturbs, fitsIn, isFinished, isSelfContained } from "./balance.js";
import type { Editor, Loose } from "./editor.js";
import { tokensAt } from "./ranges.js";
import type { Stencil } from "./stencil.js";

/** Tokens of texts that meet become one up to this length, which is all that a later removal copies. */
const LONGEST_JOINED = 1024;

export interface Shortcut extends Plan {
  /** The new nodes at the top. */
  readonly nodes: readonly MarkupNode[];
}

/** A plan that replaces the siblings between two points with markup, or null if only a parse can tell the result. */
export function shortcutFor(
  editor: Editor,
  target: Target | undefined,
  from: Point,
  to: Point,
  markup: string,
): Shortcut | null {
  const { tree } = editor;
  const { source } = tree;
  const { parent } = from;
  if (editor.hasMarkers || !takesShortcuts(tree, parent)) return null;
  const returned = markup === "" && from.next?.next === to.next ? extentOfReturned(tree, from.next) : null;
  const previous = from.next === null ? parent.lastChild : from.next.previousSibling;
  const old = siblings(from.next, to.next);
  if (returned !== null)
    return planOf(target, returned, NOTHING, () => replace(editor, old, returned, NOTHING, to, null));
  if (previous === null && parent.kind.container) return null;
  const start = (previous === null ? source.firstIndexOf(parent) : source.lastIndexOf(previous)) + 1;
  const lead = source.at(start - 1);
  if (!isCalmAfter(tree, lead, previous)) return null;
  const inNoscript = leavesNoscriptOpen(lead, tree.grammar);
  // The tree may have left a `noscript` that a browser with scripts is still reading.
  if (inNoscript && (isOuterElement(parent) || (target !== undefined && isHidden(target) === false)))
    return null;

  const end = old.length === 0 ? start : source.lastIndexOf(old[old.length - 1]) + 1;
  if (old.length > 0 && !isRemovable(tree, old, start, end, lead, inNoscript)) return null;
  if (!isPlainlyNext(tree, to, end) || isNearSuppliedTag(tree, start, end)) return null;

  const stencil = markup === "" ? null : editor.stencils.of(tree, markup, parent);
  if (markup !== "" && (stencil === null || !isInsertable(tree, stencil, parent, lead))) return null;
  const flags = (lead.flags & (Flag.Settled | Flag.Committed)) | (inNoscript ? Flag.InNoscript : 0);
  const loose = stencil?.copy(tree, flags) ?? NOTHING;
  const extent = { start, end };
  return planOf(target, extent, loose, () => replace(editor, old, extent, loose, to, previous));
}

/**
 * A plan that takes away the two tags around a text, or null. The full check would read all the text that this one
 * joins, which grows with each element that a loop unwraps.
 */
export function unwrappingShortcutFor(editor: Editor, element: MarkupElement): Plan | null {
  const { tree } = editor;
  const { source } = tree;
  const { first: text, previousSibling: previous, up: parent } = element;
  if (parent === null || text?.type !== "text" || text.next !== null) return null;
  if (!takesShortcuts(tree, parent) || !takesShortcuts(tree, element) || tree.contentTypeOf(parent).strict)
    return null;
  const [start, end] = [source.firstIndexOf(element), source.lastIndexOf(element) + 1];
  const before = previous === null ? source.firstIndexOf(parent) : source.lastIndexOf(previous);
  if (end !== start + 3 || before !== start - 1 || (previous === null && parent.kind.container)) return null;
  const [lead, inner] = [source.at(before), source.at(start + 1)];
  const to = pointAfter(element);
  if (!isCalmAfter(tree, lead, previous) || inner.flags !== lead.flags || endsOpen(inner.passage.text))
    return null;
  if (!isRemovable(tree, [element], start, end, lead, leavesNoscriptOpen(lead, tree.grammar))) return null;
  if (!isPlainlyNext(tree, to, end) || isNearSuppliedTag(tree, start, end)) return null;
  const make = (): void => {
    tree.detach(element);
    editor.relink([text], to);
    tree.splice(end - 1, 1, []);
    tree.splice(start, 1, []);
    editor.history.flush();
    joinTexts(tree, text, start + 1);
    joinTexts(tree, previous, start);
  };
  return {
    meaning: "markup",
    target: { node: element, part: "tags" },
    takes: tokensAt([start, end - 1]),
    readsBack: true,
    make,
  };
}

const NOTHING: Loose = { nodes: [], tokens: [] };

function planOf(target: Target | undefined, extent: Extent, { nodes }: Loose, make: () => void): Shortcut {
  return { meaning: "markup", target, takes: [extent], readsBack: true, nodes, make };
}

function replace(
  { tree, history }: Editor,
  old: readonly MarkupNode[],
  { start, end }: Extent,
  { nodes, tokens }: Loose,
  to: Point,
  previous: MarkupNode | null,
): void {
  for (const node of old) tree.detach(node);
  if (
    previous !== null &&
    tokens.length === 0 &&
    tree.activeLayout === null &&
    closeOver(tree, previous, start, end)
  )
    return;
  tree.splice(start, end - start, tokens);
  for (const node of nodes) tree.attach(node, to);
  history.flush();
  if (nodes.length > 0) joinTexts(tree, nodes[nodes.length - 1], start + tokens.length);
  joinTexts(tree, previous, start);
}

/** The source of an element such as a script after `</head>`, which went back into the head and affects nothing else. */
function extentOfReturned(tree: Tree, node: MarkupNode): Extent | null {
  const { source } = tree;
  if (node.type !== "element" || !tree.repairs.isDisplaced(node) || !tree.suppliedTags.isEmpty) return null;
  const { type } = node.kind;
  if (type.relations.returnsTo !== node.up?.kind.type || !(type.empty || type.rawText !== null)) return null;
  const [start, end] = [source.firstIndexOf(node), source.lastIndexOf(node) + 1];
  const tokens = source.slice(start, end);
  const isPlain = tokens.every((token) => token.owner !== null && !has(token, Flag.InNoscript));
  return isPlain && isFinished(tokens[tokens.length - 1]) && !endsOpen(source.at(start - 1).passage.text)
    ? { start, end }
    : null;
}

function takesShortcuts(tree: Tree, parent: MarkupElement): boolean {
  const { parser, preservesUnknownTags } = tree.options;
  if (tree.grammar.language !== null) return false;
  if (!tree.syntax.recoversLikeBrowser || parser !== undefined || preservesUnknownTags === false)
    return false;
  return tree.contentTypeOf(parent).rawText === null && !tree.isRaw(parent);
}

/** Whether after this token the parser is calm, in the parent, just after `previous`. */
function isCalmAfter(tree: Tree, token: Token, previous: MarkupNode | null): boolean {
  const { owner } = token;
  if (
    owner === null ||
    !has(token, Flag.Calm) ||
    has(token, Flag.Supplied) ||
    tree.repairs.isDisplaced(owner)
  )
    return false;
  if (previous === null) return owner.type === "element" && !owner.kind.type.dropsNewline;
  return isFinished(token) && !(owner.type === "text" && endsOpen(token.passage.text));
}

/** Whether the nodes are just these tokens, and the parser is in the same state after them as after `lead`. */
function isRemovable(
  tree: Tree,
  nodes: readonly MarkupNode[],
  start: number,
  end: number,
  lead: Token,
  inNoscript: boolean,
): boolean {
  if (tree.source.firstIndexOf(nodes[0]) !== start || end <= start) return false;
  const tokens = tree.source.slice(start, end);
  const last = tokens[tokens.length - 1];
  if (has(last, Flag.Committed) !== has(lead, Flag.Committed) || !isSelfContained(tree, nodes, tokens))
    return false;
  const type = tree.contentTypeOf(parentOf(nodes[0]));
  return (
    nodes.every((node) => fitsIn(type, node)) &&
    tokens.every((token) => {
      const { owner, role } = token;
      if (leavesNoscriptOpen(token, tree.grammar) !== inNoscript || tree.suppliedTags.concerns(owner))
        return false;
      // The tree shows that no start tag here has ended anything, but not that none made the parser forget an equal.
      const type = role === Role.Start && owner?.type === "element" ? owner.kind.type : null;
      return !type?.reopens || type.reopensOnce || !disturbs(owner as MarkupElement, null, tree);
    })
  );
}

function isInsertable(tree: Tree, stencil: Stencil, parent: MarkupElement, lead: Token): boolean {
  if ((stencil.commits && !has(lead, Flag.Committed)) || stencil.disturbs(parent, tree)) return false;
  const room = resolveLimits(tree.options.limits).depth - stencil.tokenCount;
  return tree.source.count < room || lineageOf(parent).length < room;
}

/** Whether the token at `index` is simply what follows the point, and stays that whatever comes before it. */
function isPlainlyNext({ source }: Tree, { parent, next }: Point, index: number): boolean {
  if (index === source.count) return next === null;
  const token = source.at(index);
  const { owner, role } = token;
  if (owner === null || role === Role.Repeat || role === Role.Trailing || has(token, Flag.Supplied))
    return false;
  if (next !== null) return owner === next && source.firstIndexOf(next) === index && isWritten(token);
  if (owner === parent) return true;
  return (
    owner.type === "element" &&
    isWritten(token) &&
    !parent.kind.container &&
    endTagIndexOf(parent) === undefined
  );
}

/** Removes tokens from between two short texts and joins those, all in one splice. False if they are not such texts. */
function closeOver(tree: Tree, before: MarkupNode | null, start: number, end: number): boolean {
  const after = before?.next;
  if (before?.type !== "text" || after?.type !== "text" || tree.source.lastIndexOf(after) !== end)
    return false;
  const joined = joinedToken(tree, before, tree.source.at(start - 1), tree.source.at(end));
  if (joined === null) return false;
  tree.respell(start - 1, end - start + 2, [joined]);
  tree.absorb(before, after);
  return true;
}

/** One token for two of a text, or null if it would be too long. */
function joinedToken({ dtd }: Tree, owner: TextNode, first: Token, second: Token): Token | null {
  if (first.passage.text.length + second.passage.text.length > LONGEST_JOINED) return null;
  const passage = Passage.join([first.passage, second.passage]);
  // The first does not end in half a reference, so the two read as they did apart.
  const readsAlike = first.value === undefined && second.value === undefined && first.role === second.role;
  const token = readsAlike
    ? newToken(owner, first.role, passage)
    : textToken(owner, passage, textOfToken(first, dtd) + textOfToken(second, dtd), false, dtd);
  return { ...token, flags: second.flags };
}

/** Makes one node of two texts that meet at index `seam`. The one with more tokens takes over those of the other. */
function joinTexts(tree: Tree, before: MarkupNode | null, seam: number): void {
  const after = before?.next;
  if (before?.type !== "text" || after?.type !== "text") return;
  const { source } = tree;
  const [leading, trailing] = [source.indexesOf(before), source.indexesOf(after)];
  const keepsFirst = leading.length >= trailing.length;
  const [kept, other]: TextNode[] = keepsFirst ? [before, after] : [after, before];
  const joined = joinedToken(tree, kept, source.at(seam - 1), source.at(seam));
  for (const index of keepsFirst ? trailing : leading) {
    if (joined === null || (index !== seam && index !== seam - 1))
      tree.respell(index, 1, [{ ...source.at(index), owner: kept }]);
  }
  if (joined !== null) tree.respell(seam - 1, 2, [joined]);
  tree.absorb(kept, other);
}
