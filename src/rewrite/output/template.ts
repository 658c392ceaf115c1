// The edits that a template must refuse. A stream knows only the past, so some are refused when later code shows that
// they were wrong.

import {
  type Attributes,
  type Code,
  type CodePlace,
  CodeReader,
  combine,
  effectOf,
  type Language,
  nameIn,
} from "../../parser/internal.js";
import type { ElementEdit } from "../handlers/element.js";
import type { Setting } from "../handlers/unit.js";
import type { Token } from "../input/token.js";
import type { Frame } from "../matching/frame.js";
import { Nesting } from "./nesting.js";

/** One branch of a block of code, or the file itself. */
export interface Branch {
  readonly start: number;
  readonly outer: Branch | null;
  isOver: boolean;
}

/** The source of an element whose end matters to an edit. */
export interface Span {
  readonly name: string;
  readonly start: number;
  /** A block that began before it has had a new branch or its end inside it. */
  isCut: boolean;
  /** How many more of its namesakes inside have their start tag in a branch than their end tag. */
  excess: number;
  /** It holds a tag whose other half may be in another file. */
  hasLoneTag: boolean;
}

/** Code that opens a block only if the file also has closing code of its name. */
interface Opener {
  readonly name: string;
  readonly start: number;
  /** An edit has taken it for code that stands alone. */
  isReliedOn: boolean;
}

const CUTS = "it would cut a block of template code in half";
const MOST_OPENERS = 4096;

export class Template {
  readonly nesting: Nesting;
  branch: Branch = { start: -1, outer: null, isOver: false };
  /** Whether the code in the token at hand reaches out of it. */
  reachesOut = false;
  /** Whether the output so far ends in something else than the element that the input has there. */
  isChainBroken = false;
  /** Whether the last code is of a kind that may run to the end of the file, and does. */
  endsInCode = false;
  private isVerbatim = false;
  private readonly spans: Span[] = [];
  private readonly openers: Opener[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly language: Language,
  ) {
    this.nesting = new Nesting(setting, language);
  }

  /** Takes note of the code in a token, whose source is `text`. */
  follow(token: Token, text: string): void {
    const { kind, start } = token;
    const { language } = this;
    const stands = kind === "code";
    // The only code in a verbatim block is its end.
    const isVerbatimEnd = stands && this.isVerbatim;
    const codes = isVerbatimEnd
      ? []
      : this.codesIn(text, stands ? null : kind === "comment" ? "comments" : "tags");
    const effect = codes
      .map((code) => (stands && code.kind.verbatim ? "(" : effectOf(code)))
      .reduce(combine, "");
    this.nesting.follow(token, codes.length > 0);
    if (stands) this.isVerbatim = codes.some(({ kind }) => kind.verbatim);
    this.reachesOut = effect !== "";
    for (const step of isVerbatimEnd ? ")" : effect) {
      const { branch } = this;
      const outer = step === "(" ? branch : branch.outer;
      if (step !== "(") this.cutSpansAfter(branch.start);
      if (outer === null) continue;
      branch.isOver ||= step !== "(";
      this.branch = step === ")" ? outer : { start, outer, isOver: false };
    }
    for (const code of codes)
      if (language.pairsBlocks && effectOf(code) === "") this.followNamed(code, start);
  }

  begin({ name }: Frame, start: number): Span {
    const span = { name, start, isCut: this.reachesOut, excess: 0, hasLoneTag: false };
    this.spans.push(span);
    return span;
  }

  /** Takes note of the end of any element. Tags that are not rendered in pairs mislead the elements around them. */
  end({ branch, name, tag }: Frame, isWritten: boolean): void {
    this.isChainBroken = false;
    if (branch === null || branch === this.branch || tag.implied) return;
    if (isWritten && branch.isOver && this.branch.start > tag.start) return;
    for (const span of this.spans) {
      if (span.name !== name || span.start >= tag.start) continue;
      if (branch.isOver) span.excess += isWritten ? 1 : -1;
      else span.isCut ||= isWritten;
    }
  }

  /** Takes note of a stray end tag, or of an element that is left open at the end of the file. */
  noteLoneTag(): void {
    for (const span of this.spans) span.hasLoneTag = true;
  }

  /** Ends a span. If an edit `relies` on it, it is refused unless the span is whole whichever branches are taken. */
  finish(span: Span, relies: boolean): void {
    const { openers, spans } = this;
    if (spans.includes(span)) spans.splice(spans.lastIndexOf(span), 1);
    if (!relies) return;
    if (span.isCut || span.excess > 0 || this.branch.start >= span.start) {
      throw this.setting.refusal(
        `where this <${span.name}> begins and ends depends on the branch that is taken`,
      );
    }
    for (let index = openers.length - 1; openers[index]?.start >= span.start; index--) {
      openers[index].isReliedOn = true;
    }
  }

  /** Refuses a change of a comment that has a part of a block in it. */
  checkStandsAlone(start: number): void {
    if (this.reachesOut) throw this.setting.refusal(CUTS);
    this.finish({ name: "", start, isCut: false, excess: 0, hasLoneTag: false }, true);
  }

  /** Refuses markup that has half a block or half a piece of code. */
  checkMarkup(markup: string, place: CodePlace): void {
    const { language, setting } = this;
    const reader = new CodeReader(language, markup, true);
    const next = (from: number): Code | null => reader.next(from, markup.length, place);
    let effect = "";
    for (let code = next(0); code !== null; code = next(code.end)) {
      reader.pass(code, place);
      effect = combine(effect, effectOf(code));
    }
    if (reader.unclosed.length > 0 || reader.ranToEnd)
      throw setting.refusal("it opens template code that it does not close");
    if (effect !== "" || reader.verbatim !== null) throw setting.refusal(CUTS);
  }

  /** Refuses to write an element such as one with `v-else` if the one that it belongs to is not right before it. */
  checkChain(attributes: Attributes): void {
    const needed = this.neededBefore(attributes);
    if (needed === undefined || !this.isChainBroken) return;
    throw this.setting.refusal(`this element must come right after one with ${needed.join(" or ")}`);
  }

  /** Whether the edit leaves nothing for the next element of a chain to follow. */
  breaksChain({ removed, goesWhole, replacement, frame, attributes }: ElementEdit): boolean {
    if (removed)
      return !goesWhole || replacement.length > 0 || this.neededBefore(frame.attributes) === undefined;
    const leads = (given: Attributes): boolean =>
      this.language.follows.some(({ values }) => values.some((name) => given.has(name)));
    return leads(frame.attributes) && !leads(attributes);
  }

  private neededBefore(attributes: Attributes): readonly string[] | undefined {
    return this.language.follows.find(({ subjects }) => subjects.some((name) => attributes.has(name)))
      ?.values;
  }

  /** The code in a place of a text, or with null the code that the text is. */
  private codesIn(text: string, place: CodePlace | null): Code[] {
    const reader = new CodeReader(this.language, text, true);
    if (place !== null) return reader.all(0, text.length, place);
    const code = reader.at(0, "text") ?? reader.at(0, "scripts");
    this.endsInCode = reader.ranToEnd;
    return code === null ? [] : [code];
  }

  private followNamed(code: Code, start: number): void {
    const { openers } = this;
    const closed = nameIn(code, "closing");
    const name = closed ?? nameIn(code, "opening");
    if (name === undefined) return;
    if (closed === undefined) {
      if (openers.push({ name, start, isReliedOn: false }) > MOST_OPENERS) openers.shift();
      return;
    }
    const index = openers.findLastIndex((opener) => opener.name === name);
    const opener = index < 0 ? undefined : openers.splice(index)[0];
    if (opener?.isReliedOn)
      throw this.setting.refusal("an edit has cut in half the block of code that ends here");
    this.reachesOut ||= opener?.start !== start;
    this.cutSpansAfter(opener?.start ?? -1);
  }

  private cutSpansAfter(offset: number): void {
    const { spans } = this;
    for (let index = spans.length - 1; spans[index]?.start > offset; index--) spans[index].isCut = true;
  }
}
