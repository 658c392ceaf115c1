// A template's engine need not nest tags as a browser does. A compiler, such as Vue's, goes by the written tags alone;
// and code may write an end tag. An edit must not rest on a browser's guess there.

import type { Language } from "../../parser/internal.js";
import type { Setting } from "../handlers/unit.js";
import type { Token } from "../input/token.js";
import type { Frame } from "../matching/frame.js";

export class Nesting {
  private lastCodeAt = -1;
  /** The offset at which the parser last ended an element whose end tag may come from elsewhere. */
  private leftOpenAt = -1;
  /** For each name, where the last start tag stands that the engine may pair with another end tag than we do. */
  private readonly mispaired = new Map<string, number>();
  /** The names of the elements that an edit has taken to have an omitted end tag. */
  private readonly presumed = new Set<string>();
  /** The name in the token at hand, if that is an end tag that the parser ignored. */
  private strayEnd: string | null = null;

  constructor(
    private readonly setting: Setting,
    private readonly language: Language,
  ) {}

  /** Takes note of any token but a text. */
  follow(token: Token, hasCode: boolean): void {
    if (hasCode) this.lastCodeAt = token.start;
    if (!this.language.keepsCase) return;
    if (token.kind === "stray-start") this.noteMispaired(token.type.name, token.start);
    this.strayEnd = token.kind === "stray-end" ? token.type.name : null;
    if (this.strayEnd !== null) this.checkStrayEnd(this.strayEnd);
  }

  /** Takes note of the end of an element that is more than one tag. `text` is its end tag, if it has one. */
  end(frame: Frame, offset: number, text: string): void {
    const { name, type, tag } = frame;
    const { keepsCase } = this.language;
    if (tag.implied) {
      if (text !== "") this.checkStrayEnd(name);
      return;
    }
    // The end tag of any heading ends the open one.
    const isOwn = text.slice(2, 2 + name.length).toLowerCase() === name.toLowerCase();
    if (keepsCase && !isOwn) this.noteMispaired(name, tag.start);
    if (text === "" && !type.omitEnd && !type.reopens && this.lastCodeAt >= tag.start)
      this.leftOpenAt = offset;
  }

  /** Refuses an edit that needs the element's end, which is at `token`, unless the engine has it there too. */
  checkEnd(frame: Frame, { start, end }: Token): void {
    const { name, tag, type } = frame;
    if (start === end && start === this.leftOpenAt) throw this.endsElsewhere(frame);
    if (tag.implied || (this.mispaired.get(name) ?? -1) < tag.start) return;
    if (!type.omitEnd) throw this.differs(name);
    this.presumed.add(name);
  }

  /** Refuses to write an end tag that the source lacks, unless it is one that anybody may leave out. */
  checkSuppliedEnd(frame: Frame): void {
    const { name, tag, type } = frame;
    const { keepsCase } = this.language;
    this.checkNotImplied(frame);
    if (tag.implied) return;
    if (keepsCase && (!type.omitEnd || name === this.strayEnd)) throw this.differs(name);
    if (!type.omitEnd && !type.reopens) throw this.endsElsewhere(frame);
    if (keepsCase) this.presumed.add(name);
  }

  /** Refuses an element that only a browser has, such as a `tbody` without tags. */
  checkNotImplied({ name, tag, isOuter }: Frame): void {
    if (tag.implied && !isOuter && this.language.keepsCase) throw this.differs(name);
  }

  private noteMispaired(name: string, start: number): void {
    this.mispaired.set(name, Math.max(start, this.mispaired.get(name) ?? -1));
  }

  private checkStrayEnd(name: string): void {
    if (this.presumed.has(name)) throw this.differs(name);
  }

  private endsElsewhere({ name }: Frame): Error {
    return this.setting.refusal(
      `this <${name}>, or an element in it, has no end tag of its own here, and the engine may end it elsewhere`,
    );
  }

  private differs(name: string): Error {
    return this.setting.refusal(
      `a browser and the compiler differ on this <${name}>; write out its tags, and nest them as HTML allows`,
    );
  }
}
