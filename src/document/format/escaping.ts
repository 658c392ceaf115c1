import type { DTD } from "../../dtd/dtd.js";
import { canEncode } from "../../parser/internal.js";

const NAMES: Readonly<Record<string, string>> = {
  "&": "amp",
  "<": "lt",
  ">": "gt",
  '"': "quot",
  "\u00a0": "nbsp",
};

const BEYOND_ASCII = /[^\0-\x7f]/gu;

/** Writes the characters that a syntax would misread, or an encoding lacks, as references. */
export class Escaper {
  private readonly references = new Map<string, string>();

  /** `dtd` says which characters have names; without one they are the five of XML. */
  constructor(
    private readonly inText: RegExp,
    private readonly inAttribute: RegExp,
    private readonly dtd: DTD | null,
    private readonly encoding: string = "utf-8",
  ) {}

  text(text: string): string {
    return this.escape(text, this.inText);
  }

  /** For a value between double quotes. */
  attribute(value: string): string {
    return this.escape(value, this.inAttribute);
  }

  private escape(text: string, special: RegExp): string {
    const escaped = text.replace(special, (character) => this.referenceTo(character));
    if (this.encoding.startsWith("utf-")) return escaped;
    return escaped.replace(BEYOND_ASCII, (character) =>
      canEncode(character, this.encoding) ? character : this.referenceTo(character),
    );
  }

  private referenceTo(character: string): string {
    let reference = this.references.get(character);
    if (reference === undefined) {
      const name: string | undefined = NAMES[character];
      reference = name !== undefined && this.declares(name) ? `&${name};` : `&#${character.codePointAt(0)};`;
      this.references.set(character, reference);
    }
    return reference;
  }

  private declares(name: string): boolean {
    const { dtd } = this;
    if (dtd === null || (dtd.syntax === "xml" && name !== "nbsp")) return true;
    return dtd.getEntity(name) !== undefined;
  }
}

/** SGML and XML read a tab or a line end in an attribute as a space. */
const IN_OTHER_ATTRIBUTE = /[&<>"\t\n\r]/g;

export function escaperForXML(): Escaper {
  return new Escaper(/[&<>\r]/g, IN_OTHER_ATTRIBUTE, null);
}

/** A browser's serializer leaves a carriage return bare, which reads back as a line feed. `faithful` does not. */
export function escaperFor(dtd: DTD, faithful: boolean, encoding?: string): Escaper {
  if (dtd.syntax !== "html") return new Escaper(/[&<>\r\u00a0]/g, IN_OTHER_ATTRIBUTE, dtd, encoding);
  return faithful
    ? new Escaper(/[&<>\r\u00a0]/g, /[&<>"\r\u00a0]/g, dtd, encoding)
    : new Escaper(/[&<>\u00a0]/g, /[&<>"\u00a0]/g, dtd, encoding);
}
