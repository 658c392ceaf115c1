import { TagwrightError } from "../../errors.js";
import type { Diagnostic } from "./callback.js";
import type { Lines, Place } from "./lines.js";

/** What `strict: true` throws at the first fault in the markup. */
export class ParseError extends TagwrightError implements Diagnostic {
  override name = "ParseError";
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;

  constructor({ code, message, line, column, start, end }: Diagnostic) {
    super(code, message);
    this.line = line;
    this.column = column;
    this.start = start;
    this.end = end;
  }
}

const EXCERPT_LENGTH = 40;

/** The start of some source, on one line and without control characters, to quote in a message. */
export function excerpt(source: string): string {
  const start = source.slice(0, EXCERPT_LENGTH).replace(/[\ud800-\udbff]$/, "");
  const line = start.replace(/\s+/g, " ").replace(/\p{Cc}/gu, "\uFFFD");
  return source.length > EXCERPT_LENGTH ? `${line}…` : line;
}

export function formatPlace({ line, column }: Place): string {
  return `${line}:${column}`;
}

/** Gives faults their line and column. A parse that nobody wants faults from has no reporter. */
export class Reporter {
  #queued: Omit<Diagnostic, "line" | "column">[] = [];
  #released = 0;
  readonly #deliver: (diagnostic: Diagnostic) => void;

  constructor(
    readonly lines: Lines,
    deliver: (diagnostic: Diagnostic) => void,
  ) {
    this.#deliver = deliver;
  }

  place(offset: number): string {
    return formatPlace(this.lines.placeOf(offset));
  }

  report(code: string, message: string, start: number, end: number): void {
    this.releaseBefore(start + 1);
    this.#deliver({ code, message, ...this.lines.placeOf(start), start, end });
  }

  /** Holds a fault in text that has not been read yet, so that it comes in order however the input is cut. */
  queue(code: string, message: string, start: number, end: number): void {
    this.#queued.push({ code, message, start, end });
  }

  /** The offset of the first fault that is held. */
  get queuedFrom(): number {
    return this.#queued[this.#released]?.start ?? Number.POSITIVE_INFINITY;
  }

  releaseBefore(offset: number): void {
    while (this.#released < this.#queued.length && this.#queued[this.#released].start < offset) {
      const { code, message, start, end } = this.#queued[this.#released++];
      this.#deliver({ code, message, ...this.lines.placeOf(start), start, end });
    }
    if (this.#released * 2 > this.#queued.length) {
      this.#queued = this.#queued.slice(this.#released);
      this.#released = 0;
    }
  }
}
