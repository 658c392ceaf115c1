import { nextIndex } from "../input/characters.js";
import type { InputFrame } from "../sgml/input-frame.js";

/** Where the next of each thing that ends a text stands. A search is made again only once its result is passed. */
class Places {
  bracket = -1;
  ampersand = -1;
  sectionEnd = -1;
  nul = -1;
  carriageReturn = -1;
  oddity = -1;
  readonly endTags = new Map<string, number>();
}

/** Finds the end of a text with the engine's own searches, which are much quicker than a loop. */
export class Specials {
  #frame: InputFrame | null = null;
  #places = new Places();
  readonly #ofOuterFrames = new WeakMap<InputFrame, Places>();

  /** The index of the first `<`, `&`, `]]>` or NUL from `from` on that counts in this section, or the text's length. */
  endOfText(frame: InputFrame, from: number, section: "cdata" | "rcdata" | null): number {
    if (frame !== this.#frame) this.#turnTo(frame);
    const { text } = frame;
    const places = this.#places;
    if (places.bracket < from) places.bracket = nextIndex(text, "<", from);
    if (places.ampersand < from) places.ampersand = nextIndex(text, "&", from);
    if (places.sectionEnd < from) places.sectionEnd = nextIndex(text, "]]>", from);
    if (places.nul < from) places.nul = nextIndex(text, "\0", from);
    const end = Math.min(places.sectionEnd, places.nul);
    if (section === "cdata") return end;
    return Math.min(end, places.ampersand, section === null ? places.bracket : end);
  }

  /** The index of the first `&`, `]]>`, NUL or carriage return from `from` on, or the text's length. */
  nextOddity(frame: InputFrame, from: number): number {
    if (frame === this.#frame && this.#places.oddity >= from) return this.#places.oddity;
    const end = this.endOfText(frame, from, "rcdata");
    const places = this.#places;
    if (places.carriageReturn < from) places.carriageReturn = nextIndex(frame.text, "\r", from);
    places.oddity = Math.min(end, places.carriageReturn);
    return places.oddity;
  }

  /** Whether no end tag of this name follows `from`. */
  lacksEndTag(frame: InputFrame, name: string, from: number): boolean {
    if (frame !== this.#frame) this.#turnTo(frame);
    const { endTags } = this.#places;
    const { text } = frame;
    let at = endTags.get(name) ?? -1;
    if (at < from) at = nextIndex(text, `</${name}`, from);
    // `</br >` is the tag, and `</break>` is not.
    while (/[^\s>]/.test(text.charAt(at + name.length + 2))) at = nextIndex(text, `</${name}`, at + 1);
    endTags.set(name, at);
    return at === text.length;
  }

  #turnTo(frame: InputFrame): void {
    if (this.#frame !== null) this.#ofOuterFrames.set(this.#frame, this.#places);
    this.#frame = frame;
    this.#places = this.#ofOuterFrames.get(frame) ?? new Places();
  }
}
