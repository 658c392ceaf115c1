import type { ElementType } from "../grammar/element-type.js";
import { actsAsField } from "../inference/repair.js";
import { takes } from "../inference/route.js";
import type { Attributes } from "../output/callback.js";
import type { EndTagSearch, MinimizingSink } from "../sgml/sink.js";
import type { OpenElement, OpenElements } from "../structure/open-elements.js";
import type { DoctypeToken } from "../tokenizer/doctype.js";
import type { CharacterData } from "./character-data.js";
import type { Engine } from "./engine.js";
import { Shorthand } from "./shorthand.js";

/** Hands the SGML tokenizer's tokens to the engine, each after the text that was gathered before it. */
export class SGMLAdapter implements MinimizingSink {
  readonly characters: CharacterData;
  readonly shorthand: Shorthand;
  readonly #stack: OpenElements;
  /** The element of the last start tag, if that is still open. It has no child yet. */
  #latest: OpenElement | null = null;

  constructor(protected readonly engine: Engine) {
    this.characters = engine.characters;
    this.#stack = engine.tree.stack;
    this.shorthand = new Shorthand(engine, engine.around);
  }

  get rawText(): ElementType["rawText"] {
    return this.#stack.top.type.rawText;
  }

  get inElement(): boolean {
    return this.#stack.top.parent !== null;
  }

  /** The element's own end tag does, and so does an ancestor's if its own may be left out. */
  endsRawText(type: ElementType): boolean {
    const stack = this.#stack;
    const target = stack.innermost(type);
    return target === stack.top || (target !== null && stack.top.type.omitEnd);
  }

  startTag(
    type: ElementType,
    attributes: Attributes,
    selfClosing: boolean,
    start: number,
    end: number,
  ): void {
    this.characters.leave();
    this.engine.startTag(type, attributes, selfClosing, start, end);
    this.engine.keepsOpen = false;
    this.#latest = this.#stack.top.type === type ? this.#stack.top : null;
    this.shorthand.noteStart(selfClosing, type);
  }

  endFields(type: ElementType, start: number, isInText: boolean, search: EndTagSearch): boolean {
    const isDeclared = type.declaration !== undefined;
    for (let { top } = this.#stack; top.parent !== null; top = this.#stack.top) {
      // Some writers take an aggregate's name for a field, as in `<CURRENCY>USD`.
      const isField = actsAsField(top) || (top === this.#latest && top.context.spaces === "kept");
      const isAggregate = top.type.declaration !== undefined && !isField;
      if (isAggregate && (!isDeclared || takes(top.context, type.key))) break;
      let stays: boolean | undefined = isField && isInText && !isDeclared;
      // No declared element stands in a declared field, so most tags need no search.
      if (!stays && !(top.type.omitEnd && isField && isDeclared))
        stays = search(top.type.name, top.parent.type.name);
      if (stays === undefined) return false;
      this.engine.keepsOpen = stays;
      if (stays || isAggregate) break;
      this.characters.beforeEndTag(false);
      this.engine.endTag(top.type, start, start);
    }
    return true;
  }

  endTag(type: ElementType | null, start: number, end: number): void {
    const { top } = this.#stack;
    this.characters.beforeEndTag((type ?? top.type) === top.type);
    this.shorthand.noteEnd(type ?? top.type);
    this.engine.endTag(type ?? top.type, start, end);
  }

  comment(text: string, start: number, end: number): void {
    this.characters.beforeAside();
    this.engine.comment(text, start, end);
  }

  instruction(text: string, start: number, end: number): void {
    this.characters.beforeAside();
    this.engine.instruction(text, start, end);
  }

  doctype(token: DoctypeToken, inProlog: boolean, start: number, end: number): void {
    if (!inProlog) this.engine.inProlog = false;
    this.characters.beforeAside();
    this.engine.doctype(token, start, end);
  }
}
