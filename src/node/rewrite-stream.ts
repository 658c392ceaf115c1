import { Transform, type TransformCallback } from "node:stream";
import { UsageError } from "../errors.js";
import { type Input, kindOf } from "../parser/internal.js";
import type { HTMLRewriter } from "../rewrite/index.js";
import type { Rewriting } from "../rewrite/rewriting.js";

// biome-ignore lint/suspicious/noTsIgnore: it is for the emitted types, in a program that does not have Node's
/** @ts-ignore */
type NodeTransform = import("node:stream").Transform;

/** A stream that rewrites one input, for `pipeline`. It gives bytes; for an input of strings they are UTF-8. */
export function createRewriteStream(
  rewriter: HTMLRewriter,
  options: { readonly encoding?: string } = {},
): NodeTransform {
  if (typeof rewriter?.begin !== "function") {
    throw new UsageError("invalid-argument", `the rewriter must be an HTMLRewriter, not ${kindOf(rewriter)}`);
  }
  return new RewriteStream(
    rewriter.begin(options.encoding === undefined ? {} : { encoding: options.encoding }),
  );
}

class RewriteStream extends Transform {
  readonly #rewriting: Rewriting;
  #takesBytes = false;
  #isFull = false;
  #wake = (): void => {};

  constructor(rewriting: Rewriting) {
    super({ decodeStrings: false });
    this.#rewriting = rewriting;
  }

  override _transform(chunk: Input, encoding: BufferEncoding, done: TransformCallback): void {
    this.#takesBytes ||= typeof chunk !== "string" || !/^utf-?8$/i.test(encoding);
    this.#feed(typeof chunk === "string" && this.#takesBytes ? Buffer.from(chunk, encoding) : chunk, done);
  }

  override _flush(done: TransformCallback): void {
    this.#feed(null, done);
  }

  override _read(size: number): void {
    this.#isFull = false;
    this.#wake();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#rewriting.abort(error);
    this.#wake();
    done(error);
  }

  /** One chunk can bring any amount of output, if a handler inserts a stream, so this waits for the reader too. */
  #feed(chunk: Input | null, done: TransformCallback): void {
    const pushAll = async (): Promise<void> => {
      for await (const output of this.#rewriting.feed(chunk)) {
        if (this.#isFull && !this.destroyed) {
          await new Promise<void>((wake) => {
            this.#wake = wake;
          });
        }
        this.#isFull = !this.push(output);
      }
    };
    pushAll().then(
      () => done(),
      (error) => done(error || new Error("a handler failed")),
    );
  }
}
