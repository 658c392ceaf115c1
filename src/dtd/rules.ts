import { UsageError } from "../errors.js";
import { patternOf } from "./patterns.js";

/** The rules whose words are patterns, and keep their letter case. */
const TEMPLATE_RULES = {
  delimiters: true,
  "code-in": true,
  "code-quotes": true,
  "code-skips": true,
  "code-nests": true,
  "code-ends-anywhere": false,
  "code-unclosed": false,
  "code-verbatim": false,
  "code-opens": true,
  "code-continues": true,
  "code-closes": true,
  "code-pairs": true,
  "code-overrides": false,
  "code-reserved": true,
  "code-unescapable": false,
  components: false,
  "self-closing": false,
  "keeps-case": false,
  binding: true,
  follows: true,
  governs: false,
  shields: false,
  fills: false,
  "file-names": false,
  begins: false,
  "signs-anywhere": false,
  signs: false,
  "faint-signs": false,
} as const;

export function takesPatterns(name: string): boolean {
  return Object.hasOwn(TEMPLATE_RULES, name);
}

/**
 * What a DTD can say beyond SGML, as `<?tagwright RULE subjects : values>`, and whether each rule takes
 * values. `docs/recovery.md` explains them. No rule is named like an HTML, SVG or MathML element, so that
 * renaming elements in a DTD's text cannot damage one.
 */
const TAKES_VALUES = {
  // The whole DTD
  syntax: false,
  root: false,
  namespace: true,
  unterminated: false,
  "any-element": false,
  features: true,
  records: false,
  // What an element is to a reader, an editor or a validator
  block: false,
  hidden: false,
  preformatted: false,
  "breaks-line": false,
  titles: false,
  transparent: false,
  custom: false,
  "attribute-prefix": false,
  "any-attribute": false,
  requires: true,
  groups: true,
  obsolete: false,
  "obsolete-attributes": true,
  like: true,
  // Tokenizing
  "drops-newline": false,
  "comment-escapes": false,
  endless: false,
  "raw-when-scripting": false,
  alias: true,
  // Where content models are enforced
  strict: false,
  shelters: false,
  fosters: false,
  discards: false,
  fragile: false,
  confined: false,
  parts: true,
  tolerates: true,
  ignores: true,
  supplied: false,
  adapts: true,
  anywhere: false,
  // Ending elements
  scope: true,
  "ends-within": true,
  "ended-by": true,
  "ended-by-unless-quirks": true,
  "ends-optional": true,
  interchangeable: false,
  "cut-by": true,
  toggles: false,
  "end-as-start": false,
  "end-supplies-start": false,
  lingers: false,
  unnested: false,
  // The outer structure
  merges: false,
  returns: true,
  replaces: true,
  commits: false,
  // Formatting elements
  reopens: false,
  "reopens-once": false,
  "reopens-apart": false,
  "no-reopening": false,
  "reopening-boundary": false,
  // Foreign content
  "foreign-root": false,
  integrates: true,
  "breaks-out": false,
  // Templates, which `docs/templates.md` explains
  samples: false,
  ...TEMPLATE_RULES,
} as const;

export type RuleName = keyof typeof TAKES_VALUES;

/** One `<?tagwright ...>` declaration. Words are as written, with parameter entities expanded. */
export interface Rule {
  readonly name: RuleName;
  readonly subjects: readonly string[];
  readonly values: readonly string[];
}

/** Reads what follows `<?tagwright`. Words are split as in a name group; quotes keep a word whole. */
export function parseRule(text: string): Rule {
  const [name = "", ...words] = text.match(/"[^"]*"|[^\s|,()]+/g) ?? [];
  if (!Object.hasOwn(TAKES_VALUES, name)) {
    throw new UsageError("unknown-rule", `"${name}" is not a Tagwright rule`);
  }
  const colon = words.indexOf(":");
  if (colon >= 0 && !TAKES_VALUES[name as RuleName]) {
    throw new UsageError("malformed-rule", `the rule "${name}" takes no values after ":"`);
  }
  const plain = words.map((word) => (word.startsWith('"') ? word.slice(1, -1) : word));
  const rule = {
    name: name as RuleName,
    subjects: colon < 0 ? plain : plain.slice(0, colon),
    values: colon < 0 ? [] : plain.slice(colon + 1),
  };
  if (takesPatterns(name)) checkTemplateRule(rule);
  return rule;
}

function checkTemplateRule({ name, subjects, values }: Rule): void {
  for (const word of [...subjects, ...values]) patternOf(word, "");
  const count = values.length;
  const places = ["text", "tags", "scripts", "comments"];
  let usage: string | null = null;
  if (name === "delimiters" && (subjects.length !== 1 || count > 2)) usage = "KIND : OPEN CLOSE";
  else if (name === "code-skips" && (count < 1 || count > 2)) usage = "KINDS : OPEN CLOSE";
  else if ((name === "code-nests" || name === "code-pairs") && count !== 2) usage = "KINDS : OPEN CLOSE";
  else if (name === "code-in" && !values.every((word) => places.includes(word))) {
    usage = `KINDS : ${places.join("|")}`;
  }
  if (usage !== null)
    throw new UsageError("malformed-rule", `this rule is written <?tagwright ${name} ${usage}>`);
}

/** The declaration that `parseRule` reads back as `rule`. */
export function ruleToString(rule: Rule): string {
  const quote = (word: string): string => (/^:?$|[\s|,()%/]|\?$/.test(word) ? `"${word}"` : word);
  const words = [rule.name, ...rule.subjects.map(quote)];
  if (rule.values.length > 0) words.push(":", ...rule.values.map(quote));
  return `<?tagwright ${words.join(" ")}>`;
}

/** A DTD's rules by name, and the sets of names that their words stand for, each worked out once. */
export class RuleSets {
  readonly #byName = new Map<string, Rule[]>();
  readonly #sets = new Map<string, ReadonlySet<string>>();

  constructor(rules: readonly Rule[]) {
    for (const rule of rules) {
      const named = this.#byName.get(rule.name);
      if (named === undefined) this.#byName.set(rule.name, [rule]);
      else named.push(rule);
    }
  }

  declarationsOf(name: string): readonly Rule[] {
    return this.#byName.get(name) ?? [];
  }

  /** What `#name` stands for: the subjects of that rule, or the values of `scope name`. */
  named(name: string): ReadonlySet<string> {
    let names = this.#sets.get(name);
    if (names === undefined) {
      // A set that names itself gains nothing by it.
      this.#sets.set(name, new Set());
      let words: string[] = [];
      for (const { subjects } of this.declarationsOf(name)) words = words.concat(subjects);
      for (const { subjects, values } of this.declarationsOf("scope")) {
        if (subjects.includes(name)) words = words.concat(values);
      }
      names = this.expand(words);
      this.#sets.set(name, names);
    }
    return names;
  }

  /** The names that a list of words stands for, where `-word` takes away what the words before it gave. */
  expand(words: readonly string[]): Set<string> {
    const names = new Set<string>();
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      if (word.length === 1) names.add(word);
      else if (word[0] === "-") for (const name of this.expand([word.slice(1)])) names.delete(name);
      else if (word[0] === "#") this.named(word.slice(1)).forEach(names.add, names);
      else names.add(word);
    }
    for (const { subjects, values } of this.declarationsOf("like")) {
      if (!values.some((model) => names.has(model))) continue;
      for (const name of subjects) if (!words.includes(`-${name}`)) names.add(name);
    }
    return names;
  }
}

const setsByRules = new WeakMap<readonly Rule[], RuleSets>();

export function ruleSetsOf(rules: readonly Rule[]): RuleSets {
  let sets = setsByRules.get(rules);
  if (sets === undefined) {
    sets = new RuleSets(rules);
    setsByRules.set(rules, sets);
  }
  return sets;
}

/** The elements (or other words) that all declarations of one rule name, taken together. */
export function subjectsOf(rules: readonly Rule[], name: RuleName): ReadonlySet<string> {
  return ruleSetsOf(rules).named(name);
}
