import type { RuleName } from "../../dtd/rules.js";
import type { ElementType } from "./element-type.js";
import type { Grammar } from "./grammar.js";
import { type Condition, conditionFor } from "./rule-index.js";

/** Open elements that a start tag ends: the innermost of `targets`, if it is in `scope`. */
export interface Ending {
  readonly targets: readonly ElementType[];
  readonly scope: number;
  readonly inQuirksMode: boolean;
}

/**
 * An integration point: a foreign element, such as SVG's `foreignObject`, whose children are read as the DTD's own
 * elements. With `all` that holds for text and every name but `names`; without it, only for `names`.
 */
export interface Integration {
  readonly when: Condition;
  readonly all: boolean;
  readonly names: ReadonlySet<string>;
}

/** The rules that tie one element to others. `docs/recovery.md` explains each. */
export interface Relations {
  /** The element that its start tag stands for: its `alias`, or the foreign root of that name. */
  readonly becomes: ElementType | null;
  /** Whether `endings` or `endsOptionalIn` has any entries. For most elements neither does. */
  readonly ends: boolean;
  readonly endings: readonly Ending[];
  readonly endsOptionalIn: readonly ElementType[];
  /** The elements that its end tag can end. */
  readonly endsAnyOf: readonly ElementType[] | null;
  readonly tolerates: ReadonlySet<string>;
  readonly ignores: ReadonlySet<string>;
  readonly returnsTo: ElementType | null;
  readonly replaces: ElementType | null;
  readonly adaptsTo: readonly ElementType[];
  readonly integrations: readonly Integration[];
  /** No rule covers its omissible tags or those of its children, so its content model alone decides. */
  readonly inferred: boolean;
}

/** Shared by the names that the DTD does not know, of which a page can have any number. */
const NO_RELATIONS: Relations = {
  becomes: null,
  ends: false,
  endings: [],
  endsOptionalIn: [],
  endsAnyOf: null,
  tolerates: new Set(),
  ignores: new Set(),
  returnsTo: null,
  replaces: null,
  adaptsTo: [],
  integrations: [],
  inferred: false,
};

export function relationsOf(type: ElementType, grammar: Grammar): Relations {
  const { rules } = grammar;
  const { key } = type;
  const types = (keys: Iterable<string>): ElementType[] => [...keys].map((name) => grammar.typeOfKey(name));
  const foreignRoot = type.foreign
    ? []
    : types(rules.subjectsOf("foreign-root")).filter((root) => root.name === type.name);
  if (type.id < 0 && foreignRoot.length === 0) return NO_RELATIONS;
  const group = rules.all("interchangeable").find(({ subjects }) => subjects.has(key));
  const endings = endingsBy(type, grammar);
  const endsOptionalIn = types(rules.subjectsWith("ends-optional", key));
  return {
    becomes: types(rules.valuesOf("alias", key))[0] ?? foreignRoot[0] ?? null,
    ends: endings.length + endsOptionalIn.length > 0,
    endings,
    endsOptionalIn,
    endsAnyOf: group === undefined ? null : types(group.subjects),
    tolerates: new Set(rules.valuesOf("tolerates", key)),
    ignores: new Set(rules.valuesOf("ignores", key)),
    returnsTo: types(rules.subjectsWith("returns", key))[0] ?? null,
    replaces: types(rules.valuesOf("replaces", key))[0] ?? null,
    adaptsTo: types(rules.valuesOf("adapts", key)),
    integrations: type.foreign ? integrationsOf(type, grammar) : [],
    inferred:
      grammar.syntax.recoversLikeBrowser && !type.confined && !type.strict && isLeftToModel(type, grammar),
  };
}

const ENDING_RULES: readonly RuleName[] = ["ended-by", "ended-by-unless-quirks", "cut-by"];

/**
 * The open elements that a start tag of this type ends. Except under `cut-by`, a rule applies to an element only
 * if its end tag is optional and its model does not name this type.
 */
function endingsBy(type: ElementType, grammar: Grammar): Ending[] {
  const { rules } = grammar;
  return ENDING_RULES.flatMap((name) => rules.all(name))
    .filter(({ values }) => values.has(type.key))
    .map(({ rule, subjects }) => {
      const targets = [...subjects]
        .map((key) => grammar.typeOfKey(key))
        .filter((target) => rule.name === "cut-by" || (target.omitEnd && !target.children.has(type.key)));
      const scope = rule.values.find((word) => word.startsWith("@"));
      return {
        targets,
        scope: scope === undefined ? (targets[0]?.endScope ?? 0) : rules.scopeBit(scope.slice(1)),
        inQuirksMode: rule.name !== "ended-by-unless-quirks",
      };
    })
    .filter(({ targets }) => targets.length > 0);
}

function integrationsOf(type: ElementType, grammar: Grammar): Integration[] {
  return grammar.rules
    .all("integrates")
    .map(({ rule, subjects }) => ({
      when: conditionFor(subjects, type.key),
      all: rule.values.every((word) => word.startsWith("-")),
      names: new Set(rule.values.map((word) => grammar.typeOfKey(word.replace(/^-/, "")).name)),
    }))
    .filter(({ when }) => when !== false);
}

function isLeftToModel(type: ElementType, { rules, dtd }: Grammar): boolean {
  const content = type.declaration?.content;
  if (content === undefined || type.empty || type.rawText !== null) return false;
  if (type.omitEnd) {
    return !rules.has("ended-by", type.key) && rules.subjectsWith("ends-optional", type.key).length === 0;
  }
  // Only a required child's start tag is ever implied, and the usual `(a|b|c)*` requires none.
  if (typeof content === "string" || content.type === "text" || content.occurrence === "*") return false;
  return [...type.children].some((name) => dtd.getElement(name)?.omitStart && !rules.has("strict", name));
}
