import type { Effect } from "../code/effects.js";
import type { TemplateSink } from "../code/template-tokenizer.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import { holds } from "../grammar/rule-index.js";
import { makeRoom } from "../inference/exact.js";
import { inferFromModel } from "../inference/lenient.js";
import { implyChild, omissibleStart } from "../inference/start-tags.js";
import { isBlank } from "../input/characters.js";
import type { Limits } from "../input/limits.js";
import { type ParserOptions, SURROUNDINGS } from "../input/options.js";
import type { Attributes, ParserCallback } from "../output/callback.js";
import type { Reporter } from "../output/diagnostics.js";
import { Standing } from "../output/standing.js";
import { decideContext, insideAdapting } from "../recovery/adapting.js";
import { Branches } from "../recovery/branches.js";
import { standsAnywhere } from "../recovery/components.js";
import { applyEndings } from "../recovery/endings.js";
import { foreignEndTag, foreignStartTag, openForeign } from "../recovery/foreign.js";
import { fosterIfStray } from "../recovery/fostering.js";
import { Lingering } from "../recovery/lingering.js";
import { endFormatting, makeWayForFormatting } from "../recovery/misnesting.js";
import { mergeRepeated, replaceOrIgnore } from "../recovery/outer-tags.js";
import { modeOf } from "../recovery/quirks.js";
import { reopenFormatting } from "../recovery/reopening.js";
import { endPartsOf, strictEndTag, strictStartTag } from "../recovery/strict-content.js";
import { Unnested } from "../recovery/unnested.js";
import type { OpenElement } from "../structure/open-elements.js";
import { documentLevel, fragmentLevel, typeOfContext } from "../structure/top-level.js";
import { type TokenKind, TreeEmitter } from "../structure/tree-emitter.js";
import { NO_ATTRIBUTES } from "../tokenizer/attributes.js";
import type { DoctypeToken } from "../tokenizer/doctype.js";
import type { RawText } from "../tokenizer/raw-text.js";
import type { TextSource } from "../tokenizer/tokens.js";
import { CharacterData } from "./character-data.js";
import { placeText, takesPieces } from "./text.js";

/**
 * Turns tokens into a tree, under any DTD. It asks the open element's context where a token fits, and hands
 * over to a recovery rule wherever the DTD has declared one for the element at hand.
 */
export class Engine implements TemplateSink {
  readonly tree: TreeEmitter;
  readonly lingering = new Lingering(this);
  readonly unnested = new Unnested(this);
  readonly branches = new Branches(this);
  readonly characters = new CharacterData(this);
  readonly fragment: boolean;
  tokenizer!: TextSource;
  quirks: boolean;
  /** True once the page has real content. Until then a `replaces` rule can swap the body for a frameset. */
  committed = false;
  /** The open element whose text is raw. */
  rawElement: OpenElement | null = null;
  /**
   * The offset just after the start tag of a `drops-newline` element, such as `pre`. A newline there is dropped.
   */
  newlineOffset = -1;
  /** Whether a doctype can still come. */
  inProlog: boolean;
  /** The innermost element must take the token at hand, as when its own end tag is known to be still to come. */
  keepsOpen = false;
  /** The ancestors of a fragment's context, outermost first. */
  readonly around: readonly ElementType[];
  readonly #scripting: boolean;
  /** The innermost element closes itself, so the formatting list has no entry for it. */
  #isClosingAtOnce = false;

  constructor(
    readonly grammar: Grammar,
    callback: ParserCallback,
    reporter: Reporter | null,
    limits: Limits,
    options: ParserOptions,
    /** The root element that the DOCTYPE names. */
    doctypeRoot?: string,
  ) {
    const context = options.context === undefined ? null : typeOfContext(grammar, options.context);
    this.fragment = context !== null || options.fragment === true;
    const around = (options[SURROUNDINGS]?.ancestors ?? []).map((ancestor) =>
      typeOfContext(grammar, ancestor),
    );
    this.around = around;
    const root = this.fragment
      ? fragmentLevel(grammar, context, around)
      : documentLevel(grammar, doctypeRoot);
    this.tree = new TreeEmitter(callback, root, reporter, limits);
    this.inProlog = !this.fragment;
    this.quirks = options[SURROUNDINGS]?.quirks ?? !this.fragment;
    this.#scripting = options.scripting ?? false;
    if (context?.unnested || around.some((type) => type.unnested)) this.unnested.takeOutside();
  }

  get takesPieces(): boolean {
    return !this.lingering.active && takesPieces(this, this.tree.stack.top.context);
  }

  get takesCData(): boolean {
    return this.tree.stack.top.type.foreign;
  }

  /** How the tokenizer must read the content of this type as raw text, or `null` if the content is markup. */
  rawTextOf(type: ElementType): RawText | null {
    if (type.rawText === null && !(type.rawWhenScripting && this.#scripting)) return null;
    return {
      endName: type.endless ? null : type.name,
      hasReferences: type.rawText === "rcdata",
      escapeName: type.commentEscapes ? type.name : null,
    };
  }

  startTag(
    written: ElementType,
    attributes: Attributes,
    selfClosing: boolean,
    start: number,
    end: number,
  ): RawText | null {
    const { branches } = this;
    this.begin("start", written, start, end);
    if (branches.block === null) return this.#openElement(written, attributes, selfClosing);
    branches.beforeStartTag(branches.block, written);
    const raw = this.#openElement(written, attributes, selfClosing);
    branches.afterStartTag(branches.block);
    return raw;
  }

  #openElement(written: ElementType, attributes: Attributes, selfClosing: boolean): RawText | null {
    const { tree } = this;
    if (tree.stack.top.type.foreign && foreignStartTag(this, written, attributes, selfClosing)) return null;
    const type = written.relations.becomes ?? written;
    if (this.lingering.active) this.lingering.beforeStartTag(type);
    if (type !== written && !type.foreign) tree.fault("renamed-tag", `is read as \`<${type.name}>\``);
    return this.#placeElement(type, attributes, selfClosing);
  }

  #placeElement(type: ElementType, attributes: Attributes, selfClosing: boolean): RawText | null {
    const { tree } = this;
    this.inProlog = false;
    for (;;) {
      const { context } = tree.stack.top;
      if (context.kind === "undecided" && !type.anywhere) decideContext(this, context, type);
      if (this.grammar.language !== null && standsAnywhere(type, context)) {
        return this.#insert(type, attributes, selfClosing);
      }
      if (context.kind === "strict") {
        const outcome = strictStartTag(this, context, type, attributes);
        if (outcome === "again") continue;
        if (outcome === "done") return null;
        if (outcome === "fits") return this.#insert(type, attributes, selfClosing);
      } else if (context.kind === "exact") {
        makeRoom(this, type);
        return this.#insert(type, attributes, selfClosing);
      } else if (type.part && context.owner.type.part && context.owner.parent !== null) {
        tree.endThrough(context.owner, false);
        continue;
      }
      return this.#tolerate(type, attributes, selfClosing);
    }
  }

  /** Places an element without asking a content model, as a browser does in most of a page. */
  #tolerate(type: ElementType, attributes: Attributes, selfClosing: boolean): RawText | null {
    const { tree } = this;
    if (type.confined) {
      if (type.merges) mergeRepeated(this, type, attributes);
      else replaceOrIgnore(this, type, attributes);
      return null;
    }
    if (type.unnested && this.unnested.refuses()) return null;
    if (type.relations.ends && !applyEndings(this, type)) return null;
    if (tree.stack.top.inferred !== null) inferFromModel(this, type);
    if (type.reopens) makeWayForFormatting(this, type);
    if (
      tree.formatting.waiting &&
      !type.noReopening &&
      !type.item &&
      !(type.rawWhenScripting && this.#scripting)
    ) {
      reopenFormatting(tree);
    }
    if (!this.committed) this.committed = holds(type.commits, attributes);
    if (tree.stack.top.type.fosters) fosterIfStray(tree, tree.stack.top, true);
    if (!type.foreign) return this.#insert(type, attributes, selfClosing);
    openForeign(tree, type, attributes, selfClosing);
    return null;
  }

  #insert(type: ElementType, attributes: Attributes, selfClosing: boolean): RawText | null {
    const { tree } = this;
    const { syntax } = type;
    if (type.empty && (selfClosing || !syntax.closesEmptyTags)) {
      tree.simple(type, attributes);
      return null;
    }
    const closesItself = selfClosing && type.closesBySlash;
    if (selfClosing && !closesItself)
      tree.fault("self-closing-ignored", "ends in `/>`, but stays open until its end tag");
    if (type.reopeningBoundary && !closesItself) tree.formatting.addBoundary();
    const element = tree.create(type, attributes);
    if (type.reopens && !closesItself) tree.formatting.add(element);
    if (type.unnested && !closesItself) this.unnested.opened(element);
    this.#isClosingAtOnce = closesItself;
    tree.announce(element);
    if (closesItself) {
      tree.pop(false);
      this.#isClosingAtOnce = false;
      return null;
    }
    if (type.dropsNewline) this.newlineOffset = tree.end;
    if (type.titles && !insideAdapting(this)) tree.offerTitle(element);
    const raw = this.rawTextOf(type);
    if (raw !== null && !type.endless && syntax.tokenizer === "html") this.rawElement = element;
    return raw;
  }

  endTag(type: ElementType, start: number, end: number): void {
    const { block } = this.branches;
    const isRepeated = block !== null && this.rawElement === null && this.branches.repeatsEndTag(block, type);
    if (!isRepeated) this.closeElement(type, start, end);
  }

  /** Does what an end tag does. If the range is empty, the tag is reported as implied. */
  closeElement(type: ElementType, start: number, end: number): void {
    const { tree } = this;
    const { top } = tree.stack;
    this.begin("end", type, start, end);
    if (top === this.rawElement) {
      this.rawElement = null;
      tree.pop(true);
      return;
    }
    if (
      top.type === type &&
      type.endsPlainly &&
      top.context.kind === "lenient" &&
      top.parent !== null &&
      !this.lingering.active
    ) {
      tree.pop(true);
      return;
    }
    if (top.type.foreign && foreignEndTag(this, type)) return;
    if (this.lingering.active) this.lingering.beforeEndTag(type);
    this.inProlog = false;
    const { context } = tree.stack.top;
    if (context.kind === "undecided" && !type.adapts) {
      if (context.role.adapts || !(type.endAsStart || type.endSuppliesStart)) {
        this.ignoreEndTag();
        return;
      }
      context.kind = "lenient";
    }
    if (type.endAsStart) {
      tree.fault("renamed-tag", `is read as \`<${type.name}>\``);
      this.#placeElement(type, NO_ATTRIBUTES, false);
    } else if (context.kind !== "strict" || !strictEndTag(this, type)) this.#endElement(type);
  }

  #endElement(type: ElementType): void {
    if (type.lingers) this.lingering.endTag(type);
    else if (type.reopens) endFormatting(this, type);
    else if (type.unnested && !insideAdapting(this)) this.unnested.endTag();
    else this.endInScope(type, type.endScope);
  }

  /**
   * The usual meaning of an end tag: it ends the innermost open element of its name, unless an element inside that
   * one bounds `scope`, as a table cell does.
   */
  endInScope(type: ElementType, scope: number): void {
    const { tree } = this;
    const { stack } = tree;
    const { endsAnyOf } = type.relations;
    const target = endsAnyOf === null ? stack.innermost(type) : stack.innermostOf(endsAnyOf);
    if (target !== null && stack.inScope(target, scope)) {
      if (target.type.key !== type.key) tree.fault("mismatched-end-tag", `closes ${tree.describe(target)}`);
      tree.endThrough(target, true);
    } else if (type.endSuppliesStart) {
      tree.fault("missing-start-tag", "has no start tag, and makes an empty element");
      fosterIfStray(tree, stack.top, false);
      tree.imply(type);
      tree.pop(true);
    } else {
      if (type.container) endPartsOf(tree, type);
      this.ignoreEndTag(target);
    }
  }

  ignoreEndTag(hidden: OpenElement | null = null): void {
    const { tree } = this;
    if (tree.reporter === null) return;
    const why =
      hidden === null
        ? "matches no open element"
        : `cannot close ${tree.describe(hidden)} while ${tree.describe(tree.stack.top)} is open`;
    tree.fault("stray-end-tag", `${why}, and is ignored`);
  }

  text(text: string, start: number, end: number, hasNull: boolean): void {
    const { tree } = this;
    this.begin("text", null, start, end);
    if (!hasNull && this.#appendsText(start)) tree.text(text, start, end);
    else {
      if (this.inProlog) this.inProlog = isBlank(text);
      placeText(this, text, hasNull);
    }
  }

  passText(start: number, end: number): boolean {
    const { tree } = this;
    if (tree.callback.handleText !== undefined || tree.callback.handleTitle !== undefined) return false;
    const isRaw = tree.stack.top === this.rawElement && start !== this.newlineOffset;
    if (!isRaw && !this.#appendsText(start)) return false;
    tree.text("", start, end);
    return true;
  }

  /** Whether any text at this offset simply goes into the innermost element. */
  #appendsText(start: number): boolean {
    const { stack, formatting } = this.tree;
    const { top } = stack;
    return (
      top.context.kind === "lenient" &&
      this.committed &&
      start !== this.newlineOffset &&
      top.inferred === null &&
      !formatting.waiting &&
      !this.lingering.active
    );
  }

  comment(text: string, start: number, end: number): void {
    this.begin("comment", null, start, end);
    if (this.lingering.active) this.lingering.remark("comment", text);
    else this.tree.comment(text, start, end);
  }

  instruction(text: string, start: number, end: number): void {
    this.begin("comment", null, start, end);
    this.tree.instruction(text, start, end);
  }

  /** Template code stays where it is written, as a comment does. */
  code(text: string, effect: Effect, start: number, end: number): void {
    this.begin("comment", null, start, end);
    if (this.lingering.active) this.lingering.remark("instruction", text);
    else this.tree.instruction(text, start, end);
    this.tree.cursor = end;
    if (effect !== "") this.branches.follow(effect);
  }

  doctype(token: DoctypeToken, start: number, end: number): void {
    const { tree } = this;
    this.begin("doctype", null, start, end);
    if (!this.inProlog) {
      tree.fault("misplaced-doctype", "is not at the start of a page, and is ignored");
      return;
    }
    this.inProlog = false;
    const mode = this.grammar.syntax.recoversLikeBrowser ? modeOf(token, this.grammar.dtd.root) : "no-quirks";
    this.quirks = mode === "quirks";
    const { name, publicId, systemId } = token;
    tree.callback.handleDoctype?.({
      name: name ?? "",
      publicId: publicId ?? "",
      systemId: systemId ?? "",
      mode,
      start,
      end,
    });
  }

  /** The end of the input. */
  finish(offset: number): void {
    const { tree } = this;
    const { stack } = tree;
    this.begin("eof", null, offset, offset);
    if (this.lingering.active) this.lingering.finish();
    for (;;) {
      const { top } = stack;
      const { context } = top;
      const ordered = context.kind === "strict" && context.owner === top ? context.state : null;
      const required = ordered && omissibleStart(ordered, this.grammar);
      if (required !== null) implyChild(this, context, required);
      else if (top.parent === null) break;
      else tree.endInside(top.parent);
    }
    tree.checkContent();
  }

  begin(kind: TokenKind, type: ElementType | null, start: number, end: number): void {
    this.tree.reporter?.releaseBefore(end);
    this.tree.begin(kind, type, start, end);
  }

  /** The bits of `Standing` that hold now. */
  get standing(): number {
    return (
      (this.settled ? Standing.Settled : 0) |
      (this.#calm ? Standing.Calm : 0) |
      (this.committed ? Standing.Committed : 0)
    );
  }

  get #calm(): boolean {
    const { stack, formatting } = this.tree;
    const { top } = stack;
    if (formatting.waiting || this.lingering.active || top.status !== "open") return false;
    const { context, type } = top;
    if (context.kind === "lenient") return !type.foreign && top.inferred === null;
    return context.kind === "strict" && type.strict && context.owner === top && context.state === null;
  }

  /** See `Standing.Settled`. */
  get settled(): boolean {
    const { tree } = this;
    if (!this.grammar.syntax.recoversLikeBrowser) return this.characters.settled;
    if (this.branches.block !== null) return false;
    // The lengths of the two lists could agree by chance.
    const { type } = tree.stack.top;
    if (this.#isClosingAtOnce && (type.reopens || type.reopeningBoundary)) return false;
    return tree.settled && !this.lingering.active && this.unnested.settled && !insideAdapting(this);
  }
}
