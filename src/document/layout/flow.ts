import { isBlank } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { Cursor, following, type Point } from "../model/cursor.js";
import { LEAD, notedBlank, TAIL, UNIT, widthOf } from "../model/sizes.js";
import type { MarkupNode, TextNode } from "../nodes/node.js";
import { isBlankText } from "../source/values.js";

/** The tag of a block, and whether a paragraph ends there. */
export interface Boundary {
  readonly block: MarkupElement;
  readonly flag: typeof LEAD | typeof TAIL;
  readonly newline: boolean;
}

/**
 * Decides what takes offsets. What lies between two tags of blocks is a paragraph if there is more than white
 * space in it, or if it is all that a block for text holds. So a change is felt only as far as the nearest
 * solid content or block on each side.
 */
export class Flow {
  /** Text outside the measured node, with the width that it should now have. */
  readonly neighbours: [text: TextNode, width: number][] = [];
  #solid = false;
  /** The block whose start tag began this span. */
  #opener: MarkupElement | null = null;
  /** White space that is not yet known to be in a paragraph, inside and outside the measured node. */
  readonly #blanks: TextNode[] = [];
  readonly #outerBlanks: TextNode[] = [];

  /** Learns what comes before a point. */
  lookBack(point: Point): void {
    for (const cursor = Cursor.before(point); ; ) {
      const { node } = cursor;
      if (node.type === "element" && node.kind.block) {
        this.#opener = cursor.leaving ? null : node;
        return;
      }
      if (this.#passOutside(node)) return;
      cursor.back(node.type === "element" && !node.kind.opaque);
    }
  }

  /** Goes on from a point until nothing more can change. */
  lookAhead(point: Point): Boundary | null {
    for (const cursor = Cursor.after(point); ; ) {
      const { node, leaving } = cursor;
      if (node.type === "element" && node.kind.block) {
        return { block: node, flag: leaving ? TAIL : LEAD, newline: this.#endSpan(node, leaving) };
      }
      if (this.#passOutside(node)) return null;
      cursor.forward(node.type === "element" && !node.kind.opaque);
    }
  }

  /** Sizes a node's leaves and newlines. It gives the elements, in order, whose children are to be added. */
  measure(root: MarkupNode): MarkupElement[] {
    const elements: MarkupElement[] = [];
    for (const cursor = new Cursor(root, false); ; ) {
      const { node, leaving } = cursor;
      let descend = false;
      if (node.type === "text") this.#measureText(node);
      else if (node.type === "element") {
        const { kind } = node;
        if (kind.opaque) this.#measureOpaque(node);
        else if (!leaving) {
          node.size = kind.block && this.#endSpan(node, false) ? UNIT + LEAD : 0;
          elements.push(node);
          descend = true;
        } else if (kind.block && this.#endSpan(node, true)) node.size += UNIT + TAIL;
      }
      if (node === root && !descend) return elements;
      cursor.forward(descend);
    }
  }

  #measureText(node: TextNode): void {
    const noted = notedBlank(node);
    const text = noted === undefined ? node.ownText : "";
    node.size = (noted === undefined ? text.length : widthOf(node)) * UNIT;
    if (this.#solid) return;
    if (noted ?? isBlank(text)) this.#blanks.push(node);
    else this.#becomeSolid();
  }

  #measureOpaque(element: MarkupElement): void {
    clearSizes(element);
    if (!isObject(element)) return;
    element.size = UNIT;
    this.#becomeSolid();
  }

  /** Takes note of a neighbour, and says whether it is solid. */
  #passOutside(node: MarkupNode): boolean {
    const solid =
      node.type === "text" ? node.size > 0 && !isBlankText(node) : node.type === "element" && isObject(node);
    if (solid) this.#becomeSolid();
    else if (node.type === "text") this.#outerBlanks.push(node);
    return solid;
  }

  #becomeSolid(): void {
    this.#solid = true;
    this.#settleBlanks(true);
  }

  #endSpan(block: MarkupElement, leaving: boolean): boolean {
    const paragraph =
      this.#solid || (leaving && this.#opener === block && block.kind.holdsText && !isStranded(block));
    this.#settleBlanks(paragraph);
    this.#solid = false;
    this.#opener = leaving ? null : block;
    return paragraph;
  }

  #settleBlanks(shown: boolean): void {
    for (let blank = this.#blanks.pop(); blank !== undefined; blank = this.#blanks.pop()) {
      if (!shown) blank.size = 0;
    }
    for (let blank = this.#outerBlanks.pop(); blank !== undefined; blank = this.#outerBlanks.pop()) {
      this.neighbours.push([blank, shown ? blank.ownText.length : 0]);
    }
  }
}

function isObject(element: MarkupElement): boolean {
  return element.kind.atom && !isStranded(element);
}

/** A form or a hidden input among a table's rows. No text can stand in or beside it, so it makes no paragraph. */
function isStranded({ up, kind }: MarkupElement): boolean {
  return up?.kind.type.fosters === true && !kind.type.part;
}

export function clearSizes(root: MarkupNode): void {
  for (let node: MarkupNode | null = root; node !== null; node = following(node, root, true)) node.size = 0;
}

/** False for comments and empty marks. A long row of those would otherwise be walked for each of them. */
export function affectsFlow(root: MarkupNode): boolean {
  for (let node: MarkupNode | null = root; node !== null; ) {
    if (node.type === "text" || (node.type === "element" && (node.kind.block || node.kind.atom))) return true;
    node = following(node, root, node.type === "element" && !node.kind.opaque);
  }
  return false;
}
