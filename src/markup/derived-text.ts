// A program reads a text, changes a little of it, and writes it back. What it could not see in that text must not be lost.

import { changeBetween, commonPlaces } from "./differences.js";

/** Chinese has no spaces between its words, so each of its characters counts as one. */
const WORD = /\p{Ideo}|(?:(?!\p{Ideo})[\p{L}\p{N}\p{M}]){1,100}/gu;

function wordsOf(text: string): { readonly word: string; readonly start: number; readonly end: number }[] {
  return Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({
    word: word.toUpperCase(),
    start: index,
    end: index + word.length,
  }));
}

/**
 * Whether a text seems to be made from the old: it has a word of that, or all of it, or a hole at one end. The
 * `" | Site"` that was added to `<title>{{ title }}</title>` has such a hole, and "New heading" has none.
 */
export function looksDerived(old: string, text: string): boolean {
  const [was, now] = [old, text].map((each) => each.replace(/\s/g, "").toUpperCase());
  if (was === "") return /^[!,.:;?]*(?:\s|(?<=.)$)|\s$/.test(text);
  const known = new Set(wordsOf(old).map(({ word }) => word));
  return (
    now.includes(was) ||
    [/^\s/, /\s$/].some((edge) => edge.test(old) && edge.test(text)) ||
    wordsOf(text).some(({ word }) => known.has(word))
  );
}

/**
 * Pairs some places of an old text, given in order, with their places in the new. A place has one if all the text from it
 * to a word that stays, or to an end, stays too. One inside a change moves to the end of that. Letter case does not count.
 */
export function placesKept(old: string, text: string, places: readonly number[]): [number, number][] {
  if (places.length === 0) return [];
  const [a, b] = [old, text].map(wordsOf);
  const points = commonPlaces(a, b, (x, y) => x.word === y.word).flatMap(([x, y]) => [
    [a[x].start, b[y].start],
    [a[x].end, b[y].end],
  ]);
  // Only İ is longer in lower case.
  const fold = (each: string): string => each.replaceAll("İ", "i").toLowerCase();
  const kept: [number, number][] = [];
  let [start, newStart, next] = [0, 0, 0];
  for (const [end, newEnd] of [...points, [old.length, text.length]]) {
    const [head, tail] = changeBetween(fold(old.slice(start, end)), fold(text.slice(newStart, newEnd)));
    // Of a word that changes, a last letter that happens to stay goes with the rest.
    const after = Math.max(start + tail, start + (wordsOf(old.slice(start, end)).at(-1)?.end ?? 0));
    for (; places[next] < end; next++) {
      const at = places[next] <= start + head || places[next] >= start + tail ? places[next] : after;
      if (at >= old.length || at <= (kept.at(-1)?.[0] ?? 0)) continue;
      kept.push([at, at <= start + head ? newStart + at - start : newEnd - (end - at)]);
    }
    [start, newStart] = [end, newEnd];
  }
  return kept;
}
