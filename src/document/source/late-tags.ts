// Tags that the author wrote for an element, but that came too late for the parser: it had implied the element
// already, or had ended it. An edit at that edge is made at such a tag all the same.

import { closesItself } from "../../markup/tags.js";
import { type Grammar, sameAttributes } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { lineageOf } from "../model/cursor.js";
import type { Tree } from "../state/tree.js";
import { endIndexOf, endTagIndexOf } from "./edges.js";
import { firstTokenOf } from "./source.js";
import { closesNoscript, isOuterType, leavesNoscriptOpen, strayName } from "./strays.js";
import { Flag, has, isWritten, Role, type Token } from "./token.js";

export function isOuterElement({ kind }: MarkupElement): boolean {
  return isOuterType(kind.type);
}

/** Whether the author wrote a start tag for this `html`, `head` or `body`, in time or too late. */
export function hasWrittenStart(element: MarkupElement): boolean {
  return countsForPage(firstTokenOf(element)) || lateStartTagOf(element) !== null;
}

export function hasWrittenEnd(element: MarkupElement): boolean {
  return (endTagIndexOf(element) ?? lateEndTagOf(element)) !== null;
}

/** The index of the start tag that the author wrote for an implied `html`, `head` or `body`, or null. */
export function lateStartTagOf(element: MarkupElement): number | null {
  if (!isOuterElement(element)) return null;
  const { source } = element.tree;
  const [own, ...others] = source.indexesOf(element);
  if (countsForPage(source.at(own))) return null;
  if (!element.kind.type.merges) return findStray(element, element.name);
  return (
    others.find((index) => source.roleAt(index) === Role.Repeat && countsForPage(source.at(index))) ?? null
  );
}

/** The index of the end tag that the author wrote for the element, if that is not where the parser ended it. */
export function lateEndTagOf(element: MarkupElement): number | null {
  const { tree, kind } = element;
  const name = `/${kind.name.toLowerCase()}`;
  if (kind.type.empty || !tree.repairs.hasStray(name)) return null;
  if (kind.type.rawWhenScripting) {
    const start = tree.source.firstIndexOf(element);
    const end = noscriptEndFrom(tree, start);
    if (end === null || strayName(tree.source.at(end)) === name) return end;
    // An earlier one that could not end at its own end tag may have taken this one's.
    const { owner, role } = tree.source.at(end);
    const isTaken = role === Role.End && owner !== null && owner !== element;
    return isTaken && (noscriptEndFrom(tree, tree.source.firstIndexOf(owner)) ?? end) < start ? end : null;
  }
  const own = endTagIndexOf(element);
  if (own !== undefined && (!kind.type.lingers || countsForPage(tree.source.at(own)))) return null;
  if (isOuterElement(element))
    return kind.type.lingers ? findLastStray(element, name) : findStray(element, name);
  if (element.implied || endsInNamesake(element)) return null;
  const hasEnded = kind.type.foreign && closesItself(firstTokenOf(element).passage.text, kind.type);
  const index = hasEnded ? null : findEndTagAfter(element, name);
  return index === null || hasLaterClaimant(element, index) ? null : index;
}

/**
 * The index of the end tag that the author wrote for formatting, if a copy of it has used that tag up. In
 * `<p><a><div>x</div> </a>` the link ends with the paragraph, and the `</a>` ends a copy around the space.
 */
export function endTagOfLastCopy(element: MarkupElement): number | null {
  const { source, repairs } = element.tree;
  const { type } = element.kind;
  if (!type.reopens || element.implied || !repairs.hasCopied(type)) return null;
  const inNoscript = has(source.at(source.firstIndexOf(element)), Flag.InNoscript);
  for (let index = endIndexOf(element); index < source.count; index++) {
    const owner = source.ownerAt(index);
    if (owner?.type !== "element" || owner.kind.type !== type) continue;
    if (!owner.implied) return null;
    if (source.roleAt(index) !== Role.End) continue;
    const isItsCopy = sameAttributes(owner.attributes, element.attributes);
    return isItsCopy && has(source.at(index), Flag.InNoscript) === inNoscript ? index : null;
  }
  return null;
}

/** The index of the token in which a browser with scripts finds the end of the `noscript` that is open at `index`. */
export function noscriptEndFrom({ source, grammar }: Tree, index: number): number | null {
  for (let at = index; at < source.count; at++) if (closesNoscript(source.at(at), grammar)) return at;
  return null;
}

/**
 * An image in a `noscript` ends the head and begins the body, but only without scripts. If the body of this page
 * begins so, this is the index at which it begins with scripts. Otherwise it is null.
 */
export function bodyStartWithScripts(body: MarkupElement): number | null {
  const { source, grammar } = body.tree;
  const index = source.firstIndexOf(body);
  if (!leavesNoscriptOpen(source.at(index), grammar) || noscriptEndFrom(body.tree, index) === null)
    return null;
  return afterHeadContent(body.tree, index);
}

/** The first index from this one on whose token cannot be part of a head. */
export function afterHeadContent({ source, grammar }: Tree, from: number): number {
  let index = from;
  while (index < source.count && belongsInHead(source.at(index), grammar)) index++;
  return index;
}

function belongsInHead(token: Token, grammar: Grammar): boolean {
  const { owner, role } = token;
  if (has(token, Flag.InNoscript) || owner?.type === "comment") return true;
  if (owner === null) {
    const name = strayName(token);
    // U+0000 makes no text, but begins the body as text does.
    if (name === null) return !/^\s*\0/.test(token.passage.text);
    return name[0] !== "/" || !grammar.typeOf(name.slice(1)).merges;
  }
  if (role === Role.Repeat && owner.up?.kind.container) return true;
  if (owner.type === "text" && role !== Role.Trailing && token.passage.text.trim() === "") return true;
  const element = owner.type === "element" ? owner : owner.up;
  return element !== null && lineageOf(element).some(({ kind }) => kind.type.anywhere);
}

/** A tag in a `noscript` is none to a browser with scripts. */
function countsForPage(token: Token): boolean {
  return isWritten(token) && !has(token, Flag.InNoscript);
}

/** The first such tag after the head began, and before the author began the body. */
function findStray(head: MarkupElement, name: string): number | null {
  const { source, repairs } = head.tree;
  if (!repairs.hasStray(name)) return null;
  for (let index = source.firstIndexOf(head) + 1; index < source.count; index++) {
    const owner = source.ownerAt(index);
    const isSibling =
      owner?.type === "element" && owner !== head && owner.up === head.up && owner.kind.type.confined;
    // The tags in a template are its own.
    if (owner?.type === "element" && owner.kind.type.adapts) index = endTagIndexOf(owner) ?? source.count;
    if (owner !== null && !isSibling) continue;
    const token = source.at(index);
    if (!countsForPage(token) || has(token, Flag.Supplied)) continue;
    if (isSibling) return null;
    if (strayName(token) === name) return index;
  }
  return null;
}

function findLastStray(element: MarkupElement, name: string): number | null {
  const { source } = element.tree;
  const start = lateStartTagOf(element) ?? source.firstIndexOf(element);
  for (let index = source.count - 1; index > start; index--) {
    if (source.roleAt(index) !== Role.Gap) continue;
    const token = source.at(index);
    if (strayName(token) !== name || !countsForPage(token)) continue;
    const template = templateAround(element.tree, index);
    if (template === undefined) return index;
    index = source.firstIndexOf(template);
  }
  return null;
}

/** The template in which an ignored tag stands. Such a tag is none of the page's. */
function templateAround({ source }: Tree, index: number): MarkupElement | undefined {
  let before = index;
  while (before > 0 && (source.roleAt(before) === Role.Gap || source.roleAt(before) === Role.Repeat))
    before--;
  const owner = source.ownerAt(before);
  const element = owner?.type === "element" ? owner : (owner?.up ?? null);
  const isOpen = (template: MarkupElement): boolean => (endTagIndexOf(template) ?? source.count) > index;
  return (element === null ? [] : lineageOf(element)).find(
    (at) => at.up !== null && at.kind.type.adapts && isOpen(at),
  );
}

/** Whether another of its kind is left open inside the element, and has the first claim to a late end tag. */
function endsInNamesake(element: MarkupElement): boolean {
  for (
    let at = element.lastChild;
    at?.type === "element" && endTagIndexOf(at) === undefined;
    at = at.lastChild
  ) {
    if (!at.implied && areNamesakes(at, element)) return true;
  }
  return false;
}

/** Whether another of its kind, with no end tag, begins between the element and a late end tag. */
function hasLaterClaimant(element: MarkupElement, tag: number): boolean {
  const { source } = element.tree;
  const inNoscript = has(source.at(tag), Flag.InNoscript);
  for (let index = tag - 1, end = endIndexOf(element); index >= end; index--) {
    const owner = source.ownerAt(index);
    if (owner?.type !== "element" || owner.implied || !areNamesakes(owner, element)) continue;
    if (endTagIndexOf(owner) === undefined && has(source.at(index), Flag.InNoscript) === inNoscript)
      return true;
  }
  return false;
}

/** An end tag is the element's if no other element's end tag, and no start tag of its name, comes between. */
function findEndTagAfter(element: MarkupElement, name: string): number | null {
  const { source } = element.tree;
  const inNoscript = has(source.at(source.firstIndexOf(element)), Flag.InNoscript);
  for (let index = endIndexOf(element); index < source.count; index++) {
    const token = source.at(index);
    const { owner, role } = token;
    if (!inNoscript && has(token, Flag.InNoscript)) continue;
    const stray = strayName(token);
    if (stray === name) return has(token, Flag.InNoscript) === inNoscript ? index : null;
    if (stray === name.slice(1)) return null;
    if (owner?.type !== "element" || !isWritten(token) || role === Role.Repeat) continue;
    const isNamesake = areNamesakes(owner, element);
    // A `</p>` with no open paragraph makes an empty one.
    const standsAlone = owner.implied && owner.kind.type.endSuppliesStart;
    if (isNamesake) return standsAlone ? index : null;
    if (role === Role.End && !standsAlone) return null;
    index = endTagIndexOf(owner) ?? index;
  }
  return null;
}

/** An end tag has no namespace, so `</a>` may be meant for an `a` of HTML or of SVG. */
function areNamesakes(a: MarkupElement, b: MarkupElement): boolean {
  return a.name.toLowerCase() === b.name.toLowerCase();
}
