import type { MarkupElement } from "../elements/element.js";
import { htmlNameOf, integerOf, isHTMLElement } from "../model/html.js";
import { Memory } from "../model/memory.js";
import { elementAround, firstElement, type NodeReader, nextElement, traverse } from "../model/traversal.js";
import type { MarkupNode, ParentNode } from "../nodes/node.js";
import { optionsOf } from "../page/controls.js";
import { BlockTest } from "./element-content.js";
import { TableGrid } from "./table-grid.js";
import { TextLayout } from "./text-layout.js";

const SET_APART = /^(?:p|h[1-6]|pre|listing|xmp|blockquote|figure|address|hr|table|dl)$/;
const LISTS = /^(?:ul|ol|menu|dir)$/;
const INDENTED = /^(?:blockquote|dd)$/;
const CELLS = /^t[dh]$/;
/** What these hold is shown only by a browser that does not know them. */
const FALLBACKS = /^(?:audio|video|canvas|iframe|noframes|head|script|style)$/;
/** Words on either side of these stand apart. */
const OBJECTS = /^(?:input|select|textarea|button)$/;
/** The parts of a text in SVG. Its other elements, and those of MathML, are objects too. */
const WITHIN_TEXT = /^(?:tspan|textPath|a)$/;

interface Counter {
  /** `null` in a list with bullets. */
  next: number | null;
  readonly step: number;
}

/** What a reader of the page sees, as plain text. CSS is not applied. */
export function toText(root: ParentNode): string {
  const writer = new TextWriter(root);
  traverse(root, writer);
  return writer.layout.toString();
}

class TextWriter implements NodeReader {
  readonly layout = new TextLayout();
  readonly #lists: Counter[] = [];
  /** By the element that holds the rows. */
  readonly #grids = new Map<MarkupElement | null, TableGrid>();
  readonly #blocks = new BlockTest();
  #preformatted = 0;
  readonly #root: ParentNode;

  constructor(root: ParentNode) {
    this.#root = root;
    for (let at = elementAround(root); at !== null; at = at.up) {
      if (isPreformatted(at)) this.#preformatted++;
    }
  }

  enter(node: MarkupNode): boolean {
    if (node.type === "text") this.#text(node.text);
    if (node.type !== "element" || (node !== this.#root && isHidden(node))) return false;
    const { layout } = this;
    const name = htmlNameOf(node);
    this.#edge(node, name);
    if (isPreformatted(node)) this.#preformatted++;
    if (name === "br") layout.newline();
    else if (name === "li") layout.startIndent(this.#markerOf(node));
    else if (INDENTED.test(name)) layout.startIndent("  ");
    else if (LISTS.test(name)) this.#lists.push(counterOf(node));
    else if (name === "tr") this.#gridOf(node).startRow();
    else if (CELLS.test(name)) layout.startCell(this.#gridOf(node.up).place(node));
    else if (name === "select") {
      const chosen = optionsOf(node, new Memory(node)).filter(({ selected }) => selected);
      layout.write(chosen.map(({ label }) => label).join(", "));
      layout.space();
    }
    return name !== "select";
  }

  leave(element: MarkupElement): void {
    const name = htmlNameOf(element);
    if (isPreformatted(element)) this.#preformatted--;
    if (name === "li" || INDENTED.test(name)) this.layout.endIndent();
    else if (LISTS.test(name)) this.#lists.pop();
    else if (CELLS.test(name)) this.layout.endCell();
    this.#edge(element, name);
  }

  /** Separates an element from what stands before or after it. */
  #edge(element: MarkupElement, name: string): void {
    const { kind } = element;
    if (SET_APART.test(name) || (LISTS.test(name) && this.#lists.length === 0)) this.layout.separate(2);
    else if (CELLS.test(name)) this.layout.space();
    else if (this.#blocks.isBlock(element)) this.layout.separate(1);
    else if (kind.type.foreign ? !WITHIN_TEXT.test(kind.name) : OBJECTS.test(name)) this.layout.space();
  }

  #text(text: string): void {
    const { layout } = this;
    const keeps = this.#preformatted > 0;
    for (const [index, piece] of text.split(keeps ? "\n" : /[ \t\n\f\r]+/).entries()) {
      if (index > 0 && keeps) layout.newline();
      else if (index > 0) layout.space();
      layout.write(piece);
    }
  }

  #gridOf(row: MarkupElement | null): TableGrid {
    const group = isHTMLElement(row, "tr") ? (row?.up ?? null) : row;
    const grid = this.#grids.get(group) ?? new TableGrid();
    this.#grids.set(group, grid);
    return grid;
  }

  #markerOf(item: MarkupElement): string {
    const list = this.#lists.at(-1);
    if (list === undefined || list.next === null) return item === this.#root ? "" : "- ";
    const number = integerOf(item, "value") ?? list.next;
    list.next = number + list.step;
    return `${number}. `;
  }
}

function isPreformatted(element: MarkupElement): boolean {
  return element.kind.preformatted || /^(?:pre|textarea)$/.test(htmlNameOf(element));
}

function isHidden(element: MarkupElement): boolean {
  const { kind } = element;
  const name = htmlNameOf(element);
  // All that a row can hold besides its cells is a stray form or hidden input.
  if (isHTMLElement(element.up, "tr") && !CELLS.test(name)) return true;
  if (kind.action === "hidden" || FALLBACKS.test(name)) return true;
  if (kind.type.rawWhenScripting && element.document.scripting) return true;
  return (
    name !== "" && (element.hasAttribute("hidden") || (name === "dialog" && !element.hasAttribute("open")))
  );
}

function counterOf(list: MarkupElement): Counter {
  if (list.name !== "ol") return { next: null, step: 0 };
  const start = integerOf(list, "start");
  if (!list.hasAttribute("reversed")) return { next: start ?? 1, step: 1 };
  let items = 0;
  for (let at = firstElement(list); at !== null; at = nextElement(at)) if (isHTMLElement(at, "li")) items++;
  return { next: start ?? items, step: -1 };
}
