import { Delimiters, USUAL_DELIMITERS } from "../dtd/short-references.js";
import { traitsOf } from "../dtd/syntax.js";
import { OUTSIDE_XML } from "../dtd/xml-characters.js";
import { UsageError } from "../errors.js";
import { Escaper } from "../markup/escaping.js";
import { type Reserved, withoutShorthand } from "../markup/shorthand.js";
import type { Dialect } from "./dialect.js";

/** Also refuses the characters that the syntax has no way to write. */
class StrictEscaper extends Escaper {
  private readonly restricted: boolean;
  private readonly reserved: Reserved | undefined;

  constructor(readonly dialect: Dialect) {
    const syntax = traitsOf(dialect);
    const knowsQuote = syntax.predefinesEntities || syntax.targetsBrowsers;
    super({
      syntax,
      hasName: (name) => (name === "quot" ? knowsQuote : dialect.namedReferences),
      alsoEscapes: "\0",
    });
    this.restricted = syntax.restrictsCharacters;
    const { shortReferences: changing } = dialect;
    this.reserved = changing && {
      delimiters: new Delimiters([...changing, ...USUAL_DELIMITERS]),
      changes: (delimiter) => changing.includes(delimiter),
    };
  }

  override text(text: string): string {
    return this.reserved ? withoutShorthand(super.text(text), this.reserved, true) : super.text(text);
  }

  override referenceTo(character: string): string {
    if (character === "\0") throw unwritable(character, this.dialect.syntax);
    return super.referenceTo(character);
  }

  protected override escape(text: string, special: RegExp): string {
    const found = this.restricted ? text.match(OUTSIDE_XML) : null;
    if (found !== null) throw unwritable(found[0], this.dialect.syntax);
    return super.escape(text, special);
  }
}

const escapers = new WeakMap<Dialect, StrictEscaper>();
/** A page is built in one dialect, so this spares a look-up for each text. */
let latest: StrictEscaper | undefined;

function escaperFor(dialect: Dialect): Escaper {
  if (latest?.dialect === dialect) return latest;
  latest = escapers.get(dialect) ?? new StrictEscaper(dialect);
  escapers.set(dialect, latest);
  return latest;
}

export function escapeText(text: string, dialect: Dialect): string {
  return escaperFor(dialect).text(text);
}

/** Escapes a value that will stand between double quotes. */
export function escapeAttribute(text: string, dialect: Dialect): string {
  return escaperFor(dialect).value(text);
}

/** Makes source fit between double quotes without changing what it means. */
export function escapeQuotes(source: string, dialect: Dialect): string {
  return source.replaceAll('"', escaperFor(dialect).referenceTo('"'));
}

function unwritable(character: string, syntax: string): UsageError {
  const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return new UsageError(
    "unwritable-text",
    `${syntax.toUpperCase()} has no way to write U+${code}; remove it first`,
  );
}
