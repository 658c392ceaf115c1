import type { MarkupNode } from "../node.js";
import { Passage } from "./passage.js";
import type { Source } from "./source.js";
import { passageOf, type Role, type Token, type TokenValue } from "./token.js";

export const CHUNK_TOKENS = 128;
export const CHUNK_CHARACTERS = 16_384;

const ROLE_MASK = 7;
const ANCHOR = 8;
const FLAG_BITS = 4;
const EMPTY = new Passage("");

/**
 * A stretch of tokens, packed: one string, and two array slots for each token. A document holds hundreds of
 * thousands of tokens, so they become objects only while an edit works on them.
 */
export class Chunk {
  /** The place in the source's list of chunks. */
  index = 0;
  passage = EMPTY;
  owners: (MarkupNode | null)[] = [];
  /** Where each token ends, above its flags. */
  private marks: number[] = [];
  private values: Map<number, TokenValue> | null = null;

  constructor(readonly source: Source) {}

  get count(): number {
    return this.owners.length;
  }

  /** Adds a token that ends at `end`. `seal` supplies the text. */
  push(owner: MarkupNode | null, role: Role, end: number, anchor: boolean, value: TokenValue): void {
    if (value !== undefined) {
      this.values ??= new Map();
      this.values.set(this.owners.length, value);
    }
    this.owners.push(owner);
    this.marks.push(markOf(end, role, anchor));
    if (owner !== null) this.claim(owner);
  }

  seal(passage: Passage): void {
    this.passage = passage;
    // An array that grew by `push` has room to spare, and a copy has none.
    this.owners = this.owners.slice();
    this.marks = this.marks.slice();
  }

  startOf(slot: number): number {
    return slot === 0 ? 0 : this.marks[slot - 1] >>> FLAG_BITS;
  }

  roleOf(slot: number): Role {
    return (this.marks[slot] & ROLE_MASK) as Role;
  }

  isAnchor(slot: number): boolean {
    return (this.marks[slot] & ANCHOR) !== 0;
  }

  valueIn(slot: number): TokenValue {
    return this.values?.get(slot);
  }

  spellingOf(slot: number): string {
    return this.passage.text.slice(this.startOf(slot), this.startOf(slot + 1));
  }

  token(slot: number): Token {
    return {
      owner: this.owners[slot],
      role: this.roleOf(slot),
      passage: this.passage.slice(this.startOf(slot), this.startOf(slot + 1)),
      anchor: this.isAnchor(slot),
      value: this.valueIn(slot),
    };
  }

  splice(slot: number, count: number, tokens: readonly Token[]): void {
    const { marks, passage } = this;
    const start = this.startOf(slot);
    const oldEnd = this.startOf(slot + count);
    this.passage = Passage.join([passage.slice(0, start), passageOf(tokens), passage.slice(oldEnd)]);
    let end = start;
    const added = tokens.map((token) => {
      end += token.passage.text.length;
      return markOf(end, token.role, token.anchor);
    });
    const shift = markOf(end - oldEnd, 0, false);
    for (let later = slot + count; later < marks.length; later++) marks[later] += shift;
    marks.splice(slot, count, ...added);
    this.spliceValues(slot, count, tokens);
    const gone = this.owners.splice(slot, count, ...tokens.map((token) => token.owner));
    for (const { owner } of tokens) if (owner !== null) this.claim(owner);
    for (const owner of gone) if (owner !== null && !this.owners.includes(owner)) this.release(owner);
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
export function chunksOf({ chunks }: MarkupNode): readonly Chunk[] {
  return chunks instanceof Chunk ? [chunks] : chunks.sort((a, b) => a.index - b.index);
}

export function firstChunkOf(node: MarkupNode): Chunk {
  return node.chunks instanceof Chunk ? node.chunks : chunksOf(node)[0];
}
