import type { DTD } from "../../dtd/dtd.js";
import { lowerAscii } from "../../dtd/naming.js";

/** A namespace whose elements the DTD declares under a prefix, and whose names keep their declared case. */
export class ForeignSpace {
  #attributeNames: Map<string, string> | null = null;
  readonly #dtd: DTD;

  constructor(
    dtd: DTD,
    readonly prefix: string,
    readonly uri: string,
  ) {
    this.#dtd = dtd;
  }

  /** The declared spelling of a lower-case attribute name, on whichever element it stands. */
  attributeName(name: string): string {
    this.#attributeNames ??= this.#collectAttributeNames();
    return this.#attributeNames.get(name) ?? name;
  }

  #collectAttributeNames(): Map<string, string> {
    const names = new Map<string, string>();
    for (const key of this.#dtd.elementNames) {
      if (!key.startsWith(`${this.prefix}:`)) continue;
      for (const { name } of this.#dtd.getElement(key)?.attributes.values() ?? []) {
        if (/[A-Z]/.test(name)) names.set(lowerAscii(name), name);
      }
    }
    return names;
  }
}
