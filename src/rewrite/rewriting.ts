import { UsageError } from "../errors.js";
import {
  checkInput,
  concatenate,
  type Input,
  MisreadingWatch,
  type ParserOptions,
} from "../parser/internal.js";
import { Dispatcher } from "./editing/dispatcher.js";
import { Session } from "./editing/session.js";
import { Decoding, type Stretch } from "./input/decoding.js";
import type { Rules } from "./matching/rules.js";
import { isPromise, type Work } from "./pause.js";

/** A larger chunk is taken in pieces, so that the tokens that wait for their handlers stay few. */
const PIECE = 32_768;
const NO_BYTES = new Uint8Array(0);

type Steps = Generator<Input | PromiseLike<unknown>, void, void>;

/** The rewriting of one input: chunks in, and chunks of the same kind out. */
export class Rewriting {
  private readonly session: Session;
  private readonly dispatcher: Dispatcher;
  private readonly work: Work;
  /** Null if the caller knows the encoding, so that the page need not declare it. */
  private readonly watch: MisreadingWatch | null;
  private kind: "strings" | "bytes" | null = null;
  /** A byte-order mark, which is no part of the markup. */
  private mark = "";
  private isFirst = true;
  private isAborted = false;

  constructor(rules: Rules, options: ParserOptions, entersTemplates: boolean) {
    this.session = new Session(rules, options, entersTemplates);
    this.watch = options.encoding === undefined ? new MisreadingWatch(options) : null;
    this.dispatcher = new Dispatcher(this.session);
    this.work = this.dispatcher.run();
  }

  /** The encoding of byte input, once it is known. */
  get encoding(): string | null {
    return this.session.decoding?.encoding ?? null;
  }

  /** Takes a chunk, or with null the end of the input, and gives the output. It waits wherever a handler does. */
  async *feed(chunk: Input | null): AsyncGenerator<Input, void> {
    for (const step of this.steps(chunk)) {
      if (isPromise(step)) await step;
      else yield step;
      if (this.isAborted) return;
    }
  }

  /** The output for a whole input, in chunks. Nothing can be waited for. */
  all(input: Input): Input[] {
    const output: Input[] = [];
    try {
      for (const chunk of [input, null]) {
        for (const step of this.steps(chunk)) {
          if (!isPromise(step)) output.push(step);
          else {
            const message =
              "an async handler, or a stream as content, needs a stream or a Response as the input";
            throw new UsageError("async-handler", message);
          }
        }
      }
    } catch (error) {
      this.abort(error);
      throw error;
    }
    return output;
  }

  /** No handler is called after this. */
  abort(reason: unknown): void {
    this.isAborted = true;
    this.session.cancelStreams(reason);
  }

  private *steps(given: Input | null): Steps {
    const { session } = this;
    if (given === null) {
      if (session.decoding !== null) this.read(session.decoding.decode(NO_BYTES, true));
      session.tokens.end();
      return yield* this.advance();
    }
    const chunk = this.accept(given);
    for (let at = 0; at < chunk.length; at += PIECE) {
      if (typeof chunk === "string") this.read({ text: chunk.slice(at, at + PIECE), bytes: null });
      else if (session.decoding !== null)
        this.read(session.decoding.decode(chunk.subarray(at, at + PIECE), false));
      yield* this.advance();
      session.source.forgetBefore(this.dispatcher.needsFrom);
      const held = session.source.end - Math.min(session.source.end, this.dispatcher.needsFrom);
      session.checkHeld(held + (session.decoding?.heldLength ?? 0));
    }
  }

  private accept(given: Input): Input {
    const chunk = checkInput(given);
    const kind = typeof chunk === "string" ? "strings" : "bytes";
    if (kind !== (this.kind ?? kind)) {
      throw new UsageError("mixed-chunks", `this stream has had ${this.kind}, and cannot go on with ${kind}`);
    }
    this.kind = kind;
    if (typeof chunk !== "string") this.session.decoding ??= new Decoding(this.session.options);
    else if (this.session.source.end === 0 && chunk.startsWith("\uFEFF")) {
      this.mark = chunk[0];
      return chunk.slice(1);
    }
    return chunk;
  }

  private read(stretch: Stretch): void {
    this.session.source.add(stretch);
    if (stretch.text !== "") this.session.tokens.write(stretch.text);
    this.session.otherCode.read(stretch.text);
  }

  /** Runs the handlers as far as the input reaches. What is ready leaves before each wait. */
  private *advance(): Steps {
    while (!this.isAborted) {
      const { done, value } = this.work.next();
      // The promise may fail while nobody reads the output. That is noticed when somebody does.
      const waited = value ? Promise.resolve(value) : null;
      waited?.catch(() => {});
      const output = this.take(done === true);
      if (output.length > 0) yield output;
      if (waited === null) return;
      yield waited;
    }
  }

  private take(last: boolean): Input {
    const { decoding, source, writer, otherCode } = this.session;
    if (!last && decoding?.isShifted) return "";
    const pieces = writer.output.take(last);
    otherCode.wrote(pieces);
    if (last) otherCode.finish();
    if (this.kind === "strings") {
      const text = this.mark + source.textOf(pieces);
      this.mark = "";
      return text;
    }
    const encoding = decoding?.encoding ?? "utf-8";
    decoding?.checkWritten(pieces);
    let bytes = pieces.length === 0 ? NO_BYTES : source.bytesOf(pieces, encoding);
    if (decoding?.mark && this.isFirst) bytes = concatenate([decoding.mark, bytes]);
    this.isFirst &&= bytes.length === 0;
    this.watch?.add(bytes, encoding, last, decoding?.isDeclared === true);
    return bytes;
  }
}
