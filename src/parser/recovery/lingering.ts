// `lingers`: an element, such as the body, that takes whatever content follows its end tag.
// https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-afterbody

import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { OpenElement } from "../structure/open-elements.js";
import { reopenFormatting } from "./reopening.js";

type Remark = "comment" | "instruction";

type Held = { readonly start: number; readonly end: number } & (
  | { readonly kind: "end"; readonly element: OpenElement }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "comment"; readonly type: Remark; readonly text: string; readonly parent: OpenElement }
);

/** Holding more than this would let memory grow with the input, so the end tags are then passed over. */
const MOST_HELD = 1000;

/**
 * Holds such an end tag, and the white space and comments after it, until it is known whether it was the
 * end. If so they are delivered as written; if content follows, the element simply goes on.
 */
export class Lingering {
  active = false;
  /** The parent of the element whose end tag was seen. Comments after that tag go to its end. */
  #outside: OpenElement | null = null;
  #held: Held[] = [];
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** The offset of the first token that is held. */
  get heldFrom(): number {
    return this.#held[0]?.start ?? Number.POSITIVE_INFINITY;
  }

  endTag(type: ElementType): void {
    const { tree } = this.#engine;
    const { stack } = tree;
    const { context } = stack.top;
    // A fragment's context is never open, but its end tag still ends the lingering element inside it.
    const element =
      stack.innermost(type) ??
      (stack.root.type === type && context.owner.type.lingers ? context.owner : null);
    if (
      element === null ||
      element.parent === null ||
      !context.owner.type.lingers ||
      !stack.inScope(context.owner, type.endScope)
    ) {
      this.#engine.ignoreEndTag(element?.parent ? element : null);
      return;
    }
    this.active = true;
    this.#outside = element.parent;
    if (element.type === type) this.#hold({ kind: "end", element, start: tree.start, end: tree.end });
  }

  space(text: string): void {
    const { start, end } = this.#engine.tree;
    this.#hold({ kind: "text", text, start, end });
  }

  remark(type: Remark, text: string): void {
    const { start, end, stack } = this.#engine.tree;
    if (stack.top.type.foreign) {
      this.release();
      this.#engine.tree[type](text, start, end);
    } else this.#hold({ kind: "comment", type, text, parent: this.#outside ?? stack.root, start, end });
  }

  beforeStartTag(type: ElementType): void {
    if (type.key !== this.#engine.grammar.dtd.root) this.resume();
  }

  beforeEndTag(type: ElementType): void {
    if (type !== this.#outside?.type) this.resume();
  }

  /**
   * Content follows the end tag. An element that takes content, as a body does, goes on. After a strict one, such
   * as a frameset, the parser stays in this state.
   */
  resume(): void {
    this.release();
    this.active = this.#engine.tree.stack.top.context.kind === "strict";
  }

  /** Delivers what is held as if the end tags had not been there. */
  release(): void {
    this.#replay((token) => {
      const { tree } = this.#engine;
      if (token.kind === "end")
        tree.fault("content-after-end", "is followed by more content, and is ignored");
      else if (token.kind === "text") {
        if (!tree.stack.top.holdsForeignText) reopenFormatting(tree);
        tree.text(token.text, token.start, token.end);
      } else {
        if (token.parent !== tree.stack.top) tree.moveInto(token.parent);
        tree[token.type](token.text, token.start, token.end);
      }
    });
  }

  /** Nothing followed, so the end tags stand. */
  finish(): void {
    const { tree } = this.#engine;
    if (this.#held[0]?.kind !== "end") {
      this.release();
      return;
    }
    const hasSpace = this.#held.some(({ kind }) => kind === "text");
    let spaceParent: OpenElement | null = null;
    this.#replay((token) => {
      const { top } = tree.stack;
      if (spaceParent === null && hasSpace && !top.holdsForeignText) reopenFormatting(tree);
      spaceParent ??= tree.stack.top;
      if (token.kind === "end") {
        tree.endInside(token.element, false);
        tree.endThrough(token.element, true);
      } else if (token.kind === "comment") tree[token.type](token.text, token.start, token.end);
      else {
        tree.moveInto(spaceParent);
        tree.text(token.text, token.start, token.end);
      }
    });
  }

  #hold(token: Held): void {
    if (this.#held.length === MOST_HELD) this.release();
    this.#held.push(token);
  }

  #replay(deliver: (token: Held) => void): void {
    const { tree } = this.#engine;
    const { kind, tokenType, start, end } = tree;
    const held = this.#held;
    this.#held = [];
    for (const token of held) {
      tree.begin(token.kind, token.kind === "end" ? token.element.type : null, token.start, token.end);
      deliver(token);
    }
    tree.begin(kind, tokenType, start, end);
  }
}
