// Looks for the fewest fixes with which a window reads as wanted.
import { Flag, has, Role, type Token } from "../source/token.js";
import type { Comparison } from "./comparison.js";
import { type Fix, withFixes } from "./fixes.js";

/** Parses tokens in place of the window's. */
export type Reader = (tokens: readonly Token[]) => Comparison | null;

export type Goal = (reading: Comparison) => boolean;

export interface Solution {
  readonly fixes: readonly Fix[];
  readonly reading: Comparison;
}

/** Fixes are tried this many tokens from the edit, then further and further. */
const DISTANCES = [2, 8, 32, Number.POSITIVE_INFINITY];
/** Taking back needless fixes stops after parsing this many characters. */
const MOST_CHARACTERS = 50_000_000;
const ORDER: readonly Fix["type"][] = ["drop", "respell", "start", "end"];

/** Growing sets of fixes. `sites` are the places in the window at which the edit has changed something. */
export function* setsOf(fixes: readonly Fix[], sites: readonly number[], count: number): Generator<Fix[]> {
  const distances = new Array<number>(count + 1).fill(Number.POSITIVE_INFINITY);
  for (const site of sites) distances[Math.min(Math.max(site, 0), count)] = 0;
  for (let at = 1; at <= count; at++) distances[at] = Math.min(distances[at], distances[at - 1] + 1);
  for (let at = count - 1; at >= 0; at--) distances[at] = Math.min(distances[at], distances[at + 1] + 1);
  let size = 0;
  for (const limit of DISTANCES) {
    const near = fixes.filter(({ index }) => distances[index] <= limit);
    if (near.length === size) continue;
    size = near.length;
    // A needless fix can change how a later stray tag is read, so two smaller sets come first.
    const withoutStarts = near.filter(({ type }) => type !== "start");
    if (withoutStarts.length > 0 && withoutStarts.length < size) yield withoutStarts;
    const formatting = near.filter(
      ({ token }) => token?.owner?.type === "element" && token.owner.kind.type.reopens,
    );
    if (formatting.length > 0 && formatting.length < size) yield formatting;
    yield near;
  }
}

/** Takes back fixes, in halves, for as long as the goal is still met. */
export function economize(tokens: readonly Token[], found: Solution, goal: Goal, read: Reader): Solution {
  let best = found;
  let budget = MOST_CHARACTERS / (found.reading.trial.passage.text.length + 100);
  const numbers = new Map(found.fixes.map((fix, number) => [fix, number]));
  const tried = new Set<string>();
  const doWithout = (group: readonly Fix[]): boolean => {
    const unwanted = new Set(group);
    const fixes = best.fixes.filter((fix) => !unwanted.has(fix));
    const key = fixes.map((fix) => numbers.get(fix)).join();
    if (fixes.length === best.fixes.length || tried.has(key) || budget-- <= 0) return false;
    tried.add(key);
    const reading = read(withFixes(tokens, fixes));
    if (reading === null || reading.trial.repairs > best.reading.trial.repairs) return false;
    if (!goal(reading) || !reading.converges) return false;
    best = { fixes, reading };
    return true;
  };
  // Taking back one fix can make another needless, so this goes on until nothing changes.
  for (let before = -1; before !== best.fixes.length; ) {
    before = best.fixes.length;
    const groups = ORDER.map((type) => best.fixes.filter((fix) => fix.type === type));
    for (let group = groups.shift(); group !== undefined; group = groups.shift()) {
      if (doWithout(group) || group.length <= 1) continue;
      groups.unshift(group.slice(0, group.length >> 1), group.slice(group.length >> 1));
    }
    for (const pair of pairsOf(best.fixes)) doWithout(pair);
  }
  return best;
}

/** A start tag, with the end tags of that name just before and after it: one may be needless only with the others. */
function* pairsOf(fixes: readonly Fix[]): Generator<Fix[]> {
  const nameOf = ({ token }: Fix): string | null =>
    token?.owner?.type === "element" ? token.owner.name : null;
  for (const [at, fix] of fixes.entries()) {
    if (fix.type !== "start") continue;
    const isItsEnd = (other: Fix): boolean => other.type === "end" && nameOf(other) === nameOf(fix);
    const ends = [fixes.slice(0, at).findLast(isItsEnd), fixes.slice(at).find(isItsEnd)].filter(
      (end) => end !== undefined,
    );
    for (const end of ends) yield [fix, end];
    if (ends.length === 2) yield [fix, ...ends];
  }
}

/** The tokens without the tags that edits have written out, and those tags as fixes. */
export function splitOffSupplied(all: readonly Token[]): { tokens: Token[]; fixes: Fix[] } {
  const tokens: Token[] = [];
  const fixes: Fix[] = [];
  for (const token of all) {
    // A second `<body>` is written only for its attributes, which a window need not show.
    const addsAttributes = token.role === Role.Repeat && /\s/.test(token.passage.text);
    if (!has(token, Flag.Supplied) || addsAttributes) tokens.push(token);
    else fixes.push({ type: token.role === Role.End ? "end" : "start", index: tokens.length, token });
  }
  return { tokens, fixes };
}
