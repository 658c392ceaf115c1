import { commonLines, type Pair } from "./common-lines.js";

const CONTEXT = 3;

/** The lines from `from` up to `to` differ. */
interface Change {
  readonly from: Pair;
  readonly to: Pair;
}

/** The hunks of a unified diff. Only a line feed ends a line, as for `patch`. */
export function hunksOf(oldText: string, newText: string): string {
  const [before, after] = [linesOf(oldText), linesOf(newText)];
  const hunks: Change[][] = [];
  let from: Pair = [0, 0];
  for (const to of [...commonLines(before, after), [before.length, after.length] as const]) {
    if (to[0] > from[0] || to[1] > from[1]) {
      const hunk = hunks.at(-1);
      if (hunk && from[0] - hunk[hunk.length - 1].to[0] <= 2 * CONTEXT) hunk.push({ from, to });
      else hunks.push([{ from, to }]);
    }
    from = [to[0] + 1, to[1] + 1];
  }
  return hunks.map((changes) => spell(changes, before, after)).join("");
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function spell(changes: readonly Change[], before: readonly string[], after: readonly string[]): string {
  const [start, end] = [changes[0].from, changes[changes.length - 1].to];
  const lead = Math.min(CONTEXT, start[0]);
  const trail = Math.min(CONTEXT, before.length - end[0]);
  const range = (side: 0 | 1): string => {
    const count = lead + end[side] - start[side] + trail;
    // An empty range is named by the line before it.
    return `${start[side] - lead + (count === 0 ? 0 : 1)},${count}`;
  };
  let hunk = `@@ -${range(0)} +${range(1)} @@\n`;
  let at = start[0] - lead;
  for (const { from, to } of changes) {
    hunk += signed(" ", before.slice(at, from[0]));
    hunk += signed("-", before.slice(from[0], to[0])) + signed("+", after.slice(from[1], to[1]));
    at = to[0];
  }
  return hunk + signed(" ", before.slice(at, at + trail));
}

function signed(sign: string, lines: readonly string[]): string {
  return lines
    .map((line) => sign + line + (line.endsWith("\n") ? "" : "\n\\ No newline at end of file\n"))
    .join("");
}
