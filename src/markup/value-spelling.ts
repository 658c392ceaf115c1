// When a part of an attribute's value changes, the rest keeps its spelling: `&eacute;` stays that, and so does a bare `&`.

import type { DTD } from "../dtd/dtd.js";
import { traitsOf } from "../dtd/syntax.js";
import { readReference } from "../parser/internal.js";
import { escaperOf } from "./escaping.js";

/** Characters of a value that are spelled otherwise than we would spell them. */
interface Peculiarity {
  /** Where in the value they stand. */
  readonly at: number;
  readonly text: string;
  readonly spelling: string;
}

/** In a part that has changed, a peculiarity is known again by this many characters on either side. */
const CONTEXT = 3;

/**
 * A spelling for `value` that follows the old one wherever the two values agree, or null if the old one has nothing
 * to keep. Old and new parts can run into one another, so the caller must see that it reads as `value`.
 */
export function respellValue(old: string, value: string, quote: '"' | "'", dtd: DTD): string | null {
  if (!/[&<>\t\n\r]/.test(old)) return null;
  const escaper = escaperOf(dtd);
  const { text, peculiarities } = readValue(old, quote, dtd);
  const shortest = Math.min(text.length, value.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && text[head] === value[head]) head++;
  while (head + tail < shortest && text[text.length - 1 - tail] === value[value.length - 1 - tail]) tail++;
  const whole = value.indexOf(text);
  let spelling = "";
  let done = 0;
  for (const { at, text: own, spelling: kept } of peculiarities) {
    let place = at;
    if (whole >= 0) place = whole + at;
    else if (at >= text.length - tail) place = at + value.length - text.length;
    else if (at + own.length > head)
      place = findAgain(text, at, own.length, value, done, value.length - tail);
    if (place < done) continue;
    spelling += escaper.value(value.slice(done, place), quote) + kept;
    done = place + own.length;
  }
  return done === 0 ? null : spelling + escaper.value(value.slice(done), quote);
}

function readValue(old: string, quote: '"' | "'", dtd: DTD): { text: string; peculiarities: Peculiarity[] } {
  const escaper = escaperOf(dtd);
  const { normalizesValues } = traitsOf(dtd);
  const peculiarities: Peculiarity[] = [];
  let text = "";
  let done = 0;
  for (const { 0: found, index } of old.matchAll(/\r\n?|[&<>\t\n]/g)) {
    const reference = found === "&" ? readReference(old, index, dtd, true) : null;
    const space = normalizesValues ? " " : found.replace(/\r\n?/, "\n");
    const own = reference?.text ?? (/\s/.test(found) ? space : found);
    const spelling = old.slice(index, reference?.end ?? index + found.length);
    text += old.slice(done, index);
    if (spelling !== escaper.value(own, quote)) peculiarities.push({ at: text.length, text: own, spelling });
    text += own;
    done = index + spelling.length;
  }
  return { text: text + old.slice(done), peculiarities };
}

/** Where the characters at `at` in the old text stand in the new one, between `from` and `to`, or -1. */
function findAgain(
  text: string,
  at: number,
  length: number,
  value: string,
  from: number,
  to: number,
): number {
  const before = Math.min(CONTEXT, at);
  for (const [lead, trail] of [
    [before, CONTEXT],
    [0, CONTEXT],
    [before, 0],
  ]) {
    const sought = text.slice(at - lead, at + length + trail);
    const found = sought.length > length ? value.indexOf(sought, from - lead) : -1;
    if (found >= 0 && found + lead + length <= to) return found + lead;
  }
  return -1;
}
