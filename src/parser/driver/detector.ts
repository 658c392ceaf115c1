import { SAMPLE_SIZE } from "../detection/choice.js";
import type { Tokenizer } from "../tokenizer/tokens.js";

/** Holds the input until enough of it has come to choose a DTD, and then hands it to the tokenizer for that. */
export class Detector implements Tokenizer {
  readonly consumed = 0;
  #held = "";
  readonly #begin: (sample: string) => Tokenizer;

  constructor(begin: (sample: string) => Tokenizer) {
    this.#begin = begin;
  }

  write(text: string): void {
    this.#held += text;
    if (this.#held.length >= SAMPLE_SIZE) this.#begin(this.#held).write(this.#held);
  }

  end(): void {
    const tokenizer = this.#begin(this.#held);
    tokenizer.write(this.#held);
    tokenizer.end();
  }

  stop(): void {
    this.#held = "";
  }
}
