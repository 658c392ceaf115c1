import type { Syntax } from "../dtd/declarations.js";

/** What writing markup needs to know of a DTD as a whole. */
export interface Dialect {
  readonly syntax: Syntax;
  /** Whether its documents can run scripts, so that attributes such as `onclick` are code. */
  readonly scripted: boolean;
  /** Whether `&amp;`, `&lt;` and `&gt;` are known. If not, numeric references take their place. */
  readonly namedReferences: boolean;
  /** The short references that stand for something else in some element, so that text must not hold them. */
  readonly shortReferences?: readonly string[];
}

export const HTML: Dialect = { syntax: "html", scripted: true, namedReferences: true };
