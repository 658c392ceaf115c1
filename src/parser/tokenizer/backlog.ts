import { LimitError } from "../../errors.js";

/** A token this short is read again whenever it may have ended. */
const ALWAYS_RETRY = 1024;
/** A longer one is read again only while the total work stays within this many times the length of the input. */
const RETRY_FACTOR = 8;

/**
 * The unfinished token at the end of the input so far. Tokens are scanned whole, from their start, which
 * keeps the scanners simple and fast; rationing the retries keeps a huge token in tiny chunks linear.
 */
export class Backlog {
  /** Joining them gives one flat string, which is scanned much faster than what `+` gives. */
  #chunks: string[] = [];
  #length = 0;
  #triedLength = 0;
  #credit = 0;
  readonly #limit: number;

  constructor(limit: number) {
    this.#limit = limit;
  }

  /** Adds a chunk, and tells whether to scan now. */
  add(chunk: string): boolean {
    const held = this.#length;
    this.#chunks.push(chunk);
    this.#length += chunk.length;
    if (held === 0) return true;
    const length = this.#length;
    this.#credit += chunk.length * RETRY_FACTOR;
    if (length > this.#limit || length > 2 * this.#triedLength + ALWAYS_RETRY) return true;
    if (!chunk.includes(">") || held > ALWAYS_RETRY + this.#credit) return false;
    this.#credit -= Math.min(held, this.#credit);
    return true;
  }

  take(): string {
    const text = this.#chunks.join("");
    this.#chunks = [];
    this.#length = 0;
    return text;
  }

  /** Holds what a scan could not finish. */
  keep(rest: string): void {
    this.checkSize(rest.length);
    this.#chunks = rest === "" ? [] : [rest];
    this.#length = rest.length;
    this.#triedLength = rest.length;
    this.#credit = Math.min(this.#credit, rest.length * RETRY_FACTOR);
  }

  checkSize(size: number): void {
    if (size > this.#limit) throw new LimitError("tokenSize", this.#limit, "a tag, comment or raw text");
  }
}
