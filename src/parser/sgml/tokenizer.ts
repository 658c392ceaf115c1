import type { SyntaxTraits } from "../../dtd/syntax.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import {
  AMPERSAND,
  addToNameHash,
  BANG,
  GREATER_THAN,
  LESS_THAN,
  QUESTION_MARK,
  SLASH,
  skipSpace,
} from "../input/characters.js";
import type { Limits } from "../input/limits.js";
import type { ParserOptions } from "../input/options.js";
import type { Reporter } from "../output/diagnostics.js";
import { Backlog } from "../tokenizer/backlog.js";
import { PIECE_SIZE } from "../tokenizer/text-cut.js";
import type { Tokenizer } from "../tokenizer/tokens.js";
import { AttributeReader, replacesContent } from "./attributes.js";
import { DeclarationReader, INCOMPLETE } from "./declaration-reader.js";
import { type Fault, reportFault } from "./faults.js";
import { InputFrame } from "./input-frame.js";
import { isNameStart, skipName } from "./names.js";
import type { Prolog } from "./prolog.js";
import { holdsMarkup, lineEndLength, References } from "./references.js";
import type { CharacterSink, SGMLSink } from "./sink.js";
import { scanTag } from "./tag.js";

const CLOSING_BRACKET = 0x5d;
const CONCURRENT_TAG = /<\/?\([\w.|,-]{1,40}\)[A-Za-z]/y;
/** How many characters must have arrived to tell what a `<` begins. `CONCURRENT_TAG` needs the most. */
const LOOKAHEAD = 48;

/**
 * Cuts an SGML or XML document into tokens, and reads the entities that it refers to in their places. It knows
 * nothing of nesting: the sink says when text is raw.
 */
export class SGMLTokenizer implements Tokenizer {
  consumed = 0;
  private frame = InputFrame.ofInput("", 0, false);
  private stopped = false;
  private readonly syntax: SyntaxTraits;
  private readonly backlog: Backlog;
  private readonly characters: CharacterSink;
  private readonly references: References;
  private readonly attributes: AttributeReader;
  private readonly declarations: DeclarationReader;

  constructor(
    private readonly sink: SGMLSink,
    private readonly grammar: Grammar,
    private readonly reporter: Reporter | null,
    limits: Limits,
    options: ParserOptions,
    private readonly prolog: Prolog,
  ) {
    const { dtd } = grammar;
    this.syntax = grammar.syntax;
    this.backlog = new Backlog(limits.tokenSize);
    this.characters = sink.characters;
    this.references = new References(dtd, options.resolve, limits.entityExpansion);
    this.attributes = new AttributeReader(this.references, this.fault);
    this.declarations = new DeclarationReader(
      sink,
      grammar,
      reporter,
      this.fault,
      prolog.doctype?.start ?? -1,
    );
  }

  get settled(): boolean {
    return this.frame.outer === null && !this.declarations.inSection && !this.attributes.remembers;
  }

  write(text: string): void {
    if (this.backlog.add(text)) this.run(false);
  }

  end(): void {
    this.run(true);
    this.characters.flush();
    this.declarations.finish(this.consumed);
  }

  stop(): void {
    this.stopped = true;
  }

  private readonly fault = (fault: Fault, from: number, to: number): void => {
    const { reporter } = this;
    if (reporter !== null) reportFault(reporter, fault, this.frame, from, to);
  };

  private run(whole: boolean): void {
    const input = InputFrame.ofInput(this.backlog.take(), this.consumed, whole);
    input.at = Math.max(0, this.prolog.headerEnd - this.consumed);
    this.frame = input;
    while (!this.stopped) {
      const { frame } = this;
      if (frame.at < frame.text.length) {
        const next = this.readNext(frame, frame.at);
        if (next === INCOMPLETE) break;
        frame.at = next;
      } else if (frame.outer === null) break;
      else this.leaveEntity(frame, frame.outer);
    }
    this.consumed += input.at;
    if (!this.stopped) this.backlog.keep(input.text.slice(input.at));
  }

  private readNext(frame: InputFrame, at: number): number {
    const code = frame.text.charCodeAt(at);
    if (!isDelimiter(code)) return this.readText(frame, at);
    const section = this.declarations.rawSection;
    const raw = section ?? this.sink.rawText;
    if (code === LESS_THAN && section === null) {
      const end = raw === null ? this.readMarkup(frame, at) : this.readRawEnd(frame, at);
      if (end > at) this.backlog.checkSize(end - at);
      if (end !== at) return end;
    } else if (code === AMPERSAND && raw !== "cdata") return this.readReference(frame, at);
    else if (code === CLOSING_BRACKET && raw === section) {
      if (!frame.whole && at + 3 > frame.text.length) return INCOMPLETE;
      if (frame.text.startsWith("]]>", at)) {
        if (this.declarations.endSection()) return at + 3;
        this.fault("unescaped", at, at + 3);
      }
    } else if (code < 0x20) {
      this.fault("control", at, at + 1);
      if (code === 0) {
        this.characters.data("\uFFFD", frame.startOf(at), frame.endOf(at + 1));
        return at + 1;
      }
    }
    this.characters.literal(frame, at, at + 1);
    return at + 1;
  }

  private readText(frame: InputFrame, start: number): number {
    const { text } = frame;
    let end = start + 1;
    while (end < text.length && !isDelimiter(text.charCodeAt(end))) end++;
    if (end === text.length && !frame.whole) {
      if (end - start < PIECE_SIZE) return INCOMPLETE;
      if (/[\r\ud800-\udbff]/.test(text[end - 1])) end--;
    }
    this.characters.literal(frame, start, end);
    return end;
  }

  /** Gives `start` if the `<` there is only text. */
  private readMarkup(frame: InputFrame, start: number): number {
    const { text, whole } = frame;
    if (!whole && start + 3 > text.length) return INCOMPLETE;
    const code = text.charCodeAt(start + 1);
    if (code === SLASH) {
      const third = text.charCodeAt(start + 2);
      if (third === GREATER_THAN || isNameStart(third)) return this.readEndTag(frame, start);
    } else if (isNameStart(code)) return this.readStartTag(frame, start);
    else if (code === QUESTION_MARK) return this.declarations.readInstruction(frame, start);
    else if (code === BANG) {
      const end = this.declarations.read(frame, start);
      if (end !== start) return end;
    }
    if (!whole && start + LOOKAHEAD > text.length) return INCOMPLETE;
    CONCURRENT_TAG.lastIndex = start;
    if (this.syntax.requiresEscaping) this.fault("unescaped", start, start + 1);
    else if (code === GREATER_THAN) this.fault("emptyStartTag", start, start + 2);
    else if (CONCURRENT_TAG.test(text)) this.fault("concurrentTag", start, CONCURRENT_TAG.lastIndex - 1);
    return start;
  }

  private readStartTag(frame: InputFrame, start: number): number {
    const { text } = frame;
    const nameEnd = skipName(text, start + 1);
    const tag = scanTag(text, nameEnd);
    if (tag === null) return this.readCutTag(frame, start);
    const { close, end } = tag;
    const type = this.typeAt(text, start + 1, nameEnd);
    let selfClosing = close === "/>";
    const { closesEmptyTags, hasShortTags } = this.syntax;
    if (closesEmptyTags && type.empty && !selfClosing) {
      if (!frame.whole && end + type.name.length + 3 > text.length) return INCOMPLETE;
      selfClosing = !text.startsWith(`</${type.name}`, end);
      if (selfClosing) this.fault("unclosedEmpty", start, end);
    } else if (selfClosing && !closesEmptyTags) this.fault("selfClosing", start, end);
    if (close === "/" && hasShortTags) this.fault("nullEndTag", start, end);
    else if (close.at(-1) !== ">" && !hasShortTags) this.fault("unclosedTag", start, end);
    if (tag.stray >= 0) this.fault("strayInTag", tag.stray, tag.stray + 1);
    const attributes = this.attributes.read(text, tag.spans, type);
    if (tag.spans.length > 0) selfClosing ||= replacesContent(type, attributes);
    this.sink.startTag(type, attributes, selfClosing, frame.startOf(start), frame.endOf(end));
    return end;
  }

  private readEndTag(frame: InputFrame, start: number): number {
    const { text } = frame;
    const nameEnd = skipName(text, start + 2);
    const tag = scanTag(text, nameEnd);
    if (tag === null) return this.readCutTag(frame, start);
    const { close, end } = tag;
    const named = nameEnd > start + 2;
    if (tag.spans.length > 0 || tag.stray >= 0 || close[0] === "/") this.fault("endTagContent", start, end);
    else if (!this.syntax.hasShortTags && close === "<") this.fault("unclosedTag", start, end);
    else if (!this.syntax.hasShortTags && !named) this.fault("emptyEndTag", start, end);
    const type = named ? this.typeAt(text, start + 2, nameEnd) : null;
    this.sink.endTag(type, frame.startOf(start), frame.endOf(end));
    return end;
  }

  private readCutTag(frame: InputFrame, start: number): number {
    if (!frame.whole) return INCOMPLETE;
    const end = frame.text.length;
    this.fault("cutTag", start, end);
    this.characters.literal(frame, start, end);
    return end;
  }

  /**
   * In CDATA and RCDATA content, SGML takes any `</name` for an end tag. Scripts are full of those, so here it
   * must be one that may end the element.
   */
  private readRawEnd(frame: InputFrame, start: number): number {
    const { text, whole } = frame;
    if (!whole && start + 3 > text.length) return INCOMPLETE;
    if (text.charCodeAt(start + 1) !== SLASH || !this.sink.inElement) return start;
    if (text.charCodeAt(start + 2) === GREATER_THAN) return this.readEndTag(frame, start);
    if (!isNameStart(text.charCodeAt(start + 2))) return start;
    const nameEnd = skipName(text, start + 2);
    const next = skipSpace(text, nameEnd);
    if (!whole && next === text.length) return INCOMPLETE;
    if (this.sink.endsRawText(this.typeAt(text, start + 2, nameEnd))) return this.readEndTag(frame, start);
    this.fault("endTagInRawText", start, text[next] === ">" ? next + 1 : nameEnd);
    return start;
  }

  private typeAt(text: string, start: number, end: number): ElementType {
    const { grammar } = this;
    if (!this.syntax.foldsCase) return grammar.typeOf(text.slice(start, end));
    let hash = 0;
    for (let at = start; at < end; at++) hash = addToNameHash(hash, text.charCodeAt(at));
    return grammar.typeAt(text, start, end, hash);
  }

  private readReference(frame: InputFrame, start: number): number {
    const { text } = frame;
    const { characters, references } = this;
    // What closes a reference may be two characters long.
    if (!frame.whole && skipName(text, start + 2) + 2 > text.length) return INCOMPLETE;
    const reference = references.read(text, start, false);
    if (reference === null) {
      if (this.syntax.requiresEscaping) this.fault("unescaped", start, start + 1);
      characters.literal(frame, start, start + 1);
      return start + 1;
    }
    const { type, name, end, fault } = reference;
    if (fault !== null) this.fault(fault, start, end);
    references.charge(reference, start);
    if (type === "data") characters.data(reference.text, frame.startOf(start), frame.endOf(end));
    else if (type === "instruction") this.declarations.deliverInstruction(reference.text, frame, start, end);
    else {
      if (holdsMarkup(reference.text)) characters.flush();
      references.enter(name);
      this.frame = frame.enter(name, reference.text, start, end);
      return end;
    }
    if (lineEndLength(text, end - 1) > 0) characters.newLine();
    return end;
  }

  private leaveEntity({ entity, text }: InputFrame, outer: InputFrame): void {
    if (holdsMarkup(text)) this.characters.flush();
    this.references.leave(entity ?? "");
    this.frame = outer;
    if (lineEndLength(outer.text, outer.at - 1) > 0) this.characters.newLine();
  }
}

/** Whether text stops at this character: a delimiter may begin there, or it is a control character. */
function isDelimiter(code: number): boolean {
  if (code >= 0x20) return code === LESS_THAN || code === AMPERSAND || code === CLOSING_BRACKET;
  return code !== 0x0a && code !== 0x0d && code !== 0x09;
}
