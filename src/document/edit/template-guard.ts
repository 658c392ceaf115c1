// The edits that a template must refuse: those that would cut a block of its code in half, and those whose place
// depends on the branch that is taken, or on another file. Under any other DTD these checks do nothing.

import { takesEndTag } from "../../markup/tags.js";
import { isBlank } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { checkEndIsSure } from "../gate/gate.js";
import { guessedEnd } from "../gate/open-slashes.js";
import { lineageOf, siblings } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { endIndexOf, endTagIndexOf, startIndexOf } from "../source/edges.js";
import { hasWrittenEnd, isOuterElement, lateEndTagOf, lateStartTagOf } from "../source/late-tags.js";
import type { Extent } from "../source/ranges.js";
import { isLeftOpen, isSlashed } from "../source/slashes.js";
import { firstTokenOf } from "../source/source.js";
import { Flag, has, isWritten, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { firstCutIn } from "../template/blocks.js";
import { codesIn, effectOfToken, effectOfTokens, inTheWay } from "../template/code.js";
import { checkNotImplied, checkNotRepaired } from "./template-nesting.js";

const CUTS = "it would cut a block of template code in half";

/** Refuses a splice that takes away or brings half of a block, or, if it `keepsCode`, takes away any code. */
export function checkSplice(tree: Tree, old: Extent, tokens: readonly Token[], keepsCode: boolean): void {
  if (tree.grammar.language === null) return;
  const removed = tree.source.slice(old.start, old.end);
  const isCode = (token: Token): boolean => hasCode(token, tree);
  if (keepsCode && removed.filter(isCode).length > tokens.filter(isCode).length) {
    throw inTheWay(
      tree,
      old.start + removed.findIndex(isCode),
      "a change of text would take this code along",
    );
  }
  if (effectOfTokens(removed, tree) === effectOfTokens(tokens, tree)) return;
  const cut = firstCutIn(tree, old);
  if (cut !== null) throw inTheWay(tree, cut, CUTS);
  throw refusal(
    "it has only a part of a block of template code; give the whole block, from opening to closing",
  );
}

/** Refuses to put a pair of tags around tokens that are not all in one branch. */
export function checkInOneBranch(tree: Tree, extent: Extent): void {
  const cut = tree.grammar.language === null ? null : firstCutIn(tree, extent);
  if (cut !== null) throw inTheWay(tree, cut, CUTS);
}

/** Refuses an edit that needs all of a node, from its start to its end. */
export function checkWhole(node: MarkupNode): void {
  if (node.type === "element" && node.tree.grammar.language === null) checkEndIsSure(node);
  if (!isInTemplate(node)) return;
  checkNotImplied(node);
  const cut = cutAtStart(node);
  if (cut !== null) throw inTheWay(node.tree, cut, `only a part of this block is in the <${node.name}>`);
  checkEnd(node, true);
}

/** A tag such as `<partial />` goes alone, wherever its element ends. */
export function checkCanUnwrap(element: MarkupElement): void {
  const isAlone =
    isSlashed(element) && endTagIndexOf(element) === undefined && element.kind.type.rawText === null;
  if (!isAlone) checkWhole(element);
}

/** Refuses to put content after a tag such as `<partial />`, which may be the whole element. */
export function checkHasInside(node: MarkupNode): void {
  if (isLeftOpen(node)) throw guessedEnd(node);
}

/** Refuses an edit at an element's end, or `outside` it, unless that is one place in this file. */
export function checkEnd(element: MarkupNode, outside: boolean): void {
  if (element.type === "element") checkEndIsSure(element);
  if (!outside) checkHasInside(element);
  if (!isInTemplate(element) || sound.has(element)) return;
  const { tree, name } = element;
  const tag = lateEndTagOf(element) ?? endTagIndexOf(element);
  const { up } = element;
  // An implied element that reaches to its parent's end tag ends where that does, which needs finding only once.
  const fillsParent =
    element.implied && tag === undefined && !element.kind.type.reopens && up?.implied === false;
  if (fillsParent && endTagIndexOf(up) === endIndexOf(element)) return void checkEnd(up, false);
  checkNotRepaired(element, tag);
  const start = homeOf(element);
  const cut = firstCutIn(tree, { start, end: tag ?? endIndexOf(element) }, element);
  if (cut !== null)
    throw inTheWay(tree, cut, `where this <${name}> ends depends on the branch that is taken`);
  const open = tag === undefined ? leftOpenIn(element, outside) : null;
  if (open !== null) throw endsElsewhere(open);
  if (tag !== undefined && !element.implied && !has(tree.source.at(tag), Flag.Supplied)) sound.add(element);
}

/**
 * The index of the code that opens a block around an implied start tag, as `{{#each rows}}` does for the `tbody`
 * of the rows in it. The element begins before that code. It is null if there is no such block.
 */
export function cutAtStart(element: MarkupNode): number | null {
  if (!isInTemplate(element)) return null;
  const { tree } = element;
  if (element.kind.type.endSuppliesStart) checkNotImplied(element);
  const tags = writtenStartTagsOf(element);
  if (tags.length === 1 && effectOfToken(tree.source.at(tags[0]), tree) !== "")
    throw inTheWay(tree, tags[0], "a block reaches out of this tag");
  if (tags.length > 1) {
    const cut = firstCutIn(tree, { start: tags[0], end: tags[tags.length - 1] });
    if (cut !== null) throw inTheWay(tree, cut, `which <${element.name}> tag counts depends on the branch`);
  }
  return tags.length > 0 ? null : firstCutIn(tree, { start: homeOf(element), end: startIndexOf(element) });
}

/** As `cutAtStart`, but refuses unless only code and white space stand between that block and the element. */
export function indexBeforeBlock(element: MarkupNode): number | null {
  const cut = cutAtStart(element);
  if (cut === null) return null;
  const between = element.tree.source.slice(cut, startIndexOf(element));
  if (between.every(({ owner, passage }) => owner?.type === "instruction" || isBlank(passage.text)))
    return cut;
  throw inTheWay(element.tree, cut, "where the element begins depends on the branch that is taken");
}

/**
 * Refuses an edit at the edge of a head or a body that is in another file. A whole page may leave out their tags, and
 * the body of a partial is its own markup.
 */
export function checkInThisFile(element: MarkupNode): void {
  if (!isInTemplate(element) || !isOuterElement(element) || writtenStartTagsOf(element).length > 0) return;
  const { tree, name, first } = element;
  if (hasWrittenEnd(element)) return;
  if (first === null || (tree.doctype === null && !showsTopLevel(element)))
    throw refusal(`this template has no <${name}> of its own; edit the elements in it`);
}

/** What stands around a partial's `{% block %}`, or around the `<template>` of a component's file, is never shown. */
function showsTopLevel(element: MarkupElement): boolean {
  const isPart = (node: MarkupNode): boolean =>
    node.type === "element" && node.kind.type.component && node.name === "template";
  return element.kind.type.shelters && cutAtStart(element) === null && !siblings(element.first).some(isPart);
}

/** Refuses an edit for which tags were written out that may be in another file, or that came into another branch. */
export function checkSupplied(owners: readonly MarkupNode[], fresh: ReadonlySet<MarkupNode>): void {
  for (const owner of owners) {
    if (owner.isConnected && !fresh.has(owner) && isSlashed(owner)) throw guessedEnd(owner);
    if (!isInTemplate(owner) || !owner.isConnected) continue;
    checkNotImplied(owner);
    if (fresh.has(owner)) continue;
    const { source } = owner.tree;
    const { type } = owner.kind;
    const isOwn = !owner.implied && !has(firstTokenOf(owner), Flag.Supplied);
    const last = source.at(source.lastIndexOf(owner));
    const runsOn = isOwn && !type.omitEnd && (!type.reopens || reachesEndOfFile(owner, fresh));
    if (runsOn && last.role === Role.End && has(last, Flag.Supplied)) throw endsElsewhere(owner);
    checkEnd(owner, false);
  }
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

/** The elements whose two written tags are known to be in one branch. No edit that is made can change that. */
const sound = new WeakSet<MarkupElement>();

function isInTemplate(node: MarkupNode): node is MarkupElement {
  return node.type === "element" && !node.kind.container && node.tree.grammar.language !== null;
}

function writtenStartTagsOf(element: MarkupElement): number[] {
  const { source } = element.tree;
  const own = source
    .indexesOf(element)
    .filter((at) => source.roleAt(at) !== Role.End && isWritten(source.at(at)));
  const late = own.length > 0 ? null : lateStartTagOf(element);
  return late === null ? own : [late];
}

/** The index of the element's start tag, or if that is implied, of what follows the nearest written one. */
function homeOf(element: MarkupElement): number {
  for (let at: MarkupElement | null = element; at !== null && !at.kind.container; at = at.up) {
    const [tag] = writtenStartTagsOf(at);
    if (tag !== undefined) return at === element ? tag : tag + 1;
    // A copy of formatting begins where its content does.
    if (at.kind.type.reopens) return startIndexOf(at);
  }
  return 0;
}

/**
 * An element at the end of this one, or this one, whose missing end tag may come from elsewhere: from code in it, or
 * from another file. The end of the file is inside an element, unless `itself` is set.
 */
function leftOpenIn(element: MarkupElement, itself: boolean): MarkupElement | null {
  const endsFile = reachesEndOfFile(element, new Set());
  const { tree } = element;
  for (let at: MarkupNode | null = element; at?.type === "element"; at = at.lastChild) {
    const { type } = at.kind;
    const { text } = firstTokenOf(at).passage;
    if (endTagIndexOf(at) !== undefined || !takesEndTag(type, text)) break;
    if (at.implied || type.omitEnd) continue;
    if (endsFile && (itself || at !== element)) return at;
    if (endsFile) continue;
    const tokens = type.reopens ? [] : tree.source.slice(startIndexOf(at), endIndexOf(at));
    return tokens.some((token) => hasCode(token, tree)) ? at : null;
  }
  return null;
}

function hasCode(token: Token, { grammar: { language } }: Tree): boolean {
  return language !== null && codesIn(token, language).length > 0;
}

function reachesEndOfFile(element: MarkupElement, fresh: ReadonlySet<MarkupNode>): boolean {
  return lineageOf(element).every((at) => {
    const isLast = at.next === null || fresh.has(at.next);
    return at.kind.container || (isLast && (at === element || endTagIndexOf(at) === undefined));
  });
}

function endsElsewhere(element: MarkupElement): Error {
  const { tree } = element;
  const why =
    "this element has no end tag here, and code or another file may end it; edit at its start, or in that file";
  return inTheWay(tree, tree.source.firstIndexOf(element), why);
}
