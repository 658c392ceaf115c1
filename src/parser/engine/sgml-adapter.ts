import type { ElementType } from "../grammar/element-type.js";
import type { Attributes } from "../output/callback.js";
import type { SGMLSink } from "../sgml/sink.js";
import type { OpenElements } from "../structure/open-elements.js";
import type { DoctypeToken } from "../tokenizer/doctype.js";
import type { CharacterData } from "./character-data.js";
import type { Engine } from "./engine.js";

/** Hands the SGML tokenizer's tokens to the engine, each after the text that was gathered before it. */
export class SGMLAdapter implements SGMLSink {
  readonly characters: CharacterData;
  private readonly stack: OpenElements;

  constructor(protected readonly engine: Engine) {
    this.characters = engine.characters;
    this.stack = engine.tree.stack;
  }

  get rawText(): ElementType["rawText"] {
    return this.stack.top.type.rawText;
  }

  get inElement(): boolean {
    return this.stack.top.parent !== null;
  }

  /** The element's own end tag does, and so does an ancestor's if its own may be left out. */
  endsRawText(type: ElementType): boolean {
    const { stack } = this;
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
  }

  endTag(type: ElementType | null, start: number, end: number): void {
    this.characters.flush();
    this.characters.leave();
    this.engine.endTag(type ?? this.stack.top.type, start, end);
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
