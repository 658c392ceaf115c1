// The SGML declaration: ISO 8879, 13 and annex K. Its character sets, capacities and quantities are not enforced.
import type { Place } from "../error.js";
import type { FeatureWord } from "../features.js";
import type { Rule } from "../rules.js";
import type { Scanner } from "./scanner.js";

interface SGMLDeclaration {
  /** Undefined if it gives no features, and so changes nothing. */
  readonly rule: Rule | undefined;
  /** Whether it is the one that describes XML. */
  readonly isXML: boolean;
  /** What it asks for in vain, as the rest of a sentence about it. */
  readonly unread: string | undefined;
}

const WORDS = /--.*?--|"[^"]*"|'[^']*'|(?:(?!--)[^\s"'>])+/gs;
/** Delimiters that may be named without effect: those that we know, with the text that they have here. */
const USUAL = /^(?:HCRO &#x|NET \/|NESTC \/|PIC \??>)$/i;

/** The source of the warnings about a document's own declaration. */
export const DOCUMENT_DECLARATION = "SGML declaration";

/**
 * Has a DTD read under an SGML declaration. Unless that `decides`, it was not written for just this DTD, which may be
 * XML's all the same.
 */
export function followDeclaration(
  scanner: Scanner,
  text: string,
  place: () => Place,
  decides: boolean,
): void {
  const { definitions, environment, features } = scanner;
  const { rule, isXML, unread } = readSGMLDeclaration(text);
  const warn = (what: string): void => scanner.warn(`the SGML declaration ${what}`, place);
  if (unread !== undefined) warn(unread);
  // The names of a DTD that is loaded have been folded or not for good.
  const isLoaded = (environment.inherited?.elementNames.length ?? 0) > 0;
  if (decides && !isLoaded) {
    if (isXML) definitions.syntax ??= "xml";
    else definitions.usesSGML = true;
  }
  if (rule === undefined || isXML) return;
  let { subjects } = rule;
  for (const word of isLoaded ? (["case-sensitive", "folds-entities"] as const) : []) {
    if (subjects.includes(word) === features.has(word)) continue;
    warn("cannot change NAMECASE for a DTD that is already loaded; put it in front of that");
    subjects = features.has(word) ? [...subjects, word] : subjects.filter((other) => other !== word);
  }
  definitions.rules.push({ ...rule, subjects });
  scanner.follow({ ...rule, subjects });
}

function readSGMLDeclaration(text: string): SGMLDeclaration {
  const words = (text.match(WORDS) ?? []).flatMap((word) =>
    word.startsWith("--") ? [] : /^["']/.test(word) ? word : word.toUpperCase(),
  );
  /** The words after a keyword, up to the first of `ends`. */
  const section = (keyword: string, ...ends: string[]): string[] => {
    const rest = words.includes(keyword) ? words.slice(words.indexOf(keyword) + 1) : [];
    const end = rest.findIndex((word) => ends.includes(word));
    return end < 0 ? rest : rest.slice(0, end);
  };
  const after = (keyword: string, within = words): string | undefined =>
    within.includes(keyword) ? within[within.indexOf(keyword) + 1] : undefined;
  if (after("OMITTAG") === undefined) {
    return { rule: undefined, isXML: false, unread: "gives no features, so the usual ones apply" };
  }

  const nameCase = section("NAMECASE", "DELIM");
  const general = section("DELIM", "SHORTREF").slice(2);
  const delimiters = general.flatMap((word, at) => (at % 2 ? `${general[at - 1]} ${textOf(word)}` : []));
  const isXML = delimiters.includes("NET >") && after("GENERAL", nameCase) === "NO";
  const changed = isXML ? undefined : delimiters.find((delimiter) => !USUAL.test(delimiter));
  const [set, ...added] = section("SHORTREF", "NAMES");
  const holds: Record<FeatureWord, boolean> = {
    "no-omittag": after("OMITTAG") === "NO",
    "no-shorttag": after("SHORTTAG") === "NO" || after("VALUE", section("ATTRIB")) === "NO",
    "no-net": after("NETENABL") === "NO",
    "no-empty-start": after("EMPTY", section("STARTTAG")) === "NO",
    "case-sensitive": after("GENERAL", nameCase) === "NO",
    "folds-entities": after("ENTITY", nameCase) === "YES",
    "xml-instructions": delimiters.includes("PIC ?>"),
    "no-shortref": set === "NONE",
    "more-shortrefs": added.length > 0,
  };
  // A public syntax names no characters here, and is taken for the reference one.
  const start = charactersIn(section("LCNMSTRT", "LCNMCHAR"));
  const part = words.includes("NAMING") ? charactersIn(section("LCNMCHAR", "NAMECASE")) : "-.";
  const subjects = Object.entries(holds).flatMap(([word, applies]) => (applies ? word : []));
  return {
    rule: { name: "features", subjects, values: [start, part] },
    isXML,
    unread: changed && `changes the delimiter ${changed.split(" ")[0]}, but the usual one applies`,
  };
}

const characterOf = (number: string): string => String.fromCharCode(Math.min(Number(number), 0xffff));

function textOf(literal: string): string {
  return literal.slice(1, -1).replace(/&#(\d+);?/g, (_, number: string) => characterOf(number));
}

/** The characters that literals and numbers name, with one "é" for all that lie beyond ASCII. */
function charactersIn(words: readonly string[]): string {
  const all = words.map((word) =>
    /^["']/.test(word) ? textOf(word) : (word.match(/\d+/g) ?? []).map(characterOf).join(""),
  );
  return [...new Set(all.join("").replace(/[^\0-\x7f]/g, "é"))].join("").replace(/[\0- "<>&A-Za-z]/g, "");
}
