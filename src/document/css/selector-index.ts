import { UsageError } from "../../errors.js";
import type { MarkupElement } from "../elements/element.js";
import { wordsOf } from "../model/html.js";
import { Memory } from "../model/memory.js";
import { untilEdited } from "../model/snapshot.js";
import type { HTMLDocument } from "../public/document.js";
import { type Branch, compileSelector } from "../query/selector.js";

export interface Match<Value> {
  readonly value: Value;
  readonly specificity: number;
}

/** Finds which of many selectors match an element, testing only those that ask for its id, classes or name. */
export class SelectorIndex<Value> {
  readonly #entries = new Map<string, (Branch & Match<Value>)[]>();
  readonly #memoryOf = untilEdited((document) => new Memory(document));
  readonly #document: HTMLDocument;

  constructor(document: HTMLDocument) {
    this.#document = document;
  }

  /** As in a style sheet, a list with a selector that cannot be read matches nothing. */
  add(selectors: string, value: Value): void {
    for (const branch of branchesOf(selectors, this.#document)) {
      const key = branch.key.toLowerCase();
      const entries = this.#entries.get(key) ?? [];
      entries.push({ ...branch, value });
      this.#entries.set(key, entries);
    }
  }

  /** One match for each selector of a list, in no particular order. */
  matching(element: MarkupElement): Match<Value>[] {
    if (this.#entries.size === 0) return [];
    const classes = wordsOf(element.getAttribute("class")).map((name) => `.${name}`);
    const keys = new Set(["*", element.name, `#${element.getAttribute("id") ?? ""}`, ...classes]);
    const memory = this.#memoryOf(this.#document);
    const matches: Match<Value>[] = [];
    for (const key of keys) {
      for (const entry of this.#entries.get(key.toLowerCase()) ?? []) {
        if (entry.test(element, memory)) matches.push(entry);
      }
    }
    return matches;
  }
}

/** The selectors of a style rule, or none if a browser would drop the rule. */
export function branchesOf(selectors: string, document: HTMLDocument): readonly Branch[] {
  try {
    return compileSelector(selectors, document, "sheet").branches;
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}
