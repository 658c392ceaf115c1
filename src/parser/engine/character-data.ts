// Which characters of an SGML or XML document are data: ISO 8879, 7.6.

import { makeRoom } from "../inference/exact.js";
import { isSpace, normalizeLineEnds, skipSpace } from "../input/characters.js";
import type { InputFrame } from "../sgml/input-frame.js";
import { lineEndLength } from "../sgml/references.js";
import type { CharacterSink } from "../sgml/sink.js";
import type { ContentContext } from "../structure/contexts.js";
import { PIECE_SIZE } from "../tokenizer/text-cut.js";
import type { Engine } from "./engine.js";

/**
 * Tracks the line ends (SGML's "record ends") of one element. SGML ignores the first line end in an element, the
 * last, and one that ends a line of nothing but comments, instructions and included elements.
 */
export class RecordEnds {
  /** What has come since the last line end. The start of the element counts as markup. */
  since: "nothing" | "markup" | "data" = "markup";
  /** Whether a line end is being held back. It becomes text if more content follows, and is dropped if not. */
  held = false;
  /** The source range of the held line end, or -1 once a later node has been delivered. */
  start = -1;
  end = -1;
}

/** A fault in a text points at no more than this much of it. */
const FAULT_LENGTH = 40;

/** Gathers characters into texts, less the white space that only lays out markup. */
export class CharacterData implements CharacterSink {
  #text = "";
  #start = 0;
  #end = 0;
  /** The context in which the text since the last tag was placed, or `null` if none has been placed yet. */
  #taker: ContentContext | null = null;

  /** Under the rule `records`, the white space after a field's text so far. What follows tells if it is layout. */
  #trailing: { text: string; readonly start: number; end: number } | null = null;
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** See `Engine.settled`. */
  get settled(): boolean {
    const { context } = this.#engine.tree.stack.top;
    const fresh = context.recordEnds === null || !this.#engine.grammar.syntax.dropsEdgeLineEnds;
    return fresh && context.settled && context.spaces !== "kept";
  }

  /** Whether no text is waiting to be delivered. */
  get isEmpty(): boolean {
    return this.#text === "";
  }

  literal(frame: InputFrame, from: number, to: number, isData = false): void {
    const { text } = frame;
    let at = from;
    let context = this.#taker;
    if (context === null) {
      context = this.#engine.tree.stack.top.context;
      const word = isData || context.spaces === "data" ? from : from + skipSpace(text.slice(from, to));
      if (context.spaces === "separators") at = word;
      if (at >= to) return;
      if (word < to)
        context = this.#place(frame.startOf(word), frame.endOf(Math.min(to, word + FAULT_LENGTH)));
    }
    if (this.#engine.grammar.features.records) this.#field(recordEndsOf(context), frame, at, to);
    else if (this.#engine.grammar.syntax.dropsEdgeLineEnds)
      this.#records(recordEndsOf(context), frame, at, to);
    else {
      // A carriage return in an entity's text was written as a reference.
      const read = frame.outer === null ? normalizeLineEnds(text.slice(at, to)) : text.slice(at, to);
      this.#append(read, frame.startOf(at), frame.endOf(to));
    }
  }

  data(text: string, start: number, end: number): void {
    const ends = recordEndsOf(this.#taker ?? this.#place(start, end));
    this.#release(ends, start);
    if (ends.since !== "data" && this.#trailing?.text.includes("\n")) this.#trailing = null;
    this.#keepTrailing();
    this.#append(text, start, end);
    ends.since = "data";
  }

  markup(): void {
    const ends = this.#engine.tree.stack.top.context.recordEnds;
    if (ends?.since === "nothing") ends.since = "markup";
  }

  newLine(): void {
    const ends = this.#engine.tree.stack.top.context.recordEnds;
    if (ends !== null) ends.since = "nothing";
  }

  /** A line begins, and its start is no short reference. Like a line end, it is mixed content but no text. */
  lineStart(offset: number): void {
    const { context } = this.#engine.tree.stack.top;
    if (context.spaces !== "data") return;
    recordEndsOf(this.#taker ?? this.#place(offset, offset)).since = "nothing";
  }

  /** An end tag comes next. Blanks before a field's own are its text, unless they are on several lines. */
  beforeEndTag(isOwn: boolean): void {
    if (isOwn && this.#trailing?.text.includes("\n") === false) this.#keepTrailing();
    this.#trailing = null;
    this.flush();
    this.leave();
  }

  /** A comment, an instruction or an included element comes next. */
  beforeAside(): void {
    this.#trailing = null;
    this.markup();
    this.flush();
    const ends = this.#engine.tree.stack.top.context.recordEnds;
    if (ends !== null) ends.start = ends.end = -1;
  }

  /** A child that counts as content comes next, so a line end before it was not the last. */
  beforeChild(context: ContentContext): void {
    if (context.spaces !== "separators") {
      const ends = recordEndsOf(context);
      this.#release(ends, this.#engine.tree.cursor);
      this.#keepTrailing();
      ends.since = "data";
    }
    this.#trailing = null;
    this.flush();
  }

  /** A tag comes next, so the text after it must be placed afresh. */
  leave(): void {
    this.#taker = null;
  }

  flush(): void {
    const text = this.#text;
    if (text === "") return;
    this.#text = "";
    this.#engine.tree.text(text, this.#start, this.#end);
  }

  #place(start: number, end: number): ContentContext {
    const engine = this.#engine;
    engine.begin("text", null, start, end);
    engine.inProlog = false;
    // Among records, text ends nothing.
    engine.keepsOpen = engine.grammar.features.records;
    makeRoom(engine, null);
    engine.keepsOpen = false;
    const { context } = engine.tree.stack.top;
    if (context.spaces === "separators") context.spaces = "kept";
    if (engine.grammar.takesAnyElement && context.spaces === "kept")
      engine.tree.fault("misplaced-content", "cannot stand outside the root element");
    this.#taker = context;
    return context;
  }

  #records(ends: RecordEnds, frame: InputFrame, from: number, to: number): void {
    const { text } = frame;
    const at = ends.since === "markup" ? from + lineEndLength(text, from) : from;
    if (at > from) {
      // This line end is ignored. A held one that has lost its range takes this range, so that ranges stay in
      // order.
      if (ends.held && ends.start < 0) hold(ends, frame, from, at);
      ends.since = "nothing";
      if (at === to) return;
    }
    let last = to;
    if (text[last - 1] === "\n") last--;
    if (last > at && text[last - 1] === "\r") last--;
    this.#release(ends, frame.startOf(at));
    if (last > at)
      this.#append(normalizeLineEnds(text.slice(at, last)), frame.startOf(at), frame.endOf(last));
    if (last < to) hold(ends, frame, last, to);
    ends.since = last < to ? "nothing" : "data";
  }

  /** A field's text begins on the line of its first word, and ends with its last. */
  #field(ends: RecordEnds, frame: InputFrame, from: number, to: number): void {
    const { text } = frame;
    let last = to;
    while (last > from && isSpace(text.charCodeAt(last - 1))) last--;
    if (last > from) {
      const word = skipSpace(text, from);
      const isLayout =
        ends.since !== "data" && /[\r\n]/.test((this.#trailing?.text ?? "") + text.slice(from, word));
      const at = isLayout ? word : from;
      if (isLayout) this.#trailing = null;
      this.#keepTrailing();
      this.#append(normalizeLineEnds(text.slice(at, last)), frame.startOf(at), frame.endOf(last));
      ends.since = "data";
    }
    if (last === to) return;
    this.#trailing ??= { text: "", start: frame.startOf(last), end: 0 };
    this.#trailing.text += normalizeLineEnds(text.slice(last, to));
    this.#trailing.end = frame.endOf(to);
  }

  #keepTrailing(): void {
    const trailing = this.#trailing;
    if (trailing === null) return;
    this.#trailing = null;
    this.#append(trailing.text, trailing.start, trailing.end);
  }

  #release(ends: RecordEnds, offset: number): void {
    if (!ends.held) return;
    ends.held = false;
    if (ends.start >= 0) this.#append("\n", ends.start, ends.end);
    else {
      this.#append("\n", offset, offset);
      this.flush();
    }
  }

  /** Adds to the gathered text. A text covers one unbroken range of source, so a gap starts a new one. */
  #append(text: string, start: number, end: number): void {
    if (start > this.#end || (this.#text.length >= PIECE_SIZE && start === this.#end)) this.flush();
    if (this.#text === "") this.#start = start;
    this.#text += text;
    this.#end = end;
  }
}

function recordEndsOf(context: ContentContext): RecordEnds {
  context.recordEnds ??= new RecordEnds();
  return context.recordEnds;
}

function hold(ends: RecordEnds, frame: InputFrame, from: number, to: number): void {
  ends.held = true;
  ends.start = frame.startOf(from);
  ends.end = frame.endOf(to);
}
