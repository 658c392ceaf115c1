import { lowerAscii } from "../../dtd/naming.js";
import { type Rule, type RuleName, type RuleSets, ruleSetsOf } from "../../dtd/rules.js";
import { UsageError } from "../../errors.js";
import type { Attributes } from "../output/callback.js";

/** Whether a rule applies to a tag: always, never, or depending on its attributes. */
export type Condition = boolean | ((attributes: Attributes) => boolean);

export function holds(condition: Condition, attributes: Attributes): boolean {
  return condition === true || (condition !== false && condition(attributes));
}

/** The condition that words such as `input`, `font[color]` or `input[type=hidden]` set for one element. */
export function conditionFor(words: ReadonlySet<string>, key: string): Condition {
  if (words.has(key)) return true;
  const tests: ((attributes: Attributes) => boolean)[] = [];
  for (const word of words) {
    if (!word.endsWith("]") || !word.startsWith(`${key}[`)) continue;
    const [name, operator, value] = word.slice(key.length + 1, -1).split(/(!?=)/);
    tests.push((attributes) => {
      const actual = attributes.get(name);
      if (operator === undefined) return actual !== null;
      return (actual !== null && lowerAscii(actual) === lowerAscii(value)) === (operator === "=");
    });
  }
  return tests.length > 0 && ((attributes) => tests.some((test) => test(attributes)));
}

/** A rule with `#name`, `-name` and `like` worked out. */
export interface ExpandedRule {
  readonly rule: Rule;
  readonly subjects: ReadonlySet<string>;
  readonly values: ReadonlySet<string>;
}

/** The scope that every element bounds, so that only the innermost open element is in it. */
const CURRENT_SCOPE = 1;
/** The scope that every element but a foreign one bounds. */
export const FOREIGN_SCOPE = 2;
const MOST_SCOPES = 28;
export const EVERY_SCOPE = (4 << MOST_SCOPES) - 1;

/** A DTD's rules, arranged for asking about one element. Scopes are bits, so an element's are one mask. */
export class RuleIndex {
  readonly #sets: RuleSets;
  readonly #expanded = new Map<RuleName, readonly ExpandedRule[]>();
  readonly #scopes = new Map<string, { bit: number; members: ReadonlySet<string> }>();
  #words: ReadonlySet<string> | null = null;

  constructor(readonly rules: readonly Rule[]) {
    this.#sets = ruleSetsOf(rules);
    for (const name of this.#sets.named("scope")) {
      if (this.#scopes.size === MOST_SCOPES) {
        throw new UsageError("too-many-scopes", `a DTD can declare at most ${MOST_SCOPES} scopes`);
      }
      this.#scopes.set(name, { bit: 4 << this.#scopes.size, members: this.#sets.named(name) });
    }
  }

  subjectsOf(name: RuleName): ReadonlySet<string> {
    return this.#sets.named(name);
  }

  /** Whether any rule lists the name, which it may do without the DTD declaring it. */
  mentions(key: string): boolean {
    this.#words ??= new Set(
      this.rules.flatMap(({ subjects, values }) =>
        [...subjects, ...values].map((word) => word.split("[")[0]),
      ),
    );
    return this.#words.has(key);
  }

  has(name: RuleName, key: string): boolean {
    return this.#sets.named(name).has(key);
  }

  /** Every declaration of a rule, in the DTD's order. */
  all(name: RuleName): readonly ExpandedRule[] {
    let found = this.#expanded.get(name);
    if (found === undefined) {
      const sets = this.#sets;
      found = sets
        .declarationsOf(name)
        .map((rule) => ({ rule, subjects: sets.expand(rule.subjects), values: sets.expand(rule.values) }));
      this.#expanded.set(name, found);
    }
    return found;
  }

  /** The values of all the declarations that have `key` as a subject. */
  valuesOf(name: RuleName, key: string): string[] {
    return this.all(name).flatMap(({ subjects, values }) => (subjects.has(key) ? [...values] : []));
  }

  /** The subjects of all the declarations that have `key` as a value. */
  subjectsWith(name: RuleName, key: string): string[] {
    return this.all(name).flatMap(({ subjects, values }) => (values.has(key) ? [...subjects] : []));
  }

  /** A scope that was never declared has no members, and stops no search. */
  scopeBit(name: string): number {
    return name === "current" ? CURRENT_SCOPE : (this.#scopes.get(name)?.bit ?? 0);
  }

  scopesBoundedBy(key: string): number {
    let mask = CURRENT_SCOPE;
    for (const { bit, members } of this.#scopes.values()) if (members.has(key)) mask |= bit;
    return mask;
  }

  /** The scope in which an element's end tag looks for it. */
  endScopeOf(key: string): number {
    return this.scopeBit(this.valuesOf("ends-within", key).at(-1)?.replace("@", "") ?? "special");
  }
}
