import type { Runs } from "../../src/dtd/compiled.js";

/** Gives equal entries one index. */
export class Pool<Entry> {
  readonly entries: Entry[] = [];
  readonly #indexes = new Map<string, number>();

  add(entry: Entry): number {
    const key = JSON.stringify(entry);
    const index = this.#indexes.get(key) ?? this.entries.push(entry) - 1;
    this.#indexes.set(key, index);
    return index;
  }

  addAll(entries: readonly Entry[]): Runs {
    return runsOf(entries.map((entry) => this.add(entry)));
  }
}

export function runsOf(indexes: readonly number[]): Runs {
  const runs: number[] = [];
  let next = 0;
  for (const index of indexes) {
    if (index === next && runs.length > 0) runs[runs.length - 1]++;
    else runs.push(index - next, 1);
    next = index + 1;
  }
  return runs;
}
