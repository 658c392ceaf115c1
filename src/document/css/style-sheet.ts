import type { MarkupElement } from "../elements/element.js";
import { checkFunction } from "../model/arguments.js";
import { untilEdited, untilMetadataChanges } from "../model/snapshot.js";
import { findElements } from "../model/traversal.js";
import { checkElement } from "../nodes/targets.js";
import type { HTMLDocument } from "../public/document.js";
import { SelectorIndex } from "./selector-index.js";
import {
  inlineRuleOf,
  type LinkedSheet,
  type StyleDeclaration,
  type StyleRule,
  sheetsOf,
} from "./style-rules.js";

export type { LinkedSheet, StyleDeclaration, StyleRule } from "./style-rules.js";

export interface CascadeOptions {
  /**
   * Says whether a condition such as `"@media print"` holds. By default those hold that any screen meets:
   * `@media all`, `@media screen`, `@media not print`, and `@supports` without `not`.
   */
  readonly holds?: (condition: string) => boolean;
}

interface RankedRule {
  readonly rule: StyleRule;
  readonly layer: number;
  readonly order: number;
}

/** The CSS that a page holds itself. It follows the document's edits. */
export class StyleSheet {
  readonly #document: HTMLDocument;

  /** @internal */
  constructor(document: HTMLDocument) {
    this.#document = document;
  }

  /** The rules of the `style` elements, and then one for each `style` attribute. */
  get rules(): readonly StyleRule[] {
    return allRulesOf(this.#document);
  }

  get links(): readonly LinkedSheet[] {
    return sheetsOf(this.#document).links;
  }

  /** For each property that is set on the element itself, the declaration that wins the cascade. */
  declarationsFor(element: MarkupElement, options: CascadeOptions = {}): Map<string, StyleDeclaration> {
    checkElement(element, this.#document);
    const holds = options?.holds ?? holdsOnScreen;
    checkFunction(holds, "holds");
    const matches = indexOf(this.#document)
      .matching(element)
      .filter(({ value }) => value.rule.conditions.every((condition) => holds(condition)))
      .sort((a, b) => a.specificity - b.specificity || a.value.order - b.value.order);
    const inline = inlineRuleOf(element)?.declarations ?? [];
    const winners = new Map<string, StyleDeclaration>();
    for (const important of [false, true]) {
      // Importance turns the order of the layers round. Sorting keeps the order within each.
      const ranked = matches.toSorted((a, b) => (a.value.layer - b.value.layer) * (important ? -1 : 1));
      for (const declaration of [...ranked.flatMap(({ value }) => value.rule.declarations), ...inline]) {
        if (declaration.important !== important) continue;
        winners.delete(declaration.property);
        winners.set(declaration.property, declaration);
      }
    }
    return winners;
  }
}

export function styleSheetOf(document: HTMLDocument): StyleSheet {
  return new StyleSheet(document);
}

const allRulesOf = untilEdited((document): readonly StyleRule[] => {
  const styled = findElements(document, (element) => element.hasAttribute("style"));
  return [...sheetsOf(document).rules, ...styled.flatMap((element) => inlineRuleOf(element) ?? [])];
});

const indexOf = untilMetadataChanges((document) => {
  const index = new SelectorIndex<RankedRule>(document);
  for (const [layer, rules] of sheetsOf(document).layers.entries()) {
    for (const [order, rule] of rules.entries()) index.add(rule.selector ?? "", { rule, layer, order });
  }
  return index;
});

function holdsOnScreen(condition: string): boolean {
  const [, keyword, query] = /^@(\S+) ?(.*)/s.exec(condition.toLowerCase()) ?? [];
  if (keyword === "supports") return !query.startsWith("not");
  const isScreen = (medium: string): boolean =>
    /^(?:(?:only )?(?:all|screen)|not print|)$/.test(medium.trim());
  return keyword === "media" && query.split(",").some(isScreen);
}
