// We end an element where a browser does. An edit must not rest on that where the file's own reader may differ:
//
//   <partial /><form></form>   whoever wrote the slash has a reader that honours it
//   <p><div></div></p>         a compiler, such as Vue's, goes by the written tags alone
//   <div>{{ end }}             code may write the missing end tag
//
// A stream knows only the past, so some faults show only at a later end tag.

import { guessedExtent, holdsOwnStartTag } from "../../markup/tags.js";
import { HOLDS_BLOCK_END, mayEndBlock } from "../../markup/unread-code.js";
import type { Session } from "../editing/session.js";
import type { StrayToken, Token } from "../input/token.js";
import type { Frame } from "../matching/frame.js";
import type { Work } from "../pause.js";

export class DoubtfulEnds {
  /** The last element that ended without an end tag, although it may go on or have ended before: where, and why. */
  private leftOpen: { readonly offset: number; readonly why: string; readonly bySlash: boolean } | null =
    null;
  /** The open elements whose end tag one with a slash may have taken, and whether an edit has relied on that. */
  private readonly robbed = new Map<Frame, boolean>();
  /** For each name, where the last start tag stands that a compiler may pair with another end tag than we do. */
  private readonly mispaired = new Map<string, number>();
  /** The names of the elements that an edit has taken to have an omitted end tag. */
  private readonly presumed = new Set<string>();
  /** The offset at which a template last had a tag whose other half may be in another file. */
  private loneTagAt = -1;
  /** The offset of the last ignored end tag of an unknown element. */
  private unknownEndAt = -1;
  private swallower: Frame | null = null;
  private lastStray: StrayToken | null = null;

  constructor(private readonly session: Session) {}

  private get isCompiled(): boolean {
    return this.session.template?.language.keepsCase === true;
  }

  /** Takes note of a tag that the parser ignored. It `isLone` unless it is the late tag of a known element. */
  stray(token: StrayToken, isLone: boolean): void {
    const { kind, type, start } = token;
    this.lastStray = token;
    if (kind === "stray-end" && mayEndBlock(type.name, type.grammar, this.session.options))
      this.unknownEndAt = start;
    if (kind === "stray-end" && isLone && this.session.template !== null) this.loneTagAt = start;
    if (kind === "stray-start" && this.isCompiled) this.mispaired.set(type.name, start);
    if (kind === "stray-end" && this.presumed.has(type.name)) throw this.differs(type.name);
  }

  /** After `<script src=a />`, all up to the end tag of the next script is this one's text. That tag is not its own. */
  *readRawText(frame: Frame, { end }: Token): Work {
    const { tokens, source } = this.session;
    const endTag = yield* tokens.find(end, ({ kind }) => kind === "end");
    if (endTag === null || holdsOwnStartTag(frame.name, source.slice(end, endTag.start)))
      this.swallower = frame;
  }

  /** Takes note of the end of an element. `token` is its end tag, which has no width if there is none. */
  end(frame: Frame, { start, end }: Token): void {
    const { template, source } = this.session;
    const { name, type, tag, hasIdleSlash } = frame;
    const isWritten = end > start;
    const reliedOn = this.robbed.size === 0 ? undefined : this.robbed.get(frame);
    if (reliedOn !== undefined || hasIdleSlash) {
      this.robbed.delete(frame);
      if (!isWritten && reliedOn) throw this.session.refusal(guessedExtent(name));
      if (!isWritten && (start > tag.end || type.reopens || !hasIdleSlash))
        this.leftOpen = { offset: start, why: guessedExtent(name), bySlash: true };
      const namesake = isWritten && !type.omitEnd ? namesakeAround(frame) : null;
      if (namesake !== null) this.robbed.set(namesake, reliedOn || this.robbed.get(namesake) === true);
    }
    if (template === null) return;
    if (tag.implied && isWritten && this.presumed.has(name)) throw this.differs(name);
    if (tag.implied) return;
    if (!type.omitEnd && this.session.endsInput(start)) this.loneTagAt = start;
    // The end tag of any heading ends the open one.
    const isOwn =
      source.slice(start + 2, Math.min(end, start + 2 + name.length)).toLowerCase() === name.toLowerCase();
    if (this.isCompiled && !isOwn)
      this.mispaired.set(name, Math.max(tag.start, this.mispaired.get(name) ?? -1));
    if (!isWritten && !type.omitEnd && !type.reopens && template.lastCodeAt >= tag.start)
      this.leftOpen = { offset: start, why: endsElsewhere(name), bySlash: false };
  }

  /** Refuses an edit that needs the element's end, which is at `token`. One that `writes` there needs it even if empty. */
  checkEnd(frame: Frame, { start, end }: Token, writes: boolean): void {
    const { name, tag, type } = frame;
    const { leftOpen, robbed } = this;
    const isWritten = end > start;
    if (frame === this.swallower || (!isWritten && frame.hasIdleSlash && writes))
      throw this.session.refusal(guessedExtent(name));
    if (!isWritten && leftOpen?.offset === start && !(frame.isOuter && leftOpen.bySlash))
      throw this.session.refusal(leftOpen.why);
    if (!isWritten && this.loneTagAt >= tag.start) throw this.session.refusal(endsElsewhere(name));
    if (!isWritten && !frame.isOuter && this.unknownEndAt >= tag.start)
      throw this.session.refusal(HOLDS_BLOCK_END);
    const namesake = isWritten && robbed.size > 0 ? namesakeAround(frame) : null;
    if (namesake !== null && robbed.has(namesake)) robbed.set(namesake, true);
    if (!tag.implied && (this.mispaired.get(name) ?? -1) >= tag.start)
      this.presumeOmitted(name, type.omitEnd);
  }

  /** Refuses to write an end tag that the source lacks, unless it is one that anybody may leave out. */
  checkSuppliedEnd(frame: Frame): void {
    const { session, lastStray } = this;
    const { name, tag, type } = frame;
    if (session.template === null) return;
    this.checkNotImplied(frame);
    if (tag.implied) return;
    const meetsItsOwn = lastStray?.start === session.offset && lastStray.type === type;
    if (this.isCompiled) this.presumeOmitted(name, type.omitEnd && !meetsItsOwn);
    if (!type.omitEnd && !type.reopens) throw session.refusal(endsElsewhere(name));
  }

  /** Refuses an element that only a browser has, such as a `tbody` without tags. */
  checkNotImplied({ name, tag, isOuter }: Frame): void {
    if (tag.implied && !isOuter && this.isCompiled) throw this.differs(name);
  }

  private presumeOmitted(name: string, mayBeOmitted: boolean): void {
    if (!mayBeOmitted) throw this.differs(name);
    this.presumed.add(name);
  }

  private differs(name: string): Error {
    return this.session.refusal(
      `a browser and the compiler differ on this <${name}>; write out its tags, and nest them as HTML allows`,
    );
  }
}

function endsElsewhere(name: string): string {
  return `a <${name}> has no end tag of its own here, and code or another file may end it`;
}

function namesakeAround({ outer, type }: Frame): Frame | null {
  return outer?.closest((at) => at.name === type.name && !at.hasIdleSlash && !at.tag.implied) ?? null;
}
