// What an edit has really done to the source, read from the journal.

import type { Extent } from "../source/ranges.js";
import type { Source } from "../source/source.js";
import type { Token } from "../source/token.js";
import type { Operation } from "../state/journal.js";

/** Neighbouring tokens that were replaced. The extent is that of the tokens which stand there now. */
export interface Change extends Extent {
  readonly old: readonly Token[];
  /** The index at which the old tokens began. */
  readonly oldStart: number;
  readonly added: readonly Token[];
}

interface Run {
  start: number;
  end: number;
  old: Token[];
}

/** The changes, in order, that the operations from `first` on add up to. */
export function changesIn(operations: readonly Operation[], first: number, source: Source): Change[] {
  // As in a gap buffer, the runs after the last splice are kept apart, and are all out by `shift`.
  const before: Run[] = [];
  const after: Run[] = [];
  let shift = 0;
  for (let at = first; at < operations.length; at++) {
    const operation = operations[at];
    if (operation.type !== "splice") continue;
    const { index, removed, count } = operation;
    const end = index + removed.length;
    while (before.length > 0 && before[before.length - 1].end >= index)
      after.push(moved(before.pop(), -shift));
    while (after.length > 0 && after[after.length - 1].end + shift < index)
      before.push(moved(after.pop(), shift));
    // The splice and the runs that it touches become one run.
    const run: Run = { start: index, end: index, old: [] };
    while (after.length > 0 && after[after.length - 1].start + shift <= end) {
      const other = moved(after.pop(), shift);
      const between = removed.slice(run.end - index, Math.max(other.start - index, 0));
      run.old = run.old.length + between.length === 0 ? other.old : run.old.concat(between, other.old);
      run.start = Math.min(run.start, other.start);
      run.end = other.end;
    }
    for (let rest = run.end; rest < end; rest++) run.old.push(removed[rest - index]);
    run.end = Math.max(run.end, end) + count - removed.length;
    shift += count - removed.length;
    before.push(run);
  }
  while (after.length > 0) before.push(moved(after.pop(), shift));
  let growth = 0;
  return before.map(({ start, end, old }) => {
    const oldStart = start - growth;
    growth += end - start - old.length;
    return { start, end, old, oldStart, added: source.slice(start, end) };
  });
}

function moved(run: Run | undefined, distance: number): Run {
  const { start, end, old } = run as Run;
  return { start: start + distance, end: end + distance, old };
}
