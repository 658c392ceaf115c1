import type { Displaced } from "./positions.js";

/** One replacement in the content. */
export interface Change {
  readonly offset: number;
  readonly removed: string;
  readonly inserted: string;
  /** Before the change is made, positions to put back; afterwards, those that it swallowed. */
  readonly displaced?: Displaced | undefined;
}

/** What an edit means to do to the content. In "aaa", only the edit knows which "a" is the new one. */
export interface Expectation {
  readonly offset: number;
  readonly removed: number;
  readonly inserted: number;
}

export function reverse(changes: readonly Change[]): Change[] {
  return changes
    .map(({ offset, removed, inserted, displaced }) => ({
      offset,
      removed: inserted,
      inserted: removed,
      displaced,
    }))
    .reverse();
}

/** The changes, in order, that turn one text at `offset` into another and disturb as little as they can. */
export function changesBetween(
  before: string,
  after: string,
  offset: number,
  expected?: Expectation,
): Change[] {
  const shortest = Math.min(before.length, after.length);
  const limit = expected === undefined ? shortest : Math.min(shortest, expected.offset - offset);
  let head = 0;
  while (head < limit && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  if (head > 0 && isHighSurrogate(before.charCodeAt(head - 1))) head--;
  const asExpected = after.length - before.length === (expected?.inserted ?? 0) - (expected?.removed ?? 0);
  const room = shortest - head - (asExpected && expected ? Math.min(expected.removed, expected.inserted) : 0);
  let tail = 0;
  while (
    tail < room &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  ) {
    tail++;
  }
  if (tail > 0 && isLowSurrogate(before.charCodeAt(before.length - tail))) tail--;
  const removed = before.slice(head, before.length - tail);
  const inserted = after.slice(head, after.length - tail);
  if (removed === inserted) return [];
  const spacing = asExpected && expected ? null : changesOfSpacing(removed, inserted, offset + head);
  return spacing ?? [{ offset: offset + head, removed, inserted }];
}

/** Wrapping or unwrapping a block moves only newlines, and positions in the text between them must stay. */
function changesOfSpacing(before: string, after: string, offset: number): Change[] | null {
  const changes: Change[] = [];
  for (let old = 0, now = 0; old < before.length || now < after.length; old++, now++) {
    if (before[old] === after[now]) continue;
    const removed = spaceAt(before, old);
    const inserted = spaceAt(after, now);
    changes.push({ offset: offset + now, removed, inserted });
    old += removed.length;
    now += inserted.length;
    if (before[old] !== after[now]) return null;
  }
  return changes;
}

function spaceAt(text: string, start: number): string {
  let end = start;
  while (end < text.length && text.charCodeAt(end) <= 0x20) end++;
  return text.slice(start, end);
}

export function isHighSurrogate(code: number): boolean {
  return (code & 0xfc00) === 0xd800;
}

export function isLowSurrogate(code: number): boolean {
  return (code & 0xfc00) === 0xdc00;
}
