import { runsToEnd } from "../../markup/blocks.js";
import type { Doctype as DoctypeParts } from "../../parser/internal.js";
import { Doctype, DocumentEnd } from "../handlers/leaves.js";
import { UnitEdit } from "../handlers/unit.js";
import type { ContentToken, Token } from "../input/token.js";
import type { Frame } from "../matching/frame.js";
import type { Work } from "../pause.js";
import { Elements } from "./elements.js";
import type { Session } from "./session.js";
import { keepNewline } from "./tags.js";
import { Texts } from "./texts.js";

/** How much unfinished text is looked at after a chunk. It is more than a chunk has. */
const AHEAD = 131_072;

/** Takes the tokens of one input through the handlers to the writer. */
export class Dispatcher {
  private readonly elements: Elements;
  private readonly texts: Texts;
  private readonly watchesContent: boolean;
  private hasBegun = false;
  /** A tag that the input ends in. It is written last, as it would swallow anything after it. */
  private cutOff: Token | null = null;
  private isDone = false;

  constructor(private readonly session: Session) {
    this.elements = new Elements(session);
    this.texts = new Texts(session);
    this.watchesContent = session.rules.has("text") || session.rules.has("comments");
  }

  /** The first offset of the source that is still needed. */
  get needsFrom(): number {
    const { writer, tokens } = this.session;
    return Math.min(writer.needsFrom, tokens.needsFrom, this.cutOff?.start ?? writer.cursor);
  }

  *run(): Work {
    while (!this.isDone) {
      const work = this.nextWork();
      if (work !== null) yield* work;
      else {
        this.passAhead();
        yield null;
      }
    }
  }

  /** Passes over the tokens that no handler wants. This is the hot loop, and so no generator. */
  private nextWork(): Work | null {
    const { session, texts } = this;
    for (let token = session.tokens.take(); token !== undefined; token = session.tokens.take()) {
      if (!this.hasBegun) {
        session.begin();
        this.hasBegun = true;
      }
      if (texts.isOpen && (token.kind !== "text" || token.place !== null)) return this.afterText(token);
      const work = this.follow(token);
      if (work !== null) return work;
    }
    return null;
  }

  private *afterText(token: Token): Work {
    yield* this.texts.finish(token.start);
    const work = this.follow(token);
    if (work !== null) yield* work;
  }

  private follow(token: Token): Work | null {
    const { session } = this;
    const { writer, template } = session;
    session.offset = token.start;
    if (token.start > writer.cursor && token.kind !== "text") this.keepText(token.start);
    if (template !== null && token.kind !== "text")
      template.follow(token, session.source.slice(token.start, token.end));
    if (template !== null && writer.dropper !== null) template.noteLost(writer.dropper, token);
    switch (token.kind) {
      case "start":
        if (token.type.empty && session.xml === null && session.decoding?.isGuess)
          session.decoding.noteTag(session.source.slice(token.start, token.end));
        return this.elements.start(token);
      case "end":
        return this.elements.end(token);
      case "text": {
        const parent = this.parentOf(token);
        if (session.watchesTextIn(parent)) return this.texts.add(token, parent);
        if (token.start > writer.cursor) this.keepText(token.start);
        this.keepText(token.end);
        return null;
      }
      case "comment": {
        const work = this.texts.comment(token, this.parentOf(token));
        if (work === null) this.texts.keepComment(token);
        return work;
      }
      case "stray-start":
      case "stray-end":
      case "repeat":
        return this.elements.stray(token);
      case "doctype":
        return session.tokens.doctype && this.doctype(session.tokens.doctype);
      case "newline":
        keepNewline(session, session.frames.top, token);
        return null;
      case "cut-off":
        if (!session.endsInput(token.end)) break;
        if (writer.dropper === null) this.cutOff = token;
        writer.skip(token.end);
        return null;
      case "eof":
        return this.finish();
    }
    writer.keep(token.end, null);
    if (template !== null && token.kind === "code" && session.endsInput(token.end) && writer.dropper === null)
      writer.closer = runsToEnd(session.source.slice(token.start, token.end), template.language) ? null : "";
    return null;
  }

  private keepText(end: number): void {
    this.session.writer.keep(end, null, true);
    this.session.noteOpenSection(end);
  }

  /** White space after `</body>` is left where it is written, although a browser adds it to the body. */
  private parentOf({ place }: ContentToken): Frame | null {
    const { frames } = this.session;
    return place?.type === "before" ? frames.parentAt(place) : frames.top;
  }

  private *doctype(doctype: DoctypeParts): Work {
    const { start, end } = doctype;
    const { session } = this;
    const edit = new UnitEdit(session);
    const source = session.source.slice(start, end);
    const unit = new Doctype(edit, doctype, source);
    yield* session.call(edit, session.rules.documents, (handlers) => handlers.doctype?.(unit));
    session.xml?.outline.noteDoctype(source, edit.removed);
    if (edit.removed) {
      session.writer.skip(end);
    } else {
      session.writer.keep(end, null);
      if (!source.endsWith(">")) session.writer.closer = ">";
    }
  }

  private *finish(): Work {
    const { session, cutOff } = this;
    const edit = new UnitEdit(session);
    const end = new DocumentEnd(edit);
    session.writer.omitted.keepOnlyRawText();
    yield* session.call(edit, session.rules.documents, (handlers) => handlers.end?.(end));
    yield* session.insert(edit.before);
    session.xml?.outline.end(null);
    if (cutOff !== null) {
      const { start, end } = cutOff;
      session.writer.output.addMarkup([{ start, end }]);
    }
    session.cancelStreams();
    this.isDone = true;
  }

  /** Writes input that the parser has not reported yet, as far as no handler can change it. */
  private passAhead(): void {
    const { tokens, writer, frames, source, template } = this.session;
    const { top } = frames;
    if (this.hasBegun && tokens.skipsText) this.keepText(tokens.needsFrom);
    if (!this.hasBegun || template !== null || this.session.watchesTextIn(top) || this.texts.isOpen) return;
    if (writer.dropper === null && !writer.isPlain) return;
    if (tokens.grammar.features.records || this.session.xml?.watchesText) return;
    const from = tokens.unfinishedFrom;
    // The parser holds `</body>` until it knows whether content follows.
    if (this.elements.unfinished === 0 && !this.watchesContent) writer.keep(from, null);
    const isRaw = top !== null && top.type.rawText !== null;
    if (from === 0 || writer.cursor < from || !(isRaw || (tokens.isCalm && !top?.type.strict))) return;
    const ahead = source.slice(writer.cursor, Math.min(source.end, writer.cursor + AHEAD));
    const stop = ahead.search(isRaw ? new RegExp(`<(?:/(?:${top.name[0]}|$)|$)`, "i") : /</);
    writer.keep(writer.cursor + (stop < 0 ? ahead.length : stop), null, true);
  }
}
