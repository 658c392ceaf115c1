// Attributes by which an engine decides on an element's content. Unwrapping `<div v-if="isAdmin">` shows that to all.

import { anyOf } from "../dtd/patterns.js";
import { ruleSetsOf } from "../dtd/rules.js";
import type { Attributes, Grammar } from "../parser/internal.js";

type DirectiveRule = "governs" | "shields" | "fills";

const patterns = new WeakMap<Grammar, Partial<Record<DirectiveRule, RegExp>>>();

/** The name of the first attribute that the rule lists, or null. */
export function directiveIn(attributes: Attributes, rule: DirectiveRule, grammar: Grammar): string | null {
  const known = patterns.get(grammar) ?? {};
  patterns.set(grammar, known);
  known[rule] ??= new RegExp(
    `^(?:${anyOf(
      ruleSetsOf(grammar.dtd.rules)
        .declarationsOf(rule)
        .flatMap(({ subjects }) => subjects),
    )})$`,
    "i",
  );
  for (const [name] of attributes) if (known[rule].test(name)) return name;
  return null;
}

export function leavesDirective(name: string): string {
  return `content would leave the ${name} that decides how it is shown; if that is meant, remove the attribute first`;
}

export function filledByDirective(name: string): string {
  return `${name} replaces the content of this element when the page runs; change or remove that attribute`;
}
