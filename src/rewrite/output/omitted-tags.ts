// A tag that the author left out is implied by the token after it. Once an edit has put something else there, the tag
// may have to be written.

import { guessedExtent, spellEndTag } from "../../markup/tags.js";
import { type ElementType, SURROUNDINGS, type Tag, TextParser } from "../../parser/internal.js";
import type { Session } from "../editing/session.js";
import type { Frame } from "../matching/frame.js";

/** What is written next: a start tag by its name, an end tag by its type, or null for anything else. */
export type Lead = string | ElementType | null;

/** The parser is asked about no more than this many elements. The end tags of more are simply written. */
const MOST_ASKED = 16;
const MOST_ANSWERS = 1024;

export class OmittedTags {
  /** The elements that have ended since the last output without an end tag, the innermost first. */
  private ended: Frame[] = [];
  /** Those of them that something is to follow. */
  private followed: Frame | null = null;
  /** The offset of the token that ended them. */
  private endedAt = -1;
  /** An implied element whose new content is about to be written. */
  private unopened: Frame | null = null;
  private readonly answers = new Map<string, string | null>();
  /** Whether `before` has anything to consider. */
  pending = false;
  /** The tag that implied them has gone, but not its content. Then even white space must stay out of them. */
  isUnwrapped = false;

  constructor(private readonly session: Session) {}

  end(frame: Frame, offset: number, isFollowed: boolean): void {
    const { type } = frame;
    if (frame === this.unopened) this.unopened = null;
    // The token that ended it has been sent ahead, as `</html>` can be.
    if (offset < this.session.writer.cursor && !isFollowed && frame.edit?.needsEnd !== true) return;
    // In a template, an element also ends where the tag that stands for it in another branch begins.
    if (frame.branch?.outer && frame.branch.end !== null && !type.omitEnd) return;
    // The end tag of a head or a noscript may still come, and that of a body ends nothing.
    const isExempt = frame.isOuter || type.rawWhenScripting || (type.unnested && frame.outer?.type.fosters);
    if (type.lingers || (isExempt && !isFollowed)) return;
    if (this.ended.length === 0) this.endedAt = offset;
    else if (offset !== this.endedAt) this.endedAt = -1;
    this.ended.push(frame);
    if (isFollowed) this.followed = frame;
    this.pending = true;
  }

  open(frame: Frame): void {
    this.unopened = frame;
    this.pending = true;
  }

  /** Whether the token at this offset is the one that implied the tags, so that none is needed before it. */
  isImpliedBy(offset: number): boolean {
    return this.ended.length === 0 || offset === this.endedAt;
  }

  /** At the end of the input. What is added there may land in the last element, unless that is one like `script`. */
  keepOnlyRawText(): void {
    this.ended = this.ended.filter(({ type }) => type.rawText !== null);
    this.unopened = null;
  }

  clear(): void {
    if (this.ended.length > 0) this.ended = [];
    this.followed = this.unopened = null;
    this.pending = this.isUnwrapped = false;
  }

  /** The tags without which `lead` would land in the wrong element. Only new content must also leave old formatting. */
  before(lead: Lead, isNew: boolean): string {
    const { unopened } = this;
    const tags = this.endTagsBefore(lead, isNew);
    this.clear();
    if (unopened === null || (typeof lead === "object" && lead !== null)) return tags;
    if (this.landing(unopened.outer, [], lead) === `(${unopened.name})`) return tags;
    this.session.ends.checkNotImplied(unopened);
    return `${tags}<${unopened.type.dtd.spellName(unopened.name)}>`;
  }

  private endTagsBefore(lead: Lead, isNew: boolean): string {
    const { followed, session } = this;
    // A new row may as well go into the body that the old rows have implied.
    const ended = this.ended.filter((frame) =>
      frame.type.reopens ? isNew : !frame.tag.implied || frame.edit !== null || frame === followed,
    );
    const outermost = ended.at(-1);
    if (outermost === undefined) return "";
    const closesAll = (type: ElementType): boolean =>
      type.block || type.part || !type.syntax.recoversLikeBrowser;
    const mayStay = ({ type }: Frame): boolean => type.omitEnd;
    if (typeof lead === "string") {
      const names = ended.map(({ name }) => name).reverse();
      const parent = names.length > MOST_ASKED ? null : this.landing(outermost.outer, names, lead);
      if (parent === "" && !ended.some(({ type }) => type.reopens)) return "";
    } else if (lead !== null && (lead.lingers || (closesAll(lead) && ended.every(mayStay)))) return "";
    const needed = ended.filter(
      (frame) => frame === outermost || !mayStay(frame) || !closesAll(outermost.type),
    );
    for (const frame of needed) {
      const { type, name } = frame;
      frame.isClosed = true;
      if (type.endless) throw session.refusal(`nothing can follow a <${name}>`);
      if (frame.hasIdleSlash) throw session.refusal(guessedExtent(name));
      if (frame.endsInOtherBranch)
        throw session.refusal(`where the <${name}> before this ends depends on the branch taken`);
      this.session.ends.checkSuppliedEnd(frame);
    }
    return needed.map(({ type, edit }) => spellEndTag(type, edit?.written.text)).join("");
  }

  /**
   * Asks the parser where a start tag, or with null a text, lands after the start tags `open` in `context`. It gives
   * the name of its parent, in brackets if that is implied; "" for the context itself; and null if it is ignored.
   */
  private landing(context: Frame | null, open: readonly string[], lead: string | null): string | null {
    const key = [context?.type.key, ...open, lead].join(" ");
    const known = this.answers.get(key);
    if (known !== undefined) return known;
    const before = open.map((name) => `<${name}>`).join("");
    const stack: Tag[] = [];
    const landings: string[] = [];
    const land = (start: number): void => {
      const parent = stack.findLast(({ implied }) => !implied) ?? stack.at(-1);
      if (start < before.length) return;
      landings.push(parent === undefined ? "" : parent.implied ? `(${parent.name})` : parent.name);
    };
    const parser = new TextParser(
      {
        handleStartTag(tag) {
          if (!tag.implied) land(tag.start);
          stack.push(tag);
        },
        handleEndTag: () => stack.pop(),
        handleText: (_, start) => land(start),
      },
      {
        dtd: this.session.grammar.dtd,
        fragment: true,
        context: context === null ? undefined : { name: context.name, namespace: context.type.namespace },
        [SURROUNDINGS]: { quirks: this.session.tokens.quirks },
      },
    );
    parser.write(lead === null ? `${before}x` : `${before}<${lead}>`);
    parser.end();
    if (this.answers.size === MOST_ANSWERS) this.answers.clear();
    this.answers.set(key, landings[0] ?? null);
    return landings[0] ?? null;
  }
}
