import type { DTD } from "../../dtd/dtd.js";
import type { ForeignSpace } from "../grammar/foreign-space.js";
import { lowerCode, normalizeCharacters, normalizeName } from "../input/characters.js";
import type { Attributes } from "../output/callback.js";
import { replaceReferences } from "./references.js";

export const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** Attributes whose names and values are already strings. A value of `null` is a bare attribute. */
export class ListedAttributes implements Attributes {
  readonly #values: ReadonlyMap<string, string | null>;

  constructor(values: ReadonlyMap<string, string | null>) {
    this.#values = values;
  }

  /** A copy that keeps no parser's buffers alive. Of two attributes with one name, the first counts. */
  static merge(lists: readonly Attributes[]): Attributes {
    if (lists.length === 1 && lists[0] instanceof ListedAttributes) return lists[0];
    const values = new Map<string, string | null>();
    for (const list of lists) {
      for (const [name, value] of list)
        if (!values.has(name)) values.set(name, list.hasValue(name) ? value : null);
    }
    return values.size === 0 ? NO_ATTRIBUTES : new ListedAttributes(values);
  }

  get size(): number {
    return this.#values.size;
  }

  get(name: string): string | null {
    const value = this.#values.get(name);
    return value === undefined ? null : (value ?? "");
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  hasValue(name: string): boolean {
    return typeof this.#values.get(name) === "string";
  }

  [Symbol.iterator](): Iterator<[string, string]> {
    // A generator would be several times slower.
    const entries: [string, string][] = [];
    for (const [name, value] of this.#values) entries.push([name, value ?? ""]);
    return entries.values();
  }

  toJSON(): Record<string, string> {
    return Object.fromEntries(this);
  }

  [INSPECT](): Record<string, string> {
    return this.toJSON();
  }
}

export const NO_ATTRIBUTES: Attributes = new ListedAttributes(new Map());

export function sameAttributes(a: Attributes, b: Attributes): boolean {
  return a === b || (a.size === b.size && [...a].every(([name, value]) => b.get(name) === value));
}

/** Past this many attributes, a look-up goes through a map, so that asking for each stays linear. */
const SCAN_LIMIT = 24;

/** The attributes of an HTML tag as offsets into its source: no string is made until one is asked for. */
export class SourceAttributes implements Attributes {
  readonly #source: string;
  readonly #slab: Int32Array;
  readonly #first: number;
  readonly #last: number;
  readonly #dtd: DTD;
  #space: ForeignSpace | null = null;
  #indexes: Map<string, number> | null = null;

  constructor(source: string, slab: Int32Array, first: number, last: number, dtd: DTD) {
    this.#source = source;
    this.#slab = slab;
    this.#first = first;
    this.#last = last;
    this.#dtd = dtd;
  }

  /** Gives the names the letter case that a foreign namespace declares. */
  spellAs(space: ForeignSpace): void {
    this.#space = space;
  }

  get size(): number {
    return this.#byName().size;
  }

  get(name: string): string | null {
    const index = this.#find(name);
    return index < 0 ? null : this.#valueAt(index);
  }

  has(name: string): boolean {
    return this.#find(name) >= 0;
  }

  hasValue(name: string): boolean {
    const index = this.#find(name);
    return index >= 0 && this.#slab[index + 2] >= 0;
  }

  [Symbol.iterator](): Iterator<[string, string]> {
    const entries: [string, string][] = [];
    if (this.#space !== null || this.#last - this.#first > SCAN_LIMIT * 4) {
      for (const [name, index] of this.#byName()) {
        entries.push([this.#space?.attributeName(name) ?? name, this.#valueAt(index)]);
      }
      return entries.values();
    }
    // Among a few attributes, looking for a repeated name is much quicker than making a map.
    for (let index = this.#first; index < this.#last; index += 4) {
      const name = normalizeName(this.#source.slice(this.#slab[index], this.#slab[index + 1]));
      let earlier = 0;
      while (earlier < entries.length && entries[earlier][0] !== name) earlier++;
      if (earlier === entries.length) entries.push([name, this.#valueAt(index)]);
    }
    return entries.values();
  }

  toJSON(): Record<string, string> {
    return Object.fromEntries(this);
  }

  [INSPECT](): Record<string, string> {
    return this.toJSON();
  }

  #find(name: string): number {
    const slab = this.#slab;
    const source = this.#source;
    const last = this.#last;
    if (last - this.#first > SCAN_LIMIT * 4) return this.#byName().get(normalizeName(name)) ?? -1;
    const length = name.length;
    for (let index = this.#first; index < last; index += 4) {
      const start = slab[index];
      if (slab[index + 1] - start !== length) continue;
      let at = 0;
      while (
        at < length &&
        (lowerCode(source.charCodeAt(start + at)) || 0xfffd) === lowerCode(name.charCodeAt(at))
      )
        at++;
      if (at === length) return index;
    }
    return -1;
  }

  #valueAt(index: number): string {
    const start = this.#slab[index + 2];
    if (start < 0) return "";
    const value = this.#source.slice(start, this.#slab[index + 3]);
    return /[&\r\0]/.test(value) ? replaceReferences(normalizeCharacters(value), this.#dtd, true) : value;
  }

  #byName(): Map<string, number> {
    if (this.#indexes !== null) return this.#indexes;
    const indexes = new Map<string, number>();
    for (let index = this.#first; index < this.#last; index += 4) {
      const name = normalizeName(this.#source.slice(this.#slab[index], this.#slab[index + 1]));
      if (!indexes.has(name)) indexes.set(name, index);
    }
    this.#indexes = indexes;
    return indexes;
  }
}
