import type { Passage } from "../../markup/passage.js";
import { Cursor, siblings } from "../model/cursor.js";
import { PrefixSums } from "../model/prefix-sums.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Chunk } from "./chunk.js";
import { type Source, sourceOf } from "./source.js";
import { Role } from "./token.js";

/** A part of the text that `toHTML()` gives now. Offsets count from 0, lines and columns from 1. */
export interface SourceRange {
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A range of token indexes. `end` is past the last. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

/** The tokens from the first to the last of a node and its descendants, but for trailing white space. */
export function extentOf(node: MarkupNode): Extent {
  const source = sourceOf(node);
  const start = source.firstIndexOf(node);
  let end = start + 1;
  const roots = [node];
  for (const root of roots) {
    // The last token of an element that has no end tag is found among its last descendants.
    for (const cursor = new Cursor(root, root.type === "element"); ; cursor.back(true)) {
      const { node: at, leaving } = cursor;
      const last = source.indexesOf(at).findLast((index) => {
        const { role } = source.at(index);
        return leaving ? role === Role.End : role !== Role.Trailing && role !== Role.Repeat;
      });
      if (last !== undefined) end = Math.max(end, last + 1);
      if (last !== undefined || (at === root && !leaving)) break;
      if (!leaving || at.type !== "element") continue;
      // An open table may have pushed its last content out, to before itself. A row in a template pushes it to after.
      if (at.kind.type.container && at !== root && at.previousSibling !== null)
        roots.push(at.previousSibling);
      if (at.kind.type.adapts) for (const child of siblings(at.first, at.lastChild)) roots.push(child);
    }
  }
  return { start, end };
}

/** Finds lines and columns in a source that changes. */
export class LineTable {
  readonly #lines: PrefixSums<Chunk>;
  readonly #starts = new WeakMap<Passage, number[]>();
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
    this.#lines = new PrefixSums(source.chunks, (chunk) => this.#lineStartsIn(chunk).length);
  }

  rangeOf(start: number, end: number): SourceRange {
    const source = this.#source;
    // A chunk that ends in a carriage return counts its lines by how the next one begins.
    this.#lines.invalidate(Math.max(0, source.unchangedChunks - 1));
    source.unchangedChunks = Number.POSITIVE_INFINITY;
    const [line, column] = this.#placeOf(start);
    const [endLine, endColumn] = this.#placeOf(end);
    return { start, end, line, column, endLine, endColumn };
  }

  #placeOf(offset: number): [line: number, column: number] {
    const { chunks, offsets } = this.#source;
    if (chunks.length === 0) return [1, 1];
    const number = offsets.find(offset);
    const within = countUpTo(this.#lineStartsIn(chunks[number]), offset - offsets.startOf(number));
    const breaks = this.#lines.startOf(number) + within;
    if (breaks === 0) return [1, offset + 1];
    const holder = this.#lines.find(breaks - 1);
    const lineStart = this.#lineStartsIn(chunks[holder])[breaks - 1 - this.#lines.startOf(holder)];
    return [breaks + 1, offset - offsets.startOf(holder) - lineStart + 1];
  }

  #lineStartsIn({ passage, index }: Chunk): number[] {
    let starts = this.#starts.get(passage);
    if (starts === undefined) {
      starts = Array.from(passage.text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length);
      this.#starts.set(passage, starts);
    }
    const split =
      passage.text.endsWith("\r") && this.#source.chunks[index + 1]?.passage.text.startsWith("\n");
    return split ? starts.slice(0, -1) : starts;
  }
}

function countUpTo(sorted: readonly number[], limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
