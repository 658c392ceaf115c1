import type { EntityDeclaration } from "./declarations.js";

/** ISO 8879's transliteration of the Greek alphabet, in Unicode's order from alpha. `sf` is the final sigma. */
const GREEK_LETTERS = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh".split(" ");
const ALPHA = 0x3b1;

const ACCENTS: Readonly<Record<string, string>> = { "": "", ac: "\u0301", di: "\u0308", dia: "\u0308\u0301" };

/** ISO names that HTML lacks, with the name that it has for the same character. */
const RENAMED = new Map(Object.entries({ thetas: "theta", phis: "straightphi", epsis: "straightepsilon" }));

/** The sets ISOgrk1 and ISOgrk2, which HTML left out: `agr`, `EEgr`, `aacgr`, `idiagr`. */
function greekLetter(name: string): string | undefined {
  const [, letter = "", accent = ""] = /^([a-zA-Z]{1,2}?)(ac|di|dia|)gr$/.exec(name) ?? [];
  const index = GREEK_LETTERS.indexOf(letter.toLowerCase());
  if (index < 0) return undefined;
  const small = String.fromCodePoint(ALPHA + index);
  return ((letter === letter.toLowerCase() ? small : small.toUpperCase()) + ACCENTS[accent]).normalize();
}

/** The characters for a name from the ISO entity sets. HTML took over most of them, under the same names. */
export function isoCharacters(
  name: string,
  html: ReadonlyMap<string, EntityDeclaration>,
): string | undefined {
  // ISOgrk4 is bold Greek, which plain text writes as Greek.
  const plain = name.replace(/^b\./, "");
  return html.get(RENAMED.get(plain) ?? plain)?.text ?? greekLetter(plain);
}
