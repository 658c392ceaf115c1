import { diffArrays } from "diff";

/** A line that stays: its index in the old text, and in the new. */
export type Pair = readonly [before: number, after: number];

/** How many lines of both sides together are compared at once, where no unique line shows the way. */
const WINDOW = 128;

/**
 * The lines that two texts share, in order. The shortest diff takes quadratic time to find, so this pairs the
 * lines that occur once on each side, and searches for the shortest only in small windows between them.
 */
export function commonLines(before: readonly string[], after: readonly string[]): Pair[] {
  const [oldPlaces, newPlaces] = [sharedPlaces(before, after), sharedPlaces(after, before)];
  const [old, young] = [oldPlaces.map((at) => before[at]), newPlaces.map((at) => after[at])];
  const pairs: Pair[] = [];
  let from: Pair = [0, 0];
  for (const anchor of longestRising(uniquePairs(old, young))) {
    pairBetween(old, young, from, anchor, pairs);
    pairs.push(anchor);
    from = [anchor[0] + 1, anchor[1] + 1];
  }
  pairBetween(old, young, from, [old.length, young.length], pairs);
  return pairs.map(([x, y]) => [oldPlaces[x], newPlaces[y]]);
}

/** A line that the other side lacks cannot stay, and most edits leave little else to compare. */
function sharedPlaces(lines: readonly string[], others: readonly string[]): number[] {
  const known = new Set(others);
  return [...lines.keys()].filter((at) => known.has(lines[at]));
}

function uniquePairs(old: readonly string[], young: readonly string[]): Pair[] {
  const newPlaces = onlyPlaces(young);
  return [...onlyPlaces(old)]
    .map(([line, x]): Pair => [x, newPlaces.get(line) ?? -1])
    .filter(([x, y]) => x >= 0 && y >= 0);
}

/** Each line's index, or -1 if it has several. */
function onlyPlaces(lines: readonly string[]): Map<string, number> {
  const places = new Map<string, number>();
  for (const [at, line] of lines.entries()) places.set(line, places.has(line) ? -1 : at);
  return places;
}

/** The most pairs that are in order on the new side too, by patience sorting. */
function longestRising(pairs: readonly Pair[]): Pair[] {
  const tops: number[] = [];
  const previous = pairs.map(([, y], index) => {
    let [low, high] = [0, tops.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (pairs[tops[middle]][1] < y) low = middle + 1;
      else high = middle;
    }
    tops[low] = index;
    return low === 0 ? -1 : tops[low - 1];
  });
  const rising: Pair[] = [];
  for (let at = tops.at(-1) ?? -1; at >= 0; at = previous[at]) rising.push(pairs[at]);
  return rising.reverse();
}

function pairBetween(old: string[], young: string[], [x, y]: Pair, [xEnd, yEnd]: Pair, pairs: Pair[]): void {
  while (x < xEnd && y < yEnd) {
    if (old[x] === young[y]) {
      pairs.push([x++, y++]);
      continue;
    }
    // Each side's part of the window follows what is left of it, or lines that repeat would be paired out of step.
    const share = Math.min(Math.max((xEnd - x) / (xEnd - x + yEnd - y), 0.25), 0.75);
    const width = Math.round(WINDOW * share);
    const changes = diffArrays(
      old.slice(x, Math.min(x + width, xEnd)),
      young.slice(y, Math.min(y + WINDOW - width, yEnd)),
    );
    // The end of a window is judged without what follows it, so the next window begins halfway.
    const halfway = x + y + WINDOW / 2;
    for (const { added, removed, count } of changes) {
      for (let left = count; left > 0 && x + y < halfway; left--) {
        if (added) y++;
        else if (removed) x++;
        else pairs.push([x++, y++]);
      }
    }
  }
}
