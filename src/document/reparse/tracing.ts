import { type Move, type ParserOptions, type Tag, TextParser } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { Builder } from "../reading/builder.js";
import type { Source } from "../source/source.js";
import { leavesNoscriptOpen } from "../source/strays.js";
import type { Nesting, Token } from "../source/token.js";
import type { Anchor } from "./anchors.js";

/**
 * Parses HTML from an anchor on, and gives each tag a checkpoint. Loading a page spares itself that work, so a long
 * run of repairs is parsed whole by the first edit in it, and in small windows by later ones.
 */
export class TracingBuilder extends Builder {
  #nesting: Nesting;
  /** The last written tag, unless the parser has done anything since. */
  #lastTag: { readonly nesting: Nesting; readonly end: number } | null = null;
  /** The elements that were open at the anchor. */
  readonly #inherited = new Set<MarkupElement>();
  #movedInherited = false;

  constructor(container: MarkupElement, source: Source) {
    super(container, source);
    this.#nesting = { element: container, outer: null };
  }

  /** False if the anchor's state could not be made again, or the parser moved an element from before the anchor. */
  read(
    left: Anchor | null,
    prefix: readonly string[],
    tokens: readonly Token[],
    options: ParserOptions,
  ): boolean {
    const parser = new TextParser(this, options);
    this.handleParser(parser);
    this.handleSource(prefix.join("") + tokens.map(({ passage }) => passage.text).join(""));
    if (left !== null) {
      if (!parser.resume(prefix, left.leftovers, left.token.flags) || !this.#addCheckpoint(parser))
        return false;
      for (let at: Nesting | null = this.#nesting; at !== null; at = at.outer)
        this.#inherited.add(at.element);
      this.tokens.inNoscript = leavesNoscriptOpen(left.token, left.node.tree.grammar);
    }
    let pending = "";
    for (const { owner, passage } of tokens) {
      pending += passage.text;
      if (owner?.type === "text" || passage.text === "") continue;
      parser.write(pending);
      pending = "";
      this.#addCheckpoint(parser);
    }
    parser.write(pending);
    parser.end();
    return !this.#movedInherited;
  }

  override handleStartTag(tag: Tag): void {
    super.handleStartTag(tag);
    this.#nesting = { element: this.parent, outer: this.#nesting };
    this.#lastTag = tag.implied ? null : { nesting: this.#nesting, end: tag.end };
  }

  override handleSimpleTag(tag: Tag): void {
    super.handleSimpleTag(tag);
    this.#lastTag = { nesting: { element: this.elementOf(tag), outer: this.#nesting }, end: tag.end };
  }

  override handleEndTag(tag: Tag): void {
    super.handleEndTag(tag);
    const nesting = this.#nesting;
    const lastTag = this.#lastTag;
    const closesItself = tag.implied && lastTag?.nesting === nesting && lastTag.end === tag.start;
    if (!closesItself) this.#lastTag = tag.implied ? null : { nesting, end: tag.end };
    this.#nesting = nesting.outer ?? nesting;
  }

  override handleMove(move: Move): void {
    super.handleMove(move);
    const takesAway = move.type === "relocate" || move.type === "remove";
    if (takesAway && this.#inherited.has(this.elementOf(move.target))) this.#movedInherited = true;
    if (takesAway || move.type === "resume") this.#lastTag = null;
  }

  #addCheckpoint(parser: TextParser): boolean {
    const lastTag = this.#lastTag;
    const leftovers = lastTag?.end === parser.offset ? parser.saveLeftovers() : undefined;
    if (lastTag === null || leftovers === undefined) return false;
    this.tokens.addCheckpoint({ nesting: lastTag.nesting, leftovers });
    return true;
  }
}
