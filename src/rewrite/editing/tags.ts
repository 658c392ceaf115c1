// Writing an element's edit: one half at its start, and one at its end.

import { directiveIn, filledByDirective, leavesDirective } from "../../markup/directives.js";
import { Passage } from "../../markup/passage.js";
import { closesItself, isStartTag, opened, spellEndTag, takesEndTag } from "../../markup/tags.js";
import type { ElementEdit } from "../handlers/element.js";
import { EndTag } from "../handlers/leaves.js";
import { UnitEdit } from "../handlers/unit.js";
import type { Token } from "../input/token.js";
import { type Frame, NONE } from "../matching/frame.js";
import { RawContent } from "../output/raw-content.js";
import type { Work } from "../pause.js";
import { checkContentReadsAlike } from "./rereading.js";
import type { Session } from "./session.js";

/** `whole` if the tag is all of the element. */
export function* writeStart(session: Session, edit: ElementEdit, token: Token, whole: boolean): Work {
  const { writer, template } = session;
  const { frame, type, written } = edit;
  const isHidden = writer.dropper !== null;
  if (edit.goesWhole || type.empty) edit.prepended = edit.appended = NONE;
  const hasNewContent = edit.prepended.length + edit.appended.length > 0;
  const isWritten = isStartTag(written.text);
  const isChanged = edit.changedTag !== null || edit.newName !== null;
  if (template !== null && !isHidden) checkInTemplate(session, edit, token, isChanged || hasNewContent);
  const directive =
    edit.removed &&
    !edit.emptied &&
    !isHidden &&
    !whole &&
    directiveIn(edit.attributes, "governs", type.grammar);
  if (directive) throw session.refusal(leavesDirective(directive));
  if ((edit.removed || edit.newName !== null) && !isHidden && !whole && !edit.emptied)
    yield* checkContentReadsAlike(session, edit, token);
  if (frame.hasIdleSlash && type.rawText !== null && !isHidden && (edit.needsEnd || hasNewContent))
    yield* session.ends.readRawText(frame, token);
  if (edit.before.length > 0) yield* session.insert(edit.before);
  const opens = whole && hasNewContent && closesItself(edit.tag.text, frame.type);
  if (!isHidden) session.xml?.start(frame, !whole || opens);
  frame.isHidden = isHidden;
  frame.isLost = isHidden || edit.removed;
  if (edit.removed) {
    writer.skip(token.end);
    yield* session.insert(edit.replacement);
  } else {
    if (!isHidden) session.refuseIf(template?.chain.faultOfNext(edit.attributes));
    if (isChanged || opens) {
      const tag = opens ? opened(edit.renamedTag) : edit.renamedTag;
      yield* session.writeTag(tag, edit.names, token.end, type.name, edit.newName === null);
      const lacksEnd = whole || edit.newName !== null || (!isWritten && !type.omitEnd && !type.reopens);
      edit.needsEndTag = lacksEnd && takesEndTag(type, tag.text);
    } else writer.keep(token.end, type.name);
    if (written.text === "" && !isChanged && hasNewContent && !isHidden) writer.omitted.open(frame);
    if (!isHidden) writer.dropsNewline = type.dropsNewline;
  }
  if (!isHidden) beginContent(session, frame, edit);
  if (edit.prepended.length > 0) {
    if (frame.type.dropsNewline && !edit.emptied) {
      const next = yield* session.tokens.find(token.end, () => true);
      if (next?.kind === "newline") keepNewline(session, frame, next);
    }
    yield* session.insert(edit.prepended);
  }
  if (edit.emptied && !isHidden) writer.dropper = edit;
}

/** The line break that a `pre` drops would show once the tag is no longer right before it. */
export function keepNewline({ writer }: Session, frame: Frame | null, { end }: Token): void {
  if (frame?.edit && (frame.edit.removed || !frame.edit.type.dropsNewline)) writer.skip(end);
  else writer.keep(end, null);
}

/** Prepares for the content of an element such as `script`, if handlers may change it or have changed its tags. */
export function beginContent(session: Session, frame: Frame, edit: ElementEdit | null): void {
  const { writer } = session;
  const type = edit?.removed ? null : (edit?.type ?? frame.type);
  const mayChange =
    edit === null || edit.needsEnd || edit.prepended.length > 0 || session.watchesTextIn(frame);
  if (type?.rawText === "cdata" && mayChange) {
    const attributes = edit?.attributes ?? frame.attributes;
    writer.raw = new RawContent(session, type, attributes, writer.cursor);
    if (type !== frame.type) writer.raw.skip();
  } else if (frame.type.rawText !== null && type !== frame.type) writer.exposed = frame.type.rawText;
}

/** Calls the handlers of the element's end tag. What they put before that tag is appended to the element. */
export function* askForEnd(session: Session, edit: ElementEdit): Work<UnitEdit> {
  const end = new UnitEdit(session);
  edit.end = end;
  if (edit.endHandlers.length === 0) return end;
  const tag = new EndTag(end, edit.type.name);
  yield* session.call(end, edit.endHandlers, (handler) => handler(tag));
  edit.appended = [...edit.appended, ...end.before];
  return end;
}

/** `token` is the element's end tag. It has no width if there is none. */
export function* writeEnd(session: Session, edit: ElementEdit, token: Token, whole: boolean): Work {
  const { writer, template } = session;
  const { frame, type } = edit;
  const isWritten = token.end > token.start;
  edit.isFinished = true;
  const end = edit.end ?? (yield* askForEnd(session, edit));
  edit.end = null;
  const isInside = !edit.goesWhole && !type.empty && !(whole && !edit.needsEndTag && !edit.removed);
  const inside = isInside ? edit.appended : NONE;
  const after = [...end.after, ...edit.after];
  const name = end.newName ?? edit.newName;
  const changes =
    edit.removed || edit.emptied || end.removed || name !== null || inside.length + after.length > 0;
  if (!whole && !frame.isHidden)
    checkEndIsSure(session, edit, token, changes, inside.length + after.length > 0 || name !== null);
  if (edit.span !== null && template !== null) {
    // The start of an implied element can be inside a loop that its end is not in.
    const atStart = edit.changedTag !== null || edit.before.length + edit.prepended.length > 0;
    template.finish(edit.span, changes || (edit.written.text === "" && atStart));
    template.checkCodeNotOverlooked(edit);
    if (changes && frame.isOuter && edit.written.text === "") throw notItsOwn(session, frame);
  }
  // Another element's removal has begun since this one's start tag was written, so its end is not that one's to take.
  const other = writer.dropper !== edit && !frame.isLost ? writer.dropper : null;
  const isHidden = writer.dropper !== null && writer.dropper !== edit && other === null;
  if (!isHidden) writer.dropper = null;
  yield* session.insert(inside);
  if (!isHidden && (frame.type.rawText !== null || type.rawText !== null)) writer.endRawContent();
  if (!frame.isLost && !end.removed && (!whole || edit.needsEndTag))
    session.xml?.outline.end(name ?? type.name);
  const hasTag = isWritten || edit.needsEndTag || (end.newName !== null && !whole);
  if (frame.isLost || end.removed || (type.empty && type !== frame.type && !type.syntax.closesEmptyTags)) {
    writer.omitted.isUnwrapped ||= writer.omitted.pending && edit.removed && !edit.emptied;
    writer.skip(token.end);
  } else if (isWritten && (name === null || session.source.slice(token.start, token.end) === "/"))
    writer.keep(token.end, type);
  else if (hasTag) {
    if (!isWritten && !whole && !isHidden) session.ends.checkSuppliedEnd(frame);
    const old = session.source.passage(token.start, token.end);
    const tag = old.text.startsWith("</")
      ? old.replace(2, old.text.search(/[\s>]|(?<=..)\/|$/), name ?? "")
      : new Passage(name === null ? spellEndTag(type, edit.tag.text) : `</${name}>`);
    yield* session.writeTag(tag, [name ?? ""], token.end, type, false);
  } else if (!whole) writer.omitted.end(frame, token.start, after.length > 0);
  if (!isHidden && edit.removed)
    template?.chain.noteRemoved(frame.attributes, edit.goesWhole && edit.replacement.length === 0);
  else if (!isHidden) template?.chain.noteKept(frame.attributes, edit.attributes);
  yield* session.insert(after);
  if (other !== null) writer.dropper = other;
}

/** Refuses an edit that `changes` the element as a whole, or `writes` at its end, unless that is where we find it. */
function checkEndIsSure(
  session: Session,
  edit: ElementEdit,
  token: Token,
  changes: boolean,
  writes: boolean,
): void {
  const { frame, removed, emptied, prepended } = edit;
  const { type, tag, hasIdleSlash } = frame;
  const isWritten = token.end > token.start;
  // A tag such as `<partial />` can go alone, wherever its element ends.
  if (hasIdleSlash && removed && !emptied && !writes && !isWritten && type.rawText === null) return;
  const fills = hasIdleSlash && prepended.length > 0;
  if (changes || fills) session.ends.checkEnd(frame, token, writes || fills);
  if (changes && !frame.isOuter)
    session.otherCode.needsWhole(tag.start, token.end, !isWritten && !type.omitEnd);
}

function notItsOwn(session: Session, { name }: Frame): Error {
  return session.refusal(`this template has no <${name}> of its own`);
}

function checkInTemplate(session: Session, edit: ElementEdit, token: Token, writesInside: boolean): void {
  const { frame, written } = edit;
  const isImplied = written.text === "";
  if (
    isImplied &&
    frame.isOuter &&
    (writesInside || edit.removed || edit.emptied || edit.before.length > 0)
  ) {
    throw notItsOwn(session, frame);
  }
  const hasNewContent =
    edit.prepended.length + edit.appended.length > 0 && session.grammar.language?.keepsCase;
  const filler = hasNewContent && directiveIn(edit.attributes, "fills", session.grammar);
  if (filler) throw session.refusal(filledByDirective(filler));
  if (edit.changedTag !== null || edit.newName !== null || edit.removed) session.ends.checkNotImplied(frame);
  if (edit.needsEnd || (isImplied && (writesInside || edit.before.length > 0)))
    edit.span = session.template?.begin(frame, token.start) ?? null;
}
