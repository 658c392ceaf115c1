// Looks for the fewest fixes with which a window reads as wanted.

import { strayName } from "../source/strays.js";
import { Flag, has, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Comparison } from "./comparison.js";
import { actsUnseen, type Fix, repeatsOuterTag } from "./fixes.js";
import type { Site } from "./site.js";

export type Goal = (reading: Comparison) => boolean;

export interface Solution {
  readonly fixes: readonly Fix[];
  readonly reading: Comparison;
}

/** Parses the window with these fixes, and gives the reading if it meets both the goal at hand and this one. */
export type Attempt = (fixes: readonly Fix[], wanted: Goal) => Comparison | null;

/** Taking back needless fixes stops after this many parses. */
const MOST_ATTEMPTS = 500;

/** Some subsets of the fixes, and then all. A needless fix can change how a later stray tag is read. */
export function* setsOf(given: readonly Fix[], site: Site): Generator<readonly Fix[]> {
  const isFormatting = ({ token }: Fix): boolean =>
    token?.owner?.type === "element" && token.owner.kind.type.reopens;
  // In a row of copies, the start tag of each goes with the end tag of the one before. The set may hold only one of them.
  const isAlone = (fix: Fix, others: readonly Fix[]): boolean =>
    isFormatting(fix) && !others.some((other) => other.type !== fix.type && nameOf(other) === nameOf(fix));
  const all = given.filter(
    (fix, at) => !(fix.type === "start" && fix.index < site.start && isAlone(fix, given.slice(0, at))),
  );
  const paired = all.filter(
    (fix, at) => !(fix.type === "end" && fix.index > site.end && isAlone(fix, all.slice(at))),
  );
  const sets = [
    all.filter(({ type }) => type !== "start"),
    paired.filter(isFormatting),
    all.filter(isFormatting),
    paired,
    all,
    all.filter(({ type }) => type !== "drop"),
  ];
  for (const [at, set] of sets.entries()) {
    const isSame = (other: readonly Fix[]): boolean =>
      other.length === set.length && other.every((fix, index) => fix === set[index]);
    if (set.length > 0 && !sets.slice(0, at).some(isSame)) yield set;
  }
}

/** Reads the tree from the edit on as a browser would write it: with every tag, and without ignored ones that would count. */
export function readReloaded(
  given: readonly Fix[],
  site: Site,
  tree: Tree,
  read: (fixes: readonly Fix[]) => Comparison | null,
): Comparison | null {
  const isNeeded = (fix: Fix): boolean => fix.type !== "drop" || strayName(site.tokens[fix.index]) === null;
  const near = given.filter((fix) => fix.index >= site.start - 2 && isNeeded(fix) && !repeatsOuterTag(fix));
  const [fixes = []] = [...setsOf(near, site)].sort((a, b) => b.length - a.length);
  const end = given.reduce((most, { index }) => Math.max(most, index), site.end);
  const strays = site.tokens.slice(site.start, end + 1).map(strayName);
  const alive = new Set<string | null>();
  for (;;) {
    const drops = strays.flatMap((name, at): Fix[] =>
      alive.has(name) ? [{ type: "drop", index: site.start + at, token: null }] : [],
    );
    const reading = read([...fixes, ...drops]);
    const { size } = alive;
    for (const [proposed, { role }] of reading?.trial.overlaps ?? []) {
      const name = role === Role.Gap ? null : strayName(proposed);
      if (name !== null && !actsUnseen(name, tree)) alive.add(name);
    }
    if (alive.size === size) return reading;
  }
}

/** Takes back fixes, in halves, for as long as the goal is still met. */
export function economize(found: Solution, attempt: Attempt): Comparison {
  let best = found;
  let budget = MOST_ATTEMPTS;
  const numbers = new Map(found.fixes.map((fix, number) => [fix, number]));
  // The caller has tried doing without all of them.
  const tried = new Set([""]);
  const doWithout = (group: readonly Fix[]): boolean => {
    const unwanted = new Set(group);
    const fixes = best.fixes.filter((fix) => !unwanted.has(fix));
    const key = fixes.map((fix) => numbers.get(fix)).join();
    if (fixes.length === best.fixes.length || tried.has(key) || budget-- <= 0) return false;
    tried.add(key);
    const reading = attempt(fixes, ({ repairs }) => repairs <= best.reading.repairs);
    if (reading !== null) best = { fixes, reading };
    return reading !== null;
  };
  // Taking back one fix can make another needless, so this goes on until nothing changes.
  for (let before = -1; before !== best.fixes.length; ) {
    before = best.fixes.length;
    const ofType = (...types: Fix["type"][]): Fix[] => best.fixes.filter(({ type }) => types.includes(type));
    // What changes the author's own source is taken back first. Start and end tags are halved by their place.
    const groups = [ofType("drop"), ofType("respell"), ofType("start", "end")];
    for (let group = groups.shift(); group !== undefined; group = groups.shift()) {
      if (doWithout(group) || group.length <= 1) continue;
      const [first, second] = [group.slice(0, group.length >> 1), group.slice(group.length >> 1)];
      // Of two tags that would each do, the earlier one stays.
      groups.unshift(second, first);
    }
    for (const pair of pairsOf(best.fixes)) doWithout(pair);
  }
  return best.reading;
}

/** A start tag, with the end tags of that name just before and after it: one may be needless only with the others. */
function* pairsOf(fixes: readonly Fix[]): Generator<Fix[]> {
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

/** The tokens without these written-out tags, and those tags as fixes. */
export function splitOffSupplied(
  all: readonly Token[],
  isInDoubt: (tag: Token) => boolean,
): { tokens: Token[]; fixes: Fix[] } {
  const tokens: Token[] = [];
  const fixes: Fix[] = [];
  for (const token of all) {
    // A second `<body>` is written only for its attributes, which a window need not show.
    const addsAttributes = token.role === Role.Repeat && /\s/.test(token.passage.text);
    if (!has(token, Flag.Supplied) || addsAttributes || !isInDoubt(token)) tokens.push(token);
    else fixes.push({ type: token.role === Role.End ? "end" : "start", index: tokens.length, token });
  }
  return { tokens, fixes };
}

function nameOf({ token }: Fix): string | null {
  return token?.owner?.type === "element" ? token.owner.name : null;
}
