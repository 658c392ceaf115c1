import { UsageError } from "../errors.js";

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
  return {
    name: name as RuleName,
    subjects: colon < 0 ? plain : plain.slice(0, colon),
    values: colon < 0 ? [] : plain.slice(colon + 1),
  };
}

/** The declaration that `parseRule` reads back as `rule`. */
export function ruleToString(rule: Rule): string {
  const quote = (word: string): string => (/^$|[\s|,()%/]/.test(word) ? `"${word}"` : word);
  const words = [rule.name, ...rule.subjects.map(quote)];
  if (rule.values.length > 0) words.push(":", ...rule.values.map(quote));
  return `<?tagwright ${words.join(" ")}>`;
}

/**
 * The names that a list of words stands for: `#rule` is the subjects of that rule, `#name` the values of
 * `scope name`, and `-word` takes away what the words before it gave.
 */
export function expandWords(
  rules: readonly Rule[],
  words: readonly string[],
  seen: string[] = [],
): Set<string> {
  const names = new Set<string>();
  for (const word of words) {
    if (word.startsWith("-")) {
      for (const name of expandWords(rules, [word.slice(1)], seen)) names.delete(name);
    } else if (!word.startsWith("#")) names.add(word);
    else if (!seen.includes(word)) {
      const key = word.slice(1);
      const listed = rules.flatMap((rule) => {
        if (rule.name === "scope" && rule.subjects.includes(key)) return rule.values;
        return rule.name === key ? rule.subjects : [];
      });
      for (const name of expandWords(rules, listed, [...seen, word])) names.add(name);
    }
  }
  for (const rule of rules) {
    if (rule.name !== "like" || !rule.values.some((model) => names.has(model))) continue;
    for (const name of rule.subjects) if (!words.includes(`-${name}`)) names.add(name);
  }
  return names;
}

/** The elements (or other words) that all declarations of one rule name, taken together. */
export function subjectsOf(rules: readonly Rule[], name: RuleName): Set<string> {
  return expandWords(rules, [`#${name}`]);
}
