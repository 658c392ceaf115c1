// `unnested`: an element, such as a form, of which one is in force at a time, even after something ended it.
// https://html.spec.whatwg.org/multipage/parsing.html#form-element-pointer

import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Attributes } from "../output/callback.js";
import type { OpenElement } from "../structure/open-elements.js";
import { insideAdapting } from "./adapting.js";
import { endOptional } from "./endings.js";

export class Unnested {
  /**
   * Whether such an element awaits its end tag, which bars another. It is `current`, or an ancestor of the
   * fragment.
   */
  #taken = false;
  #takenOutside = false;
  #current: OpenElement | null = null;
  #lastType: ElementType | null = null;
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Whether `current` can be told from the open elements alone. See `Engine.settled`. */
  get settled(): boolean {
    const current = this.#current;
    const engine = this.#engine;
    if (current !== null) return current.status === "open" && current.outerNamesake === null;
    if (this.#taken !== this.#takenOutside) return false;
    return this.#lastType === null || engine.tree.stack.innermost(this.#lastType) === null;
  }

  /** One stands around the fragment that is to be parsed. */
  takeOutside(): void {
    this.#taken = this.#takenOutside = true;
  }

  /** The depth of the one in force, if it is open. See `Leftovers`. */
  save(): number | "ended" | null {
    if (!this.#taken) return null;
    return this.#current?.status === "open" ? this.#current.depth : "ended";
  }

  restore(inForce: OpenElement | "ended" | null): void {
    this.#taken = inForce !== null;
    this.#current = inForce === "ended" ? null : inForce;
  }

  /** Whether the start tag at hand must be ignored. */
  refuses(): boolean {
    if (!this.#taken || insideAdapting(this.#engine)) return false;
    const { tree } = this.#engine;
    const first = this.#current === null ? "the one around the fragment" : tree.describe(this.#current);
    tree.fault("misplaced-tag", `comes before the end tag of ${first}, and is ignored`);
    return true;
  }

  opened(element: OpenElement): void {
    if (insideAdapting(this.#engine)) return;
    this.#taken = true;
    this.#current = element;
    this.#lastType = element.type;
  }

  /** Inserts it without content, as a form directly in a table. It still bars another until its end tag. */
  insertEmpty(type: ElementType, attributes: Attributes): void {
    const { tree } = this.#engine;
    if (!this.refuses()) {
      tree.fault(
        "misplaced-tag",
        `is not allowed in ${tree.describe(tree.stack.top.context.owner)}, and is left empty`,
      );
      this.opened(tree.open(type, attributes));
      tree.pop(false);
    }
  }

  endTag(): void {
    const current = this.#current;
    const engine = this.#engine;
    const { tree } = engine;
    this.#taken = false;
    this.#current = null;
    if (current?.status !== "open") engine.ignoreEndTag();
    else if (!tree.stack.inScope(current, current.type.endScope)) engine.ignoreEndTag(current);
    else {
      endOptional(tree);
      const { top } = tree.stack;
      if (top !== current)
        tree.fault("misnested-end-tag", `comes inside ${tree.describe(top)}, which stays open`);
      tree.remove(current);
    }
  }
}
