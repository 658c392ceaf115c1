import type { Syntax } from "../dtd/declarations.js";

/** What writing markup needs to know of a DTD as a whole. */
export interface Dialect {
  readonly syntax: Syntax;
  /** Whether its documents can run scripts, so that attributes such as `onclick` are code. */
  readonly scripted: boolean;
  /** Whether `&amp;`, `&lt;` and `&gt;` are known. If not, numeric references take their place. */
  readonly namedReferences: boolean;
}

export const HTML: Dialect = { syntax: "html", scripted: true, namedReferences: true };
