import type { DTD } from "../../dtd/dtd.js";
import type { Doctype, Move, Tag } from "../../parser/internal.js";
import type { Builder, ParserState } from "./builder.js";

/**
 * Holds a parser's calls back and makes them in batches, between which the document is whole and can be read.
 */
export class BatchedCalls {
  #waiting: (() => void)[] = [];
  #tokens = 0;
  /** The parser's state as it was at the call that is being made. */
  #standing = 0;
  readonly #builder: Builder;
  readonly #parser: ParserState;
  readonly #threshold: number;
  readonly #runBatch: (calls: () => void) => void;

  constructor(
    builder: Builder,
    parser: ParserState,
    threshold: number,
    runBatch: (calls: () => void) => void,
  ) {
    this.#builder = builder;
    this.#parser = parser;
    this.#threshold = threshold;
    this.#runBatch = runBatch;
    const current = (): number => this.#standing;
    builder.handleParser({
      get standing(): number {
        return current();
      },
      get sawNull(): boolean {
        return parser.sawNull;
      },
      get dtd(): DTD {
        return parser.dtd;
      },
    });
  }

  handleSource(text: string): void {
    this.#builder.handleSource(text);
  }

  handleStartTag(tag: Tag): void {
    this.#token(() => this.#builder.handleStartTag(tag));
  }

  handleSimpleTag(tag: Tag): void {
    this.#token(() => this.#builder.handleSimpleTag(tag));
  }

  handleEndTag(tag: Tag): void {
    this.#token(() => this.#builder.handleEndTag(tag));
  }

  handleText(text: string): void {
    this.#token(() => this.#builder.handleText(text));
  }

  handleComment(text: string): void {
    this.#token(() => this.#builder.handleComment(text));
  }

  handleProcessingInstruction(text: string): void {
    this.#token(() => this.#builder.handleProcessingInstruction(text));
  }

  handleDoctype(doctype: Doctype): void {
    this.#token(() => this.#builder.handleDoctype(doctype));
  }

  handleSourceRange(start: number, end: number): void {
    this.#waiting.push(() => this.#builder.handleSourceRange(start, end));
  }

  handleMove(move: Move): void {
    this.#waiting.push(() => this.#builder.handleMove(move));
  }

  flush(): void {
    this.#waiting.push(() => this.#builder.flush());
    this.#release();
  }

  #token(call: () => void): void {
    const { standing } = this.#parser;
    this.#waiting.push(() => {
      this.#standing = standing;
      call();
    });
    if (++this.#tokens >= this.#threshold) this.#release();
  }

  #release(): void {
    const waiting = this.#waiting;
    this.#waiting = [];
    this.#tokens = 0;
    this.#runBatch(() => {
      for (const call of waiting) call();
    });
  }
}
