// The edits that a template must refuse, by the rules of `markup/blocks.ts`. A stream knows only the past, so some
// are refused when later code shows that they were wrong.

import { Blocks, CUTS_BLOCK, codesOf, effectOfCodes, faultOfCodeIn, Stretch } from "../../markup/blocks.js";
import { Chain } from "../../markup/chains.js";
import { looksDerived } from "../../markup/derived-text.js";
import {
  type Code,
  type CodePlace,
  decodeText,
  effectOf,
  type Language,
  nameIn,
  SAMPLE_SIZE,
} from "../../parser/internal.js";
import type { Session } from "../editing/session.js";
import type { ElementEdit } from "../handlers/element.js";
import type { Token } from "../input/token.js";
import type { Frame } from "../matching/frame.js";

/** The source of an element whose end matters to an edit. */
export interface Span {
  readonly name: string;
  readonly start: number;
  readonly stretch: Stretch;
  /** Code that the stretch does not know of reaches out of it: in its own start tag, or paired by name. */
  isCut: boolean;
  /** The source of the text that an edit takes from it, and whether code goes with that. */
  lostText: string;
  losesCode: boolean;
}

/** Code such as `{% cache %}`, which opens a block only if an `{% endcache %}` follows. */
interface Opener {
  readonly name: string;
  readonly start: number;
  readonly parent: Frame | null;
  /** An edit has taken it for code that stands alone. */
  isReliedOn: boolean;
}

const MOST_OPENERS = 4096;

export class Template {
  readonly blocks = new Blocks();
  readonly chain: Chain;
  /** The offset of the last token with code. */
  lastCodeAt = -1;
  /** Whether the code in the token at hand reaches out of it. */
  private reachesOut = false;
  private isVerbatim = false;
  private readonly spans: Span[] = [];
  private readonly openers: Opener[] = [];

  constructor(
    private readonly session: Session,
    readonly language: Language,
  ) {
    this.chain = new Chain(language);
  }

  /** Takes note of any token but a text. */
  follow(token: Token, source: string): void {
    const { kind, start } = token;
    const { language } = this;
    const holder = kind === "code" ? kind : kind === "comment" ? "comments" : "tags";
    // The only code in a verbatim block is its end.
    const isVerbatimEnd = holder === "code" && this.isVerbatim;
    const codes = isVerbatimEnd ? [] : codesOf(source, holder, language);
    const effect = isVerbatimEnd ? ")" : effectOfCodes(codes, holder);
    if (codes.length > 0) this.lastCodeAt = start;
    if (holder === "code") this.isVerbatim = codes.some((code) => code.kind.verbatim);
    this.reachesOut = effect !== "";
    this.blocks.follow(effect, start);
    for (const code of language.pairsBlocks ? codes : [])
      if (effectOf(code) === "") this.followNamed(code, start);
    if (token.kind === "stray-end")
      for (const { name, stretch } of this.spans) if (name === token.type.name) stretch.noteStrayEnd();
  }

  begin({ name }: Pick<Frame, "name">, start: number): Span {
    const span = {
      name,
      start,
      stretch: new Stretch(this.blocks),
      isCut: this.reachesOut,
      lostText: "",
      losesCode: false,
    };
    this.spans.push(span);
    return span;
  }

  /** Takes note of the end of any element. */
  end(frame: Frame, hasEndTag: boolean): void {
    const { branch, name, tag } = frame;
    frame.endsInOtherBranch = branch !== this.blocks.branch;
    if (branch === null || tag.implied || (hasEndTag && !frame.endsInOtherBranch)) return;
    for (const span of this.spans)
      if (span.name === name && span.start < tag.start)
        span.stretch.noteNamesake(tag.start, branch, hasEndTag);
  }

  /** Ends a span. If an edit `relies` on it, it is refused unless the span is whole whichever branches are taken. */
  finish(span: Span, relies: boolean): void {
    const { openers, spans } = this;
    if (spans.includes(span)) spans.splice(spans.lastIndexOf(span), 1);
    if (!relies) return;
    if (span.isCut || span.stretch.firstCut !== null)
      throw this.session.refusal(
        `where this <${span.name}> begins and ends depends on the branch that is taken`,
      );
    for (let index = openers.length - 1; openers[index]?.start >= span.start; index--)
      openers[index].isReliedOn = true;
  }

  /** Takes note of a token in content that is being replaced. */
  noteLost({ span }: ElementEdit, { kind, start, end }: Token): void {
    if (span === null) return;
    span.losesCode ||= kind === "code";
    if (kind === "text" && span.lostText.length < SAMPLE_SIZE)
      span.lostText += this.session.source.slice(start, end);
  }

  /** Text handlers are not shown code, so a text that was made from theirs would take the code away unnoticed. */
  checkCodeNotOverlooked({ span, prepended, frame }: ElementEdit): void {
    const text = prepended.at(-1);
    if (!span?.losesCode || text?.form !== "text" || typeof text.content !== "string") return;
    const { lostText } = span;
    const old =
      frame.type.rawText === "cdata" ? lostText : decodeText(lostText, 0, lostText.length, frame.type.dtd);
    if (looksDerived(old, text.content))
      throw this.session.refusal(
        "it seems that the element's text was read without this code and set again; use a text handler, or give HTML",
      );
  }

  /** Refuses a change of a comment that has a part of a block in it. */
  checkStandsAlone(start: number): void {
    if (this.reachesOut) throw this.session.refusal(CUTS_BLOCK);
    this.finish(this.begin({ name: "" }, start), true);
  }

  checkMarkup(markup: string, place: CodePlace): void {
    if (this.isVerbatim && this.language.kindsOpenedIn(markup, place).length > 0)
      throw this.session.refusal("this code would be read as text in a verbatim block");
    this.session.refuseIf(faultOfCodeIn(markup, place, this.language));
  }

  private followNamed(code: Code, start: number): void {
    const { openers } = this;
    const { top } = this.session.frames;
    const closed = nameIn(code, "closing");
    const name = closed ?? nameIn(code, "opening");
    if (name === undefined) return;
    if (closed === undefined) {
      if (openers.push({ name, start, parent: top, isReliedOn: false }) > MOST_OPENERS) openers.shift();
      return;
    }
    const index = openers.findLastIndex((opener) => opener.name === name);
    const opener = index < 0 ? undefined : openers.splice(index)[0];
    if (opener?.isReliedOn)
      throw this.session.refusal("an edit has cut in half the block of code that ends here");
    this.reachesOut ||= opener?.start !== start;
    // The block cuts an element if it began before that, or holds only one tag of a namesake.
    for (const span of opener?.parent === top ? [] : this.spans) {
      const isNamesake = (frame: Frame): boolean => frame.name === span.name;
      span.isCut ||= opener === undefined || top?.closest(isNamesake) !== opener.parent?.closest(isNamesake);
    }
  }
}
