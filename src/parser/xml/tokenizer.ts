import { skipXMLName, startsXMLName } from "../../dtd/xml-characters.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import { AMPERSAND, BANG, GREATER_THAN, LESS_THAN, QUESTION_MARK, SLASH } from "../input/characters.js";
import type { Limits } from "../input/limits.js";
import { type ParserOptions, SURROUNDINGS } from "../input/options.js";
import type { Reporter } from "../output/diagnostics.js";
import { AttributeReader } from "../sgml/attributes.js";
import { DeclarationReader, INCOMPLETE } from "../sgml/declaration-reader.js";
import { type Fault, reportFault } from "../sgml/faults.js";
import { InputFrame } from "../sgml/input-frame.js";
import type { Prolog } from "../sgml/prolog.js";
import { holdsMarkup, References } from "../sgml/references.js";
import type { SGMLSink } from "../sgml/sink.js";
import { scanTag } from "../sgml/tag.js";
import { Backlog } from "../tokenizer/backlog.js";
import { PIECE_SIZE } from "../tokenizer/text-cut.js";
import type { Tokenizer } from "../tokenizer/tokens.js";
import { checkCharacters, checkInstruction } from "./faults.js";
import { type PlainSink, readPlainContent } from "./plain-content.js";
import { hasAt, PlainTagScanner } from "./plain-tag.js";
import { Specials } from "./specials.js";

export interface XMLSink extends SGMLSink, PlainSink {
  /** The type of the innermost open element, and a number that tells that element from all others. */
  readonly innermost: { readonly type: ElementType; readonly tag: { readonly serial: number } };
  /** Whether this is the top level of a whole document, where only the root element may stand. */
  readonly outsideRoot: boolean;
  /** The input has ended. */
  finish(offset: number): void;
  stop(): void;
}

/** Cuts an XML document into tokens, and reads its entities in their places. What is malformed is read as SGML. */
export class XMLTokenizer implements Tokenizer {
  consumed = 0;
  #frame = InputFrame.ofInput("", 0, false);
  #stopped = false;
  /** For each entity that is being read, the element in which it was named. */
  readonly #entered: number[] = [];
  /** Markup for an edit comes whole, so it is known whether a `<br>` in it has an end tag. */
  readonly #isForEdit: boolean;
  readonly #specials = new Specials();
  readonly #tokenSize: number;
  readonly #backlog: Backlog;
  readonly #plainTags: PlainTagScanner;
  readonly #references: References;
  readonly #attributes: AttributeReader;
  readonly #declarations: DeclarationReader;
  readonly #sink: XMLSink;
  readonly #grammar: Grammar;
  readonly #reporter: Reporter | null;
  readonly #prolog: Prolog;

  constructor(
    sink: XMLSink,
    grammar: Grammar,
    reporter: Reporter | null,
    limits: Limits,
    options: ParserOptions,
    prolog: Prolog,
  ) {
    this.#sink = sink;
    this.#grammar = grammar;
    this.#reporter = reporter;
    this.#prolog = prolog;
    this.#isForEdit = options[SURROUNDINGS] !== undefined;
    this.#tokenSize = limits.tokenSize;
    this.#backlog = new Backlog(limits.tokenSize);
    this.#plainTags = new PlainTagScanner(grammar);
    this.#references = new References(grammar.dtd, options.resolve, limits.entityExpansion);
    this.#attributes = new AttributeReader(this.#references, this.#fault);
    const doctypeStart = prolog.doctype?.start ?? -1;
    this.#declarations = new DeclarationReader(sink, grammar, reporter, this.#fault, doctypeStart);
  }

  get settled(): boolean {
    return this.#frame.outer === null && !this.#declarations.inSection && !this.#attributes.remembers;
  }

  write(text: string): void {
    if (this.#backlog.add(text)) this.#run(false);
  }

  end(): void {
    this.#run(true);
    this.#sink.characters.flush();
    this.#declarations.finish(this.consumed);
    this.#sink.finish(this.consumed);
  }

  stop(): void {
    this.#stopped = true;
    this.#sink.stop();
  }

  readonly #fault = (fault: Fault, from: number, to: number): void => {
    if (this.#reporter === null || (fault === "undeclaredEntity" && this.#prolog.hasUnreadDeclarations))
      return;
    reportFault(this.#reporter, fault, this.#frame, from, to);
  };

  #run(whole: boolean): void {
    const input = InputFrame.ofInput(this.#backlog.take(), this.consumed, whole);
    input.at = Math.max(0, this.#prolog.headerEnd - this.consumed);
    this.#frame = input;
    while (!this.#stopped) {
      const frame = this.#frame;
      if (frame === input && this.#reporter === null && !this.#declarations.inSection) {
        frame.at = readPlainContent(frame, this.#sink, this.#plainTags, this.#specials, this.#tokenSize);
        if (this.#stopped) break;
      }
      if (frame.at < frame.text.length) {
        const next = this.#readNext(frame, frame.at);
        if (next === INCOMPLETE) break;
        frame.at = next;
      } else if (frame.outer === null) break;
      else this.#leaveEntity(frame, frame.outer);
    }
    this.consumed += input.at;
    if (!this.#stopped) this.#backlog.keep(input.text.slice(input.at));
  }

  #readNext(frame: InputFrame, at: number): number {
    const code = frame.text.charCodeAt(at);
    const section = this.#declarations.rawSection;
    if (code === LESS_THAN && section === null) {
      const end = this.#readMarkup(frame, at);
      if (end === INCOMPLETE) return end;
      this.#backlog.checkSize(end - at);
      if (this.#reporter !== null) checkCharacters(frame.text, at, end, this.#fault);
      return end;
    }
    return code === AMPERSAND && section !== "cdata"
      ? this.#readReference(frame, at)
      : this.#readText(frame, at);
  }

  #readText(frame: InputFrame, start: number): number {
    const { text } = frame;
    const sink = this.#sink;
    const declarations = this.#declarations;
    let end = this.#specials.endOfText(frame, start, declarations.rawSection);
    if (end === start) return this.#readSpecial(frame, start);
    if (end === text.length && !frame.whole) {
      if (end - start < PIECE_SIZE) return INCOMPLETE;
      // A line end, a surrogate pair and `]]>` must each stay whole.
      end -= /(?:[\r\ud800-\udbff]|\]\]?)?$/.exec(text.slice(-2))?.[0].length ?? 0;
    }
    if (this.#reporter !== null) checkCharacters(text, start, end, this.#fault);
    sink.characters.literal(frame, start, end);
    return end;
  }

  /** Reads a NUL or a `]]>`. */
  #readSpecial(frame: InputFrame, at: number): number {
    if (frame.text[at] === "\0") {
      this.#fault("control", at, at + 1);
      this.#sink.characters.data("\uFFFD", frame.startOf(at), frame.endOf(at + 1));
      return at + 1;
    }
    return this.#declarations.endSection() ? at + 3 : this.#readAsText("unescaped", frame, at, at + 3);
  }

  #readAsText(fault: Fault, frame: InputFrame, start: number, end: number): number {
    this.#fault(fault, start, end);
    this.#sink.characters.literal(frame, start, end);
    return end;
  }

  #readMarkup(frame: InputFrame, start: number): number {
    const { text } = frame;
    // A name may begin with a surrogate pair.
    if (!frame.whole && start + 4 > text.length && !text.includes(">", start)) return INCOMPLETE;
    const code = text.charCodeAt(start + 1);
    let end = start;
    if (code === SLASH) end = this.#readEndTag(frame, start);
    else if (startsXMLName(text, start + 1)) end = this.#readStartTag(frame, start);
    else if (code === QUESTION_MARK) {
      const isFirst = frame.outer === null && frame.startOf(start) === this.#prolog.headerEnd;
      if (this.#reporter !== null) checkInstruction(text, start, isFirst, this.#fault);
      end = this.#declarations.readInstruction(frame, start);
    } else if (code === BANG) {
      end = this.#declarations.read(frame, start);
      // A section is text even if it is empty.
      if (this.#declarations.rawSection !== null)
        this.#sink.characters.data("", frame.endOf(end), frame.endOf(end));
    }
    return end === start ? this.#readAsText("unescaped", frame, start, start + 1) : end;
  }

  #readStartTag(frame: InputFrame, start: number): number {
    const { text } = frame;
    const plainTags = this.#plainTags;
    const sink = this.#sink;
    const nameEnd = skipXMLName(text, start + 1);
    const type = plainTags.typeAt(text, start + 1, nameEnd);
    if (type.declaration === undefined && plainTags.scan(text, nameEnd)) {
      const { attributes, selfClosing, end } = plainTags;
      sink.startTag(type, attributes, selfClosing, frame.startOf(start), frame.endOf(end));
      return end;
    }
    const tag = scanTag(text, nameEnd, skipXMLName);
    if (tag === null) return this.#readCutTag(frame, start);
    const { close, end, spans } = tag;
    let selfClosing = close === "/>";
    if (type.empty && !selfClosing && !this.#grammar.takesAnyElement) {
      if (!frame.whole && end + type.name.length + 3 > text.length) return INCOMPLETE;
      selfClosing = !text.startsWith(`</${type.name}`, end);
      if (selfClosing) this.#fault("unclosedEmpty", start, end);
    } else if (type.empty && this.#isForEdit)
      selfClosing ||= this.#specials.lacksEndTag(frame, type.name, end);
    if (close.at(-1) !== ">") this.#fault("unclosedTag", start, end);
    else if (close === "/>" && text[end - 2] !== "/") this.#fault("spacedSlash", start, end);
    const stray = tag.stray >= 0 ? tag.stray : spans.find((span) => !startsXMLName(text, span.start))?.start;
    if (stray !== undefined) this.#fault("strayInTag", stray, stray + 1);
    const attributes = this.#attributes.read(text, spans, type);
    sink.startTag(type, attributes, selfClosing, frame.startOf(start), frame.endOf(end));
    return end;
  }

  #readEndTag(frame: InputFrame, start: number): number {
    const { text } = frame;
    const sink = this.#sink;
    let { type } = sink.innermost;
    let end = start + type.name.length + 3;
    if (text.charCodeAt(end - 1) !== GREATER_THAN || !hasAt(text, start + 2, type.name) || !sink.inElement) {
      if (text[start + 2] !== ">" && !startsXMLName(text, start + 2)) return start;
      const nameEnd = skipXMLName(text, start + 2);
      const tag = scanTag(text, nameEnd, skipXMLName);
      if (tag === null) return this.#readCutTag(frame, start);
      end = tag.end;
      if (tag.spans.length > 0 || tag.stray >= 0 || tag.close[0] === "/")
        this.#fault("endTagContent", start, end);
      else if (tag.close === "<") this.#fault("unclosedTag", start, end);
      else if (nameEnd === start + 2) this.#fault("emptyEndTag", start, end);
      if (nameEnd > start + 2) type = this.#plainTags.typeAt(text, start + 2, nameEnd);
    }
    sink.endTag(type, frame.startOf(start), frame.endOf(end));
    return end;
  }

  #readCutTag(frame: InputFrame, start: number): number {
    return frame.whole ? this.#readAsText("cutTag", frame, start, frame.text.length) : INCOMPLETE;
  }

  #readReference(frame: InputFrame, start: number): number {
    const { text } = frame;
    const references = this.#references;
    const sink = this.#sink;
    if (!frame.whole && skipXMLName(text, start + 2) + 2 > text.length) return INCOMPLETE;
    const reference = references.read(text, start, false);
    if (reference === null) return this.#readAsText("unescaped", frame, start, start + 1);
    const { type, name, end, fault } = reference;
    if (fault !== null) this.#fault(text[end - 1] === ";" ? fault : "unterminatedReference", start, end);
    references.charge(reference, start);
    if (type === "data") sink.characters.data(reference.text, frame.startOf(start), frame.endOf(end));
    else if (type === "instruction") this.#declarations.deliverInstruction(reference.text, frame, start, end);
    else {
      if (sink.outsideRoot) this.#fault("outsideRoot", start, end);
      if (holdsMarkup(reference.text)) sink.characters.flush();
      references.enter(name);
      this.#entered.push(sink.innermost.tag.serial);
      this.#frame = frame.enter(name, reference.text, start, end);
    }
    return end;
  }

  #leaveEntity({ entity, text }: InputFrame, outer: InputFrame): void {
    if (holdsMarkup(text)) this.#sink.characters.flush();
    if (this.#entered.pop() !== this.#sink.innermost.tag.serial || this.#declarations.rawSection !== null)
      this.#fault("unbalancedEntity", 0, text.length);
    this.#references.leave(entity ?? "");
    this.#frame = outer;
  }
}
