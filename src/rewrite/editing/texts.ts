import { escaperOf } from "../../markup/escaping.js";
import { Passage } from "../../markup/passage.js";
import { guessedExtent } from "../../markup/tags.js";
import { lastSafeCut, PIECE_SIZE } from "../../parser/internal.js";
import { Comment, CommentEdit, type Reading, TextChunk } from "../handlers/leaves.js";
import { UnitEdit } from "../handlers/unit.js";
import type { ContentToken } from "../input/token.js";
import { type Frame, NONE } from "../matching/frame.js";
import type { ContentHandlers } from "../matching/frames.js";
import { encodable } from "../output/repertoire.js";
import type { Work } from "../pause.js";
import { replaceChunk } from "./replacement.js";
import type { Session } from "./session.js";

/** Hands texts and comments to their handlers. */
export class Texts {
  /** Whether text has come that its handlers have not had to its end. It begins at the writer's cursor. */
  isOpen = false;
  private end = 0;
  /** What the reference that the text ends in has given so far. */
  private fromEntity = "";
  /** The last source that handlers have removed from this text. They may gather it, and write it with a later chunk. */
  private removed = "";
  private handlers: ContentHandlers = NONE;
  private reading: Reading = "markup";
  /** A script is not cut, nor is a text with a CDATA section. */
  private staysWhole = false;
  /** The name of the element that this is the raw text of, if its tag has a slash that a browser ignores. */
  private slashed: string | null = null;

  constructor(private readonly session: Session) {}

  /** Gathers text. Long text is cut at places that the source alone decides, however it has arrived. */
  *add(token: ContentToken, parent: Frame | null): Work {
    const { source, writer, frames } = this.session;
    if (token.end <= writer.cursor) {
      if (token.text !== "") yield* this.show(token.text, frames.handlersIn(parent).text);
      return;
    }
    this.fromEntity = (this.isOpen && token.end === this.end ? this.fromEntity : "") + token.text;
    if (!this.isOpen) {
      this.isOpen = true;
      this.handlers = frames.handlersIn(parent).text;
      this.reading = frames.top?.type.rawText ?? "markup";
      this.staysWhole = this.reading === "cdata";
      this.slashed = this.reading !== "markup" && frames.top?.hasIdleSlash ? frames.top.name : null;
    }
    this.end = token.end;
    while (!this.staysWhole && this.end - writer.cursor > PIECE_SIZE) {
      const piece = source.slice(writer.cursor, writer.cursor + PIECE_SIZE);
      const cut = lastSafeCut(piece, 0);
      this.staysWhole = cut === 0 || piece.includes("<![");
      if (!this.staysWhole) yield* this.chunk(writer.cursor + cut, false);
    }
  }

  /** Ends the text, at `limit` if the next token begins that early, as one from the same entity does. */
  *finish(limit: number): Work {
    const { writer } = this.session;
    const end = Math.min(this.end, limit);
    this.isOpen = false;
    if (end > writer.cursor) {
      yield* this.chunk(end, false);
      yield* this.chunk(end, true);
    }
    if (end < this.end && this.fromEntity !== "") yield* this.show(this.fromEntity, this.handlers);
  }

  /** Null if no handler wants the comment. */
  comment(token: ContentToken, parent: Frame | null): Work | null {
    const { comments } = this.session.frames.handlersIn(parent);
    return comments.length === 0 || token.end <= this.session.writer.cursor
      ? null
      : this.editComment(token, comments);
  }

  /** Text in an entity that also holds markup has no source of its own, so handlers may only look at it. */
  private *show(text: string, handlers: ContentHandlers): Work {
    const { session } = this;
    for (const source of [escaperOf(session.grammar.dtd).text(text), ""]) {
      const edit = yield* this.offer(source, source === "", "rcdata", handlers);
      if (session.writer.dropper === null && (edit.removed || edit.before.length + edit.after.length > 0))
        throw session.refusal("this text is in an entity that also holds markup; use an HTMLDocument");
    }
  }

  private *offer(text: string, last: boolean, reading: Reading, handlers: ContentHandlers): Work<UnitEdit> {
    const edit = new UnitEdit(this.session);
    const chunk = new TextChunk(edit, text, last, reading);
    yield* this.session.call(edit, handlers, (each) => each.text?.(chunk));
    return edit;
  }

  private *chunk(end: number, last: boolean): Work {
    const { session } = this;
    const { writer } = session;
    const text = session.source.slice(writer.cursor, end);
    session.offset = writer.cursor;
    const edit = yield* this.offer(text, last, this.reading, this.handlers);
    // The text after `<textarea/>` was most likely meant as markup.
    if (this.slashed !== null && (edit.removed || edit.before.length + edit.after.length > 0))
      throw session.refusal(guessedExtent(this.slashed));
    if (edit.before.length > 0) yield* session.insert(edit.before);
    if (!edit.removed) writer.keep(end, null, true);
    else {
      this.removed = this.removed.slice(-PIECE_SIZE) + text;
      const [first] = edit.replacement;
      if (first?.form === "text" && typeof first.content === "string")
        yield* replaceChunk(session, text, this.reading, first.content);
      else {
        writer.skip(end);
        yield* session.insert(edit.replacement, this.removed);
      }
    }
    if (last) this.removed = "";
    if (!last && !edit.removed) session.noteOpenSection(end);
    if (edit.after.length > 0) yield* session.insert(edit.after);
  }

  private *editComment(token: ContentToken, handlers: ContentHandlers): Work {
    const { session } = this;
    const { writer } = session;
    const written = session.source.passage(token.start, token.end);
    const inside = /^<!--([\s\S]*)-->$/.exec(written.text)?.[1];
    const edit = new CommentEdit(session, inside ?? token.text);
    const comment = new Comment(edit);
    yield* session.call(edit, handlers, (each) => each.comments?.(comment));
    const isChanged = edit.removed || edit.text !== edit.original;
    if (isChanged && written.text.startsWith("&"))
      throw session.refusal("this comment is in the text of an entity");
    if (isChanged && writer.dropper === null) session.template?.checkStandsAlone(token.start);
    yield* session.insert(edit.before);
    if (edit.removed) {
      writer.skip(token.end);
      yield* session.insert(edit.replacement);
    } else if (isChanged) {
      session.template?.checkMarkup(edit.text, "comments");
      const repertoire = yield* session.repertoireFor(edit.text);
      const whole = `<!--${edit.text}-->`;
      const passage =
        inside === undefined ? new Passage(whole) : written.respell(0, written.text.length, whole);
      for (const piece of passage.pieces())
        if (typeof piece === "string") encodable(piece, repertoire, "literal");
      writer.markup(passage, token.end, null, true, null);
    } else this.keepComment(token);
    yield* session.insert(edit.after);
  }

  keepComment({ start, end }: ContentToken): void {
    const { writer, source } = this.session;
    writer.keep(end, null);
    if (end < source.end || writer.dropper !== null || source.start > start) return;
    const text = source.slice(start, end);
    const closing = this.session.grammar.syntax.hasCommentDeclarations ? /--\s*>$/ : /--!?>$/;
    if (text.startsWith("<!--")) writer.closer = closing.test(text) ? "" : "-->";
    else if (text.startsWith("<") && !text.endsWith(">")) writer.closer = ">";
  }
}
