import type { DTD } from "../../dtd/dtd.js";
import { characterClass, featuresOf } from "../../dtd/features.js";
import {
  Delimiters,
  EMPTY_MAP,
  MOST_BLANKS,
  type ShortReferenceMap,
  type ShortReferenceTables,
  USUAL_DELIMITERS,
} from "../../dtd/short-references.js";
import type { ElementType } from "../grammar/element-type.js";

export const NO_MAP: ShortReferenceMap = new Map();

const BLANKS = new RegExp(`[ \\t]{0,${MOST_BLANKS}}`, "y");
/** So much is seen of any text, that a fault in it has the same range however the input is cut. */
const LEAST_LOOKAHEAD = 20;
const known = new WeakMap<DTD, ShortReferences>();

/** The short references of one DTD, arranged for reading its documents. */
export class ShortReferences {
  readonly delimiters: Delimiters;
  /** Global: finds where plain text ends, because markup or a delimiter may begin. */
  readonly stops: RegExp;
  readonly #longest: number;
  readonly #dtd: DTD;
  readonly #tables: ShortReferenceTables;

  private constructor(dtd: DTD, tables: ShortReferenceTables) {
    this.#dtd = dtd;
    this.#tables = tables;
    const used = [...tables.maps.values()].flatMap((map) => [...map.keys()]);
    this.delimiters = new Delimiters([
      ...used,
      ...(featuresOf(dtd).has("no-shortref") ? [] : USUAL_DELIMITERS),
    ]);
    this.#longest = used.reduce((most, { length }) => Math.max(most, length), LEAST_LOOKAHEAD);
    const firsts = used.map((delimiter) =>
      /^B[^B\n]|^B$/.test(delimiter) ? " " : delimiter[0].replace("B", ""),
    );
    this.stops = new RegExp(
      `[<&/\\]\\0-\\x1f${characterClass(firsts.join(""))}\\x80-\\xbf]| (?![^\\0- ])`,
      "g",
    );
  }

  /** Null if the DTD declares none. */
  static of(dtd: DTD): ShortReferences | null {
    const tables = dtd.tables.shortReferences;
    if (tables === undefined) return null;
    const made = known.get(dtd) ?? new ShortReferences(dtd, tables);
    known.set(dtd, made);
    return made;
  }

  named(name: string): ShortReferenceMap | undefined {
    return name === EMPTY_MAP ? NO_MAP : this.#tables.maps.get(this.#dtd.normalizeName(name));
  }

  /** Undefined if the element goes on with the map of its parent. */
  ownMapOf({ key }: ElementType): ShortReferenceMap | undefined {
    const name = this.#tables.uses.get(key);
    return name === undefined ? undefined : this.named(name);
  }

  /** Whether more text could make a longer delimiter at this place. */
  mayGrow(text: string, at: number): boolean {
    BLANKS.lastIndex = Math.min(at + 2 * this.#longest, text.length);
    BLANKS.test(text);
    return BLANKS.lastIndex + 2 * this.#longest >= text.length;
  }
}
