import { checkInput, type Input } from "../parser/internal.js";
import { readerOf } from "./handlers/content.js";
import type { Rewriting } from "./rewriting.js";

/** What describes the bytes that were received, and not those that are sent. */
const STALE_HEADERS = ["content-length", "content-encoding", "content-md5", "content-digest", "repr-digest"];

/** The input is read only as the output is, and an error or a cancellation at either end reaches the other. */
export function rewriteStream(rewriting: Rewriting, input: ReadableStream<Input>): ReadableStream<Input> {
  const reader = readerOf(input);
  let outputs: AsyncGenerator<Input, void> | null = null;
  let state: "reading" | "read" | "cancelled" = "reading";
  const cancel = (reason: unknown): Promise<void> => {
    state = "cancelled";
    rewriting.abort(reason);
    return reader.cancel(reason);
  };
  const next = async (): Promise<Input | null> => {
    for (;;) {
      const output = await outputs?.next();
      if (output?.done === false) return output.value;
      if (state !== "reading") return null;
      const { done, value } = await reader.read();
      if (done && state === "reading") state = "read";
      outputs = rewriting.feed(done ? null : checkInput(value));
    }
  };
  const pull = async (controller: ReadableStreamDefaultController<Input>): Promise<void> => {
    try {
      const output = await next();
      if (state === "cancelled") return;
      if (output === null) controller.close();
      else controller.enqueue(output);
    } catch (error) {
      cancel(error).catch(() => {});
      throw error;
    }
  };
  return new ReadableStream({ pull, cancel }, { highWaterMark: 0 });
}

/** The grammar that a response's `Content-Type` calls for, if a browser would read it as XML. */
export function xmlGrammarOf({ headers }: Response): "xml" | "xhtml" | undefined {
  const type = (headers.get("content-type") ?? "").split(/[;,]/)[0].trim().toLowerCase();
  if (type === "application/xhtml+xml") return "xhtml";
  return /[/+]xml$/.test(type) ? "xml" : undefined;
}

/** A response like `original`, with another body. */
export function withBody(original: Response, body: ReadableStream<Input>): Response {
  const headers = new Headers(original.headers);
  for (const name of STALE_HEADERS) headers.delete(name);
  const { status, statusText } = original;
  return new Response(body as ReadableStream<Uint8Array>, { status, statusText, headers });
}
