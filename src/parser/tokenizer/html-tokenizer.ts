// https://html.spec.whatwg.org/multipage/parsing.html#tokenization

import { lowerAscii } from "../../dtd/naming.js";
import type { Grammar } from "../grammar/grammar.js";
import {
  BANG,
  GREATER_THAN,
  isLetter,
  LESS_THAN,
  nextIndex,
  normalizeLineEnds,
  QUESTION_MARK,
  SLASH,
} from "../input/characters.js";
import type { Reporter } from "../output/diagnostics.js";
import { Backlog } from "./backlog.js";
import { type CommentToken, readBogusComment, readComment } from "./comment.js";
import { readDoctype } from "./doctype.js";
import { FaultFinder, type TokenFault } from "./faults.js";
import { findRawTextEnd, type RawText } from "./raw-text.js";
import { decodeText, replaceReferences, skipDecoded } from "./references.js";
import { tagScanner } from "./tag.js";
import { lastSafeCut, PIECE_SIZE } from "./text-cut.js";
import type { TextSource, Tokenizer, TokenSink } from "./tokens.js";

/** What a reading method gives when its token does not end in the input so far. */
export const INCOMPLETE = -1;

/** Cuts HTML into tokens. It knows nothing of nesting: the sink says when text is raw. */
export class HTMLTokenizer implements Tokenizer, TextSource {
  consumed = 0;
  sawNull = false;
  /** Whether a U+FEFF that comes next is a byte-order mark, and so no part of the markup. */
  expectsMark = false;
  /** Where the markup begins. */
  protected start = 0;
  protected source = "";
  protected final = false;
  #stopped = false;
  protected faults: FaultFinder | null = null;
  protected readonly backlog: Backlog;
  // Where the next character that text must be decoded for stands, so that plain text is never searched.
  #nextAmpersand = -1;
  #nextReturn = -1;
  #nextNull = -1;

  constructor(
    protected readonly sink: TokenSink,
    protected readonly grammar: Grammar,
    protected readonly reporter: Reporter | null,
    tokenSize: number,
    protected raw: RawText | null,
  ) {
    this.backlog = new Backlog(tokenSize);
  }

  write(text: string): void {
    if (this.expectsMark && text !== "") {
      this.expectsMark = false;
      if (text.startsWith("\uFEFF")) {
        this.consumed = this.start = 1;
        text = text.slice(1);
      }
    }
    if (this.backlog.add(text)) this.#run();
  }

  end(): void {
    this.final = true;
    this.#run();
  }

  stop(): void {
    this.#stopped = true;
  }

  skipText(start: number, count: number): number {
    return this.consumed + skipDecoded(this.source, start - this.consumed, count, this.grammar.dtd);
  }

  #run(): void {
    const source = this.backlog.take();
    this.source = source;
    this.#nextAmpersand = this.#nextReturn = this.#nextNull = -1;
    this.faults = this.reporter && new FaultFinder(this.reporter, this.grammar.dtd, source, this.consumed);
    this.begin(source);
    let at = 0;
    while (at < source.length && !this.#stopped) {
      const next = this.raw === null ? this.readNext(source, at) : this.readRawText(source, at, this.raw);
      if (next === INCOMPLETE) break;
      at = next;
    }
    this.consumed += at;
    this.source = "";
    if (!this.#stopped) this.backlog.keep(source.slice(at));
  }

  /** Called before each scan of the input that has come. */
  protected begin(_source: string): void {}

  protected readNext(source: string, at: number): number {
    if (source.charCodeAt(at) === LESS_THAN && at + 1 < source.length) {
      const code = source.charCodeAt(at + 1);
      if (isLetter(code)) return this.#readStartTag(source, at);
      if (code === BANG) return this.#readDeclaration(source, at);
      if (code === QUESTION_MARK)
        return this.#readBogus(at, at + 1, "unexpected-question-mark-instead-of-tag-name");
      if (code === SLASH && at + 2 < source.length) {
        const third = source.charCodeAt(at + 2);
        if (isLetter(third)) return this.#readEndTag(source, at);
        if (third !== GREATER_THAN) return this.#readBogus(at, at + 2, "invalid-end-tag-name");
      }
    }
    return this.#readText(source, at);
  }

  #readText(source: string, start: number): number {
    let end = source.indexOf("<", start);
    let plain = true;
    while (end >= 0 && !beginsMarkup(source, end)) {
      plain = false;
      end = source.indexOf("<", end + 1);
    }
    if (end < 0) {
      end = this.final ? source.length : this.#pieceEnd(source, start, this.sink.takesPieces);
      if (end === INCOMPLETE) return end;
    }
    if (this.#passesText(start, end)) return end;
    const { dtd } = this.grammar;
    const text = plain ? this.#decode(start, end, true) : decodeText(source, start, end, dtd);
    this.faults?.inText(start, end);
    if (text !== "")
      this.sink.text(text, this.consumed + start, this.consumed + end, this.hasNull(start, end));
    return end;
  }

  #passesText(start: number, end: number): boolean {
    return this.faults === null && this.sink.passText?.(this.consumed + start, this.consumed + end) === true;
  }

  #decode(start: number, end: number, withReferences: boolean): string {
    const { source } = this;
    const text = source.slice(start, end);
    if (withReferences) {
      if (this.#nextAmpersand < start) this.#nextAmpersand = nextIndex(source, "&", start);
      if (this.#nextAmpersand < end) return replaceReferences(text, this.grammar.dtd, false);
    }
    if (this.#nextReturn < start) this.#nextReturn = nextIndex(source, "\r", start);
    return this.#nextReturn < end ? normalizeLineEnds(text) : text;
  }

  protected hasNull(start: number, end: number): boolean {
    if (this.#nextNull < start) this.#nextNull = nextIndex(this.source, "\0", start);
    if (this.#nextNull >= end) return false;
    this.sawNull = true;
    return true;
  }

  #pieceEnd(source: string, start: number, allowed: boolean): number {
    if (!allowed || source.length - start < PIECE_SIZE) return INCOMPLETE;
    const cut = lastSafeCut(source, start);
    return cut > start ? cut : INCOMPLETE;
  }

  protected readRawText(source: string, start: number, raw: RawText): number {
    let end = findRawTextEnd(source, start, raw);
    if (end >= 0) this.raw = null;
    else end = this.final ? source.length : this.#pieceEnd(source, start, raw.endName === null);
    if (end > start) this.deliverRawText(start, end, raw);
    return end;
  }

  protected deliverRawText(start: number, end: number, raw: RawText): void {
    if (raw.endName !== null) this.backlog.checkSize(end - start);
    if (this.#passesText(start, end)) return;
    const decoded = this.#decode(start, end, raw.hasReferences);
    const text = this.hasNull(start, end) ? decoded.replaceAll("\0", "\uFFFD") : decoded;
    this.faults?.inRawText(start, end, raw.hasReferences);
    this.sink.text(text, this.consumed + start, this.consumed + end, false);
  }

  #readStartTag(source: string, start: number): number {
    const end = tagScanner.scan(source, start + 1);
    if (end < 0) return this.dropUnfinishedTag(start);
    this.backlog.checkSize(end - start);
    const { nameEnd, selfClosing } = tagScanner;
    const type = this.grammar.typeAt(source, start + 1, nameEnd, tagScanner.nameHash);
    const attributes = tagScanner.attributes(source, this.grammar.dtd);
    this.faults?.inStartTag(start + 1, nameEnd, tagScanner.spans(source), end);
    this.raw = this.sink.startTag(type, attributes, selfClosing, this.consumed + start, this.consumed + end);
    return end;
  }

  #readEndTag(source: string, start: number): number {
    const end = tagScanner.scan(source, start + 2);
    if (end < 0) return this.dropUnfinishedTag(start);
    this.backlog.checkSize(end - start);
    const type = this.grammar.typeAt(source, start + 2, tagScanner.nameEnd, tagScanner.nameHash);
    if (tagScanner.first !== tagScanner.last) this.faults?.report("end-tag-with-attributes", start, end);
    else if (tagScanner.selfClosing) this.faults?.report("end-tag-with-trailing-solidus", start, end);
    this.sink.endTag(type, this.consumed + start, this.consumed + end);
    return end;
  }

  protected dropUnfinishedTag(start: number): number {
    if (!this.final) return INCOMPLETE;
    this.faults?.report("eof-in-tag", start, this.source.length);
    return this.source.length;
  }

  /** Reads what begins with `<!`. A cut-off keyword holds no `>`, so it waits as a bogus comment would. */
  #readDeclaration(source: string, start: number): number {
    if (source.startsWith("--", start + 2))
      return this.deliverComment(readComment(source, start, this.final), start, null);
    const keyword = source.slice(start + 2, start + 9);
    if (lowerAscii(keyword) === "doctype") return this.readDoctype(source, start);
    if (keyword !== "[CDATA[") return this.#readBogus(start, start + 2, "incorrectly-opened-comment");
    return this.sink.takesCData
      ? this.#readCData(source, start)
      : this.#readBogus(start, start + 2, "cdata-in-html-content");
  }

  #readBogus(start: number, from: number, fault: TokenFault): number {
    return this.deliverComment(readBogusComment(this.source, from, this.final), start, fault);
  }

  protected deliverComment(token: CommentToken | null, start: number, bogus: TokenFault | null): number {
    if (token === null) return INCOMPLETE;
    this.backlog.checkSize(token.end - start);
    const fault = bogus ?? token.fault;
    if (fault !== null) this.faults?.report(fault, start, token.end);
    this.faults?.inRawText(start, token.end, false);
    this.sink.comment(token.text, this.consumed + start, this.consumed + token.end);
    return token.end;
  }

  protected readDoctype(source: string, start: number, close = source.indexOf(">", start)): number {
    if (close < 0 && !this.final) return INCOMPLETE;
    const end = close < 0 ? source.length : close + 1;
    this.backlog.checkSize(end - start);
    const token = readDoctype(source.slice(start + 9, close < 0 ? end : close), close >= 0);
    if (token.malformed) this.faults?.report("malformed-doctype", start, end);
    this.sink.doctype(token, this.consumed + start, this.consumed + end);
    return end;
  }

  #readCData(source: string, start: number): number {
    const from = start + 9;
    const close = source.indexOf("]]>", from);
    if (close < 0 && !this.final) return INCOMPLETE;
    const to = close < 0 ? source.length : close;
    this.backlog.checkSize(to - start);
    if (close < 0) this.faults?.report("eof-in-cdata", start, to);
    const text = this.#decode(from, to, false);
    if (text !== "") this.sink.text(text, this.consumed + from, this.consumed + to, this.hasNull(from, to));
    return close < 0 ? to : to + 3;
  }
}

/** Whether the `<` at `at` is known to begin a token. */
export function beginsMarkup(source: string, at: number): boolean {
  if (at + 1 === source.length) return false;
  const code = source.charCodeAt(at + 1);
  if (code === SLASH) return at + 2 < source.length && source.charCodeAt(at + 2) !== GREATER_THAN;
  return isLetter(code) || code === BANG || code === QUESTION_MARK;
}
