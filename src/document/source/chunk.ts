import { Passage } from "../../markup/passage.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Source } from "./source.js";
import { type Checkpoint, FLAG_BITS, type Role, type Token, type TokenValue } from "./token.js";

export const CHUNK_TOKENS = 128;
export const CHUNK_CHARACTERS = 16_384;

const ROLE_BITS = 3;
/** A mark is a token's end times this, plus its flags and its role. */
const MARK_UNIT = 1 << (ROLE_BITS + FLAG_BITS);
const EMPTY = new Passage("");

const hasValue = (token: Token): boolean => token.value !== undefined;
const hasCheckpoint = (token: Token): boolean => token.checkpoint !== undefined;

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
  /** By slot, where any token has one. */
  private values: TokenValue[] | null = null;
  private checkpoints: (Checkpoint | undefined)[] | null = null;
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
  push(owner: MarkupNode | null, role: Role, end: number, flags: number, value: TokenValue): void {
    const slot = this.count++;
    if (value !== undefined) {
      this.values ??= [];
      this.values[slot] = value;
    }
    this.owners[slot] = owner;
    this.marks[slot] = markOf(end, role, flags);
    if (owner !== null) this.claim(owner);
  }

  /** Gives the last token its checkpoint. */
  pushCheckpoint(checkpoint: Checkpoint): void {
    this.checkpoints ??= [];
    this.checkpoints[this.count - 1] = checkpoint;
  }

  seal(passage: Passage): void {
    this.base = this.joined = passage;
    const { owners, marks, count } = this;
    if (owners.length > count && Array.isArray(marks)) owners.length = marks.length = count;
    // Half the room for each mark outweighs a typed array's own, once there are many.
    if (count > CHUNK_TOKENS / 2) this.marks = new Uint32Array(marks);
  }

  startOf(slot: number): number {
    return slot <= 0 ? 0 : Math.floor(this.marks[slot - 1] / MARK_UNIT);
  }

  roleOf(slot: number): Role {
    return (this.marks[slot] & ((1 << ROLE_BITS) - 1)) as Role;
  }

  flagsOf(slot: number): number {
    return (this.marks[slot] & (MARK_UNIT - 1)) >> ROLE_BITS;
  }

  valueIn(slot: number): TokenValue {
    return this.values?.[slot];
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
      flags: this.flagsOf(slot),
      checkpoint: this.checkpoints?.[slot],
      value: this.valueIn(slot),
    };
  }

  splice(slot: number, removed: readonly Token[], tokens: readonly Token[]): void {
    const { owners, count } = this;
    const { marks, pieces } = this.unpack();
    const after = slot + removed.length;
    const distance = tokens.length - removed.length;
    const oldEnd = this.startOf(after);
    if (this.values !== null || tokens.some(hasValue)) this.values = padded(this.values, count);
    if (this.checkpoints !== null || tokens.some(hasCheckpoint))
      this.checkpoints = padded(this.checkpoints, count);
    const { values, checkpoints } = this;
    shift(marks, count, after, distance);
    shift(owners, count, after, distance);
    shift(pieces, count, after, distance);
    if (values !== null) shift(values, count, after, distance);
    if (checkpoints !== null) shift(checkpoints, count, after, distance);
    this.count += distance;
    this.joined = null;
    let at = slot;
    let end = this.startOf(slot);
    for (const { owner, role, passage, flags, value, checkpoint } of tokens) {
      end += passage.text.length;
      owners[at] = owner;
      pieces[at] = passage;
      if (values !== null) values[at] = value;
      if (checkpoints !== null) checkpoints[at] = checkpoint;
      marks[at++] = markOf(end, role, flags);
      if (owner !== null) this.claim(owner);
    }
    for (const growth = markOf(end - oldEnd, 0, 0); at < marks.length; at++) marks[at] += growth;
    for (const { owner } of removed) if (owner !== null && !owners.includes(owner)) this.release(owner);
  }

  /** Turns the packed form into lists that can be spliced. */
  private unpack(): { marks: number[]; pieces: (Passage | number)[] } {
    if (this.pieces === null || !Array.isArray(this.marks)) {
      const marks: number[] = [];
      this.pieces = [];
      for (let slot = 0; slot < this.count; slot++) {
        marks.push(this.marks[slot]);
        this.pieces.push(this.startOf(slot));
      }
      this.marks = marks;
    }
    return { marks: this.marks, pieces: this.pieces };
  }

  /** Takes this chunk off the list of those that hold the node's tokens. */
  release(node: MarkupNode): void {
    const { chunks } = node;
    if (chunks === this) node.chunks = NOWHERE;
    else if (chunks !== NOWHERE && !(chunks instanceof Chunk)) {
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
}

/** The chunks of a node that has no tokens yet. */
export const NOWHERE: Chunk[] = [];

function markOf(end: number, role: Role, flags: number): number {
  return end * MARK_UNIT + (flags << ROLE_BITS) + role;
}

/** Moves the items from `from` on by `distance`. For lists this short, a loop is faster than `splice`. */
function shift<Item>(list: Item[], count: number, from: number, distance: number): void {
  if (distance > 0) {
    while (list.length < count + distance) list.push(list[0]);
    for (let at = count - 1; at >= from; at--) list[at + distance] = list[at];
  } else if (distance < 0) {
    for (let at = from; at < count; at++) list[at + distance] = list[at];
    list.length = count + distance;
  }
}

/** A list with a place for each of `count` tokens. */
function padded<Item>(list: (Item | undefined)[] | null, count: number): (Item | undefined)[] {
  const full = list ?? [];
  while (full.length < count) full.push(undefined);
  return full;
}

/** The chunks that hold a node's tokens, in source order. */
export function chunksOf(node: MarkupNode): readonly Chunk[] {
  const { chunks } = node;
  return chunks instanceof Chunk ? [chunks] : chunks.sort((a, b) => a.index - b.index);
}

export function firstChunkOf(node: MarkupNode): Chunk {
  return node.chunks instanceof Chunk ? node.chunks : chunksOf(node)[0];
}
