// A walk visits what was there when it began, while its visitor changes the tree. Removing the script of
// `one <script></script> two` makes one node of two texts, so it is not enough to remember nodes.

import type { MarkupElement } from "../elements/element.js";
import { siblings } from "../model/cursor.js";
import type { MarkupNode, TextNode } from "../nodes/node.js";
import { NOWHERE } from "../source/chunk.js";
import { passageOf, type Token, textOfToken } from "../source/token.js";
import type { Tree, Watcher } from "../state/tree.js";

/** Characters that came from one text. `origin` is null if they are new, or have been visited. */
interface Stretch {
  readonly origin: TextNode | null;
  readonly length: number;
}

/** What one token gives to a text node. */
interface Piece {
  readonly node: TextNode;
  readonly text: string;
}

/** What a splice does to one text node: the range that goes, and the stretches and length of what comes. */
interface TextSplice {
  readonly start: number;
  end: number;
  readonly added: Stretch[];
  length: number;
}

/** A part of a text node. */
export interface TextRange {
  readonly node: TextNode;
  readonly start: number;
  readonly end: number;
}

/** Remembers the children that elements had, and where the characters of each text have gone. */
export class Itinerary implements Watcher {
  /** The texts whose tokens have changed since this was last cleared. */
  readonly changed = new Set<TextNode>();
  readonly #children = new Map<MarkupElement, MarkupNode[]>();
  /** For each text that has changed, what it is made of. */
  readonly #stretches = new Map<TextNode, Stretch[]>();
  /** For each of those, the nodes that have held some of its characters. */
  readonly #holders = new Map<TextNode, Set<TextNode>>();
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  childrenOf(parent: MarkupElement): readonly MarkupNode[] {
    return this.#children.get(parent) ?? siblings(parent.first);
  }

  hasChanged(text: TextNode): boolean {
    return this.#stretches.has(text);
  }

  /** Where the first characters of a changed text are that have not been taken yet, or null. */
  take(origin: TextNode): TextRange | null {
    const { source } = this.#tree;
    const isIts = (stretch: Stretch): boolean => stretch.origin === origin;
    const [node] = [...(this.#holders.get(origin) ?? [])]
      .filter((holder) => holder.isConnected && this.#stretchesOf(holder).some(isIts))
      .sort((a, b) => source.firstIndexOf(a) - source.firstIndexOf(b));
    if (node === undefined) return null;
    const stretches = this.#stretchesOf(node);
    const at = stretches.findIndex(isIts);
    const { length } = stretches[at];
    const start = lengthOf(stretches.slice(0, at));
    this.#note(node, stretches.with(at, { origin: null, length }));
    return { node, start, end: start + length };
  }

  beforeRelinking(parent: MarkupElement): void {
    if (!this.#children.has(parent)) this.#children.set(parent, siblings(parent.first));
  }

  beforeSplice(index: number, count: number, tokens: readonly Token[]): void {
    const old = this.#tree.source.slice(index, index + count);
    const [going, arriving] = withoutBystanders(this.#piecesIn(old), this.#piecesIn(tokens));
    const splices = new Map<TextNode, TextSplice>();
    const spliceOf = (node: TextNode): TextSplice => {
      const start = splices.has(node) ? 0 : this.#lengthBefore(node, index);
      const splice = splices.get(node) ?? { start, end: start, added: [], length: 0 };
      splices.set(node, splice);
      return splice;
    };
    const removed = going.flatMap(({ node, text }) => {
      const splice = spliceOf(node);
      splice.end += text.length;
      return slice(this.#stretchesOf(node), splice.end - text.length, splice.end);
    });
    for (const { node, text } of arriving) spliceOf(node).length += text.length;
    // A text that was taken out, by a move or by an edit that is now taken back, returns as it was.
    const coming = arriving.filter(
      ({ node }) => isInSource(node) || lengthOf(this.#stretches.get(node) ?? []) !== spliceOf(node).length,
    );
    const isAllNew =
      !coming.some(({ node }) => isInSource(node)) && passageOf(old).text !== passageOf(tokens).text;
    const written = coming.map(({ text }) => text).join("");
    const added = isAllNew ? [{ origin: null, length: written.length }] : carry(removed, going, written);
    let offset = 0;
    for (const { node, text } of coming) {
      for (const stretch of slice(added, offset, offset + text.length)) spliceOf(node).added.push(stretch);
      offset += text.length;
    }
    for (const [node, { start, end, added }] of splices) {
      const before = this.#stretchesOf(node);
      const now = isInSource(node)
        ? [...slice(before, 0, start), ...added, ...slice(before, end, Infinity)]
        : added;
      this.changed.add(node);
      this.#note(node, now.length > 0 ? now : before);
    }
  }

  #stretchesOf(node: TextNode): Stretch[] {
    return (
      this.#stretches.get(node) ?? (isInSource(node) ? [{ origin: node, length: node.text.length }] : [])
    );
  }

  #note(node: TextNode, stretches: readonly Stretch[]): void {
    const joined: Stretch[] = [];
    for (const { origin, length } of stretches) {
      const more = joined.at(-1)?.origin === origin ? (joined.pop() as Stretch).length : 0;
      joined.push({ origin, length: length + more });
      if (origin !== null) this.#holders.set(origin, (this.#holders.get(origin) ?? new Set()).add(node));
    }
    this.#stretches.set(node, joined);
  }

  #piecesIn(tokens: readonly Token[]): Piece[] {
    return tokens.flatMap((token) =>
      token.owner?.type === "text" ? { node: token.owner, text: textOfToken(token, this.#tree.dtd) } : [],
    );
  }

  #lengthBefore(node: TextNode, index: number): number {
    const { source, dtd } = this.#tree;
    const earlier = isInSource(node) ? source.indexesOf(node).filter((at) => at < index) : [];
    return earlier.reduce((sum, at) => sum + textOfToken(source.at(at), dtd).length, 0);
  }
}

/** Leaves out the texts that have the same in both. In tag soup they can stand between the tokens of one that goes. */
function withoutBystanders(...sides: [Piece[], Piece[]]): Piece[][] {
  const [before, after] = sides.map((pieces) => {
    const texts = new Map<TextNode, string>();
    for (const { node, text } of pieces) texts.set(node, (texts.get(node) ?? "") + text);
    return texts;
  });
  return sides.map((pieces) => pieces.filter(({ node }) => before.get(node) !== after.get(node)));
}

function isInSource(node: TextNode): boolean {
  return node.chunks !== NOWHERE && node.isConnected;
}

function lengthOf(stretches: readonly Stretch[]): number {
  return stretches.reduce((sum, { length }) => sum + length, 0);
}

function slice(stretches: readonly Stretch[], from: number, to: number): Stretch[] {
  let end = 0;
  return stretches.flatMap(({ origin, length: whole }) => {
    end += whole;
    const length = Math.min(end, to) - Math.max(end - whole, from);
    return length > 0 ? { origin, length } : [];
  });
}

/** The stretches of a text that takes the place of others. What both have at their ends is the same. */
function carry(stretches: readonly Stretch[], pieces: readonly Piece[], now: string): Stretch[] {
  const texts = pieces.map(({ text }) => text);
  const old = texts.join("");
  if (old === now) return [...stretches];
  const shortest = Math.min(old.length, now.length);
  // Two texts may have closed over what was between them, and that may begin as the second does.
  const limit = texts.length > 1 && now === texts[0] + texts.at(-1) ? texts[0].length : shortest;
  let [head, tail] = [0, 0];
  while (head < limit && old[head] === now[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  const replaced = slice(stretches, head, old.length - tail);
  const written = now.slice(head, now.length - tail);
  // What is written in one text is part of it. In several, the old characters can be followed only if they stay together.
  const origin =
    stretches.length === 1 ? stretches[0].origin : replaced.length === 1 ? replaced[0].origin : null;
  const lead = written.indexOf(old.slice(head, old.length - tail));
  const middle = lead < 0 ? [] : [{ origin, length: lead }, ...replaced];
  middle.push({ origin, length: written.length - lengthOf(middle) });
  return [...slice(stretches, 0, head), ...middle, ...slice(stretches, old.length - tail, Infinity)];
}
