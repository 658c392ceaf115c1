import { UsageError } from "../../errors.js";
import { checkInput, type Input, kindOf } from "./input.js";

/** What is used of a web `ReadableStream`, which not every browser can iterate. */
export interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Input }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Chunks of text or of bytes: a Node stream, a web stream, a generator or an array. */
export type ChunkSource = AsyncIterable<Input> | Iterable<Input> | WebStream;

/** Reads one chunk each time that one is asked for. Leaving the loop early cancels the source. */
export function chunksOf(source: ChunkSource | Input): AsyncGenerator<Input, void> {
  if (typeof source === "string" || ArrayBuffer.isView(source)) return iterate([source]);
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return read(source);
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return iterate(source);
  }
  throw new UsageError(
    "invalid-input",
    `the source must be a stream or an iterable of chunks, not ${kindOf(source)}`,
  );
}

async function* iterate(source: AsyncIterable<Input> | Iterable<Input>): AsyncGenerator<Input, void> {
  for await (const chunk of source) yield checkInput(chunk);
}

async function* read(stream: WebStream): AsyncGenerator<Input, void> {
  const reader = stream.getReader();
  try {
    for (let result = await reader.read(); !result.done; result = await reader.read()) {
      yield checkInput(result.value);
    }
  } finally {
    // Cancelling a stream that failed rejects with the error that is already on its way to the caller.
    await reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}
