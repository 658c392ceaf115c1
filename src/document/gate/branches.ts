// Where an element of a template begins and ends may depend on the branch that is taken, or on another file. Which `div`
// does the end tag of `{% if a %}<div id=x>{% else %}<div id=y>{% endif %}</div>` end?

import { takesEndTag } from "../../markup/tags.js";
import { isBlank } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { lineageOf, siblings } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { endIndexOf, endTagIndexOf, startIndexOf } from "../source/edges.js";
import { hasWrittenEnd, isOuterElement, lateEndTagOf, lateStartTagOf } from "../source/late-tags.js";
import { firstTokenOf } from "../source/source.js";
import { Flag, has, isWritten, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { firstCutIn } from "../template/blocks.js";
import { codesIn, effectOfToken, inTheWay } from "../template/code.js";
import { checkNotImplied, checkNotRepaired } from "./compilers.js";

export function checkStartInTemplate(element: MarkupElement): void {
  checkNotImplied(element);
  const cut = cutAtStart(element);
  if (cut !== null)
    throw inTheWay(element.tree, cut, `only a part of this block is in the <${element.name}>`);
}

/** Refuses an edit at an element's end, or `outside` it, unless that is one place in this file. */
export function checkEndInTemplate(element: MarkupElement, outside: boolean): void {
  if (element.kind.container || sound.has(element)) return;
  const { tree, name } = element;
  const tag = lateEndTagOf(element) ?? endTagIndexOf(element);
  const { up } = element;
  // An implied element that reaches to its parent's end tag ends where that does, which needs finding only once.
  const fillsParent =
    element.implied && tag === undefined && !element.kind.type.reopens && up?.implied === false;
  if (fillsParent && endTagIndexOf(up) === endIndexOf(element)) return void checkEndInTemplate(up, false);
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
export function checkInThisFile(element: MarkupElement): void {
  if (!isOuterElement(element) || writtenStartTagsOf(element).length > 0) return;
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

/** Refuses a written-out tag that may be in another file, or that came into another branch. */
export function checkSuppliedInTemplate(owner: MarkupElement, fresh: ReadonlySet<MarkupNode>): void {
  checkNotImplied(owner);
  if (fresh.has(owner)) return;
  const { source } = owner.tree;
  const { type } = owner.kind;
  const isOwn = !owner.implied && !has(firstTokenOf(owner), Flag.Supplied);
  const last = source.at(source.lastIndexOf(owner));
  const runsOn = isOwn && !type.omitEnd && (!type.reopens || reachesEndOfFile(owner, fresh));
  if (runsOn && last.role === Role.End && has(last, Flag.Supplied)) throw endsElsewhere(owner);
  checkEndInTemplate(owner, false);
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
