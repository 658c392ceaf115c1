// The DTDs themselves say which files they are for: by their names, their beginnings, or signs in them.
import { DTD, isForHTML } from "../../dtd/dtd.js";
import { anyOf, patternOf } from "../../dtd/patterns.js";
import type { RuleName } from "../../dtd/rules.js";

/** Faint signs count if there is one in this many characters. Plain pages hold a stray one for their scripts. */
const FAINT_SPACING = 20_000;

const XML_DECLARATION = /^<\?xml\s[^>]*>/;
/** What may stand between an XML declaration and the root element. */
const ASIDE = /\s+|<!--.*?-->|<\?[^<]*>|<!(?:DOCTYPE|SGML)[^[>]*(?:\[.*?\]\s*)?>/isy;

/** The DTD that claims the longest ending of this file's name. */
export function claimantOfName(fileName: string): DTD | undefined {
  const name = fileName.toLowerCase();
  return best([...candidates(), DTD.get()], (dtd) =>
    Math.max(0, ...wordsOf(dtd, "file-names").map((ending) => (name.endsWith(ending) ? ending.length : 0))),
  );
}

/** The DTD that claims the longest beginning of this text, as it is or without what stands before its root. */
export function claimantOfBeginning(text: string): DTD | undefined {
  const whole = text.trimStart();
  const [declaration = ""] = XML_DECLARATION.exec(whole) ?? [];
  const heads = [whole, declaration + whole.slice(endOfProlog(whole))];
  const lengthsOf = (word: string): number[] =>
    heads.map((head) => patternOf(word, "y").exec(head)?.[0].length ?? 0);
  return best(candidates(), (dtd) => Math.max(0, ...wordsOf(dtd, "begins").flatMap(lengthsOf)));
}

export function endOfProlog(text: string): number {
  let end = 0;
  for (ASIDE.lastIndex = 0; ASIDE.test(text); ) end = ASIDE.lastIndex;
  return end;
}

/** The DTD whose signs are commonest in the text. */
export function claimantOfSigns(text: string, takesFaint: boolean): DTD | undefined {
  const all = candidates();
  let shown: string | undefined;
  const count = (rule: RuleName, sample: () => string) => (dtd: DTD) =>
    wordsOf(dtd, rule).reduce((sum, word) => sum + (sample().match(patternOf(word, "g"))?.length ?? 0), 0);
  const outsideSamples = (): string => {
    shown ??= withoutSamples(text, wordsOf(DTD.get(), "samples"));
    return shown;
  };
  const anywhere = count("signs-anywhere", () => text);
  // A server's code runs before a component is compiled, so it counts for more. One sign alone may be chance.
  const weighed = (dtd: DTD): number => {
    const found = count("signs", outsideSamples)(dtd);
    return found < 2 || dtd.rules.some(({ name }) => name === "keeps-case") ? found : found * text.length;
  };
  return (
    best(all, anywhere) ??
    best(all, weighed) ??
    best(takesFaint ? all : [], count("faint-signs", outsideSamples), text.length / FAINT_SPACING)
  );
}

/** The DTDs that this piece of markup shows any sign of, the likeliest first. */
export function dtdsSuggestedBy(text: string): DTD[] {
  const all = candidates();
  const rules: RuleName[] = ["signs-anywhere", "signs", "faint-signs"];
  const shows = (rule: RuleName) => (dtd: DTD) => signsOf(dtd, rule).some((pattern) => pattern.test(text));
  return [...new Set(rules.flatMap((rule) => all.filter(shows(rule))))];
}

const signs = new WeakMap<DTD, Partial<Record<RuleName, RegExp[]>>>();

function signsOf(dtd: DTD, rule: RuleName): RegExp[] {
  const known = signs.get(dtd) ?? {};
  signs.set(dtd, known);
  known[rule] ??= wordsOf(dtd, rule).map((word) => patternOf(word, ""));
  return known[rule];
}

/** The endings of the names of pages and templates. */
export function claimedEndings(): string[] {
  const usual = DTD.get();
  return [usual, ...candidates()].flatMap((dtd) =>
    dtd.root === usual.root ? wordsOf(dtd, "file-names") : [],
  );
}

function candidates(): DTD[] {
  return DTD.names().flatMap((name) => (isForHTML(name) ? [] : DTD.get(name)));
}

/** A DTD that extends html5 has its rules too, but does not claim its files. */
function wordsOf(dtd: DTD, name: RuleName): string[] {
  const words = dtd.rules.flatMap((rule) => (rule.name === name ? rule.subjects : []));
  const inherited = name === "file-names" && dtd !== DTD.get() ? wordsOf(DTD.get(), name) : [];
  return inherited.every((word, at) => word === words[at]) ? words.slice(inherited.length) : words;
}

/** The first of those with the highest score, unless that is no more than `floor`. */
function best(dtds: readonly DTD[], scoreOf: (dtd: DTD) => number, floor = 0): DTD | undefined {
  const scores = dtds.map(scoreOf);
  const highest = Math.max(...scores);
  return highest > floor ? dtds[scores.indexOf(highest)] : undefined;
}

/** The text without its comments, and without the content of the elements that show code and don't run it. */
function withoutSamples(text: string, names: readonly string[]): string {
  const sample = `<!--.*?(?:-->|$)|(<(${anyOf(names)})(?:\\s[^<>]*)?>).*?(?:</\\2|$)`;
  return text.replace(new RegExp(sample, "gis"), "$1");
}
