// https://html.spec.whatwg.org/multipage/parsing.html#tag-name-state

import type { DTD } from "../../dtd/dtd.js";
import type { ElementType } from "../grammar/element-type.js";
import {
  addToNameHash,
  DOUBLE_QUOTE,
  EQUALS,
  GREATER_THAN,
  isSpace,
  normalizeName,
  SINGLE_QUOTE,
  SLASH,
} from "../input/characters.js";
import type { Attributes } from "../output/callback.js";
import { NO_ATTRIBUTES, SourceAttributes } from "./attributes.js";

const SLAB_SIZE = 8192;

/**
 * Cuts out a tag without making a string. Each attribute is four offsets (name start and end, value start
 * and end, or -1 twice) appended to a slab that tags share and that is never overwritten.
 */
class TagScanner {
  slab = new Int32Array(SLAB_SIZE);
  /** The last tag's attributes are `slab[first..last]`. */
  first = 0;
  last = 0;
  nameEnd = 0;
  /** A hash of the name that ignores letter case. */
  nameHash = 0;
  selfClosing = false;

  /** Scans from a tag's name, and gives the offset past its `>`, or -1 if `source` ends first. */
  scan(source: string, nameStart: number): number {
    const length = source.length;
    let at = nameStart;
    let code = 0;
    let hash = 0;
    for (; ; at++) {
      if (at === length) return -1;
      code = source.charCodeAt(at);
      if (code <= GREATER_THAN && (code === GREATER_THAN || code === SLASH || isSpace(code))) break;
      hash = addToNameHash(hash, code);
    }
    this.nameEnd = at;
    this.nameHash = hash;
    this.first = this.last;
    this.selfClosing = false;
    return code === GREATER_THAN ? at + 1 : this.#scanAttributes(source, at);
  }

  #scanAttributes(source: string, from: number): number {
    const length = source.length;
    let at = from;
    while (at < length) {
      let code = source.charCodeAt(at++);
      if (code === GREATER_THAN) return at;
      if (isSpace(code)) continue;
      if (code === SLASH) {
        this.selfClosing = at < length && source.charCodeAt(at) === GREATER_THAN;
        continue;
      }
      const nameStart = at - 1;
      for (; ; at++) {
        if (at === length) return -1;
        code = source.charCodeAt(at);
        if (code <= GREATER_THAN && (code >= EQUALS || code === SLASH || isSpace(code))) break;
      }
      const nameEnd = at;
      while (isSpace(code)) {
        if (++at === length) return -1;
        code = source.charCodeAt(at);
      }
      if (code !== EQUALS) {
        this.#add(nameStart, nameEnd, -1, -1);
        continue;
      }
      do {
        if (++at === length) return -1;
        code = source.charCodeAt(at);
      } while (isSpace(code));
      if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) {
        const close = source.indexOf(code === DOUBLE_QUOTE ? '"' : "'", at + 1);
        if (close < 0) return -1;
        this.#add(nameStart, nameEnd, at + 1, close);
        at = close + 1;
        continue;
      }
      const valueStart = at;
      while (code !== GREATER_THAN && !isSpace(code)) {
        if (++at === length) return -1;
        code = source.charCodeAt(at);
      }
      this.#add(nameStart, nameEnd, valueStart, at);
    }
    return -1;
  }

  #add(nameStart: number, nameEnd: number, valueStart: number, valueEnd: number): void {
    if (this.last === this.slab.length) this.#renew();
    const { slab, last } = this;
    slab[last] = nameStart;
    slab[last + 1] = nameEnd;
    slab[last + 2] = valueStart;
    slab[last + 3] = valueEnd;
    this.last = last + 4;
  }

  #renew(): void {
    const current = this.slab.subarray(this.first, this.last);
    this.slab = new Int32Array(Math.max(SLAB_SIZE, current.length * 2));
    this.slab.set(current);
    this.first = 0;
    this.last = current.length;
  }

  /** The attributes of the tag just scanned. */
  attributes(source: string, dtd: DTD): Attributes {
    return this.first === this.last
      ? NO_ATTRIBUTES
      : new SourceAttributes(source, this.slab, this.first, this.last, dtd);
  }

  /** Where each attribute of the tag just scanned stands, duplicates included. */
  spans(source: string): AttributeSpan[] {
    const spans: AttributeSpan[] = [];
    const { slab } = this;
    for (let index = this.first; index < this.last; index += 4) {
      const start = slab[index];
      const nameEnd = slab[index + 1];
      const valueStart = slab[index + 2];
      const valueEnd = slab[index + 3];
      const before = valueStart < 0 ? "" : source[valueStart - 1];
      const quote = before === '"' || before === "'" ? before : "";
      const end = valueStart < 0 ? nameEnd : valueEnd + quote.length;
      spans.push({
        name: normalizeName(source.slice(start, nameEnd)),
        start,
        nameEnd,
        valueStart,
        valueEnd,
        end,
        quote,
      });
    }
    return spans;
  }
}

/** One scanner serves every parser: its results are taken before any callback can run. */
export const tagScanner = new TagScanner();

/** An attribute in the source. `valueStart` and `valueEnd` exclude the quotes, and are -1 without a value. */
export interface AttributeSpan {
  readonly name: string;
  readonly start: number;
  readonly nameEnd: number;
  readonly valueStart: number;
  readonly valueEnd: number;
  readonly end: number;
  readonly quote: '"' | "'" | "";
}

export interface SourceTag {
  readonly attributes: Attributes;
  readonly spans: readonly AttributeSpan[];
  readonly nameEnd: number;
  readonly end: number;
  readonly selfClosing: boolean;
}

/** Reads again the whole tag at `start`, which a parse found to be an element of `type`. */
export function readTagAt(source: string, start: number, type: ElementType): SourceTag {
  const end = tagScanner.scan(source, start + (source.charCodeAt(start + 1) === SLASH ? 2 : 1));
  const attributes = tagScanner.attributes(source, type.dtd);
  let spans = tagScanner.spans(source);
  if (type.space !== null && attributes instanceof SourceAttributes) {
    const { space } = type;
    attributes.spellAs(space);
    spans = spans.map((span) => ({ ...span, name: space.attributeName(span.name) }));
  }
  return { attributes, spans, nameEnd: tagScanner.nameEnd, end, selfClosing: tagScanner.selfClosing };
}
