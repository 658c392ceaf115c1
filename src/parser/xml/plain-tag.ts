import { skipXMLName, startsXMLName } from "../../dtd/xml-characters.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import {
  AMPERSAND,
  DOUBLE_QUOTE,
  EQUALS,
  GREATER_THAN,
  LESS_THAN,
  SINGLE_QUOTE,
  SLASH,
  skipSpace,
} from "../input/characters.js";
import type { Attributes } from "../output/callback.js";
import { NO_ATTRIBUTES } from "../tokenizer/attributes.js";
import { PairedAttributes, valueIn } from "./attributes.js";

const RECENT_SLOTS = 256;
/** With more attributes than this, looking for a repeated name needs a map. */
const MOST_ATTRIBUTES = 16;

/** Reads in one pass the start tags that most XML is made of: well-formed, with values that need no decoding. */
export class PlainTagScanner {
  // The last tag that `scan` accepted.
  attributes: Attributes = NO_ATTRIBUTES;
  selfClosing = false;
  end = 0;
  private readonly recent: (ElementType | null)[] = new Array(RECENT_SLOTS).fill(null);

  constructor(private readonly grammar: Grammar) {}

  /** The type of the name `text[start..end]`. A name seen recently is found without making a string. */
  typeAt(text: string, start: number, end: number): ElementType {
    const length = end - start;
    const hash = length * 31 + text.charCodeAt(start + (length >> 1)) * 7 + text.charCodeAt(end - 1) * 131;
    const slot = (hash + text.charCodeAt(start)) & (RECENT_SLOTS - 1);
    const recent = this.recent[slot];
    if (recent !== null && recent.name.length === length && text.startsWith(recent.name, start))
      return recent;
    const type = this.grammar.typeOf(text.slice(start, end));
    this.recent[slot] = type;
    return type;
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
      const quote = text.charCodeAt(equals + 1);
      if (text.charCodeAt(equals) !== EQUALS || (quote !== DOUBLE_QUOTE && quote !== SINGLE_QUOTE))
        return false;
      let close = equals + 2;
      for (let next = text.charCodeAt(close); next !== quote; next = text.charCodeAt(++close)) {
        // Past the end of the text there is no number, which the first test catches too.
        if (!(next >= 0x20) || next === AMPERSAND || next === LESS_THAN) return false;
      }
      const name = text.slice(at, equals);
      const value = text.slice(equals + 2, close);
      // A tag that declares a namespace is rare, and the sink need not look for one in the others.
      if (name.startsWith("xmlns")) return false;
      if (items === null) items = [name, value];
      else if (items.length < MOST_ATTRIBUTES * 2 && valueIn(items, name) === null) items.push(name, value);
      else return false;
      last = close + 1;
    }
  }
}
