import { commonPlaces } from "../markup/differences.js";

/** As `commonPlaces`, for lists of keys, in which null agrees with nothing. Keys that only one list has cost no search. */
export function equalPlaces(
  a: readonly (number | null)[],
  b: readonly (number | null)[],
): [number, number][] {
  const shared = (keys: typeof a, others: ReadonlySet<number | null>): number[] =>
    [...keys.keys()].filter((at) => keys[at] !== null && others.has(keys[at]));
  const [inA, inB] = [shared(a, new Set(b)), shared(b, new Set(a))];
  return commonPlaces(inA, inB, (x, y) => a[x] === b[y]).map(([x, y]) => [inA[x], inB[y]]);
}

/** The items, in their order, whose ranks rise and whose weights add up to the most. No two have one rank. */
export function heaviestRising<Item>(
  items: readonly Item[],
  rankOf: (item: Item) => number,
  weightOf: (item: Item) => number,
): readonly Item[] {
  const ranks = items.map(rankOf);
  if (ranks.every((rank, at) => at === 0 || ranks[at - 1] < rank)) return items;
  const slots = new Map(ranks.toSorted((a, b) => a - b).map((rank, at) => [rank, at + 1]));
  const totals: number[] = [];
  const before: number[] = [];
  // A Fenwick tree over the ranks, of the item that ends the heaviest run so far.
  const best = new Int32Array(items.length + 1).fill(-1);
  const heavier = (a: number, b: number): number => (a < 0 || (b >= 0 && totals[b] > totals[a]) ? b : a);
  const bestBelow = (slot: number): number => {
    let found = -1;
    for (let at = slot - 1; at > 0; at -= at & -at) found = heavier(found, best[at]);
    return found;
  };
  for (const [index, item] of items.entries()) {
    const slot = slots.get(ranks[index]) as number;
    before[index] = bestBelow(slot);
    totals[index] = weightOf(item) + (totals[before[index]] ?? 0);
    for (let at = slot; at <= items.length; at += at & -at) best[at] = heavier(best[at], index);
  }
  const run: Item[] = [];
  for (let at = bestBelow(items.length + 1); at >= 0; at = before[at]) run.push(items[at]);
  return run.reverse();
}
