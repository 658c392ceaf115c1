// A file may show only at its end that it is in a language which its DTD does not read, or that a browser compiles it.
// So the beginning of the input is kept, with what was written, and the result is judged last.

import { isCompiledInBrowser, RUNS_IN_BROWSER } from "../../markup/plain-text.js";
import { type ElementRange, UnreadCode } from "../../markup/unread-code.js";
import { type Piece, SAMPLE_SIZE } from "../../parser/internal.js";
import type { Session } from "../editing/session.js";

export class OtherCode {
  private hasWrittenMustache = false;
  private input = "";
  private readonly pieces: Piece[] = [];
  /** The elements that an edit has needed whole. */
  private readonly elements: ElementRange[] = [];
  /** Undefined until enough input has come to tell. */
  private code: UnreadCode | null | undefined;
  private isCompiled = false;

  constructor(private readonly session: Session) {}

  read(text: string): void {
    if (this.code === null) return;
    this.input += text;
    if (this.code !== undefined) this.session.checkHeld(this.input.length);
    else if (this.input.length > SAMPLE_SIZE) this.decide();
  }

  wrote(pieces: readonly Piece[]): void {
    if (this.code !== null) for (const piece of pieces) this.pieces.push(piece);
  }

  noteMustache(): void {
    const isFirst = !this.hasWrittenMustache;
    this.hasWrittenMustache = true;
    if (this.isCompiled || (isFirst && isCompiledInBrowser(this.input)))
      throw this.session.refusal(RUNS_IN_BROWSER);
  }

  needsWhole(start: number, end: number, lacksEndTag: boolean): void {
    if (this.code !== null) this.elements.push({ start, end, lacksEndTag });
  }

  /** To be called at the end of the input, before the last of the output is sent. */
  finish(): void {
    const { input, pieces } = this;
    const kept = pieces.reduce(
      (sum, it) => sum + (typeof it === "string" ? Number.NaN : it.end - it.start),
      0,
    );
    if (this.code === undefined && kept !== input.length) this.decide();
    if (this.hasWrittenMustache && this.isCompiled) throw this.session.refusal(RUNS_IN_BROWSER);
    if (!this.code) return;
    const output = pieces.map((it) => (typeof it === "string" ? it : input.slice(it.start, it.end))).join("");
    const objection = this.code.changeBetween(input, output) ?? this.code.cutBy(input, this.elements);
    if (objection) throw this.session.refusal(objection.why, `offset ${objection.offset}`);
  }

  private decide(): void {
    const isOver = this.session.tokens.hasEnded;
    this.isCompiled = (this.hasWrittenMustache || !isOver) && isCompiledInBrowser(this.input);
    this.code = UnreadCode.in(this.input, this.session.grammar, this.session.options);
    if (this.code !== null) return;
    this.input = "";
    this.pieces.length = this.elements.length = 0;
  }
}
