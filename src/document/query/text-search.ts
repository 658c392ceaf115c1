import type { Content } from "../layout/content.js";
import { checkRange, invalid } from "../model/arguments.js";
import type { Tree } from "../state/tree.js";
import { codeOffsetsOf } from "../template/offsets.js";

/** A range of the content that a search found. */
export interface TextMatch {
  readonly offset: number;
  readonly length: number;
  /** The text as it was matched, with each run of spaces as one. */
  readonly text: string;
  /** What a regular expression's groups captured, from the first group on. */
  readonly captures: readonly (string | undefined)[];
}

/** The spaces that a reader does not see: all but the first of a run, and those at the ends of a line. */
const UNSEEN = /(?<=^|\n)[ \t\f]+|(?<![ \t\f])[ \t\f]+(?=\n)|(?<=[ \t\f])[ \t\f]+/g;
const FIRST_WINDOW = 2048;

/** The matches of a string or a regular expression from an offset on. Empty matches are left out. */
export function* matchesOf(tree: Tree, query: string | RegExp, from: number): Generator<TextMatch> {
  const content = tree.layout.fill();
  checkRange(from, 0, content.length);
  // No match reaches across a template's code.
  const cuts = [0, ...codeOffsetsOf(tree.document), content.length];
  for (let at = 1; at < cuts.length; at++) {
    const [start, end] = [cuts[at - 1], cuts[at]];
    if (end < from) continue;
    const part = {
      length: end - start,
      getString: (offset: number, length: number) => content.getString(start + offset, length),
    };
    for (const match of matchesIn(part, query, Math.max(0, from - start)))
      yield { ...match, offset: start + match.offset };
  }
}

function* matchesIn(
  content: Pick<Content, "length" | "getString">,
  query: string | RegExp,
  from: number,
): Generator<TextMatch> {
  if (query instanceof RegExp) {
    const pattern = new RegExp(query.source, `${query.flags.replace(/[gy]/g, "")}g`);
    yield* new SeenText(content.getString(0, content.length)).matches(pattern, from);
    return;
  }
  if (typeof query !== "string") throw invalid("what to find", "a string or a regular expression", query);
  const pattern = patternFor(query);
  // The text is read in growing windows, so that finding the next match costs no more than its distance.
  for (
    let start = from, size = FIRST_WINDOW + query.length;
    query !== "" && start < content.length;
    size *= 2
  ) {
    const text = content.getString(start, Math.min(size, content.length - start));
    const last = start + text.length === content.length;
    let done = last ? text.length : 0;
    for (const match of text.matchAll(pattern)) {
      const { length } = match[0];
      if (!last && match.index + length === text.length) break;
      done = Math.max(done, match.index + length);
      yield { offset: start + match.index, length, text: match[0].replace(/[ \t\f]+/g, " "), captures: [] };
    }
    start += done;
  }
}

/** In a string, spaces match any run of them, no-break spaces included. */
function patternFor(query: string): RegExp {
  const literal = query.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const spaced = literal.replace(/[ \t\f\r\n]+/g, (run, at: number) => {
    const start = at === 0 ? "(?<![ \\t\\f])" : "";
    const lines = run.replace(/[^\n]/g, "").length;
    if (lines === 0) return `${start}[ \\t\\f\\xa0\\u2028]+`;
    return `(?:${start}[ \\t\\f]*(?:\\n[ \\t\\f]*){${lines}}|${start}[ \\t\\f\\u2028]+)`;
  });
  return new RegExp(spaced, "g");
}

/** The content without the spaces that a reader does not see, and the way back to its offsets. */
class SeenText {
  readonly #text: string;
  /** For each cut, its place in `text` and how much was cut up to and with it. */
  readonly #cuts: [place: number, total: number][] = [];
  readonly #content: string;

  constructor(content: string) {
    this.#content = content;
    let total = 0;
    this.#text = content
      .replace(UNSEEN, (spaces, at: number) => {
        this.#cuts.push([at - total, total + spaces.length]);
        total += spaces.length;
        return "";
      })
      .replace(/[\t\f]/g, " ");
  }

  *matches(pattern: RegExp, from: number): Generator<TextMatch> {
    const cuts = this.#cuts;
    const [place, total] = cuts.findLast((cut) => cut[0] + cut[1] <= from) ?? [0, 0];
    pattern.lastIndex = Math.min(
      from - total,
      cuts.find((cut) => cut[0] > place && cut[1] > total)?.[0] ?? from,
    );
    let next = 0;
    const offsetOf = (at: number): number => {
      while (next < cuts.length && cuts[next][0] <= at) next++;
      return at + (cuts[next - 1]?.[1] ?? 0);
    };
    for (const match of this.#text.matchAll(pattern)) {
      const [text, ...captures] = match;
      if (text === "") continue;
      const offset = offsetOf(match.index);
      let end = offsetOf(match.index + text.length - 1) + 1;
      while (text.endsWith(" ") && /[ \t\f]/.test(this.#content[end] ?? "")) end++;
      if (offset >= from) yield { offset, length: end - offset, text, captures };
    }
  }
}
