import { decodeBytes } from "../decoding/decoder.js";
import type { Decoded } from "../decoding/faults.js";
import { type ChunkSource, chunksOf } from "../input/chunks.js";
import { type AnyInput, checkInput, type Input } from "../input/input.js";
import type { ParserOptions } from "../input/options.js";
import type { Diagnostic, Doctype, Move, ParserCallback, Tag } from "../output/callback.js";
import { DocumentParser } from "./parser.js";

/** Characters, and the range of the source that they were read from. */
interface Characters {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** What the callbacks report, as data. An empty element is a start tag and an implied end tag. */
export type ParserEvent =
  | ({ readonly type: "startTag" } & Tag)
  | ({ readonly type: "endTag" } & Tag)
  | ({ readonly type: "text" } & Characters)
  | ({ readonly type: "comment" } & Characters)
  | ({ readonly type: "processingInstruction" } & Characters)
  | ({ readonly type: "doctype" } & Doctype)
  | ({ readonly type: "error" } & Diagnostic)
  | { readonly type: "move"; readonly move: Move };

/** How much input is parsed ahead of the consumer. */
const STEP = 8192;

/** The events of a whole input. It is parsed as they are asked for, so leaving the loop stops the work. */
export function events(input: AnyInput, options?: ParserOptions): Generator<ParserEvent, void> {
  const queue = new EventQueue(options);
  const whole = checkInput(input);
  return wholeEvents(
    queue,
    typeof whole === "string" ? { text: whole, faults: [] } : decodeBytes(whole, options),
  );
}

/**
 * The events of a stream. A chunk is read only when the events before it have been taken, and leaving the
 * loop cancels the source. A long text may come in pieces.
 */
export function streamEvents(
  source: ChunkSource,
  options?: ParserOptions,
): AsyncGenerator<ParserEvent, void> {
  return chunkEvents(new EventQueue(options), chunksOf(source));
}

function* wholeEvents(queue: EventQueue, { text, faults }: Decoded): Generator<ParserEvent, void> {
  for (let at = 0; at < text.length; at += STEP) {
    const step = { text: text.slice(at, at + STEP), faults: at === 0 ? faults : [] };
    yield* queue.after((parser) => parser.writeDecoded(step), true);
  }
  yield* queue.after((parser) => parser.end());
}

async function* chunkEvents(
  queue: EventQueue,
  chunks: AsyncIterable<Input>,
): AsyncGenerator<ParserEvent, void> {
  // `yield*` would wrap each event in further promises.
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += STEP) {
      const step = typeof chunk === "string" ? chunk.slice(at, at + STEP) : chunk.subarray(at, at + STEP);
      for (const event of queue.after((parser) => parser.write(step))) yield event;
    }
  }
  for (const event of queue.after((parser) => parser.end())) yield event;
}

class EventQueue implements ParserCallback {
  readonly #parser: DocumentParser;
  #events: ParserEvent[] = [];
  #start = 0;
  #end = 0;

  constructor(options: ParserOptions | undefined) {
    this.#parser = new DocumentParser(this, options);
  }

  /**
   * Runs a step of the parse and gives its events, and then its error if it threw. With `holdsText`, a text
   * that the step may have cut short waits for its rest.
   */
  *after(step: (parser: DocumentParser) => void, holdsText = false): Generator<ParserEvent, void> {
    try {
      step(this.#parser);
    } catch (error) {
      yield* this.#events;
      throw error;
    }
    const ready = this.#events;
    this.#events = holdsText && ready.at(-1)?.type === "text" ? ready.splice(-1) : [];
    yield* ready;
  }

  handleStartTag({ name, namespace, attributes, implied, start, end, serial }: Tag): void {
    this.#events.push({ type: "startTag", name, namespace, attributes, implied, start, end, serial });
  }

  handleEndTag({ name, namespace, attributes, implied, start, end, serial }: Tag): void {
    this.#events.push({ type: "endTag", name, namespace, attributes, implied, start, end, serial });
  }

  handleSourceRange(start: number, end: number): void {
    this.#start = start;
    this.#end = end;
  }

  handleText(text: string): void {
    const events = this.#events;
    const start = this.#start;
    const end = this.#end;
    const last = events.at(-1);
    if (last?.type === "text" && last.end === start) {
      events[events.length - 1] = { type: "text", text: last.text + text, start: last.start, end };
    } else events.push({ type: "text", text, start, end });
  }

  handleComment(text: string): void {
    this.#events.push({ type: "comment", text, start: this.#start, end: this.#end });
  }

  handleProcessingInstruction(text: string): void {
    this.#events.push({ type: "processingInstruction", text, start: this.#start, end: this.#end });
  }

  handleDoctype({ name, publicId, systemId, mode, start, end }: Doctype): void {
    this.#events.push({ type: "doctype", name, publicId, systemId, mode, start, end });
  }

  handleError({ code, message, line, column, start, end }: Diagnostic): void {
    this.#events.push({ type: "error", code, message, line, column, start, end });
  }

  handleMove(move: Move): void {
    this.#events.push({ type: "move", move });
  }
}
