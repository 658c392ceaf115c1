import type { CodePlace } from "../grammar/code-kind.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Language } from "../grammar/language.js";
import { isLetter, normalizeCharacters } from "../input/characters.js";
import type { Reporter } from "../output/diagnostics.js";
import { readComment } from "../tokenizer/comment.js";
import { FaultFinder } from "../tokenizer/faults.js";
import { beginsMarkup, HTMLTokenizer, INCOMPLETE } from "../tokenizer/html-tokenizer.js";
import { findRawTextEnd, type RawText } from "../tokenizer/raw-text.js";
import { decodeText } from "../tokenizer/references.js";
import type { TokenSink } from "../tokenizer/tokens.js";
import { CodeReader } from "./code-reader.js";
import { type Code, type Effect, effectOf } from "./effects.js";
import { scanTag, type TemplateTag } from "./tag.js";

export interface TemplateSink extends TokenSink {
  /** Code between tags, with its delimiters. */
  code(text: string, effect: Effect, start: number, end: number): void;
}

/** Cuts a template into tokens. It is HTML in which code is opaque wherever it stands. */
export class TemplateTokenizer extends HTMLTokenizer {
  #reader: CodeReader;
  #reportedUnclosed = 0;
  /** Where the next markup, or the end of the raw text, was found when it was last looked for. */
  #markup = -1;
  readonly #language: Language;

  constructor(
    protected override readonly sink: TemplateSink,
    grammar: Grammar,
    language: Language,
    reporter: Reporter | null,
    tokenSize: number,
    raw: RawText | null,
  ) {
    super(sink, grammar, reporter, tokenSize, raw);
    this.#language = language;
    this.#reader = new CodeReader(language, "", false);
  }

  /** After a delimiter that is not closed, any later text could close it. */
  get settled(): boolean {
    const { verbatim, unclosed, ranToEnd } = this.#reader;
    return verbatim === null && unclosed.length === 0 && !ranToEnd;
  }

  protected override begin(source: string): void {
    this.#reader = new CodeReader(this.#language, source, this.final, this.#reader.verbatim);
    this.#markup = -1;
  }

  protected override readNext(source: string, at: number): number {
    const reader = this.#reader;
    const code = reader.at(at, "text");
    // A delimiter for the beginning of the file would also match at that of a later chunk.
    if (code !== null && !(this.consumed > this.start && code.kind.openWord.startsWith("/^")))
      return this.#deliverCode(code, "text");
    if (this.#beginsTag(at)) return this.#readTag(at);
    if (reader.waits) return INCOMPLETE;
    if (source.startsWith("<!--", at)) return this.#readCommentWithCode(at);
    if (source[at] !== "<" || !beginsMarkup(source, at)) return this.#readPlainText(at);
    const declaration = this.#endOfDeclaration(at);
    if (declaration === null) return super.readNext(source, at);
    if (reader.waits || (declaration < 0 && !this.final)) return INCOMPLETE;
    const end = declaration < 0 ? source.length : declaration + 1;
    if (/^<!doctype/i.test(source.slice(at, at + 9))) return this.readDoctype(source, at, declaration);
    const text = source.slice(at + (source[at + 1] === "?" ? 1 : 2), declaration < 0 ? end : declaration);
    return this.deliverComment({ text: normalizeCharacters(text), end, fault: null }, at, null);
  }

  protected override readRawText(source: string, start: number, raw: RawText): number {
    const reader = this.#reader;
    const place = raw.hasReferences ? "text" : "scripts";
    if (this.#markup < start) {
      const found = findRawTextEnd(source, start, raw);
      if (found < 0 && !this.final) return INCOMPLETE;
      this.#markup = found < 0 ? source.length : found;
    }
    const code = reader.next(start, this.#markup, place);
    if (reader.waits) return INCOMPLETE;
    if (code?.start === start) return this.#deliverCode(code, place);
    const end = code?.start ?? this.#markup;
    if (end > start) this.deliverRawText(start, end, raw);
    if (code === null) {
      this.raw = null;
      this.#markup = -1;
    }
    return end;
  }

  /** Whether a tag begins here. Its name can be code. */
  #beginsTag(at: number): boolean {
    const { source } = this;
    if (source[at] !== "<") return false;
    const name = source[at + 1] === "/" ? at + 2 : at + 1;
    if (isLetter(source.charCodeAt(name))) return true;
    // A language that keeps the case of names compiles its tags, and so needs their names before any code runs.
    return !this.#language.keepsCase && this.#reader.at(name, "tags") !== null;
  }

  #readPlainText(start: number): number {
    const { source } = this;
    const reader = this.#reader;
    let end = start;
    for (let from = start + 1; ; from = end + 1) {
      if (this.#markup < from) this.#markup = source.indexOf("<", from);
      if (this.#markup < 0) this.#markup = source.length;
      const code = reader.next(from, this.#markup + 1, "text");
      end = code?.start ?? this.#markup;
      if (code !== null || end === source.length || beginsMarkup(source, end) || this.#beginsTag(end)) break;
    }
    if (reader.waits || (end === source.length && !this.final)) return INCOMPLETE;
    const text = decodeText(source, start, end, this.grammar.dtd);
    this.#reportUnclosed();
    this.faults?.inText(start, end);
    if (text !== "")
      this.sink.text(text, this.consumed + start, this.consumed + end, this.hasNull(start, end));
    return end;
  }

  #deliverCode(code: Code, place: CodePlace): number {
    const { start, end } = code;
    this.backlog.checkSize(end - start);
    this.#reportUnclosed();
    this.#reader.pass(code, place);
    this.sink.code(this.source.slice(start, end), effectOf(code), this.consumed + start, this.consumed + end);
    return end;
  }

  #readTag(start: number): number {
    const { source, consumed } = this;
    const reader = this.#reader;
    const tag = scanTag(reader, start, this.grammar);
    if (reader.waits) return INCOMPLETE;
    if (tag === null) return this.dropUnfinishedTag(start);
    const { end, attributes } = tag;
    const type = this.grammar.typeOf(tag.name);
    this.backlog.checkSize(end - start);
    this.#passInner(tag.codes, "tags");
    this.#markup = -1;
    if (source[start + 1] !== "/") {
      this.#findFaults(tag, start);
      this.raw = this.sink.startTag(type, attributes, tag.selfClosing, consumed + start, consumed + end);
      return end;
    }
    if (attributes.size > 0) this.faults?.report("end-tag-with-attributes", start, end);
    else if (tag.selfClosing) this.faults?.report("end-tag-with-trailing-solidus", start, end);
    this.sink.endTag(type, consumed + start, consumed + end);
    return end;
  }

  #readCommentWithCode(start: number): number {
    const { source } = this;
    const reader = this.#reader;
    let token = readComment(source, start, this.final);
    const codes: Code[] = [];
    for (let at = start + 4; token !== null; ) {
      const code = reader.next(at, token.end, "comments");
      if (code === null) break;
      codes.push(code);
      at = code.end;
      if (at > token.end - "-->".length) token = readComment(source, start, this.final, at);
    }
    if (reader.waits || token === null) return INCOMPLETE;
    this.#passInner(codes, "comments");
    return this.deliverComment(token, start, null);
  }

  /** The offset of the `>` that ends what begins with `<!` or `<?`, or -1. Null if no code stands in it. */
  #endOfDeclaration(start: number): number | null {
    const { source } = this;
    const reader = this.#reader;
    if (source.startsWith("<![CDATA[", start) && this.sink.takesCData) return null;
    for (let at = start + 2; ; ) {
      const close = source.indexOf(">", at);
      const code = reader.next(at, close < 0 ? source.length : close, "comments");
      if (code === null) return at === start + 2 && !reader.waits ? null : close;
      at = code.end;
    }
  }

  /** A verbatim block can end inside a tag or a comment. */
  #passInner(codes: readonly Code[], place: CodePlace): void {
    this.#reportUnclosed();
    if (this.#reader.verbatim !== null && codes.length > 0) this.#reader.pass(codes[0], place);
  }

  #reportUnclosed(): void {
    const { unclosed } = this.#reader;
    for (; this.#reportedUnclosed < unclosed.length; this.#reportedUnclosed++) {
      const start = unclosed[this.#reportedUnclosed];
      this.faults?.report("unclosed-code", start, Math.min(start + 2, this.source.length));
    }
  }

  /** Looks for faults in the tag as it would be with spaces for its loose code, and plain characters for the rest. */
  #findFaults({ codes, loose, spans, nameEnd, end }: TemplateTag, start: number): void {
    if (this.reporter === null) return;
    const text = this.source.slice(start, end).split("");
    const fill = (part: { start: number; end: number }, character: string): void => {
      text.fill(character, part.start - start, part.end - start);
    };
    for (const code of codes) fill(code, "_");
    for (const part of [...loose, ...spans.filter(({ conditional }) => conditional)]) fill(part, " ");
    const shifted = (offset: number): number => (offset < 0 ? offset : offset - start);
    const certain = spans
      .filter(({ conditional }) => !conditional)
      .map((span) => ({
        name: span.codes[0]?.start < span.nameEnd ? `${span.start}` : span.name,
        quote: span.quote,
        start: shifted(span.start),
        nameEnd: shifted(span.nameEnd),
        valueStart: shifted(span.valueStart),
        valueEnd: shifted(span.valueEnd),
        end: shifted(span.end),
      }));
    const faults = new FaultFinder(this.reporter, this.grammar.dtd, text.join(""), this.consumed + start);
    faults.inStartTag(1, nameEnd - start, certain, end - start);
  }
}
