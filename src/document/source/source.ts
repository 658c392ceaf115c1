import { LineEnds } from "../../markup/line-ends.js";
import { PrefixSums } from "../model/prefix-sums.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Tree } from "../state/tree.js";
import { CHUNK_CHARACTERS, CHUNK_TOKENS, Chunk, chunksOf, firstChunkOf, NOWHERE } from "./chunk.js";
import { passageOf, Role, type Token } from "./token.js";

const countOf = (chunk: Chunk): number => chunk.count;
const lengthOf = (chunk: Chunk): number => chunk.length;

/**
 * The tokens of a document in source order, which tag soup makes differ from the order of the tree. Writing
 * a document is joining them. A token is addressed by its index.
 */
export class Source {
  readonly chunks: Chunk[] = [];
  /** The number of tokens. */
  count = 0;
  /** The number of characters. */
  length = 0;
  /** The chunks before this index are as they were when someone last set it. */
  unchangedChunks = 0;
  /** Those of the input as it was read. */
  lineEnds = new LineEnds();
  readonly offsets = new PrefixSums(this.chunks, lengthOf);
  private readonly indexes = new PrefixSums(this.chunks, countOf);

  constructor(readonly tree: Tree) {}

  append(chunk: Chunk): void {
    chunk.index = this.chunks.push(chunk) - 1;
    this.count += chunk.count;
    this.length += lengthOf(chunk);
  }

  at(index: number): Token {
    const number = this.indexes.find(index);
    return this.chunks[number].token(index - this.indexes.startOf(number));
  }

  /** As `at(index).role`, without making a token. */
  roleAt(index: number): Role {
    const number = this.indexes.find(index);
    return this.chunks[number].roleOf(index - this.indexes.startOf(number));
  }

  ownerAt(index: number): MarkupNode | null {
    const number = this.indexes.find(index);
    return this.chunks[number].owners[index - this.indexes.startOf(number)];
  }

  slice(start: number, end: number): Token[] {
    const tokens: Token[] = [];
    let number = this.indexes.find(start);
    let slot = start - this.indexes.startOf(number);
    while (tokens.length < end - start) {
      const chunk = this.chunks[number++];
      for (; slot < chunk.count && tokens.length < end - start; slot++) tokens.push(chunk.token(slot));
      slot = 0;
    }
    return tokens;
  }

  /** Where the token at `index` begins; for the index past the last token, where the source ends. */
  offsetOf(index: number): number {
    if (index === this.count) return this.length;
    const number = this.indexes.find(index);
    return this.offsets.startOf(number) + this.chunks[number].startOf(index - this.indexes.startOf(number));
  }

  /** The index of the token that holds the character at `offset`. */
  indexAt(offset: number): number {
    const number = this.offsets.find(offset);
    const chunk = this.chunks[number];
    const within = offset - this.offsets.startOf(number);
    let slot = 0;
    while (slot + 1 < chunk.count && chunk.startOf(slot + 1) <= within) slot++;
    return this.indexes.startOf(number) + slot;
  }

  /** Whether the token is the inside of `<![CDATA[ ]]>`, where references are not read. */
  isInSection(index: number): boolean {
    for (let before = index - 1; before >= 0; before--) {
      const { role, passage } = this.at(before);
      if (passage.text !== "") return role === Role.Gap && /CDATA\s*\[$/i.test(passage.text);
    }
    return false;
  }

  firstIndexOf(node: MarkupNode): number {
    const chunk = firstChunkOf(node);
    return this.indexes.startOf(chunk.index) + chunk.owners.indexOf(node);
  }

  lastIndexOf(node: MarkupNode): number {
    const chunk = node.chunks instanceof Chunk ? node.chunks : (chunksOf(node).at(-1) as Chunk);
    return this.indexes.startOf(chunk.index) + chunk.owners.lastIndexOf(node);
  }

  /** The indexes of the node's own tokens, in order. */
  indexesOf(node: MarkupNode): number[] {
    const found: number[] = [];
    for (const { owners, index } of chunksOf(node)) {
      const first = this.indexes.startOf(index);
      for (let slot = owners.indexOf(node); slot >= 0; slot = owners.indexOf(node, slot + 1)) {
        found.push(first + slot);
      }
    }
    return found;
  }

  /** Replaces tokens and gives those that went. A node that loses its last token keeps them to itself. */
  splice(index: number, count: number, tokens: readonly Token[]): Token[] {
    const removed = this.slice(index, index + count);
    const growth = totalLength(tokens) - totalLength(removed);
    const number = this.indexes.find(index);
    const slot = index - this.indexes.startOf(number);
    const chunk: Chunk | undefined = this.chunks[number];
    const next: Chunk | undefined = this.chunks[number + 1];
    // What is replaced may run on into the next chunk.
    const overhang = Math.max(0, slot + count - (chunk?.count ?? 0));
    const inPlace = chunk !== undefined && fits(chunk.count + tokens.length - count + overhang);
    if (inPlace && overhang === 0) chunk.splice(slot, removed, tokens);
    else if (inPlace && overhang < next.count) {
      chunk.splice(slot, removed.slice(0, -overhang), tokens);
      next.splice(0, removed.slice(-overhang), []);
    } else this.repack(number, index, count, tokens);
    this.count += tokens.length - count;
    this.length += growth;
    if (tokens.length !== count || overhang > 0 || chunk !== this.chunks[number])
      this.indexes.invalidate(number);
    this.offsets.invalidate(number);
    this.unchangedChunks = Math.min(this.unchangedChunks, number);
    const orphans = removed.filter(isOrphan);
    if (orphans.length > 0) new Source(this.tree).park(orphans);
    return removed;
  }

  toString(): string {
    let text = "";
    for (const chunk of this.chunks) text += chunk.passage.text;
    return text;
  }

  /** Keeps the tokens of nodes that are in no document, so that those can be read all the same. */
  private park(tokens: readonly Token[]): void {
    for (const chunk of this.pack(tokens)) this.append(chunk);
  }

  private repack(first: number, index: number, count: number, tokens: readonly Token[]): void {
    const { chunks, indexes } = this;
    const after = Math.min(chunks.length, Math.max(first, indexes.find(index + count - 1)) + 1);
    const head = this.slice(indexes.startOf(first), index);
    const tail = this.slice(index + count, indexes.startOf(after));
    const later = chunks.splice(after);
    for (const chunk of chunks.splice(first)) {
      for (const owner of chunk.owners) if (owner !== null) chunk.release(owner);
    }
    for (const chunk of this.pack([...head, ...tokens, ...tail]).concat(later)) {
      chunk.index = chunks.push(chunk) - 1;
    }
  }

  private pack(tokens: readonly Token[]): Chunk[] {
    const chunks: Chunk[] = [];
    for (let next = 0; next < tokens.length; ) {
      const chunk = new Chunk(this, Math.min(CHUNK_TOKENS, tokens.length - next));
      const first = next;
      for (let end = 0; next < tokens.length && chunk.count < CHUNK_TOKENS; next++) {
        const { owner, role, passage, flags, value, checkpoint } = tokens[next];
        end += passage.text.length;
        if (end > CHUNK_CHARACTERS && next > first) break;
        chunk.push(owner, role, end, flags, value);
        if (checkpoint !== undefined) chunk.pushCheckpoint(checkpoint);
      }
      chunk.seal(passageOf(tokens.slice(first, next)));
      chunks.push(chunk);
    }
    return chunks;
  }
}

function isOrphan({ owner }: Token): boolean {
  return owner?.chunks === NOWHERE;
}

/** The source that holds a node's tokens: its document's, or one that it is parked in. */
export function sourceOf(node: MarkupNode): Source {
  return firstChunkOf(node).source;
}

export function tokensOf(node: MarkupNode): Token[] {
  const source = sourceOf(node);
  return source.indexesOf(node).map((index) => source.at(index));
}

export function firstTokenOf(node: MarkupNode): Token {
  const chunk = firstChunkOf(node);
  return chunk.token(chunk.owners.indexOf(node));
}

/** Whether a chunk can take a change in place: it stays neither empty nor much too large. */
function fits(count: number): boolean {
  return count > 0 && count <= 2 * CHUNK_TOKENS;
}

function totalLength(tokens: readonly Token[]): number {
  let length = 0;
  for (const token of tokens) length += token.passage.text.length;
  return length;
}
