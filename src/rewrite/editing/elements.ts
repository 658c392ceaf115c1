import { mayHoldCode, REACH } from "../../markup/foreign-code.js";
import { Passage } from "../../markup/passage.js";
import { hasIdleSlash, isStartTag, readAttributes } from "../../markup/tags.js";
import type { Attributes, ElementType } from "../../parser/internal.js";
import { Element, ElementEdit } from "../handlers/element.js";
import { contentToken, type EndToken, type StartToken, type StrayToken, type Token } from "../input/token.js";
import { type Frame, NONE } from "../matching/frame.js";
import type { Work } from "../pause.js";
import type { Session } from "./session.js";
import { askForEnd, beginContent, writeEnd, writeStart } from "./tags.js";

const MOST_INTERRUPTED = 64;

/**
 * Hands elements to their handlers, and finds where each one's edit begins and ends. That is at its written tags,
 * even where the parser has implied the element before them or ended it early. The methods for tokens give the work
 * that is left to do, which for most is none.
 */
export class Elements {
  /** How many elements have something to do at their end. */
  unfinished = 0;
  /** The tokens, still to come, at which the edits of some elements are to begin and to end. */
  private readonly lateStarts = new Map<Token, Frame>();
  private readonly lateEnds = new Map<Token, ElementEdit>();
  /** The last elements of formatting that were ended early, which a browser opens again. */
  private readonly interrupted: Frame[] = [];
  /** The open `html` and `body`, and the `form` whose end tag has not come. */
  private readonly singles = new Map<ElementType, Frame>();

  constructor(private readonly session: Session) {}

  start(token: StartToken): Work | null {
    const { session } = this;
    const { frames, writer, template } = session;
    const { type } = token;
    const frame = frames.open(token);
    if (token.resumes) return this.resume(frame, token);
    frame.isLost = frame.isHidden = writer.dropper !== null;
    if (template !== null) frame.branch = template.blocks.branch;
    if (!token.whole && session.source.slice(token.end - 2, token.end - 1) === "/")
      frame.hasIdleSlash = hasIdleSlash(session.source.slice(token.start, token.end), type);
    if (type.merges || type.unnested) this.singles.set(type, frame);
    if (type.rawWhenScripting) session.noteHider(type, true);
    if (type.reopens && token.tag.implied) return this.reopen(frame, token);
    if (frame.rules.length > 0) {
      return token.tag.implied && frame.isOuter
        ? this.startOuter(frame, token)
        : this.startMatched(frame, token);
    }
    if (!frame.isLost) session.refuseIf(template?.chain.faultOfNext(frame.attributes));
    if (!frame.isLost) session.xml?.start(frame, !token.whole);
    writer.keep(token.end, type.name);
    if (token.whole) this.closeWhole(frame);
    else if (!frame.isLost) {
      writer.dropsNewline = type.dropsNewline;
      if (type.rawText === "cdata" && session.watchesTextIn(frame)) beginContent(session, frame, null);
    }
    return null;
  }

  end(token: EndToken): Work | null {
    const { session } = this;
    const { frames, writer, template } = session;
    const frame = frames.top;
    if (frame === null) return null;
    const { type, edit } = frame;
    const isWritten = token.end > token.start;
    frames.close(frame, token.suspends);
    if (token.suspends) return null;
    template?.end(frame, isWritten);
    session.ends.end(frame, token);
    if (type.reopens && !isWritten && this.interrupted.push(frame) > MOST_INTERRUPTED)
      this.interrupted.shift();
    if (type.rawWhenScripting && isWritten) session.noteHider(type, false);
    if (edit?.isFinished === false)
      return isWritten ? this.finish(edit, token, false) : this.endEarly(edit, token);
    if (frame.isLost) {
      writer.skip(token.end);
      return null;
    }
    template?.chain.noteKept(frame.attributes);
    session.xml?.outline.end(type.name);
    if (type.rawText !== null) writer.endRawContent();
    if (isWritten) this.keepEndTag(token, type);
    else if (writer.dropper === null && !frame.encloses) writer.omitted.end(frame, token.start, false);
    return null;
  }

  *stray(token: StrayToken): Work {
    const { session, lateEnds, lateStarts } = this;
    const { type, kind } = token;
    const ending = lateEnds.get(token);
    const starting = lateStarts.get(token);
    const single = this.singles.get(type);
    session.ends.stray(token, single === undefined && ending === undefined);
    lateEnds.delete(token);
    lateStarts.delete(token);
    if (kind === "stray-end" && type.rawWhenScripting && session.hiders.includes(type.name)) {
      session.noteHider(type, false);
      if (yield* this.endHider(token, ending)) return;
    }
    if (ending !== undefined)
      yield* this.finish(ending, kind === "stray-end" ? token : pointAt(token.start), false);
    if (kind === "repeat" && single !== undefined) yield* this.repeat(single, token);
    else if (starting !== undefined) yield* this.startLate(starting, token, this.attributesIn(token));
    else if (kind === "stray-end" && single?.hasEnded === false) yield* this.endSingle(single, token);
    session.writer.keep(token.end, kind === "stray-end" ? type : type.name);
  }

  private *startMatched(frame: Frame, token: StartToken): Work {
    const edit = yield* this.offer(frame, token, frame.attributes);
    // Content for the end of `<a/>` must be known before that tag is written.
    if (token.whole && edit.endHandlers.length > 0) yield* askForEnd(this.session, edit);
    yield* this.begin(edit, token, token.whole);
    if (!token.whole) return;
    this.closeWhole(edit.frame);
    if (!edit.isFinished) yield* this.finish(edit, pointAt(token.end), true);
  }

  /** The handlers of an implied `html`, `head` or `body` wait for its written tag, if one comes. */
  private *startOuter(frame: Frame, token: StartToken): Work {
    const late = yield* this.session.tokens.find(
      token.start,
      (next) => isLateTag(next, frame) || endsHead(next, frame),
    );
    if (late === null || !isLateTag(late, frame)) yield* this.startMatched(frame, token);
    else if (late.kind === "stray-start") this.lateStarts.set(late, frame);
  }

  /** Calls an element's handlers for one of its start tags. */
  private *offer(frame: Frame, { start, end }: Token, attributes: Attributes): Work<ElementEdit> {
    const { session } = this;
    const { source, tokens, rules } = session;
    const edit = new ElementEdit(session, frame, source.passage(start, end), attributes);
    // The tag may have been cut short inside a template's code. The source that follows it shows that.
    if (mayHoldCode(edit.written.text) && session.knowsNoCodeIn(edit.written.text)) {
      while (source.end < end + REACH && !tokens.hasEnded) yield null;
      edit.following = source.slice(end, end + REACH);
    }
    const element = new Element(edit);
    yield* session.call(edit, frame.rules, (rule) => rules.elements[rule].handlers.element?.(element));
    return edit;
  }

  private *begin(edit: ElementEdit, token: Token, whole: boolean): Work {
    const { session } = this;
    edit.frame.edit = edit;
    yield* writeStart(session, edit, token, whole);
    edit.isFinished =
      !edit.needsEnd && !edit.needsEndTag && session.template === null && !edit.frame.hasIdleSlash;
    if (!edit.isFinished) this.unfinished++;
  }

  private finish(edit: ElementEdit, token: Token, whole: boolean): Work {
    this.unfinished--;
    return writeEnd(this.session, edit, token, whole);
  }

  private closeWhole(frame: Frame): void {
    this.session.frames.close(frame, false);
    if (!frame.isLost) this.session.template?.chain.noteKept(frame.attributes);
  }

  /** The start tag has been written, so the end tag must be, even in the middle of something that is removed. */
  private keepEndTag({ end }: Token, type: ElementType): void {
    const { writer } = this.session;
    const { dropper } = writer;
    writer.dropper = null;
    writer.keep(end, type);
    writer.dropper = dropper;
  }

  /** An image in a `noscript` ends that and the head around it, but their end tags still come. */
  private *endEarly(edit: ElementEdit, token: Token): Work {
    const { frame } = edit;
    const { type } = frame;
    if (type.rawWhenScripting || (frame.isOuter && !type.merges && isStartTag(edit.written.text))) {
      const isEndTag = (next: Token): boolean => next.kind === "stray-end" && next.type === type;
      const isNext = (next: Token): boolean =>
        type.rawWhenScripting ? next.kind === "end" && next.tag.name === type.name : endsHead(next, frame);
      const late = yield* this.session.tokens.find(token.start, (next) => isEndTag(next) || isNext(next));
      if ((late?.kind === "stray-end" || late?.kind === "repeat") && !this.lateEnds.has(late)) {
        this.lateEnds.set(late, edit);
        return;
      }
    }
    yield* this.finish(edit, token, false);
  }

  private *startLate(frame: Frame, token: StrayToken, attributes: Attributes): Work {
    const edit = yield* this.offer(frame, token, attributes);
    yield* this.begin(edit, token, false);
    if (frame.hasEnded && !edit.isFinished) yield* this.endEarly(edit, pointAt(token.end));
  }

  /** The first tag of an implied `body` is its own. Of any further one, only the attributes count. */
  private *repeat(frame: Frame, token: StrayToken): Work {
    const { frames, writer, template } = this.session;
    const attributes = this.attributesIn(token);
    const isFirst = frame.tag.implied && frame.repeats === 0;
    // A template can have one in each branch, and then only one end tag.
    if (isFirst || template === null) frame.repeats++;
    if (isFirst) {
      frames.merge(frame, attributes);
      frame.isLost = writer.dropper !== null;
    }
    if (frame.rules.length === 0) return;
    if (isFirst && frame.edit === null) return yield* this.startLate(frame, token, attributes);
    const edit = yield* this.offer(frame, token, attributes);
    if (template !== null && edit.before.length + edit.prepended.length > 0) {
      throw this.session.refusal(`which <${frame.name}> tag counts depends on the branch`);
    }
    if (edit.removed) writer.skip(token.end);
    else if (edit.changedTag !== null)
      yield* this.session.writeTag(edit.tag, edit.names, token.end, frame.name, true);
  }

  /** The end tag of a `body` that more content follows, or of a `form` that an element reaches out of. */
  private *endSingle(frame: Frame, token: StrayToken): Work {
    const { edit, type } = frame;
    if (frame.repeats > (frame.tag.implied ? 1 : 0)) frame.repeats--;
    else if (this.session.writer.dropper !== null) {
      if (type.unnested) this.session.ends.checkEnd(frame, token, false);
      if (type.unnested && !frame.isLost && !edit?.emptied) this.keepEndTag(token, type);
    } else if (edit?.isFinished === false && type.lingers) yield* this.finish(edit, token, false);
    else if (edit?.isFinished === false) {
      this.session.ends.checkEnd(frame, token, false);
      yield* this.session.insert(edit.appended);
      edit.appended = NONE;
      if (edit.removed || edit.newName !== null) this.session.writer.skip(token.end);
    }
  }

  /**
   * A browser that runs scripts ends a `noscript` at its end tag, whatever was left open in it, and so do the edits
   * of those elements. It gives whether the tag has been dealt with.
   */
  private *endHider(token: StrayToken, ended: ElementEdit | undefined): Work<boolean> {
    const { frames, writer } = this.session;
    const inside: Frame[] = [];
    let hider = frames.top;
    for (; hider !== null && hider.type !== token.type; hider = hider.outer) inside.push(hider);
    if (hider === null || ended !== undefined) return false;
    for (const { edit } of inside) {
      if (edit?.isFinished === false) yield* this.finish(edit, pointAt(token.start), false);
    }
    writer.omitted.clear();
    if (hider.edit?.isFinished !== false) return false;
    yield* this.finish(hider.edit, token, false);
    return true;
  }

  /** An element goes on after misnested formatting. If its start tag went with that, it is written again. */
  private resume(frame: Frame, token: StartToken): Work | null {
    const { edit } = frame;
    if (!frame.isHidden || this.session.writer.dropper !== null) return null;
    const again = edit ?? new ElementEdit(this.session, frame, new Passage(""), frame.attributes);
    // The source of the tag may be forgotten by now.
    again.changedTag = new Passage(again.tag.text);
    if (edit?.isFinished === false) this.unfinished--;
    return this.begin(again, token, false);
  }

  /** A copy of formatting has no tag of its own to hand to a handler. It shares the fate of its original. */
  private reopen(frame: Frame, token: StartToken): Work | null {
    frame.encloses = token.place?.type === "enclose";
    const index = this.interrupted.findLastIndex(
      ({ type, attributes }) => type === frame.type && attributes === frame.attributes,
    );
    if (index < 0 || frame.encloses) return null;
    const [original] = this.interrupted.splice(index, 1);
    const { edit } = original;
    frame.isLost = original.isLost;
    if (!original.isClosed && !edit?.removed && !edit?.newName) return null;
    const copy = new ElementEdit(this.session, frame, new Passage(""), frame.attributes);
    if (edit?.goesWhole && frame.rules.some((rule) => original.rules.includes(rule))) copy.remove();
    else if (edit?.removed) copy.removed = true;
    else {
      copy.changedTag = new Passage((edit ?? copy).tag.text);
      copy.newName = edit?.newName ?? null;
    }
    return this.begin(copy, token, false);
  }

  private attributesIn({ start, end, type }: StrayToken): Attributes {
    return readAttributes(this.session.source.slice(start, end), type);
  }
}

function pointAt(offset: number): Token {
  return contentToken("other", offset, offset);
}

function isLateTag(token: Token, { type }: Frame): boolean {
  return (token.kind === "repeat" || token.kind === "stray-start") && token.type === type;
}

/** Whether `frame` is a head, and the token the written start tag of the body. */
function endsHead(token: Token, { type, outer }: Frame): boolean {
  if (type.merges || (token.kind !== "start" && token.kind !== "repeat")) return false;
  return token.end > token.start && token.type.merges && token.type !== outer?.type;
}
