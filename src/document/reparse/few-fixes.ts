import { Flag, has } from "../source/token.js";
import type { Fix } from "./fixes.js";

/** This many of the fixes nearest to an edit are tried alone and in pairs. */
const NEAREST = 8;

/**
 * Single fixes and then pairs, the mildest first. Among short references, blank lines and tags can stand in for one
 * another, so taking fixes back from a large set often ends with tags where the author had blank lines.
 */
export function* fewFixes(fixes: readonly Fix[], distances: readonly number[]): Generator<Fix[]> {
  const nearest = new Set(
    fixes.toSorted((a, b) => distances[a.index] - distances[b.index]).slice(0, NEAREST),
  );
  const near = fixes.filter((fix) => nearest.has(fix));
  const singles = near.map((fix) => [fix]);
  const pairs = near.flatMap((first, at) => near.slice(at + 1).map((second) => [first, second]));
  for (const sets of [singles, pairs]) yield* sets.sort((a, b) => harmOf(a) - harmOf(b));
}

/** Respelling what the edit wrote does least harm, then adding a tag, and then changing the author's source. */
function harmOf(fixes: readonly Fix[]): number {
  return fixes.reduce((sum, { type, token }) => {
    if (type === "respell" && token !== null && !has(token, Flag.Parsed)) return sum;
    return sum + (type === "start" || type === "end" ? 1 : 2);
  }, 0);
}
