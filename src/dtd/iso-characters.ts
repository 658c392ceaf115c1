import type { EntityDeclaration } from "./declarations.js";

/** ISO 8879's transliteration of the Greek alphabet, in Unicode's order from alpha. `sf` is the final sigma. */
const GREEK_LETTERS = "a b g d e z ee th i k l m n x o p r sf s t u ph kh ps oh".split(" ");
const ALPHA = 0x3b1;

const ACCENTS: Readonly<Record<string, string>> = { "": "", ac: "\u0301", di: "\u0308", dia: "\u0308\u0301" };

/** The other ISO names that HTML lacks, and the few texts in the sets that are not their entity's name. */
const CODE_POINTS = new Map(
  Object.entries({
    ang90: 0x221f,
    ballot: 0x2717,
    cupre: 0x227c,
    darr2: 0x21ca,
    dlarr: 0x2199,
    drarr: 0x2198,
    emsp3: 0x2004,
    emsp4: 0x2005,
    epsis: 0x3f5,
    gsdot: 0x22d7,
    jnodot: 0x237,
    larr2: 0x21c7,
    ldot: 0x22d6,
    lpargt: 0x29a0,
    lrarr2: 0x21c6,
    lrhar2: 0x21cb,
    phis: 0x3d5,
    rarr2: 0x21c9,
    rlarr2: 0x21c4,
    rlhar2: 0x21cc,
    samalg: 0x2210,
    sbsol: 0xfe68,
    thetas: 0x3b8,
    uarr2: 0x21c8,
    vprime: 0x2032,
  }),
);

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
  const code = CODE_POINTS.get(plain);
  return code === undefined ? (html.get(plain)?.text ?? greekLetter(plain)) : String.fromCodePoint(code);
}
