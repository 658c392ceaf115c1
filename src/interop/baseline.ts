import type { Tree } from "../document/internal.js";
import type { Dialect } from "./dialect.js";
import { type Original, Wanted } from "./shapes.js";

/** What a foreign tree is compared with: the document's nodes, and the foreign node that stands for each. */
export class Baseline {
  private byNode: Map<object | null, Original> | null = null;
  private byRange: Map<string, Original> | null = null;

  constructor(
    readonly tree: Tree,
    readonly dialect: Dialect,
    readonly originals: readonly Original[],
    /** The white space from after `</body>` with which a foreign text ends. It stays where it is written. */
    readonly trailing: Map<object, string>,
  ) {}

  originalOf(foreign: object): Original | undefined {
    if (this.byNode === null) {
      this.byNode = new Map();
      for (const original of this.originals) this.byNode.set(original.foreign, original);
    }
    return this.byNode.get(foreign);
  }

  /** The original that a foreign node is a copy of, going by its position. */
  modelOf(foreign: object): Original | undefined {
    const range = this.dialect.rangeOf(foreign);
    if (range === null) return undefined;
    if (this.byRange === null) {
      this.byRange = new Map();
      for (const original of this.originals.slice(1).reverse()) {
        const own = original.foreign && this.dialect.rangeOf(original.foreign);
        if (own) this.byRange.set(own.join(), original);
      }
    }
    return this.byRange.get(range.join());
  }

  /** Whether a foreign node is one of those handed out, or has the position of one. */
  knows(foreign: object): boolean {
    return (this.originalOf(foreign) ?? this.modelOf(foreign)) !== undefined;
  }

  /** The node for a subtree that stays as it is, with the originals as its descendants. Null if a part of it is taken. */
  keepWhole(origin: Original, parent: Wanted): Wanted | null {
    const { originals } = this;
    const { index, end } = origin;
    for (let at = index; at < end; at++) if (originals[at].keeper !== null) return null;
    for (let at = index + 1; at < end; at++) originals[at].keeper = originals[at];
    const wanted = new Wanted(origin.type, origin.foreign, parent);
    wanted.name = origin.name;
    wanted.attributes = origin.attributes;
    wanted.text = origin.text;
    wanted.children = origin.children;
    wanted.origin = origin;
    wanted.pristine = true;
    origin.keeper = wanted;
    return wanted;
  }

  /** Gives a node its origin. If it `claims` one that nothing else has, it goes on being that node. */
  link(wanted: Wanted, origin: Original, claims: boolean): void {
    wanted.origin = origin;
    if (claims) origin.keeper ??= wanted;
    const { type, foreign } = wanted;
    if (foreign === null) return;
    if (type === "element" && wanted.parent !== null)
      wanted.attributes = this.dialect.attributesOf(foreign, wanted);
    const trailing = type === "text" && origin.foreign !== null && this.trailing.get(origin.foreign);
    if (trailing && !this.trailing.has(foreign) && this.trim(wanted, trailing))
      this.trailing.set(foreign, trailing);
  }

  /** Takes white space from after `</body>` off the end of a text. False if it does not end so. */
  trim(wanted: Wanted, trailing: string | undefined): boolean {
    if (trailing === undefined || !wanted.text.endsWith(trailing)) return false;
    wanted.text = wanted.text.slice(0, -trailing.length);
    return true;
  }
}
