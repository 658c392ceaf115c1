import { skipXMLName, startsXMLName } from "../../dtd/xml-characters.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import { EQUALS, GREATER_THAN, SLASH, skipSpace } from "../input/characters.js";
import type { Attributes } from "../output/callback.js";
import { NO_ATTRIBUTES } from "../tokenizer/attributes.js";
import { PairedAttributes, valueIn } from "./attributes.js";

const PLAIN_VALUE = /"[^"<&\t\n\r\0]*"|'[^'<&\t\n\r\0]*'/y;
const LETTER_X = 0x78;
const RECENT_SLOTS = 256;
/** With more attributes than this, looking for a repeated name needs a map. */
const MOST_ATTRIBUTES = 16;

/** Reads in one pass the start tags that most XML is made of: well-formed, with values that need no decoding. */
export class PlainTagScanner {
  // The last tag that `scan` accepted.
  attributes: Attributes = NO_ATTRIBUTES;
  selfClosing = false;
  end = 0;
  readonly #recent: (ElementType | null)[] = new Array(RECENT_SLOTS).fill(null);
  readonly #recentNames: string[] = new Array(RECENT_SLOTS).fill("");
  readonly #grammar: Grammar;

  constructor(grammar: Grammar) {
    this.#grammar = grammar;
  }

  /** The type of the name `text[start..end]`. A name seen recently is found without making a string. */
  typeAt(text: string, start: number, end: number): ElementType {
    const slot = slotOf(text, start, end);
    const recent = this.#recent[slot];
    if (recent !== null && recent.name.length === end - start && hasAt(text, start, recent.name))
      return recent;
    const type = this.#grammar.typeOf(text.slice(start, end));
    this.#recent[slot] = type;
    return type;
  }

  /** The same for an attribute's name, so that a document holds each only once. */
  #nameAt(text: string, start: number, end: number): string {
    const slot = slotOf(text, start, end);
    const recent = this.#recentNames[slot];
    if (recent.length === end - start && hasAt(text, start, recent)) return recent;
    this.#recentNames[slot] = text.slice(start, end);
    return this.#recentNames[slot];
  }

  /** Reads on from the end of a tag's name. False if the tag is of another kind, or is not whole. */
  scan(text: string, nameEnd: number): boolean {
    let items: string[] | null = null;
    for (let last = nameEnd; ; ) {
      const at = skipSpace(text, last);
      const code = text.charCodeAt(at);
      if (code === GREATER_THAN || (code === SLASH && text.charCodeAt(at + 1) === GREATER_THAN)) {
        this.attributes = items === null ? NO_ATTRIBUTES : new PairedAttributes(items);
        this.selfClosing = code === SLASH;
        this.end = this.selfClosing ? at + 2 : at + 1;
        return true;
      }
      if (at === last || !startsXMLName(text, at)) return false;
      const equals = skipXMLName(text, at);
      if (text.charCodeAt(equals) !== EQUALS) return false;
      PLAIN_VALUE.lastIndex = equals + 1;
      if (!PLAIN_VALUE.test(text)) return false;
      const close = PLAIN_VALUE.lastIndex - 1;
      const name = this.#nameAt(text, at, equals);
      const value = text.slice(equals + 2, close);
      // A tag that declares a namespace is rare, and the sink need not look for one in the others.
      if (code === LETTER_X && name.startsWith("xmlns")) return false;
      if (items === null) items = [name, value];
      else if (items.length < MOST_ATTRIBUTES * 2 && valueIn(items, name) === null) items.push(name, value);
      else return false;
      last = close + 1;
    }
  }
}

function slotOf(text: string, start: number, end: number): number {
  const length = end - start;
  const hash = length * 31 + text.charCodeAt(start + (length >> 1)) * 7 + text.charCodeAt(end - 1) * 131;
  return (hash + text.charCodeAt(start)) & (RECENT_SLOTS - 1);
}

/** As `startsWith`, which is slower for strings as short as names. */
export function hasAt(text: string, at: number, name: string): boolean {
  if (at + name.length > text.length) return false;
  for (let index = 0; index < name.length; index++) {
    if (text.charCodeAt(at + index) !== name.charCodeAt(index)) return false;
  }
  return true;
}
