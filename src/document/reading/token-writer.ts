import { LimitError } from "../../errors.js";
import { LineEnds } from "../../markup/line-ends.js";
import { Passage } from "../../markup/passage.js";
import { isSpace, LESS_THAN, resolveLimits } from "../../parser/internal.js";
import type { MarkupNode } from "../nodes/node.js";
import { CHUNK_CHARACTERS, CHUNK_TOKENS, Chunk } from "../source/chunk.js";
import type { Source } from "../source/source.js";
import { cutAtTags, endsNoscript, tagNameIn } from "../source/strays.js";
import { type Checkpoint, Flag, Role, type TokenValue } from "../source/token.js";
import type { Tree } from "../state/tree.js";

/** Up to this length an input is unlikely to fill a chunk, so its arrays grow as needed. */
const SHORT_INPUT = 2048;

/** Cuts an input into the tokens of a source. What lies between the tokens that it is given becomes gaps. */
export class TokenWriter {
  /** Whether tokens remember where in the input they stood. */
  keepsOrigins = false;
  /** The document has offsets already, so each change must go through the tree's operations. */
  live = false;
  /** Whether a browser that runs scripts is reading a `noscript` here. */
  inNoscript = false;
  /** Where the last token ends. */
  cursor = 0;
  /** The input from `base` on. The open chunk begins at `chunkStart`. */
  private input = "";
  private base = 0;
  private chunkStart = 0;
  private chunk: Chunk | null = null;
  private readonly repeats: { owner: MarkupNode; start: number; end: number }[] = [];

  constructor(private readonly source: Source) {
    source.lineEnds = new LineEnds();
  }

  receive(text: string): void {
    checkSize(this.base + this.input.length + text.length, this.source.tree);
    if (this.chunkStart > this.base) this.input = this.input.slice(this.chunkStart - this.base);
    this.base = this.chunkStart;
    this.input += text;
    this.source.lineEnds.read(text);
  }

  add(
    owner: MarkupNode | null,
    role: Role,
    start: number,
    limit: number,
    standing: number,
    value: TokenValue,
  ): void {
    if (start > this.cursor) this.addGap(start);
    // What comes out of one entity shares its reference, which only the first token can have.
    const end = Math.max(limit, this.cursor);
    let flags = standing | Flag.Parsed | (start < this.cursor ? Flag.InEntity : 0);
    if (this.inNoscript) {
      flags |= Flag.InNoscript;
      this.inNoscript = !endsNoscript(this.spelling(this.cursor, end), this.source.tree.grammar);
    }
    if (this.live) {
      const { source } = this;
      source.tree.splice(source.count, 0, [
        { owner, role, passage: this.passage(this.cursor, end), flags, checkpoint: undefined, value },
      ]);
      this.chunkStart = end;
    } else {
      let { chunk } = this;
      if (chunk === null || chunk.count === CHUNK_TOKENS || end - this.chunkStart > CHUNK_CHARACTERS) {
        chunk = this.nextChunk();
      }
      chunk.push(owner, role, end - this.chunkStart, flags, value);
    }
    this.cursor = end;
  }

  /** Adds the start tag of a `noscript`. */
  addNoscript(owner: MarkupNode, start: number, end: number, standing: number, value: TokenValue): void {
    if (start > this.cursor) this.addGap(start);
    this.source.tree.repairs.noteNoscript();
    this.inNoscript = false;
    this.add(owner, Role.Start, start, end, standing | Flag.InNoscript, value);
    this.inNoscript = true;
  }

  /** Gives the last token its checkpoint. */
  addCheckpoint(checkpoint: Checkpoint): void {
    this.chunk?.pushCheckpoint(checkpoint);
  }

  /** A repeated tag is reported at once, even while the parser holds back the `</html>` before it. */
  expectRepeat(owner: MarkupNode, start: number, end: number): void {
    this.repeats.push({ owner, start, end });
  }

  addRepeatsBefore(offset: number): void {
    const { repeats } = this;
    const later = repeats.findIndex(({ start }) => start >= offset);
    for (const { owner, start, end } of repeats.splice(0, later < 0 ? repeats.length : later)) {
      this.addPlainGap(start);
      this.add(owner, Role.Repeat, start, end, 0, undefined);
    }
  }

  /** Takes what is left of the input, which made no node. */
  finish(): void {
    this.addGap(this.base + this.input.length);
    this.seal();
  }

  /** Makes the tokens so far readable. */
  seal(): void {
    if (this.chunk !== null) {
      this.chunk.seal(this.passage(this.chunkStart, this.cursor));
      this.source.append(this.chunk);
      this.chunk = null;
    }
    this.chunkStart = this.cursor;
  }

  /**
   * Whether a text is only white space, or null if that depends on decoding. The input is flat, where a decoded
   * text would have to be joined before it could be read.
   */
  isBlank(start: number, end: number): boolean | null {
    const { input, base } = this;
    for (let at = start - base; at < end - base; at++) {
      const code = input.charCodeAt(at);
      if (!isSpace(code)) return code > LESS_THAN ? false : null;
    }
    return start < end ? true : null;
  }

  /** Whether the tag that ends at this offset ends in `/>`. */
  hasSlashBefore(end: number): boolean {
    return this.input[end - 2 - this.base] === "/";
  }

  spelling(start: number, end: number): string {
    return this.input.slice(start - this.base, end - this.base);
  }

  private nextChunk(): Chunk {
    this.seal();
    this.chunk = new Chunk(this.source, this.input.length > SHORT_INPUT ? CHUNK_TOKENS : 0);
    return this.chunk;
  }

  private addGap(end: number): void {
    this.addRepeatsBefore(end);
    this.addPlainGap(end);
  }

  private addPlainGap(end: number): void {
    if (end <= this.cursor) return;
    const { syntax, repairs, grammar } = this.source.tree;
    const start = this.cursor;
    const text = this.spelling(start, end);
    const hasTags = syntax.tokenizer === "html" && text.includes("<");
    for (const cut of hasTags ? cutAtTags(text, grammar) : [text.length]) {
      const name = hasTags ? tagNameIn(this.spelling(this.cursor, start + cut)) : null;
      if (name !== null) repairs.noteStray(name);
      this.add(null, Role.Gap, this.cursor, start + cut, 0, undefined);
    }
  }

  private passage(start: number, end: number): Passage {
    const text = this.spelling(start, end);
    return this.keepsOrigins && text !== "" ? Passage.original(text, start) : new Passage(text);
  }
}

export function checkSize(size: number, { options }: Tree): void {
  const maximum = resolveLimits(options.limits).documentSize;
  if (size > maximum) throw new LimitError("documentSize", maximum, "the size of the document");
}
