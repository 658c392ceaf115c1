// Short references: ISO 8879, 9.4.6, 11.5 and 11.6. In a delimiter, "\r" is the start of a line, "\n" is its end,
// and each "B" is one or more blanks.

import type { DTD } from "./dtd.js";

/** Entity names by delimiter. */
export type ShortReferenceMap = ReadonlyMap<string, string>;

export interface ShortReferenceTables {
  readonly maps: ReadonlyMap<string, ShortReferenceMap>;
  /** The name of the map of each element that has one of its own. */
  readonly uses: ReadonlyMap<string, string>;
}

/** The name of the map that has no entries. */
export const EMPTY_MAP = "#empty";

/** The delimiters that every document has unless its SGML declaration says otherwise. */
export const USUAL_DELIMITERS: readonly string[] = [
  ..."\r\n\t \"#%'()*+,-:;=@[]^_{|}~",
  ..."\rB \r\n \rB\n B\n BB --".split(" "),
];

/** Whether one of these maps has a delimiter read as something other than itself. */
export function changesUnder(maps: Iterable<ShortReferenceMap>, delimiter: string, dtd: DTD): boolean {
  return [...maps].some((map) => {
    const entity = dtd.getEntity(map.get(delimiter) ?? "");
    return entity !== undefined && (entity.text !== delimiter || !entity.type.endsWith("data"));
  });
}

/** The delimiters that any map of a DTD changes. */
export function changingDelimiters(dtd: DTD): string[] {
  const maps = [...(dtd.tables.shortReferences?.maps.values() ?? [])];
  const used = new Set(maps.flatMap((map) => [...map.keys()]));
  return [...used].filter((delimiter) => changesUnder(maps, delimiter, dtd));
}

/** A delimiter that has been found in a text. */
export interface Delimiter {
  readonly delimiter: string;
  readonly end: number;
  /** Whether it takes a line's end and leaves the start of the next line. */
  readonly endsLine: boolean;
}

/** SGML's limit for the blanks that one `B` takes, which also keeps a search linear. */
export const MOST_BLANKS = 960;

/** Finds the longest delimiter at a place. One that no map names counts too: it hides the shorter ones in it. */
export class Delimiters {
  /** Those that can stand at the start of a line come first, since that start is a character before all others. */
  readonly #sorted: readonly string[];
  readonly #inLine: RegExp;
  readonly #atLineStart: RegExp;

  constructor(delimiters: Iterable<string>) {
    // Of `BB` and `B&#RE;`, the second takes more.
    const weight = (delimiter: string): number =>
      (delimiter[0] === "\r" ? 1000 : 0) + delimiter.length + (/B[^B]/.test(delimiter) ? 0.5 : 0);
    this.#sorted = [...new Set(["\r", "\n", ...delimiters])].sort((a, b) => weight(b) - weight(a));
    const either = (lineStart: string): RegExp =>
      new RegExp(this.#sorted.map((delimiter) => `(${sourceOf(delimiter, lineStart)})`).join("|"), "y");
    this.#inLine = either("[]");
    this.#atLineStart = either("");
  }

  find(text: string, at: number, lineStart: boolean): Delimiter | null {
    const pattern = lineStart ? this.#atLineStart : this.#inLine;
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match === null) return null;
    const delimiter = this.#sorted[match.indexOf(match[0], 1) - 1];
    return { delimiter, end: pattern.lastIndex, endsLine: delimiter.endsWith("\n") };
  }
}

function sourceOf(delimiter: string, lineStart: string): string {
  return delimiter.replace(/\n\r?|B+|\W/g, (part) => {
    if (part[0] === "\n") return "(?:\\r\\n?|\\n)";
    if (part[0] === "B") return `[ \\t]{${part.length},${Math.max(part.length, MOST_BLANKS)}}`;
    return part === "\r" ? lineStart : `\\${part}`;
  });
}
