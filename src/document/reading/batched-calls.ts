import type { DTD } from "../../dtd/dtd.js";
import type { Doctype, Move, Tag } from "../../parser/internal.js";
import type { Builder, ParserState } from "./builder.js";

/**
 * Holds a parser's calls back and makes them in batches, between which the document is whole and can be read.
 */
export class BatchedCalls {
  private waiting: (() => void)[] = [];
  private tokens = 0;
  /** The parser's state as it was at the call that is being made. */
  private standing = 0;

  constructor(
    private readonly builder: Builder,
    private readonly parser: ParserState,
    private readonly threshold: number,
    private readonly runBatch: (calls: () => void) => void,
  ) {
    const current = (): number => this.standing;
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
    this.builder.handleSource(text);
  }

  handleStartTag(tag: Tag): void {
    this.token(() => this.builder.handleStartTag(tag));
  }

  handleSimpleTag(tag: Tag): void {
    this.token(() => this.builder.handleSimpleTag(tag));
  }

  handleEndTag(tag: Tag): void {
    this.token(() => this.builder.handleEndTag(tag));
  }

  handleText(text: string): void {
    this.token(() => this.builder.handleText(text));
  }

  handleComment(text: string): void {
    this.token(() => this.builder.handleComment(text));
  }

  handleProcessingInstruction(text: string): void {
    this.token(() => this.builder.handleProcessingInstruction(text));
  }

  handleDoctype(doctype: Doctype): void {
    this.token(() => this.builder.handleDoctype(doctype));
  }

  handleSourceRange(start: number, end: number): void {
    this.waiting.push(() => this.builder.handleSourceRange(start, end));
  }

  handleMove(move: Move): void {
    this.waiting.push(() => this.builder.handleMove(move));
  }

  flush(): void {
    this.waiting.push(() => this.builder.flush());
    this.release();
  }

  private token(call: () => void): void {
    const { standing } = this.parser;
    this.waiting.push(() => {
      this.standing = standing;
      call();
    });
    if (++this.tokens >= this.threshold) this.release();
  }

  private release(): void {
    const { waiting } = this;
    this.waiting = [];
    this.tokens = 0;
    this.runBatch(() => {
      for (const call of waiting) call();
    });
  }
}
