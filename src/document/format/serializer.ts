import type { SyntaxTraits } from "../../dtd/syntax.js";
import type { Escaper } from "../../markup/escaping.js";
import { closesItself } from "../../markup/tags.js";
import { canEncode } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { traverse } from "../model/traversal.js";
import type { DoctypeNode, MarkupNode, ParentNode, TextNode } from "../nodes/node.js";
import type { HTMLDocument } from "../public/document.js";
import { Maps } from "../source/shorthand.js";
import { firstTokenOf } from "../source/source.js";
import { escaperFor } from "./escaping.js";
import { withSections } from "./sections.js";

/**
 * Writes nodes with every tag spelled out, as "Serializing HTML fragments" in the HTML standard says. That
 * loses a few things on the way back, which a `faithful` serializer keeps: the identifiers of the doctype, a
 * newline at the start of `pre`, carriage returns, CDATA sections, and where a `plaintext` element ends.
 */
export class Serializer {
  /** An element that only the end of the input ends has begun, so no more markup can follow. */
  ended = false;
  readonly escaper: Escaper;
  readonly #syntax: SyntaxTraits;
  readonly maps = new Maps();
  /** Elements that are written `<x/>`, with no end tag, although they have content. */
  readonly leftOpen = new Set<MarkupElement>();
  readonly #endTags = new Map<MarkupElement, string>();
  readonly #document: HTMLDocument;
  readonly #faithful: boolean;
  readonly #encoding: string;

  constructor(document: HTMLDocument, faithful: boolean, encoding = "utf-8") {
    this.#document = document;
    this.#faithful = faithful;
    this.#encoding = encoding;
    this.#syntax = document.tree.syntax;
    this.escaper = escaperFor(document.dtd, faithful, encoding);
  }

  /** An element with its tags, or the content of a document. */
  write(root: ParentNode): string {
    let markup = "";
    traverse(root, {
      enter: (node) => {
        markup += this.open(node);
        return true;
      },
      leave: (element) => {
        markup += this.endTag(element);
      },
    });
    return markup;
  }

  /** An element's start tag, or the whole of any other node. */
  open(node: MarkupNode): string {
    switch (node.type) {
      case "element":
        return this.#startTag(node);
      case "text":
        return this.#text(node);
      case "comment":
        return `<!--${node.text}-->`;
      case "instruction":
        return `<?${node.text}${this.#syntax.instructionEnd}`;
      case "doctype":
        return this.#doctype(node);
    }
  }

  endTag(element: MarkupElement): string {
    if (this.ended) return "";
    const hasNone = this.#isVoid(element) || this.leftOpen.has(element);
    return this.#endTags.get(element) ?? (hasNone ? "" : `</${this.#nameOf(element)}>`);
  }

  /** Has an element's end tag written after that of a later element. */
  postponeEnd(element: MarkupElement, later: MarkupElement): void {
    this.#endTags.set(later, this.endTag(later) + this.endTag(element)).set(element, "");
  }

  endsLater(node: MarkupNode): boolean {
    return node.type === "element" && this.#endTags.get(node) === "";
  }

  /** A text with its CDATA sections, or null if it has none to keep. */
  sectionsOf(node: TextNode): string | null {
    if (!this.#faithful) return null;
    const fits = (text: string): boolean =>
      [...text].every((character) => canEncode(character, this.#encoding));
    return withSections(
      node,
      (text) => this.escaper.text(text),
      (text) => (fits(text) ? text : null),
    );
  }

  #startTag(element: MarkupElement): string {
    if (this.ended) return "";
    this.ended = this.#faithful && element.kind.type.endless;
    let tag = `<${this.#nameOf(element)}`;
    for (const [name, value] of element.attributes) tag += ` ${name}="${this.escaper.value(value)}"`;
    const hasSlash = this.leftOpen.has(element) || (this.#syntax.closesEmptyTags && this.#isVoid(element));
    return tag + (hasSlash ? "/>" : ">");
  }

  #nameOf({ name }: MarkupElement): string {
    return this.#syntax.spellsNamesAsDeclared ? this.#document.dtd.spellName(name) : name;
  }

  #isVoid(element: MarkupElement): boolean {
    const { kind, firstChild } = element;
    const { type } = kind;
    if (type.grammar.takesAnyElement && firstChild === null && !type.empty)
      return closesItself(firstTokenOf(element).passage.text, type);
    return type.empty && firstChild === null && !(type.foreign && this.#syntax.recoversLikeBrowser);
  }

  #text(node: TextNode): string {
    const { text, up } = node;
    if (this.ended || (up !== null && this.#document.tree.isRaw(up))) return text;
    const escaped = this.sectionsOf(node) ?? this.maps.spell(up, this.escaper.text(text));
    const dropped = up?.kind.type.dropsNewline && node.previousSibling === null && text.startsWith("\n");
    return this.#faithful && this.#syntax.recoversLikeBrowser && dropped ? `\n${escaped}` : escaped;
  }

  /** Outside HTML a doctype can hold declarations that the document depends on. */
  #doctype(node: DoctypeNode): string {
    if (!this.#syntax.hasProlog && !this.#faithful) return `<!DOCTYPE ${node.name}>`;
    const { start, end } = node.sourceRange;
    const written = this.#document.toHTML().slice(start, end).replace(/\r\n?/g, "\n");
    if (this.#syntax.hasProlog) return written;
    return /^<!doctype\s*html\s*>$/i.test(written) ? "<!DOCTYPE html>" : written.replace(/>?$/, ">");
  }
}
