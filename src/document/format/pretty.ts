import type { MarkupElement } from "../elements/element.js";
import { isHTMLDocument } from "../model/html.js";
import { documentOf, elementAround, type NodeReader, traverse } from "../model/traversal.js";
import type { MarkupNode, ParentNode, TextNode } from "../nodes/node.js";
import type { HTMLDocument } from "../public/document.js";
import { type Box, Boxes } from "./boxes.js";
import type { Serializer } from "./serializer.js";

const INDENT = "  ";
/** Indentation stops growing here, or the output would be quadratic in the depth. */
const DEEPEST = 50;

const SPACE_OR_WORDS = /[ \t\n]+|[^ \t\n]+(?: [^ \t\n]+){0,500}/g;

const COMMENT: Box = { outside: "aside", inside: "verbatim" };
const ITEM: Box = { outside: "block", inside: "verbatim" };

/** What is owed before the next thing written. A `wrap` is white space with a line end in it. */
type Gap = "none" | "space" | "wrap" | "break";

interface Level {
  readonly box: Box;
  /** The part that becomes a line break after the start tag, if the content turns out to need several lines. */
  readonly opening: number;
  readonly linesBefore: number;
  readonly wasLineStart: boolean;
}

/** Puts blocks on lines of their own. White space is added or taken away only where it does not show. */
export function toPretty(root: ParentNode, serializer: Serializer): string {
  const document = documentOf(root);
  // White space in the parent of a `<partial />` would be inside that or beside it, depending on who reads it.
  const kept = new Set([...serializer.leftOpen].map(({ up }) => up));
  const boxes = new Boxes(document, kept);
  if (isKeptFromOutside(root, boxes) || kept.has(document.tree.container)) return serializer.write(root);
  const printer = new Printer(document, boxes, serializer);
  traverse(root, printer);
  return printer.finish();
}

function isKeptFromOutside(root: ParentNode, boxes: Boxes): boolean {
  let around = root.type === "document" ? root.tree.container : elementAround(root);
  while (around !== null && !boxes.keepsText(around)) around = around.up;
  return around !== null;
}

class Printer implements NodeReader {
  readonly #parts: string[] = [];
  readonly #levels: Level[] = [];
  readonly #isHTML: boolean;
  #gap: Gap = "none";
  #lines = 0;
  /** In a browser nothing would stand on the line yet, so white space here would not show. */
  #atLineStart = true;
  /** The last thing written is a start tag whose `opening` decides on a break after it. */
  #justOpened = true;
  /** White space from here on would be read as part of the body, and would show. */
  #sealed = false;
  /** White space before the next tag would still be in the form of `<div><form></div>`, where it would show. */
  #glued = false;
  readonly #document: HTMLDocument;
  readonly #boxes: Boxes;
  readonly #serializer: Serializer;

  constructor(document: HTMLDocument, boxes: Boxes, serializer: Serializer) {
    this.#document = document;
    this.#boxes = boxes;
    this.#serializer = serializer;
    this.#isHTML = isHTMLDocument(document);
  }

  enter(node: MarkupNode): boolean {
    if (node.type === "text") {
      this.#text(node);
      return false;
    }
    const box = this.#boxOf(node);
    const wasLineStart = this.#atLineStart;
    if (this.#hasOwnLine(box, wasLineStart)) this.#gap = "break";
    if (node.type !== "element" || box.inside === "verbatim") {
      this.#write(node.type === "element" ? this.#serializer.write(node) : this.#serializer.open(node));
      this.#sealed ||= node.type === "element" && node.kind.type.lingers;
      this.#pass(node, box, wasLineStart);
      return false;
    }
    this.#write(this.#serializer.open(node));
    this.#levels.push({ box, opening: this.#parts.push("") - 1, linesBefore: this.#lines, wasLineStart });
    this.#atLineStart = this.#justOpened = hidesEdges(box);
    return true;
  }

  leave(element: MarkupElement): void {
    const [{ box, opening, linesBefore, wasLineStart }] = this.#levels.splice(-1);
    if (hidesEdges(box)) {
      const spreads = this.#lines > linesBefore;
      if (spreads) this.#parts[opening] = newLine(this.#levels.length + 1);
      this.#gap = spreads ? "break" : "none";
    }
    this.#justOpened = false;
    const sealing = element.kind.type.lingers && !hidesEdges(box) && this.#gap !== "break";
    this.#write(this.#serializer.endTag(element));
    this.#sealed ||= sealing;
    this.#pass(element, box, wasLineStart);
  }

  finish(): string {
    const isOpen = this.#sealed || this.#serializer.ended || this.#parts.length === 0;
    return this.#parts.join("") + (isOpen ? "" : "\n");
  }

  #boxOf(node: MarkupNode): Box {
    const parent = this.#levels.at(-1)?.box;
    const isItem =
      parent === undefined ? !this.#isHTML && !this.#document.isFragment : parent.inside === "items";
    if (node.type !== "element") return isItem || node.type === "doctype" ? ITEM : COMMENT;
    let box = this.#boxes.of(node);
    if (this.#serializer.maps.readsLayoutIn(node)) box = { ...box, inside: "verbatim" };
    return isItem || node.kind.type.lingers ? { ...box, outside: "block" } : box;
  }

  get #keepsSpaces(): boolean {
    return this.#levels.at(-1)?.box.inside === "exact";
  }

  #hasOwnLine({ outside }: Box, wasLineStart: boolean): boolean {
    return !this.#keepsSpaces && (outside === "block" || (outside === "aside" && wasLineStart));
  }

  #text(node: TextNode): void {
    const { text, up: parent } = node;
    const whole = this.#keepsSpaces ? this.#serializer.open(node) : this.#serializer.sectionsOf(node);
    if (whole !== null) {
      this.#write(whole);
      this.#atLineStart = false;
      return;
    }
    for (const { 0: piece, index } of text.matchAll(SPACE_OR_WORDS)) {
      if (!/^[ \t\n]/.test(piece)) {
        this.#write(this.#serializer.maps.spell(parent, this.#serializer.escaper.text(piece)));
        this.#atLineStart = false;
      } else if (this.#gap === "none" || this.#gap === "space") {
        // SGML ignores some line ends that are next to markup.
        const fragile =
          this.#document.tree.syntax.dropsEdgeLineEnds &&
          (index === 0 || index + piece.length === text.length);
        this.#gap = piece.includes("\n") && !fragile ? "wrap" : "space";
      }
    }
  }

  /** Moves past a node that has been written. */
  #pass(node: MarkupNode, box: Box, wasLineStart: boolean): void {
    this.#glued ||= node.next === null && !hidesEdges(box) && this.#serializer.endsLater(node);
    this.#atLineStart = this.#hasOwnLine(box, wasLineStart);
    this.#gap = this.#atLineStart ? "break" : "none";
  }

  #write(markup: string): void {
    const gap = this.#gap;
    this.#gap = "none";
    if (markup === "") return;
    if (this.#justOpened) this.#lines += gap === "break" ? 1 : 0;
    else if (gap === "space") this.#parts.push(" ");
    else if (gap !== "none" && !this.#sealed && !this.#glued) {
      this.#parts.push(newLine(this.#levels.length));
      this.#lines++;
    }
    this.#parts.push(markup);
    this.#justOpened = this.#glued = false;
  }
}

function hidesEdges({ inside }: Box): boolean {
  return inside === "lines" || inside === "items";
}

function newLine(depth: number): string {
  return `\n${INDENT.repeat(Math.min(depth, DEEPEST))}`;
}
