// `dtd: "auto"`: the DTDs themselves say which files they are for.

import { DTD, isForHTML } from "../../dtd/dtd.js";
import { anyOf, patternOf } from "../../dtd/patterns.js";
import type { RuleName } from "../../dtd/rules.js";
import type { ParserOptions } from "../input/options.js";
import type { Tokenizer } from "../tokenizer/tokens.js";

/** The choice goes by this many characters at most. */
const SAMPLE_SIZE = 1_000_000;

/** Faint signs count if there is one in this many characters. Plain pages hold a stray one for their scripts. */
const FAINT_SPACING = 20_000;

/** Whether the DTD is to be chosen from the input. A user's own DTD of that name comes first. */
export function isAuto({ dtd }: ParserOptions): boolean {
  return dtd === "auto" && !DTD.names().includes(dtd);
}

/** The DTD that the options name, or the default while the input is still to choose one. */
export function givenDTD(options: ParserOptions): DTD {
  const { dtd } = options;
  return dtd instanceof DTD ? dtd : DTD.get(isAuto(options) ? undefined : dtd);
}

/** The DTD for a file: one that claims its name, or else the one whose signs are commonest in it. */
export function detectDTD(text: string, fileName = ""): DTD {
  const all = candidates();
  const name = fileName.toLowerCase();
  const named = best(all, (dtd) =>
    Math.max(0, ...wordsOf(dtd, "file-names").map((ending) => (name.endsWith(ending) ? ending.length : 0))),
  );
  if (named !== undefined) return named;
  const whole = text.slice(0, SAMPLE_SIZE);
  let shown: string | undefined;
  const count = (rule: RuleName, sample: () => string) => (dtd: DTD) =>
    wordsOf(dtd, rule).reduce((sum, word) => sum + (sample().match(patternOf(word, "g"))?.length ?? 0), 0);
  const outsideSamples = (): string => {
    shown ??= withoutSamples(whole, wordsOf(DTD.get(), "samples"));
    return shown;
  };
  return (
    best(
      all,
      count("signs-anywhere", () => whole),
    ) ??
    best(all, count("signs", outsideSamples)) ??
    best(all, count("faint-signs", outsideSamples), whole.length / FAINT_SPACING) ??
    DTD.get()
  );
}

/** The DTDs that this piece of markup shows any sign of, the likeliest first. */
export function dtdsSuggestedBy(text: string): DTD[] {
  const all = candidates();
  const rules: RuleName[] = ["signs-anywhere", "signs", "faint-signs"];
  const shows = (rule: RuleName) => (dtd: DTD) =>
    wordsOf(dtd, rule).some((word) => patternOf(word, "").test(text));
  return [...new Set(rules.flatMap((rule) => all.filter(shows(rule))))];
}

/** The endings of the file names that some DTD is for. */
export function claimedEndings(): string[] {
  return candidates().flatMap((dtd) => wordsOf(dtd, "file-names"));
}

function candidates(): DTD[] {
  return DTD.names().flatMap((name) => (isForHTML(name) ? [] : DTD.get(name)));
}

function wordsOf({ rules }: DTD, name: RuleName): string[] {
  return rules.flatMap((rule) => (rule.name === name ? rule.subjects : []));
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

/** Holds the input until enough of it has come to choose a DTD, and then hands it to the tokenizer for that. */
export class Detector implements Tokenizer {
  readonly consumed = 0;
  private held = "";

  constructor(private readonly begin: (sample: string) => Tokenizer) {}

  write(text: string): void {
    this.held += text;
    if (this.held.length >= SAMPLE_SIZE) this.begin(this.held).write(this.held);
  }

  end(): void {
    const tokenizer = this.begin(this.held);
    tokenizer.write(this.held);
    tokenizer.end();
  }

  stop(): void {
    this.held = "";
  }
}
