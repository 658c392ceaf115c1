// A browser ignores the slash in `<partial /><form>…</form>`, so where that element ends is only a guess. These are the
// conditions of `document/gate/open-slashes.ts`, for a stream: some faults show only at a later end tag.

import { guessedExtent } from "../../markup/tags.js";
import type { Setting } from "../handlers/unit.js";
import type { Token } from "../input/token.js";
import type { Frame } from "../matching/frame.js";

export class OpenSlashes {
  /** The last element with such a slash that had content and no end tag, and the offset at which it ended. */
  private leftOpen: { readonly name: string; readonly offset: number } | null = null;
  /** The open elements whose end tag one with a slash may have taken, and whether an edit has relied on that. */
  private readonly robbed = new Map<Frame, boolean>();

  constructor(private readonly setting: Setting) {}

  /** Takes note of the end of an element. `token` is its end tag, which has no width if there is none. */
  end(frame: Frame, { start, end }: Token): void {
    const { name, type, tag, hasIdleSlash } = frame;
    const isWritten = end > start;
    const reliedOn = this.robbed.size === 0 ? undefined : this.robbed.get(frame);
    if (reliedOn === undefined && !hasIdleSlash) return;
    this.robbed.delete(frame);
    if (!isWritten && reliedOn) throw this.refusal(name);
    if (!isWritten && (start > tag.end || type.reopens || !hasIdleSlash))
      this.leftOpen = { name, offset: start };
    const namesake = isWritten && !type.omitEnd ? namesakeAround(frame) : null;
    if (namesake !== null) this.robbed.set(namesake, reliedOn === true || this.robbed.get(namesake) === true);
  }

  /** Refuses an edit that needs the element's end, which is at `token`. One that `writes` there needs it even if empty. */
  checkEnd(frame: Frame, { start, end }: Token, writes: boolean): void {
    const isWritten = end > start;
    if (!isWritten && frame.hasIdleSlash && writes) throw this.refusal(frame.name);
    const { leftOpen } = this;
    if (leftOpen?.offset === start && !isWritten && !frame.isOuter) throw this.refusal(leftOpen.name);
    const namesake = isWritten && this.robbed.size > 0 ? namesakeAround(frame) : null;
    if (namesake !== null && this.robbed.has(namesake)) this.robbed.set(namesake, true);
  }

  refusal(name: string): Error {
    return this.setting.refusal(guessedExtent(name));
  }
}

function namesakeAround({ outer, type }: Frame): Frame | null {
  let at = outer;
  while (at !== null && (at.name !== type.name || at.hasIdleSlash || at.tag.implied)) at = at.outer;
  return at;
}
