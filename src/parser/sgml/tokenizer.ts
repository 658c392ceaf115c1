import type { SyntaxTraits } from "../../dtd/syntax.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import {
  AMPERSAND,
  addToNameHash,
  BANG,
  GREATER_THAN,
  isLetter,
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
import { EndTags } from "./records.js";
import { holdsMarkup, lineEndLength, References } from "./references.js";
import { type Expander, ShortReferenceReader } from "./short-reference-reader.js";
import { ShortReferences } from "./short-references.js";
import type { CharacterSink, MinimizingSink } from "./sink.js";
import { type ScannedTag, scanTag, type TagSyntax, tagSyntaxOf } from "./tag.js";

const CLOSING_BRACKET = 0x5d;
const CONCURRENT_TAG = /<\/?\([\w.|,-]{1,40}\)[A-Za-z]/y;
/** After `<a/`: what shows that its `>` is text, and that the next slash is its null end tag. */
const NULL_ENDED = />[^<\n\r/]{0,40}\//y;
const NEXT_IS_TEXT = /[ \t]{0,40}[^\s<]/y;
/** How many characters must have arrived to tell what a `<` begins. `CONCURRENT_TAG` needs the most. */
const LOOKAHEAD = 48;

/**
 * Cuts an SGML document into tokens, and reads the entities that it refers to in their places. It knows
 * nothing of nesting: the sink says when text is raw.
 */
export class SGMLTokenizer implements Tokenizer {
  consumed = 0;
  #frame = InputFrame.ofInput("", 0, false);
  #stopped = false;
  readonly #syntax: SyntaxTraits;
  readonly #backlog: Backlog;
  readonly #characters: CharacterSink;
  readonly #references: References;
  readonly #attributes: AttributeReader;
  readonly #declarations: DeclarationReader;
  readonly #tagSyntax: TagSyntax;
  readonly #shortReferences: ShortReferenceReader | null;
  readonly #endTags: EndTags | null;
  readonly #sink: MinimizingSink;
  readonly #grammar: Grammar;
  readonly #reporter: Reporter | null;
  readonly #prolog: Prolog;

  constructor(
    sink: MinimizingSink,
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
    const { dtd } = grammar;
    this.#syntax = grammar.syntax;
    this.#backlog = new Backlog(limits.tokenSize);
    this.#characters = sink.characters;
    this.#references = new References(dtd, options.resolve, limits.entityExpansion);
    this.#attributes = new AttributeReader(this.#references, this.#fault);
    this.#declarations = new DeclarationReader(
      sink,
      grammar,
      reporter,
      this.#fault,
      prolog.doctype?.start ?? -1,
      prolog.declaration?.start,
      (name) => sink.shorthand.useMap(name),
    );
    this.#tagSyntax = tagSyntaxOf(grammar);
    const short = ShortReferences.of(dtd);
    this.#shortReferences = short && new ShortReferenceReader(short, sink, this.#references, this.#expand);
    this.#endTags = grammar.features.records ? new EndTags() : null;
  }

  get settled(): boolean {
    const frame = this.#frame;
    const endTags = this.#endTags;
    if (frame.outer !== null || this.#declarations.inSection || this.#attributes.remembers) return false;
    return this.#sink.shorthand.settled && (endTags === null || frame.startOf(frame.at) >= endTags.reach);
  }

  write(text: string): void {
    if (this.#backlog.add(text)) this.#run(false);
  }

  end(): void {
    this.#run(true);
    this.#characters.flush();
    this.#declarations.finish(this.consumed);
  }

  stop(): void {
    this.#stopped = true;
  }

  readonly #fault = (fault: Fault, from: number, to: number): void => {
    const reporter = this.#reporter;
    if (reporter !== null) reportFault(reporter, fault, this.#frame, from, to);
  };

  #run(whole: boolean): void {
    const input = InputFrame.ofInput(this.#backlog.take(), this.consumed, whole);
    input.at = Math.max(0, this.#prolog.headerEnd - this.consumed);
    input.startsLine = this.#frame.startsLine;
    this.#frame = input;
    while (!this.#stopped) {
      const frame = this.#frame;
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
    const raw = section ?? this.#sink.rawText;
    const short = raw === null ? this.#shortReferences : null;
    if (short?.waits(frame, at)) return INCOMPLETE;
    if (frame.startsLine) {
      if (short !== null) return short.read(frame, at);
      frame.startsLine = false;
      this.#characters.newLine();
    }
    const takesTags = section === null && !frame.isCharacterData;
    if (code === SLASH && takesTags && this.#sink.shorthand.takesNullEndTag) {
      this.#sink.shorthand.nullEndTag(frame.startOf(at), frame.endOf(at + 1));
      return at + 1;
    }
    if (!isDelimiter(code)) return short === null ? this.#readText(frame, at) : short.read(frame, at);
    if (code === LESS_THAN && takesTags) {
      const end = raw === null ? this.#readMarkup(frame, at) : this.#readRawEnd(frame, at);
      if (end > at) this.#backlog.checkSize(end - at);
      if (end !== at) return end;
    } else if (code === AMPERSAND && raw !== "cdata") return this.#readReference(frame, at);
    else if (code === CLOSING_BRACKET && raw === section && !frame.isCharacterData) {
      if (!frame.whole && at + 3 > frame.text.length) return INCOMPLETE;
      if (frame.text.startsWith("]]>", at)) {
        if (this.#declarations.endSection()) return at + 3;
        this.#fault("unescaped", at, at + 3);
      }
    } else if (code < 0x20) {
      this.#fault("control", at, at + 1);
      if (code === 0) {
        this.#characters.data("\uFFFD", frame.startOf(at), frame.endOf(at + 1));
        return at + 1;
      }
    }
    if (short !== null) return short.read(frame, at);
    this.#characters.literal(frame, at, at + 1);
    return at + 1;
  }

  #readText(frame: InputFrame, start: number): number {
    const { text } = frame;
    let end = start + 1;
    const stop = this.#sink.shorthand.takesNullEndTag ? SLASH : LESS_THAN;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === stop || isDelimiter(code)) break;
    }
    if (end === text.length && !frame.whole) {
      if (end - start < PIECE_SIZE) return INCOMPLETE;
      if (/[\r\ud800-\udbff]/.test(text[end - 1])) end--;
    }
    this.#characters.literal(frame, start, end, this.#declarations.rawSection !== null);
    return end;
  }

  /** Gives `start` if the `<` there is only text. */
  #readMarkup(frame: InputFrame, start: number): number {
    const { text, whole } = frame;
    if (!whole && start + 3 > text.length) return INCOMPLETE;
    const { names } = this.#grammar.features;
    const code = text.charCodeAt(start + 1);
    if (code === SLASH) {
      const third = text.charCodeAt(start + 2);
      if (third === GREATER_THAN || isNameStart(third, names)) return this.#readEndTag(frame, start);
    } else if (isNameStart(code, names)) return this.#readStartTag(frame, start);
    else if (code === GREATER_THAN && this.#grammar.hasEmptyStartTags)
      return this.#readEmptyTag(frame, start);
    else if (code === QUESTION_MARK) return this.#declarations.readInstruction(frame, start);
    else if (code === BANG) {
      const end = this.#declarations.read(frame, start);
      if (end !== start) return end;
    }
    if (!whole && start + LOOKAHEAD > text.length) return INCOMPLETE;
    CONCURRENT_TAG.lastIndex = start;
    if (CONCURRENT_TAG.test(text)) this.#fault("concurrentTag", start, CONCURRENT_TAG.lastIndex - 1);
    return start;
  }

  #readStartTag(frame: InputFrame, start: number): number {
    const { text, whole } = frame;
    const tagSyntax = this.#tagSyntax;
    const endTags = this.#endTags;
    const sink = this.#sink;
    const nameEnd = tagSyntax.skip(text, start + 1);
    const tag = scanTag(text, nameEnd, tagSyntax.skip, tagSyntax.slash, whole);
    if (tag === null && !(whole && endTags)) return this.#readCutTag(frame, start);
    if (tag === null || (endTags !== null && !isPlain(tag))) return this.#readAsText(start);
    let { close, end } = tag;
    const type = this.#typeAt(text, start + 1, nameEnd);
    // Without an SGML declaration we allow more names than SGML does, for the DTDs that need them.
    if (
      tagSyntax.slash === "always" &&
      type.declaration === undefined &&
      !isLetter(text.charCodeAt(start + 1))
    )
      return start;
    if (close === "/>") {
      if (!whole && end + LOOKAHEAD > text.length) return INCOMPLETE;
      const mayOpen = tagSyntax.slash !== undefined && !type.empty && end === nameEnd + 2;
      if (mayOpen && matchesAt(NULL_ENDED, text, end - 1)) [close, end] = ["/", end - 1];
      else if (endTags === null) this.#fault("selfClosing", start, end);
    }
    let selfClosing = close === "/>";
    if (endTags !== null) {
      const isInText = selfClosing && matchesAt(NEXT_IS_TEXT, text, end);
      const search = (name: string, parent: string) => endTags.comesFor(name, parent, frame, start);
      if (!sink.endFields(type, frame.startOf(start), isInText, search)) return INCOMPLETE;
    }
    sink.shorthand.opensNull = close === "/" && tagSyntax.slash !== undefined;
    if (close === "/" ? !sink.shorthand.opensNull : close === "<" && !this.#syntax.hasShortTags)
      this.#fault("unclosedTag", start, end);
    if (tag.stray >= 0) this.#fault("strayInTag", tag.stray, tag.stray + 1);
    const attributes = this.#attributes.read(text, tag.spans, type);
    if (tag.spans.length > 0) selfClosing ||= replacesContent(type, attributes);
    sink.startTag(type, attributes, selfClosing, frame.startOf(start), frame.endOf(end));
    return end;
  }

  #readEmptyTag(frame: InputFrame, start: number): number {
    const type = this.#sink.shorthand.typeOfEmptyTag;
    if (type === null) return start;
    const end = start + "<>".length;
    const attributes = this.#attributes.read(frame.text, [], type);
    this.#sink.startTag(type, attributes, false, frame.startOf(start), frame.endOf(end));
    return end;
  }

  #readAsText(start: number): number {
    this.#fault("unescaped", start, start + 1);
    return start;
  }

  #readEndTag(frame: InputFrame, start: number): number {
    const { text } = frame;
    const nameEnd = skipName(text, start + 2, this.#grammar.features.names);
    const tag = scanTag(text, nameEnd, this.#tagSyntax.skip);
    if (tag === null) return this.#readCutTag(frame, start);
    const { close, end } = tag;
    const named = nameEnd > start + 2;
    if (tag.spans.length > 0 || tag.stray >= 0 || close[0] === "/") this.#fault("endTagContent", start, end);
    else if (!this.#syntax.hasShortTags && close === "<") this.#fault("unclosedTag", start, end);
    else if (!this.#syntax.hasShortTags && !named) this.#fault("emptyEndTag", start, end);
    const type = named ? this.#typeAt(text, start + 2, nameEnd) : null;
    this.#sink.endTag(type, frame.startOf(start), frame.endOf(end));
    return end;
  }

  #readCutTag(frame: InputFrame, start: number): number {
    if (!frame.whole) return INCOMPLETE;
    const end = frame.text.length;
    this.#fault("cutTag", start, end);
    this.#characters.literal(frame, start, end);
    return end;
  }

  /**
   * In CDATA and RCDATA content, SGML takes any `</name` for an end tag. Scripts are full of those, so here it
   * must be one that may end the element.
   */
  #readRawEnd(frame: InputFrame, start: number): number {
    const { text, whole } = frame;
    if (!whole && start + 3 > text.length) return INCOMPLETE;
    if (text.charCodeAt(start + 1) !== SLASH || !this.#sink.inElement) return start;
    if (text.charCodeAt(start + 2) === GREATER_THAN) return this.#readEndTag(frame, start);
    const { names } = this.#grammar.features;
    if (!isNameStart(text.charCodeAt(start + 2), names)) return start;
    const nameEnd = skipName(text, start + 2, names);
    const next = skipSpace(text, nameEnd);
    if (!whole && next === text.length) return INCOMPLETE;
    if (this.#sink.endsRawText(this.#typeAt(text, start + 2, nameEnd))) return this.#readEndTag(frame, start);
    this.#fault("endTagInRawText", start, text[next] === ">" ? next + 1 : nameEnd);
    return start;
  }

  #typeAt(text: string, start: number, end: number): ElementType {
    const grammar = this.#grammar;
    if (!this.#syntax.foldsCase) return grammar.typeOf(text.slice(start, end));
    let hash = 0;
    for (let at = start; at < end; at++) hash = addToNameHash(hash, text.charCodeAt(at));
    return grammar.typeAt(text, start, end, hash);
  }

  #readReference(frame: InputFrame, start: number): number {
    const { text } = frame;
    const characters = this.#characters;
    const references = this.#references;
    // What closes a reference may be two characters long.
    if (!frame.whole && skipName(text, start + 2, this.#grammar.features.names) + 2 > text.length)
      return INCOMPLETE;
    const reference = references.read(text, start, false);
    if (reference === null) {
      characters.literal(frame, start, start + 1);
      return start + 1;
    }
    const { end, fault } = reference;
    if (fault !== null) this.#fault(fault, start, end);
    this.#expand(reference, frame, start, end, false);
    frame.startsLine = lineEndLength(text, end - 1) > 0;
    return end;
  }

  /** Delivers what a reference stands for, or goes on reading in that. It is given the range from `start` to `end`. */
  readonly #expand: Expander = (reference, frame, start, end, apart) => {
    const characters = this.#characters;
    const references = this.#references;
    const { type, name, text } = reference;
    const standsApart = apart || (type === "markup" && holdsMarkup(text));
    references.charge(reference, start);
    if (standsApart) characters.flush();
    if (type === "markup") {
      references.enter(name);
      this.#frame = frame.enter(name, text, start, end);
      this.#frame.standsApart = standsApart;
      this.#frame.isCharacterData = (this.#declarations.rawSection ?? this.#sink.rawText) !== null;
      // A file begins with the start of a line.
      this.#frame.startsLine =
        this.#shortReferences !== null && this.#grammar.dtd.getEntity(name)?.systemId !== undefined;
      return;
    }
    if (type === "data") characters.data(text, frame.startOf(start), frame.endOf(end));
    else this.#declarations.deliverInstruction(text, frame, start, end);
    if (standsApart) characters.flush();
  };

  #leaveEntity({ entity, standsApart, startsLine }: InputFrame, outer: InputFrame): void {
    if (standsApart) this.#characters.flush();
    if (startsLine && this.#shortReferences === null) this.#characters.newLine();
    this.#references.leave(entity ?? "");
    this.#frame = outer;
  }
}

function matchesAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** Whether a tag is one in XML too. Among records no other is, as `<ann@example.com>` in a memo shows. */
function isPlain({ close, stray, spans }: ScannedTag): boolean {
  return close.endsWith(">") && stray < 0 && spans.every(({ quote }) => quote !== "");
}

/** Whether text stops at this character: a delimiter may begin there, or it is a control character. */
function isDelimiter(code: number): boolean {
  if (code >= 0x20) return code === LESS_THAN || code === AMPERSAND || code === CLOSING_BRACKET;
  return code !== 0x0a && code !== 0x0d && code !== 0x09;
}
