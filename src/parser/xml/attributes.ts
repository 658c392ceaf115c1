import type { Attributes } from "../output/callback.js";
import { INSPECT } from "../tokenizer/attributes.js";

/** A few attributes as one list, each name followed by its value. That is much smaller and quicker than a map. */
export class PairedAttributes implements Attributes {
  readonly #items: readonly string[];

  constructor(items: readonly string[]) {
    this.#items = items;
  }

  get size(): number {
    return this.#items.length / 2;
  }

  get(name: string): string | null {
    return valueIn(this.#items, name);
  }

  has(name: string): boolean {
    return this.get(name) !== null;
  }

  hasValue(name: string): boolean {
    return this.has(name);
  }

  [Symbol.iterator](): Iterator<[string, string]> {
    const items = this.#items;
    const entries: [string, string][] = [];
    for (let at = 0; at < items.length; at += 2) entries.push([items[at], items[at + 1]]);
    return entries.values();
  }

  toJSON(): Record<string, string> {
    return Object.fromEntries(this);
  }

  [INSPECT](): Record<string, string> {
    return this.toJSON();
  }
}

export function valueIn(items: readonly string[], name: string): string | null {
  for (let at = 0; at < items.length; at += 2) if (items[at] === name) return items[at + 1];
  return null;
}
