import { escaperOf } from "../../markup/escaping.js";
import { Passage } from "../../markup/passage.js";
import { lastSafeCut, PIECE_SIZE } from "../../parser/internal.js";
import { Comment, CommentEdit, type Reading, TextChunk } from "../handlers/leaves.js";
import { UnitEdit } from "../handlers/unit.js";
import type { ContentToken } from "../input/token.js";
import type { DocumentHandlers } from "../interface.js";
import { type Frame, NONE } from "../matching/frame.js";
import { encodable } from "../output/repertoire.js";
import { NOTHING, type Work } from "../pause.js";
import { replaceChunk } from "./replacement.js";
import type { Session } from "./session.js";

type Handlers = readonly Pick<DocumentHandlers, "text" | "comments">[];

/** Hands texts and comments to their handlers. */
export class Texts {
  /** Whether text has come that its handlers have not had to its end. It begins at the writer's cursor. */
  isOpen = false;
  private end = 0;
  /** What the reference that the text ends in has given so far. */
  private fromEntity = "";
  /** The last source that handlers have removed from this text. They may gather it, and write it with a later chunk. */
  private removed = "";
  private handlers: Handlers = NONE;
  private reading: Reading = "markup";
  /** A script is not cut, nor is a text with a CDATA section. */
  private staysWhole = false;
  private readonly forTexts: Handlers;
  private readonly forComments: Handlers;

  constructor(private readonly session: Session) {
    this.forTexts = session.rules.documents.filter(({ text }) => text);
    this.forComments = session.rules.documents.filter(({ comments }) => comments);
  }

  /** Gathers text. Long text is cut at places that the source alone decides, however it has arrived. */
  *add(token: ContentToken, parent: Frame | null): Work {
    const { source, writer, frames } = this.session;
    if (token.end <= writer.cursor) {
      if (token.text !== "") yield* this.show(token.text, this.handlersIn(parent));
      return;
    }
    this.fromEntity = (this.isOpen && token.end === this.end ? this.fromEntity : "") + token.text;
    if (!this.isOpen) {
      this.isOpen = true;
      this.handlers = this.handlersIn(parent);
      this.reading = frames.top?.type.rawText ?? "markup";
      this.staysWhole = this.reading === "cdata";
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
    const own = parent?.comments ?? NONE;
    if (own.length + this.forComments.length === 0 || token.end <= this.session.writer.cursor) return null;
    return this.editComment(token, [...own, ...this.forComments]);
  }

  /** Text in an entity that also holds markup has no source of its own, so handlers may only look at it. */
  private *show(text: string, handlers: Handlers): Work {
    const { session } = this;
    for (const last of [false, true]) {
      const edit = new UnitEdit(session);
      const chunk = new TextChunk(
        edit,
        last ? "" : escaperOf(session.grammar.dtd).text(text),
        last,
        "rcdata",
      );
      yield* session.call(edit, handlers, (each) => each.text?.(chunk)) ?? NOTHING;
      if (session.writer.dropper === null && (edit.removed || edit.before.length + edit.after.length > 0))
        throw session.refusal("this text is in an entity that also holds markup; use an HTMLDocument");
    }
  }

  private handlersIn(parent: Frame | null): Handlers {
    return [...(parent?.texts ?? NONE), ...this.forTexts];
  }

  private *chunk(end: number, last: boolean): Work {
    const { session } = this;
    const { writer } = session;
    const edit = new UnitEdit(session);
    const chunk = new TextChunk(edit, session.source.slice(writer.cursor, end), last, this.reading);
    session.offset = writer.cursor;
    yield* session.call(edit, this.handlers, (handlers) => handlers.text?.(chunk)) ?? NOTHING;
    if (edit.before.length > 0) yield* session.insert(edit.before);
    if (!edit.removed) writer.keep(end, null, true);
    else {
      this.removed = this.removed.slice(-PIECE_SIZE) + chunk.text;
      const [first] = edit.replacement;
      if (first?.form === "text" && typeof first.content === "string")
        yield* replaceChunk(session, chunk.text, this.reading, first.content);
      else {
        writer.skip(end);
        yield* session.insert(edit.replacement, this.removed);
      }
    }
    if (last) this.removed = "";
    if (!last && !edit.removed) session.noteOpenSection(end);
    if (edit.after.length > 0) yield* session.insert(edit.after);
  }

  private *editComment(token: ContentToken, handlers: Handlers): Work {
    const { session } = this;
    const { writer } = session;
    const written = session.source.passage(token.start, token.end);
    const inside = /^<!--([\s\S]*)-->$/.exec(written.text)?.[1];
    const edit = new CommentEdit(session, inside ?? token.text, session.hiders);
    const comment = new Comment(edit);
    yield* session.call(edit, handlers, (each) => each.comments?.(comment)) ?? NOTHING;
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
