import type { InputFrame } from "./input-frame.js";
import type { Reference, References } from "./references.js";
import type { ShortReferences } from "./short-references.js";
import type { MinimizingSink } from "./sink.js";

/** Reads what a reference stands for. If it stands `apart`, that is not joined to the text around it. */
export type Expander = (
  reference: Reference,
  frame: InputFrame,
  start: number,
  end: number,
  apart: boolean,
) => void;

const ONE_TAG = /^<[^<>]*>$/;

/** Reads the characters between markup, under a DTD with short references. */
export class ShortReferenceReader {
  readonly #shortReferences: ShortReferences;
  readonly #sink: MinimizingSink;
  readonly #references: References;
  readonly #expand: Expander;

  constructor(
    shortReferences: ShortReferences,
    sink: MinimizingSink,
    references: References,
    expand: Expander,
  ) {
    this.#shortReferences = shortReferences;
    this.#sink = sink;
    this.#references = references;
    this.#expand = expand;
  }

  /** Whether more input must be seen to tell what stands here. */
  waits({ text, whole }: InputFrame, at: number): boolean {
    return !whole && text[at] !== "<" && this.#shortReferences.mayGrow(text, at);
  }

  /** Reads one delimiter, or the text up to the next, and gives its end. */
  read(frame: InputFrame, start: number): number {
    const { text, startsLine } = frame;
    const { characters, shorthand } = this.#sink;
    const found = this.#shortReferences.delimiters.find(text, start, startsLine);
    if (found === null) return this.#readText(frame, start);
    const { delimiter, end } = found;
    frame.startsLine = found.endsLine;
    const name = shorthand.mapFor(delimiter).get(delimiter);
    const reference = name === undefined ? null : this.#references.read(`&${name};`, 0, false);
    if (reference === null || reference.fault !== null) {
      if (startsLine) characters.lineStart(frame.startOf(start));
      if (end > start) characters.literal(frame, start, end);
      return end;
    }
    // A sign for one tag is that tag. Other tags are implied after the delimiter, which an edit can then leave alone.
    const isTag = ONE_TAG.test(reference.text) && /\S/.test(text.slice(start, end));
    const implies = reference.type === "markup" && reference.text.includes("<") && !isTag;
    this.#expand({ ...reference, end }, frame, implies ? end : start, end, reference.text !== delimiter);
    return end;
  }

  #readText(frame: InputFrame, start: number): number {
    const { text } = frame;
    const { stops } = this.#shortReferences;
    stops.lastIndex = start + 1;
    let end = stops.test(text) ? stops.lastIndex - 1 : text.length;
    if (end === text.length && !frame.whole && /[\ud800-\udbff]/.test(text[end - 1])) end--;
    this.#sink.characters.literal(frame, start, end);
    return end;
  }
}
