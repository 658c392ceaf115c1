import { DTD } from "../dtd/dtd.js";
import type { ParserCallback } from "./callback.js";
import { ParseError, Reporter } from "./diagnostics.js";
import { grammarOf } from "./grammar.js";
import { resolveLimits } from "./limits.js";
import { Lines } from "./lines.js";
import type { ParserOptions } from "./options.js";
import { Engine } from "./structure/engine.js";
import { HTMLTokenizer } from "./tokenizer/html-tokenizer.js";
import type { Tokenizer } from "./tokenizer/tokens.js";

/** A tokenizer joined to the engine: decoded text in, callbacks out. */
export class TextParser {
  readonly dtd: DTD;
  /** Characters received. */
  offset = 0;
  private readonly engine: Engine;
  private readonly tokenizer: Tokenizer;
  private readonly lines: Lines | null;
  private readonly reporter: Reporter | null;
  private stopped = false;

  constructor(callback: ParserCallback, options: ParserOptions) {
    const { dtd = "html5", strict } = options;
    const limits = resolveLimits(options.limits);
    const wantsFaults = strict === true || callback.handleError !== undefined;
    this.dtd = typeof dtd === "string" ? DTD.get(dtd) : dtd;
    this.lines = wantsFaults || callback.handleEndOfLineString !== undefined ? new Lines() : null;
    this.reporter =
      wantsFaults && this.lines !== null
        ? new Reporter(this.lines, (diagnostic) => {
            if (this.stopped) return;
            if (strict) throw new ParseError(diagnostic);
            callback.handleError?.(diagnostic);
          })
        : null;
    const grammar = grammarOf(this.dtd);
    const engine = new Engine(grammar, callback, this.reporter, limits, options);
    // No start tag came before a fragment, so no end tag ends its raw text.
    const raw = engine.rawTextOf(engine.tree.stack.root.type);
    this.tokenizer = new HTMLTokenizer(
      engine,
      grammar,
      this.reporter,
      limits.tokenSize,
      raw && { ...raw, endName: null },
    );
    engine.tokenizer = this.tokenizer;
    this.engine = engine;
  }

  /** See `Engine.settled`. */
  get settled(): boolean {
    return this.engine.settled;
  }

  write(text: string): void {
    if (this.stopped) return;
    this.lines?.forgetBefore(
      Math.min(
        this.tokenizer.consumed,
        this.engine.lingering.heldFrom,
        this.reporter?.queuedFrom ?? this.offset,
      ),
    );
    this.offset += text.length;
    this.lines?.add(text);
    this.tokenizer.write(text);
  }

  end(): void {
    if (this.stopped) return;
    this.tokenizer.end();
    if (this.stopped) return;
    const { tree } = this.engine;
    this.reporter?.releaseBefore(Number.POSITIVE_INFINITY);
    this.engine.finish(this.offset);
    if (this.lines !== null) tree.callback.handleEndOfLineString?.(this.lines.commonestEnd);
    tree.callback.flush?.();
  }

  /** No callback follows, even if one is running now. */
  stop(): void {
    this.stopped = true;
    this.engine.tree.callback = {};
    this.tokenizer.stop();
  }

  /** A fault found outside the parser, in text that is still to be written or is part of an unfinished token. */
  report(code: string, message: string, start: number, end: number): void {
    this.reporter?.queue(code, message, start, end);
  }
}

export function createTextParser(callback: ParserCallback, options: ParserOptions): TextParser {
  return new TextParser(callback, options);
}
