// A template's blocks stay whole. No edit takes or brings the `{% endif %}` of `{% if a %}…{% endif %}` alone, and no
// pair of tags comes to have one half in a block.

import { refusal } from "../reparse/terms.js";
import { endIndexOf, endTagIndexOf, startIndexOf } from "../source/edges.js";
import { isWritten, passageOf, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { firstCutIn } from "../template/blocks.js";
import { codesIn, effectOfToken, effectOfTokens, inTheWay, refusalAt } from "../template/code.js";
import type { Change } from "./changes.js";

const CUTS = "it would cut a block of template code in half";

export function checkBlocks(tree: Tree, changes: readonly Change[]): void {
  for (const change of changes) {
    if (effectOfTokens(change.old, tree) !== effectOfTokens(change.added, tree)) {
      const half = (token: Token): boolean => effectOfToken(token, tree) !== "";
      if (change.old.some(half)) throw refusalAtOld(tree, change, half, CUTS);
      throw refusal(
        "it has only a part of a block of template code; give the whole block, from opening to closing",
      );
    }
    for (const token of change.added) checkInOneBranch(tree, token, change);
  }
}

/** Refuses changes that leave less code than there was. */
export function checkCodeKept(tree: Tree, changes: readonly Change[]): void {
  const { language } = tree.grammar;
  const isCode = (token: Token): boolean => language !== null && codesIn(token, language).length > 0;
  const lost = ({ old, added }: Change): number => old.filter(isCode).length - added.filter(isCode).length;
  const loser = changes.find((change) => lost(change) > 0);
  if (loser !== undefined && changes.reduce((sum, change) => sum + lost(change), 0) > 0)
    throw refusalAtOld(tree, loser, isCode, "a change of text would take this code along");
}

/** For a new tag whose other half stands outside its change. */
function checkInOneBranch(tree: Tree, token: Token, change: Change): void {
  const { owner, role } = token;
  if (
    owner?.type !== "element" ||
    !isWritten(token) ||
    change.old.some((old) => old.owner === owner && old.role === role)
  )
    return;
  const [start, end] = [startIndexOf(owner), endTagIndexOf(owner)];
  const isApart = end !== undefined && (role === Role.Start ? end >= change.end : start < change.start);
  const cut = isApart ? firstCutIn(tree, { start, end }) : null;
  if (cut !== null) throw inTheWay(tree, cut, CUTS);
}

function refusalAtOld(
  { source }: Tree,
  { start, old }: Change,
  isIt: (token: Token) => boolean,
  why: string,
): Error {
  const before = passageOf([...source.slice(0, start), ...old.slice(0, old.findIndex(isIt))]).text;
  return refusalAt(before + old.find(isIt)?.passage.text, before.length, why);
}

/** Refuses to remove text that code stands in, or a line end that it stands beside. */
export function checkNoCodeBetween(tree: Tree, start: number, end: number): void {
  if (tree.grammar.language === null || start === end) return;
  const { layout, source } = tree;
  const [first, last] = [layout.locate(start), layout.locate(end - 1)];
  const after = last.newline === null || end === layout.length ? last : layout.locate(end);
  const from =
    first.newline === null
      ? source.firstIndexOf(first.node)
      : endIndexOf(layout.locate(Math.max(0, start - 1)).node);
  const to = source.firstIndexOf(after.node);
  for (let index = from; index < to; index++) {
    const isCode =
      source.ownerAt(index)?.type === "instruction" || effectOfToken(source.at(index), tree) !== "";
    if (isCode) throw inTheWay(tree, index, "this code stands in the range of text; edit each side of it");
  }
}
