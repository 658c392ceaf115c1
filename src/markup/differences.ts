// What two texts, or two lists, have in common.

/** Two lists that differ in more places than this are not searched for what they share, which would be quadratic. */
const MOST_DIFFERENCES = 1000;

/** Places `[inA, inB]` at which two lists agree, as many as can be had in order. */
export function commonPlaces<A, B>(
  a: readonly A[],
  b: readonly B[],
  agree: (a: A, b: B) => boolean,
): [number, number][] {
  const shortest = Math.min(a.length, b.length);
  const places: [number, number][] = [];
  let head = 0;
  let tail = 0;
  for (; head < shortest && agree(a[head], b[head]); head++) places.push([head, head]);
  while (head + tail < shortest && agree(a[a.length - 1 - tail], b[b.length - 1 - tail])) tail++;
  if (head + tail < shortest) {
    const between = shortestPath(a.length - head - tail, b.length - head - tail, (x, y) =>
      agree(a[head + x], b[head + y]),
    );
    for (const [x, y] of between) places.push([head + x, head + y]);
  }
  for (; tail > 0; tail--) places.push([a.length - tail, b.length - tail]);
  return places;
}

/** A way through two lists. It has passed `x` items of one and `y` of the other, and the last `agreed` were in both. */
interface Path {
  readonly x: number;
  readonly y: number;
  readonly agreed: number;
  readonly before: Path | undefined;
}

/**
 * The places that agree on the way through two lists that skips the fewest items, by the search of Myers, "An O(ND)
 * Difference Algorithm". Each round allows one more skip, and keeps the path that gets furthest for each number
 * of skips in the first list.
 */
function shortestPath(width: number, height: number, agree: (x: number, y: number) => boolean): number[][] {
  const paths: (Path | undefined)[] = [];
  for (let skips = 0; skips <= MOST_DIFFERENCES; skips++) {
    for (let skipsInA = Math.min(skips, width); skipsInA >= Math.max(skips - height, 0); skipsInA--) {
      const left = skipsInA > 0 ? paths[skipsInA - 1] : undefined;
      const above = paths[skipsInA];
      const canSkipA = left !== undefined && left.x < width;
      const skipsB = above !== undefined && above.y < height && (!canSkipA || left.x < above.x);
      paths[skipsInA] = undefined;
      if (skips > 0 && !canSkipA && !skipsB) continue;
      const before = skipsB ? above : left;
      const start = before === undefined ? 0 : before.x + (skipsB ? 0 : 1);
      let x = start;
      let y = start + skips - 2 * skipsInA;
      for (; x < width && y < height && agree(x, y); x++) y++;
      const path = { x, y, agreed: x - start, before };
      if (x === width && y === height) return placesOn(path);
      paths[skipsInA] = path;
    }
  }
  return [];
}

function placesOn(end: Path): number[][] {
  const places: number[][] = [];
  for (let path: Path | undefined = end; path !== undefined; path = path.before) {
    for (let back = 1; back <= path.agreed; back++) places.push([path.x - back, path.y - back]);
  }
  return places.reverse();
}

/** A range of an old text, and what comes in its place. */
export type Change = readonly [from: number, to: number, text: string];

/** Texts are matched by words, and what is left between those by lines, then by signs such as `é`, then by spaces. */
const UNITS = [/[\p{L}\p{N}]+|\r\n|[^ ]/gu, /.+/g, /\r\n|[^\w ]/gu, / /g];

/** The one change that leaves what two texts begin and end with. It cuts no surrogate pair and no CRLF. */
export function changeBetween(old: string, text: string): Change {
  const shortest = Math.min(old.length, text.length);
  const cutsPair = (whole: string, at: number): boolean =>
    at > 0 && /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])/.test(whole.slice(at - 1, at + 1));
  let head = 0;
  let tail = 0;
  while (head < shortest && old[head] === text[head]) head++;
  if (cutsPair(old, head) || cutsPair(text, head)) head--;
  while (head + tail < shortest && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  if (tail > 0 && (cutsPair(old, old.length - tail) || cutsPair(text, text.length - tail))) tail--;
  return [head, old.length - tail, text.slice(head, text.length - tail)];
}

/** The changes, in order, that make `text` of `old` and leave all that they can. `offset` is added to their ranges. */
export function changesBetween(old: string, text: string, offset = 0, units = UNITS): Change[] {
  if (old === text) return [];
  const [from, to, inserted] = changeBetween(old, text);
  if (from === to || inserted === "" || units.length === 0) return [[offset + from, offset + to, inserted]];
  const removed = old.slice(from, to);
  const [a, b] = [removed, inserted].map((each) => [...each.matchAll(units[0])]);
  const places = commonPlaces(a, b, (x, y) => x[0] === y[0]);
  let [x, y] = [0, 0];
  return [...places, [a.length, b.length]].flatMap(([inA, inB]) => {
    const [was, now] = [removed.slice(x, a[inA]?.index), inserted.slice(y, b[inB]?.index)];
    const start = offset + from + x;
    const kept = a[inA]?.[0].length ?? 0;
    [x, y] = [x + was.length + kept, y + now.length + kept];
    return changesBetween(was, now, start, units.slice(1));
  });
}

/**
 * Shares a new text out among the parts of an old one, so that each keeps what stays of it. What replaces the text of
 * several parts goes to the first that `isPreferred`, or else to the first.
 */
export function shareOut(
  parts: readonly string[],
  text: string,
  isPreferred: (part: number) => boolean,
): string[] {
  if (parts.length === 1) return [text];
  const old = parts.join("");
  const shares = parts.map(() => "");
  let [part, end, done] = [0, parts[0].length, 0];
  const passTo = (place: number, keeps: boolean): number[] => {
    const passed: number[] = [];
    while (done < place) {
      while (end <= done) end += parts[++part].length;
      if (keeps) shares[part] += old.slice(done, Math.min(place, end));
      done = Math.min(place, end);
      passed.push(part);
    }
    return passed;
  };
  for (const [from, to, inserted] of changesBetween(old, text)) {
    passTo(from, true);
    const replaced = passTo(to, false);
    shares[replaced.find(isPreferred) ?? replaced[0] ?? part] += inserted;
  }
  passTo(old.length, true);
  return shares;
}
