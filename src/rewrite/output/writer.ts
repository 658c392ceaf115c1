import { changesUnder } from "../../dtd/short-references.js";
import { escaperOf } from "../../markup/escaping.js";
import { LineEnds } from "../../markup/line-ends.js";
import { Passage } from "../../markup/passage.js";
import { joins, joinsAsCode } from "../../markup/seams.js";
import { withoutShorthand } from "../../markup/shorthand.js";
import { type ElementType, isBlank, ShortReferences } from "../../parser/internal.js";
import type { Session } from "../editing/session.js";
import type { ElementEdit } from "../handlers/element.js";
import type { Source } from "../input/source.js";
import { type Lead, OmittedTags } from "./omitted-tags.js";
import { Output, SEAM } from "./output.js";
import type { RawContent } from "./raw-content.js";
import { encodable, encodableMarkup, type Repertoire } from "./repertoire.js";

const FIRST_TAG = /^<([a-z][^\s/>]*)/i;

/** How far ahead the input is read for its first line end, when one is to be written and none has come. */
const LINE_LOOKAHEAD = 65_536;

/** Writes the source and what handlers add to it, and sees to it that each is read as it was meant. */
export class Writer {
  readonly output: Output;
  readonly omitted: OmittedTags;
  /** The offset up to which the source has been written or left out. */
  cursor = 0;
  /** The edit that removes all that comes, until its element ends. */
  dropper: ElementEdit | null = null;
  /** Set inside an element such as `script`, if a handler may change its content. */
  raw: RawContent | null = null;
  /** Set inside an element such as `script` whose tags are gone, so that its content must be escaped. */
  exposed: ElementType["rawText"] = null;
  /** The last thing written is a start tag such as `<pre>`. */
  dropsNewline = false;
  /** What would end the comment or the section that the input ends in. Null if it ends in a template's code. */
  closer: string | null = "";
  /** Whether a tag can end in `/`, or at the next one, as in SGML. */
  hasShortTags = false;
  /** Whether a tag such as `<tt/` has been written, after which a `/` may end an element. */
  private hasNullTags = false;
  private lastWasHTML = false;

  constructor(
    private readonly session: Session,
    private readonly source: Source,
  ) {
    this.output = new Output(source);
    this.omitted = new OmittedTags(session);
  }

  /** Whether more source can follow without a look at where its tokens begin. */
  get isPlain(): boolean {
    const { raw, exposed, omitted, output, cursor } = this;
    return raw === null && exposed === null && !omitted.pending && output.continuesAt(cursor);
  }

  get needsFrom(): number {
    return Math.min(this.cursor, this.output.needsFrom, this.raw?.start ?? this.cursor);
  }

  /** Whether more input must come before `text` can be written with the file's line ends. */
  awaitsLineEnd(text: string): boolean {
    const { lineEnds, end } = this.source;
    return !lineEnds.isKnown && end < this.cursor + LINE_LOOKAHEAD + 2 && /[\r\n]/.test(text);
  }

  /** Writes the source of a token as it is. `lead` says what kind of tag it is, if it is one. */
  keep(end: number, lead: Lead, isText = false): void {
    const start = this.cursor;
    if (end <= start) return;
    this.cursor = end;
    if (this.dropper !== null) return;
    if (isText && this.session.xml?.watchesText) this.session.xml.keepText(this.source.slice(start, end));
    if (this.raw !== null) this.raw.add(this.source.passage(start, end), "source");
    else if (this.exposed !== null && isText) this.expose(start, end);
    else {
      if (this.omitted.pending && !this.waitsPast(start, end, isText)) this.settle(start, lead);
      if (this.hasShortTags && !this.output.continuesAt(start)) this.close();
      if (lead !== null || this.output.continuesAt(start)) this.output.copy(start, end);
      else this.rejoin(start, end, isText);
      if (this.hasShortTags) this.noteShortTag(lead === null ? "" : this.source.slice(start, end));
      this.dropsNewline = false;
    }
  }

  skip(end: number): void {
    if (end <= this.cursor) return;
    this.cursor = end;
    this.raw?.skip();
  }

  /** Writes a tag or a comment in place of the source up to `end`. `implies` if it ends what the old one did. */
  markup(passage: Passage, end: number, lead: Lead, implies: boolean, repertoire: Repertoire): void {
    const start = this.cursor;
    const spelled = /[\r\n]/.test(passage.text)
      ? this.lineEnds.respell(this.source.slice(start, end), passage, !passage.text.startsWith("<!"))
      : passage;
    this.skip(end);
    if (this.dropper !== null) return;
    if (this.omitted.pending) this.settle(implies ? start : null, lead);
    this.close();
    const pieces = spelled.pieces();
    this.output.addMarkup(
      repertoire === null
        ? pieces
        : pieces.map((piece) => (typeof piece === "string" ? encodable(piece, repertoire, "markup") : piece)),
    );
    if (this.hasShortTags) this.noteShortTag(passage.text);
    this.dropsNewline = this.lastWasHTML = false;
  }

  /** `old` is the source that the content replaces, if it may have been made from that. */
  insert(content: string, isHTML: boolean, repertoire: Repertoire, old = ""): void {
    const { raw, output, session, lineEnds } = this;
    if (this.dropper !== null || content === "") return;
    if (raw !== null) {
      const passage = new Passage(encodable(content, repertoire, raw.dialect));
      raw.add(lineEnds.respell(old, passage), isHTML ? "html" : "text");
      return;
    }
    session.checkCharacters(content);
    if (!isHTML && session.grammar.features.records && /[^>\s][ \t]*[\r\n]\s*$/.test(output.ending))
      throw session.refusal(
        "the line end before this text would become part of the value; set the whole value",
      );
    let text = isHTML
      ? encodableMarkup(content, repertoire)
      : encodable(this.escape(content), repertoire, "markup");
    if (!isHTML) session.xml?.outline.checkText(text);
    if (this.omitted.pending) this.settle(null, FIRST_TAG.exec(text)?.[1] ?? null, true);
    this.close();
    const losesNewline = this.dropsNewline && !isHTML && text.startsWith("\n");
    text = lineEnds.respell(old, new Passage(losesNewline ? `\n${text}` : text), !isHTML).text;
    // Two pieces of markup may make one tag, but not a delimiter of code.
    const goesOn = isHTML && this.lastWasHTML && !output.continuesAt(this.cursor);
    if (!losesNewline && (!goesOn || joinsAsCode(output.ending, text.slice(0, SEAM), session.grammar))) {
      text = (this.parting(text.slice(0, SEAM), !isHTML) ?? text[0]) + text.slice(1);
    }
    output.add(text);
    this.dropsNewline = false;
    this.lastWasHTML = isHTML;
  }

  /** To be called before the end tag of an element, if it may be one such as `script`. */
  endRawContent(): void {
    const { raw } = this;
    this.raw = this.exposed = null;
    if (raw !== null) this.output.addMarkup(raw.finish().pieces());
  }

  /** A line end beyond the lookahead does not count, or the result would depend on the size of the chunks. */
  private get lineEnds(): LineEnds {
    const { lineEnds } = this.source;
    return lineEnds.foundAt <= this.cursor + LINE_LOOKAHEAD ? lineEnds : new LineEnds();
  }

  /** A last character that could begin a delimiter is escaped too, since the code after it cannot be. */
  private escape(text: string): string {
    const { dtd, language, syntax, features } = this.session.grammar;
    const escaper = escaperOf(dtd);
    const escaped = this.session.plainText.keep(escaper.text(text), "", "text");
    if (syntax.infersTagsFromModels) {
      const maps = [...(dtd.tables.shortReferences?.maps.values() ?? [])];
      const delimiters = ShortReferences.of(dtd)?.delimiters ?? null;
      const changes = (delimiter: string): boolean => changesUnder(maps, delimiter, dtd);
      return withoutShorthand(
        escaped,
        { delimiters, changes, slash: this.hasNullTags, trims: features.records },
        true,
      );
    }
    return language === null ? escaped : escaped.replace(/[\\{]$/, (last) => escaper.referenceTo(last));
  }

  /** A tag that the next one was to end, as in `<a<b>`, needs its `>` if anything else comes to follow it. */
  private noteShortTag(tag: string): void {
    const isShort = tag.startsWith("<") && !tag.endsWith(">");
    this.hasNullTags ||= isShort && tag.endsWith("/");
    this.closer = isShort && !tag.endsWith("/") ? ">" : "";
  }

  /** White space after a removed element is not worth an end tag. */
  private waitsPast(start: number, end: number, isText: boolean): boolean {
    const { omitted } = this;
    return (
      isText && !omitted.isUnwrapped && !omitted.isImpliedBy(start) && isBlank(this.source.slice(start, end))
    );
  }

  /** Writes the omitted tags that `lead` needs. `offset` is its place in the source, if it is unchanged. */
  private settle(offset: number | null, lead: Lead, isNew = false): void {
    const { omitted } = this;
    if (offset !== null && omitted.isImpliedBy(offset)) {
      omitted.clear();
      return;
    }
    const tags = omitted.before(lead, isNew);
    if (tags === "") return;
    this.close();
    this.output.addMarkup([tags]);
    this.dropsNewline = false;
  }

  private close(): void {
    if (this.closer === null) throw this.session.refusal("the file ends in code that is not closed");
    if (this.closer !== "") this.output.addMarkup([this.closer]);
    this.closer = "";
  }

  /** Writes source that has a new neighbour before it. */
  private rejoin(start: number, end: number, isText: boolean): void {
    const { output } = this;
    const next = this.source.slice(start, Math.min(end, start + SEAM));
    const lineEnd = this.dropsNewline && isText ? /^(?:\r\n?|\n)/.exec(next) : null;
    if (lineEnd !== null) output.addMarkup([lineEnd[0]]);
    const reference = this.parting(next, isText);
    if (reference !== null) output.add(reference);
    output.copy(reference === null ? start : start + 1, end);
    this.lastWasHTML = false;
  }

  /** The reference that must stand for the first character of `next`, if that would join what is before it. */
  private parting(next: string, isText: boolean): string | null {
    const { session } = this;
    const { grammar } = session;
    const { ending } = this.output;
    if (ending === "") return null;
    // No reference helps here: whatever follows would begin a comment.
    if (ending.endsWith("</") && isText) throw session.refusal("text after `</` would be read as markup");
    const makesCode = joinsAsCode(ending, next, grammar);
    if (makesCode && (!isText || grammar.language?.kinds.text.some(({ unescapable }) => unescapable))) {
      throw session.refusal("the edit would join text to template code, or make code of it");
    }
    return makesCode || joins(ending, next, grammar) ? `&#${next.charCodeAt(0)};` : null;
  }

  private expose(start: number, end: number): void {
    const text = this.source.slice(start, end);
    let done = start;
    for (const { 0: special, index } of text.matchAll(this.exposed === "cdata" ? /[<&]/g : /</g)) {
      this.copyExposed(done, start + index);
      this.insert(special, false, null);
      done = start + index + 1;
    }
    this.copyExposed(done, end);
  }

  private copyExposed(start: number, end: number): void {
    if (end === start) return;
    if (this.omitted.pending) this.settle(null, null);
    this.rejoin(start, end, true);
  }
}
