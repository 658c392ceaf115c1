// When a part of a text or a value changes, the rest keeps its spelling: `&eacute;` stays that, and so does a bare `&`.

import type { DTD } from "../dtd/dtd.js";
import { traitsOf } from "../dtd/syntax.js";
import { grammarOf, isBlank, isSpace, readReference, replaceReferences } from "../parser/internal.js";
import { type Change, changesBetween } from "./differences.js";
import { Passage } from "./passage.js";
import { joins, openEndOf } from "./seams.js";

const OPEN_REFERENCE = /&([A-Za-z][\w.-]*)(?![\w.;-])(?:\r\n?|\n)?/y;

/** Source, and the text that it reads as. */
export interface Spelled {
  readonly spelling: string;
  readonly text: string;
  /** References mean nothing in it, as in a script or a CDATA section. */
  readonly isRaw: boolean;
}

/**
 * Turns a change of a text into changes of its spelling. Only the characters that differ go through `spell`, along with
 * any reference that they cut or would extend, as `p;` would `&am`.
 */
export function respell(
  old: Spelled,
  [from, to, inserted]: Change,
  dtd: DTD,
  spell: (text: string, isFirst: boolean) => string,
): Change[] {
  const { spelling, text, isRaw } = old;
  const grammar = grammarOf(dtd);
  const isPlain = spelling === text && !/[&<>\n\uFFFD]/.test(text);
  // What looks like a template's code is escaped, or refused, as a whole.
  // So is a text with source that reads as nothing, which would otherwise be carried along with its neighbour.
  const hasDropped = ["\0", "</>"].some((each) => spelling.includes(each) && !text.includes(each));
  const endsSection = grammar.syntax.hasMarkedSections && !isRaw && inserted.includes("]]>");
  const isWhole =
    isPlain ||
    hasDropped ||
    endsSection ||
    grammar.language?.countReserved(inserted, isRaw ? "scripts" : "text");
  const changes = isWhole
    ? [[from, to, inserted] as const]
    : changesBetween(text.slice(from, to), inserted, from);
  const placed = isPlain ? changes : placeInSpelling(old, changes, isRaw ? null : dtd);
  const respelled: Change[] = [];
  // From the last to the first, so that what follows each seam is known.
  let following = "";
  let followsAt = spelling.length;
  for (let index = placed.length - 1; index >= 0; index--) {
    const [start, end, middle] = placed[index];
    const open = isRaw ? "" : openEndOf(spelling.slice(placed[index - 1]?.[1] ?? 0, start));
    const rest = spelling.slice(end, followsAt) + following;
    let change: Change = [start, end, spell(middle, start === 0)];
    if (open !== "" && joins(open, change[2] + rest, grammar)) {
      const earlier = start - open.length;
      change = [earlier, end, spell(replaceReferences(open, dtd, false) + middle, earlier === 0)];
    }
    respelled.push(change);
    [followsAt, following] = [change[0], change[2] + rest];
  }
  return respelled.reverse();
}

/** The passage with changes made, which are in order. */
export function withChanges(passage: Passage, changes: readonly Change[]): Passage {
  const pieces = changes.flatMap(([from, , text], index) => [
    passage.slice(changes[index - 1]?.[1] ?? 0, from),
    new Passage(text),
  ]);
  return Passage.join([...pieces, passage.slice(changes.at(-1)?.[1] ?? 0)]);
}

/** The same changes with ranges of the spelling. One that cuts a reference takes in all of it. */
function placeInSpelling({ spelling, text }: Spelled, changes: readonly Change[], dtd: DTD | null): Change[] {
  const placed: Change[] = [];
  let [spelled, read] = [0, 0];
  const passTo = (place: number, overshoots: boolean): void => {
    while (spelled < spelling.length && read < place) {
      const [took, gave] = unitAt(spelling, spelled, text, read, dtd);
      if (read + gave > place && !overshoots) return;
      spelled += took;
      read += gave;
    }
  };
  for (let index = 0; index < changes.length; ) {
    passTo(changes[index][0], false);
    const start = spelled;
    let [middle, done] = ["", read];
    do {
      const [from, to, inserted] = changes[index++];
      middle += text.slice(done, from) + inserted;
      done = to;
      passTo(to, true);
    } while (changes[index]?.[0] < read);
    // A collapsed space stands for its whole run, and the rest of that would take its place.
    const endsRun = spelled > start && isBlank(text[read - 1] ?? ".") && !isBlank(text[read] ?? ".");
    while (endsRun && isSpace(spelling.charCodeAt(spelled))) spelled++;
    placed.push([start, spelled, middle + text.slice(done, read)]);
  }
  return placed;
}

/** How much of the spelling and of the text the next character takes. Source that was dropped gives none. */
export function unitAt(
  spelling: string,
  at: number,
  text: string,
  read: number,
  dtd: DTD | null,
): [number, number] {
  const character = spelling[at];
  if (character === "&" && dtd !== null) {
    const reference = openReferenceAt(spelling, at, dtd) ?? readReference(spelling, at, dtd, false);
    if (reference !== null) {
      const given = text.startsWith(reference.text, read)
        ? reference.text
        : replaceReferences(reference.text, dtd, false);
      if (text.startsWith(given, read)) return [reference.end - at, given.length];
    }
    // A reference to an entity that was not read stands in the text as it is, and is one piece all the same.
    const unread = traitsOf(dtd).hasMarkupEntities && /^&[^\s&;<]+;/.exec(spelling.slice(at, at + 256))?.[0];
    if (unread && text.startsWith(unread, read)) return [unread.length, unread.length];
  }
  if (spelling.startsWith("&#RE;", at) && text[read] === "\n") return [5, 1];
  if (spelling.startsWith("</>", at) && !text.startsWith("</>", read)) return [3, 0];
  if (character === text[read]) return [1, 1];
  const replaced =
    character === "\0" ? text[read] === "\uFFFD" : /\s/.test(character) && /[ \n]/.test(text[read] ?? "");
  return [spelling.startsWith("\r\n", at) ? 2 : 1, replaced ? 1 : 0];
}

/** In SGML any entity's name can do without its `;`, and a line end may stand in for that. */
function openReferenceAt(spelling: string, at: number, dtd: DTD): { text: string; end: number } | null {
  if (traitsOf(dtd).tokenizer !== "sgml") return null;
  OPEN_REFERENCE.lastIndex = at;
  const match = OPEN_REFERENCE.exec(spelling);
  const text = match === null ? undefined : dtd.getEntity(match[1])?.text;
  return text === undefined ? null : { text, end: OPEN_REFERENCE.lastIndex };
}
