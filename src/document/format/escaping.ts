import type { DTD } from "../../dtd/dtd.js";
import { traitsOf } from "../../dtd/syntax.js";
import { Escaper, type EscaperOptions } from "../../markup/escaping.js";
import { canEncode } from "../../parser/internal.js";

const BEYOND_ASCII = /[^\0-\x7f]/gu;

/** Also writes the characters that an encoding lacks as references. */
class EncodingEscaper extends Escaper {
  readonly #encoding: string;

  constructor(options: EscaperOptions, encoding: string) {
    super(options);
    this.#encoding = encoding;
  }

  protected override escape(text: string, special: RegExp): string {
    const escaped = super.escape(text, special);
    if (this.#encoding.startsWith("utf-")) return escaped;
    return escaped.replace(BEYOND_ASCII, (character) =>
      canEncode(character, this.#encoding) ? character : this.referenceTo(character),
    );
  }
}

export function escaperForXML(): Escaper {
  return new Escaper({ syntax: traitsOf({ syntax: "xml" }), hasName: () => true });
}

/** A browser's serializer leaves a carriage return bare, which reads back as a line feed. `faithful` does not. */
export function escaperFor(dtd: DTD, faithful: boolean, encoding = "utf-8"): Escaper {
  const syntax = traitsOf(dtd);
  const hasName = (name: string): boolean =>
    syntax.predefinesEntities ? name !== "nbsp" : dtd.getEntity(name) !== undefined;
  const leavesReturns = syntax.recoversLikeBrowser && !faithful;
  return new EncodingEscaper({ syntax, hasName, alsoEscapes: "\u00a0", leavesReturns }, encoding);
}
