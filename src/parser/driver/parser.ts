import type { DTD } from "../../dtd/dtd.js";
import { UsageError } from "../../errors.js";
import { decodeBytes, StreamDecoder } from "../decoding/decoder.js";
import type { Decoded } from "../decoding/faults.js";
import { type ChunkSource, chunksOf } from "../input/chunks.js";
import { type AnyInput, checkInput } from "../input/input.js";
import type { ParserOptions } from "../input/options.js";
import type { ParserCallback } from "../output/callback.js";
import { checkCallback, checkOptions } from "./arguments.js";
import { TextParser } from "./text-parser.js";
import { CollapsingParser, type TextSink } from "./whitespace.js";

/** A callback that keeps the source, as a document's reader does. Only `internal.ts` exports it. */
export interface SourceCallback extends ParserCallback {
  /** The first call. */
  handleParser?(parser: DocumentParser): void;
  /** Each chunk of bytes, before it is decoded. The caller may fill it again afterwards. */
  handleBytes?(bytes: Uint8Array): void;
  /** Each piece of decoded text, before it is parsed. */
  handleSource?(text: string): void;
  /** In place of `flush`, when the parse has failed or was stopped. */
  handleAbort?(): void;
}

/** Parses a whole input and reports it to `callback`. An error that a callback throws ends the parse. */
export function parse(input: AnyInput, callback: ParserCallback, options?: ParserOptions): void {
  new DocumentParser(callback, options).read(input);
}

/** Parses a stream and reports it to `callback`. If a callback throws, the source is cancelled. */
export async function parseStream(
  source: ChunkSource,
  callback: ParserCallback,
  options?: ParserOptions,
): Promise<void> {
  const parser = new DocumentParser(callback, options);
  for await (const chunk of chunksOf(source)) parser.write(chunk);
  parser.end();
}

/** Parses input that arrives in chunks, which may be cut anywhere. They are all strings or all bytes. */
export class DocumentParser {
  readonly #sink: TextSink;
  readonly #options: ParserOptions;
  readonly #callback: SourceCallback;
  #state: "ready" | "busy" | "ended" | "failed" = "ready";
  #halted = false;
  #kind: "strings" | "bytes" | null = null;
  #decoder: StreamDecoder | null = null;
  #wholeEncoding: string | null = null;

  constructor(callback: ParserCallback, options: ParserOptions = {}) {
    checkCallback(callback);
    checkOptions(options);
    this.#options = options;
    this.#callback = callback;
    this.#sink =
      options.whitespace === "collapse"
        ? new CollapsingParser(callback, options)
        : new TextParser(callback, options);
    this.#callback.handleParser?.(this);
  }

  /** The grammar in use. */
  get dtd(): DTD {
    return this.#sink.dtd;
  }

  /** @internal See `TextParser.standing`. */
  get standing(): number {
    return this.#sink.standing;
  }

  /** @internal See `TextParser.sawNull`. */
  get sawNull(): boolean {
    return this.#sink.sawNull;
  }

  /** The encoding of byte input, in lower case. Null for strings, and until the bytes have settled it. */
  get encoding(): string | null {
    return this.#decoder?.encoding ?? this.#wholeEncoding;
  }

  /** Whether `stop` was called. */
  get stopped(): boolean {
    return this.#halted;
  }

  /** Parses a chunk. Bytes are not kept, so their buffer may be filled again. */
  write(input: AnyInput): void {
    if (this.#halted) return;
    this.#checkReady("write");
    const chunk = checkInput(input);
    if (chunk.length === 0) return;
    this.#checkKind(typeof chunk === "string" ? "strings" : "bytes");
    this.#run("ready", () => {
      if (typeof chunk === "string") return this.#pass(chunk);
      this.#callback.handleBytes?.(chunk);
      this.#decoder ??= new StreamDecoder(this.#options);
      this.#deliver(this.#decoder.write(chunk));
    });
  }

  /** Ends the input, after a last chunk if one is given: open elements end, and `flush` is called. */
  end(chunk?: AnyInput): void {
    if (chunk !== undefined) this.write(chunk);
    if (this.#halted || this.#state === "ended" || this.#state === "failed") return;
    this.#checkReady("end");
    this.#run("ended", () => {
      if (this.#decoder !== null) this.#deliver(this.#decoder.end());
      if (!this.#halted) this.#sink.end();
    });
  }

  /** Stops for good, also from inside a callback. No more calls are made, and further input is ignored. */
  stop(): void {
    this.#halted = true;
    this.#sink.stop();
    if (this.#state === "ready") this.#callback.handleAbort?.();
  }

  /** @internal Parses a whole input, whose encoding may be declared anywhere in it. */
  read(given: AnyInput): void {
    const input = checkInput(given);
    if (typeof input === "string") this.#run("ready", () => this.#pass(input));
    else {
      this.#callback.handleBytes?.(input);
      const decoded = decodeBytes(input, this.#options);
      this.#wholeEncoding = decoded.encoding;
      this.writeDecoded(decoded);
    }
    this.end();
  }

  /** @internal Parses text that the caller decoded. */
  writeDecoded(decoded: Decoded): void {
    this.#run("ready", () => this.#deliver(decoded));
  }

  #run(next: "ready" | "ended", work: () => void): void {
    this.#state = "busy";
    try {
      work();
      this.#state = next;
    } catch (error) {
      this.#state = "failed";
      throw error;
    } finally {
      if (this.#halted || this.#state === "failed") this.#callback.handleAbort?.();
    }
  }

  #pass(text: string): void {
    this.#callback.handleSource?.(text);
    this.#sink.write(text);
  }

  /** Faults go first: the text parser delivers each when it gets to its place. */
  #deliver({ text, faults }: Decoded): void {
    this.#sink.noteDecoded();
    for (const { code, message, start, end } of faults) this.#sink.report(code, message, start, end);
    if (text !== "") this.#pass(text);
  }

  #checkReady(method: string): void {
    if (this.#state === "ready") return;
    const reason = {
      busy: "from inside one of the parser's own callbacks; use stop() to finish early",
      ended: "after end(); make a new parser for each input",
      failed: "after the parse has failed with an error",
    }[this.#state];
    throw new UsageError(`parser-${this.#state}`, `${method}() cannot be called ${reason}`);
  }

  #checkKind(kind: "strings" | "bytes"): void {
    this.#kind ??= kind;
    if (kind === this.#kind) return;
    throw new UsageError(
      "mixed-chunks",
      `this parser has been given ${this.#kind}, and cannot go on with ${kind}`,
    );
  }
}
