// The rule `follows`: an element with an attribute such as `v-else` must come right after one with `v-if`.

import type { Attributes, Language } from "../parser/internal.js";

/** The attributes of which the element before this one must have one, or null if it depends on none. */
export function neededBefore(attributes: Attributes, { follows }: Language): readonly string[] | null {
  return follows.find(({ subjects }) => subjects.some((name) => attributes.has(name)))?.values ?? null;
}

/** Follows a source and what is made of it, and finds the links that have lost the element before them. */
export class Chain {
  /** Whether the result so far ends in something else than the element that the source has there. */
  #isBroken = false;
  readonly #language: Language;

  constructor(language: Language) {
    this.#language = language;
  }

  /** Why an element with these attributes cannot come next, or null. */
  faultOfNext(attributes: Attributes): string | null {
    const needed = this.#isBroken ? neededBefore(attributes, this.#language) : null;
    return needed && `this element must come right after one with ${needed.join(" or ")}`;
  }

  /** Takes note of new content. Comments and white space may stand in a chain. */
  noteInserted(content: string, isMarkup: boolean): void {
    this.#isBroken ||= (isMarkup ? content.replace(/<!--.*?-->/gs, "") : content).trim() !== "";
  }

  /** Takes note of the end of an element that stays, with its attributes before the edit and after it. */
  noteKept(before: Attributes, after = before): void {
    const leads = (attributes: Attributes): boolean =>
      this.#language.follows.some(({ values }) => values.some((name) => attributes.has(name)));
    this.#isBroken = before !== after && leads(before) && !leads(after);
  }

  /** Takes note of an element that is gone. Only a `v-else-if` that leaves nothing behind can be done without. */
  noteRemoved(attributes: Attributes, leavesNothing: boolean): void {
    this.#isBroken ||= !leavesNothing || neededBefore(attributes, this.#language) === null;
  }
}
