import { UsageError } from "../errors.js";
import { piecesOf, type Source } from "./source.js";

/** How the document, and other copies of this package, recognize markup without importing it. */
const MARKUP = Symbol.for("tagwright.markup");

/** Markup that is ready to be written. It is immutable, and `String(markup)` renders it. */
export class Markup {
  /** Keeps other objects with a `toString` from passing for markup in the type system. */
  declare protected readonly isMarkup: true;
  /** @internal */
  readonly source: Source;

  /** @internal */
  constructor(source: Source) {
    this.source = source;
  }

  /** @internal */
  get [MARKUP](): true {
    return true;
  }

  get [Symbol.toStringTag](): "Markup" {
    return "Markup";
  }

  toString(): string {
    if (typeof this.source === "string") return this.source;
    let text = "";
    for (const piece of piecesOf(this.source)) text += piece;
    return text;
  }
}

/** What `raw()` returns: source that its author vouches for. */
export class Raw extends Markup {
  declare protected readonly isRaw: true;
}

/** Trusts `source` as it stands: it is not escaped, and may go where a plain string is refused. */
export function raw(source: string): Raw {
  if (typeof source !== "string") {
    throw new UsageError("invalid-value", `raw() takes a string, not ${describe(source)}`);
  }
  return new Raw(source);
}

export function isMarkup(value: unknown): value is Markup {
  return typeof value === "object" && value !== null && MARKUP in value && value[MARKUP] === true;
}

/** A primitive as text, or `null` for anything else. */
export function plainText(value: unknown): string | null {
  if (typeof value === "string") return value;
  const printable = typeof value === "number" || typeof value === "bigint" || typeof value === "boolean";
  return printable ? String(value) : null;
}

export function needsRaw(place: string): UsageError {
  const message = `escaping cannot make a value safe in ${place}; wrap it in raw() if you trust it`;
  return new UsageError("unsafe-place", message);
}

/** Names the kind of a value for an error message, without quoting what may be private data. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (isMarkup(value)) return "markup";
  if (value instanceof Promise) return "a promise";
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}
