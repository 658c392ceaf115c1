import { Passage } from "../../markup/passage.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Source } from "./source.js";
import type { Role, Token, TokenValue } from "./token.js";

export const CHUNK_TOKENS = 128;
export const CHUNK_CHARACTERS = 16_384;

const ROLE_MASK = 7;
const ANCHOR = 8;
const FLAG_BITS = 4;
const EMPTY = new Passage("");

/**
 * A row of tokens, packed: one string, and two array slots for each token. A document holds hundreds of
 * thousands of tokens, so they become objects only while an edit works on them.
 */
export class Chunk {
  /** The place in the source's list of chunks. */
  index = 0;
  count = 0;
  readonly owners: (MarkupNode | null)[];
  /** Where each token ends, above its flags. */
  private marks: number[] | Uint32Array;
  private values: Map<number, TokenValue> | null = null;
  /** The text that the chunk was sealed with. An edit never copies it, or history would hold every copy. */
  private base = EMPTY;
  /** Since the first edit, each token's own text, or where it begins in `base`. */
  private pieces: (Passage | number)[] | null = null;
  private joined: Passage | null = EMPTY;

  constructor(
    readonly source: Source,
    capacity = 0,
  ) {
    this.owners = new Array(capacity);
    this.marks = new Array(capacity);
  }

  /** The number of characters. */
  get length(): number {
    return this.startOf(this.count);
  }

  /** All of the text. It is the same object until the chunk changes. */
  get passage(): Passage {
    this.joined ??= Passage.join(this.runs());
    return this.joined;
  }

  /** Adds a token that ends at `end`. `seal` supplies the text. */
  push(owner: MarkupNode | null, role: Role, end: number, anchor: boolean, value: TokenValue): void {
    const slot = this.count++;
    if (value !== undefined) {
      this.values ??= new Map();
      this.values.set(slot, value);
    }
    this.owners[slot] = owner;
    this.marks[slot] = markOf(end, role, anchor);
    if (owner !== null) this.claim(owner);
  }

  seal(passage: Passage): void {
    this.base = this.joined = passage;
    const { owners, marks, count } = this;
    if (owners.length > count && Array.isArray(marks)) owners.length = marks.length = count;
    // Half the room for each mark outweighs a typed array's own, once there are many.
    if (count > CHUNK_TOKENS / 2) this.marks = new Uint32Array(marks);
  }

  startOf(slot: number): number {
    return slot <= 0 ? 0 : this.marks[slot - 1] >>> FLAG_BITS;
  }

  roleOf(slot: number): Role {
    return (this.marks[slot] & ROLE_MASK) as Role;
  }

  valueIn(slot: number): TokenValue {
    return this.values?.get(slot);
  }

  lengthOf(slot: number): number {
    return this.startOf(slot + 1) - this.startOf(slot);
  }

  spellingOf(slot: number): string {
    const piece = this.pieceOf(slot);
    return typeof piece === "number" ? this.base.text.slice(piece, piece + this.lengthOf(slot)) : piece.text;
  }

  token(slot: number): Token {
    const piece = this.pieceOf(slot);
    return {
      owner: this.owners[slot],
      role: this.roleOf(slot),
      passage: typeof piece === "number" ? this.base.slice(piece, piece + this.lengthOf(slot)) : piece,
      anchor: (this.marks[slot] & ANCHOR) !== 0,
      value: this.valueIn(slot),
    };
  }

  splice(slot: number, count: number, tokens: readonly Token[]): void {
    const { owners } = this;
    const marks = Array.isArray(this.marks) ? this.marks : [...this.marks];
    this.marks = marks;
    this.pieces ??= marks.map((_, at) => this.startOf(at));
    const { pieces } = this;
    const gone = owners.slice(slot, slot + count);
    const oldEnd = this.startOf(slot + count);
    this.spliceValues(slot, count, tokens);
    if (tokens.length !== count) {
      const room = new Array(tokens.length).fill(0);
      for (const list of [marks, owners, pieces]) list.splice(slot, count, ...room);
    }
    this.count = owners.length;
    this.joined = null;
    let at = slot;
    let end = this.startOf(slot);
    for (const { owner, role, passage, anchor } of tokens) {
      end += passage.text.length;
      owners[at] = owner;
      pieces[at] = passage;
      marks[at++] = markOf(end, role, anchor);
      if (owner !== null) this.claim(owner);
    }
    for (const shift = markOf(end - oldEnd, 0, false); at < marks.length; at++) marks[at] += shift;
    for (const owner of gone) if (owner !== null && !owners.includes(owner)) this.release(owner);
  }

  /** Takes this chunk off the list of those that hold the node's tokens. */
  release(node: MarkupNode): void {
    const { chunks } = node;
    if (chunks === this) node.chunks = NOWHERE;
    else if (!(chunks instanceof Chunk)) {
      const others = chunks.filter((chunk) => chunk !== this);
      node.chunks = others.length === 1 ? others[0] : others;
    }
  }

  private pieceOf(slot: number): Passage | number {
    return this.pieces === null ? this.startOf(slot) : this.pieces[slot];
  }

  /** The text, with neighbours that still stand together in `base` as one passage. */
  private runs(): Passage[] {
    const runs: Passage[] = [];
    for (let slot = 0; slot < this.count; ) {
      const piece = this.pieceOf(slot++);
      if (typeof piece !== "number") runs.push(piece);
      else {
        let end = piece + this.lengthOf(slot - 1);
        while (slot < this.count && this.pieceOf(slot) === end) end += this.lengthOf(slot++);
        runs.push(this.base.slice(piece, end));
      }
    }
    return runs;
  }

  private claim(node: MarkupNode): void {
    const { chunks } = node;
    if (chunks === this) return;
    if (chunks === NOWHERE) node.chunks = this;
    else if (chunks instanceof Chunk) node.chunks = chunks.source === this.source ? [chunks, this] : this;
    else if (chunks[0]?.source !== this.source) node.chunks = this;
    else if (chunks.lastIndexOf(this) < 0) chunks.push(this);
  }

  private spliceValues(slot: number, count: number, tokens: readonly Token[]): void {
    if (this.values === null && tokens.every((token) => token.value === undefined)) return;
    const values = new Map<number, TokenValue>();
    for (const [at, value] of this.values ?? []) {
      if (at < slot) values.set(at, value);
      else if (at >= slot + count) values.set(at - count + tokens.length, value);
    }
    for (const [at, { value }] of tokens.entries()) if (value !== undefined) values.set(slot + at, value);
    this.values = values;
  }
}

/** The chunks of a node that has no tokens yet. */
export const NOWHERE: Chunk[] = [];

function markOf(end: number, role: Role, anchor: boolean): number {
  return end * (1 << FLAG_BITS) + role + (anchor ? ANCHOR : 0);
}

/** The chunks that hold a node's tokens, in source order. */
export function chunksOf(node: MarkupNode): readonly Chunk[] {
  const { chunks } = node;
  return chunks instanceof Chunk ? [chunks] : chunks.sort((a, b) => a.index - b.index);
}

export function firstChunkOf(node: MarkupNode): Chunk {
  return node.chunks instanceof Chunk ? node.chunks : chunksOf(node)[0];
}
