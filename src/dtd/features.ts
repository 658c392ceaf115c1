import type { Syntax } from "./declarations.js";
import type { Rule } from "./rules.js";
import type { SyntaxTraits } from "./syntax.js";

/** The words of the rule `features`, which holds what an SGML declaration changes. */
export const FEATURE_WORDS = [
  "no-omittag",
  "no-shorttag",
  "no-net",
  "no-empty-start",
  "case-sensitive",
  "folds-entities",
  "xml-instructions",
  "no-shortref",
  "more-shortrefs",
] as const;

export type FeatureWord = (typeof FEATURE_WORDS)[number];

/** The characters of names, as an SGML declaration gives them. */
export interface NameRules {
  /** Matches a character that can begin a name. */
  readonly start: RegExp;
  /** Sticky: matches all the name characters from a place on. */
  readonly rest: RegExp;
}

/** How one DTD's documents differ from those of its syntax as a whole. */
export interface Features {
  has(word: FeatureWord): boolean;
  /** Undefined if no declaration gives them. Names then have XML's characters. */
  readonly names: NameRules | undefined;
  /** The rule `records`: documents are aggregates of fields, in SGML's spelling or in XML's. */
  readonly records: boolean;
}

export interface Ruled {
  readonly syntax: Syntax;
  readonly rules?: readonly Rule[] | undefined;
}

const USUAL: Features = { has: () => false, names: undefined, records: false };
const knownFeatures = new WeakMap<readonly Rule[], Features>();
const knownTraits = new WeakMap<Features, SyntaxTraits>();

/** Of several declarations the last counts, and it counts only under SGML. */
export function featureRuleIn(rules: readonly Rule[] | undefined): Rule | undefined {
  return rules?.findLast(({ name }) => name === "features");
}

export function featuresOf({ syntax, rules }: Ruled): Features {
  if (syntax !== "sgml" || rules === undefined) return USUAL;
  let features = knownFeatures.get(rules);
  if (features === undefined) {
    const { subjects = [], values = [] } = featureRuleIn(rules) ?? {};
    const records = rules.some(({ name }) => name === "records");
    features =
      records || subjects.length + values.length > 0
        ? { has: (word) => subjects.includes(word), names: nameRulesOf(values), records }
        : USUAL;
    knownFeatures.set(rules, features);
  }
  return features;
}

/** Characters for use between `[` and `]` in a pattern. Any one beyond ASCII stands for all of those. */
export function characterClass(characters = ""): string {
  return characters.replace(/[^\0-\x7f]+|[\\\]^[-]/g, (found) =>
    found > "\x7f" ? "\\xb7\\xc0-\\uffff" : `\\${found}`,
  );
}

function nameRulesOf([start, part]: readonly string[]): NameRules | undefined {
  if (start === undefined) return undefined;
  const first = `A-Za-z${characterClass(start)}`;
  return { start: new RegExp(`[${first}]`), rest: new RegExp(`[${first}\\d${characterClass(part)}]*`, "y") };
}

/** The traits of a syntax, as the features of one DTD change them. */
export function withFeatures(usual: SyntaxTraits, dtd: Ruled): SyntaxTraits {
  const features = featuresOf(dtd);
  if (features === USUAL) return usual;
  let traits = knownTraits.get(features);
  if (traits === undefined) {
    const { has, names, records } = features;
    const folds = !has("case-sensitive");
    const name = names && new RegExp(`^${names.start.source}${names.rest.source}$`);
    traits = {
      ...usual,
      hasShortTags: !has("no-shorttag"),
      foldsCase: folds,
      foldsIds: folds,
      spellsNamesAsDeclared: folds,
      instructionEnd: has("xml-instructions") ? "?>" : ">",
      requiresSemicolons: records,
      tagName: name ?? usual.tagName,
      attributeName: name ?? usual.attributeName,
    };
    knownTraits.set(features, traits);
  }
  return traits;
}
