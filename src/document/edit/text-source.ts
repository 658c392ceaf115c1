import { Passage } from "../../markup/passage.js";
import { parentOf } from "../model/cursor.js";
import type { TextNode } from "../nodes/node.js";
import { align } from "../source/alignment.js";
import type { Token } from "../source/token.js";
import { type Part, partsOf } from "./texts.js";

/** How a text was spelled where it came from. */
export interface Spelling {
  readonly passage: Passage;
  readonly isRaw: boolean;
}

/** The source of an old text. It is read on from where the last piece ended, since a highlighter asks for thousands. */
export class TextSource {
  /** Where in the text the last piece ended. */
  reached = 0;
  readonly #parts: readonly Part[];
  /** The part that was read last, and how far, in its spelling and in the whole text. */
  #place = { part: 0, spelled: 0, read: 0 };
  readonly #node: TextNode;
  readonly #text: string;

  constructor(node: TextNode, text: string) {
    this.#node = node;
    this.#text = text;
    this.#parts = partsOf(node.tree, node);
  }

  /** The source of a range of the text, or null if it has none that can stand alone. */
  spellingOf(from: number, to: number): Spelling | null {
    const parts = this.#parts;
    const node = this.#node;
    const text = this.#text;
    const { tree } = node;
    const passages: Passage[] = [];
    let { part, spelled, read } = from < this.#place.read ? { part: 0, spelled: 0, read: 0 } : this.#place;
    for (; part < parts.length && parts[part].start < to; part++, spelled = 0) {
      const { index, token, start, end } = parts[part];
      if (end <= from) continue;
      read = Math.max(read, start);
      const rest: Token = {
        ...token,
        passage: token.passage.slice(spelled),
        value: text.slice(read, end),
      };
      const places = [Math.max(from, start) - read, Math.min(to, end) - read];
      const [first, last] = places.map((place) => align(rest, "read", place, tree.dtd));
      if (first.read !== places[0] || last.read !== places[1] || tree.source.isInSection(index)) return null;
      passages.push(rest.passage.slice(first.spelled, last.spelled));
      this.#place = { part, spelled: spelled + last.spelled, read: read + last.read };
    }
    this.reached = to;
    return { passage: Passage.join(passages), isRaw: tree.isRaw(parentOf(node)) };
  }
}
