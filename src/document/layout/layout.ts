import type { MarkupElement } from "../elements/element.js";
import { type Point, parentOf, pointAfter, pointBefore } from "../model/cursor.js";
import { LEAD, leadOf, TAIL, tailOf, UNIT, widthOf } from "../model/sizes.js";
import type { MarkupNode } from "../nodes/node.js";
import { type Change, changesBetween, type Expectation } from "./changes.js";
import { BUCKET_SIZE, ChildIndex, type Placed } from "./child-index.js";
import { type Content, GapBuffer } from "./content.js";
import { affectsFlow, type Boundary, clearSizes, Flow } from "./flow.js";
import { Positions } from "./positions.js";
import { render } from "./rendering.js";

/** What holds an offset: a text, an element of one character, or the block that a newline is counted with. */
export interface Spot {
  readonly node: MarkupNode;
  /** The offset of the text's first character, or else the offset itself. */
  readonly start: number;
  readonly newline: typeof LEAD | typeof TAIL | null;
}

/** From this depth on, the offsets of ancestors are remembered until the next change. */
const DEEP = 32;

/**
 * Gives nodes their offsets. Each node knows only its width, so an edit changes nothing but its ancestors.
 * Widths follow each change to the tree at once; the content catches up in `flush`.
 */
export class Layout {
  #marks: Positions | null = null;
  #indexes: WeakMap<MarkupElement, ChildIndex> | null = null;
  #deepStarts: Map<MarkupNode, number> | null = null;
  /** The content is still right for this many characters from its start, and from its end. */
  #cleanHead = Number.POSITIVE_INFINITY;
  #cleanTail = Number.POSITIVE_INFINITY;

  #store: Content | null = null;
  readonly #container: MarkupElement;
  readonly #given: Content | undefined;

  constructor(container: MarkupElement, given: Content | undefined) {
    this.#container = container;
    this.#given = given;
    this.#addUp(new Flow().measure(container));
  }

  /** Whether the text has been put in a content store. Offsets and edits do not need that; reading does. */
  get filled(): boolean {
    return this.#store !== null;
  }

  get positions(): Positions {
    this.fill();
    this.#marks ??= new Positions();
    return this.#marks;
  }

  fill(): Content {
    if (this.#store === null) {
      this.#store = this.#given ?? new GapBuffer();
      this.#store.insertString(0, render(this, 0, this.length));
      this.#cleanHead = this.#cleanTail = Number.POSITIVE_INFINITY;
    }
    return this.#store;
  }

  get length(): number {
    return widthOf(this.#container);
  }

  startOf(node: MarkupNode): number {
    return this.#outerStartOf(node) + leadOf(node);
  }

  endOf(node: MarkupNode): number {
    return this.#outerStartOf(node) + widthOf(node);
  }

  /** The offset of a point. If a paragraph ends there, that is the offset of its newline. */
  offsetOf({ parent, next }: Point): number {
    return next === null ? this.endOf(parent) - tailOf(parent) : this.#outerStartOf(next);
  }

  /** What holds an offset that is less than the length. */
  locate(offset: number): Spot {
    let node: MarkupNode = this.#container;
    let start = 0;
    while (node.type === "element" && !node.kind.atom) {
      if (offset === start && leadOf(node) === 1) return { node, start, newline: LEAD };
      start += leadOf(node);
      const near: Placed | undefined = this.#indexes?.get(node)?.near(offset - start);
      let child: MarkupNode | null = near ? near[0] : node.first;
      start += near ? near[1] : 0;
      for (; child !== null && start + widthOf(child) <= offset; child = child.next) start += widthOf(child);
      if (child === null) return { node, start, newline: TAIL };
      node = child;
    }
    return { node, start, newline: null };
  }

  /** Measures a node that was just attached, or that `clear` was called for and that has changed since. */
  add(node: MarkupNode, wasThere = false): void {
    if (!(wasThere || affectsFlow(node)) || !this.#shows(parentOf(node))) {
      clearSizes(node);
      return;
    }
    const flow = new Flow();
    flow.lookBack(pointBefore(node));
    const elements = flow.measure(node);
    const boundary = flow.lookAhead(pointAfter(node));
    this.#addUp(elements);
    const { size } = node;
    node.size = 0;
    this.#resize(node, size, this.#outerStartOf(node), 0);
    this.#settle(flow, boundary);
  }

  /** Part of a text was replaced, in a way that leaves its paragraph as it was. */
  retype(node: MarkupNode, { offset, removed, inserted }: Expectation): void {
    if (node.size === 0) return;
    this.#resize(node, node.size + (inserted - removed) * UNIT, this.#outerStartOf(node) + offset, removed);
  }

  /** Gives the offsets of a text to the one next to it. */
  transfer(from: MarkupNode, to: MarkupNode): void {
    to.size += from.size;
    from.size = 0;
    for (const text of [from, to]) this.#indexes?.get(parentOf(text))?.update(text);
    this.#deepStarts = null;
  }

  /** Takes away a node's offsets, before it changes or goes. */
  clear(node: MarkupNode): void {
    if (node.size > 0 && this.#shows(parentOf(node)))
      this.#resize(node, 0, this.#outerStartOf(node), widthOf(node));
    node.size = 0;
  }

  /** The node is about to be detached. */
  forget(node: MarkupNode): void {
    this.clear(node);
    this.#indexes?.get(parentOf(node))?.forget(node);
    this.#deepStarts = null;
  }

  /** The node was detached from this point. */
  close(point: Point, node: MarkupNode): void {
    if (!affectsFlow(node) || !this.#shows(point.parent)) return;
    const flow = new Flow();
    flow.lookBack(point);
    this.#settle(flow, flow.lookAhead(point));
  }

  /** Brings the content up to date with the tree, and says what changed in it. */
  flush(expected?: Expectation): Change[] {
    const { length } = this;
    const content = this.#store;
    if (content === null || this.#cleanHead === Number.POSITIVE_INFINITY) return [];
    const head = Math.min(this.#cleanHead, expected?.offset ?? length);
    const after = expected === undefined ? length : Math.max(0, length - expected.offset - expected.inserted);
    const tail = Math.min(this.#cleanTail, after, Math.min(length, content.length) - head);
    const before = content.getString(head, content.length - tail - head);
    return this.apply(changesBetween(before, render(this, head, length - tail), head, expected));
  }

  /** Makes changes that are known to bring the content up to date. It gives them as they can be reversed. */
  apply(changes: readonly Change[]): Change[] {
    this.#cleanHead = this.#cleanTail = Number.POSITIVE_INFINITY;
    const content = this.fill();
    return changes.map((change) => {
      const { offset, removed, inserted } = change;
      if (removed !== "") content.remove(offset, removed.length);
      if (inserted !== "") content.insertString(offset, inserted);
      return { offset, removed, inserted, displaced: this.#marks?.follow(change) };
    });
  }

  #shows(parent: MarkupElement): boolean {
    let at = parent;
    while (at.up !== null && !at.kind.opaque) at = at.up;
    return at === this.#container;
  }

  /** Where a node's offsets begin, counting a newline that it holds for the text before it. */
  #outerStartOf(node: MarkupNode): number {
    const path: MarkupNode[] = [];
    let at = node;
    for (; at.up !== null && !this.#deepStarts?.has(at); at = at.up) path.push(at);
    let start = this.#deepStarts?.get(at) ?? 0;
    if (path.length > DEEP) this.#deepStarts ??= new Map();
    for (let inner = path.pop(); inner !== undefined; inner = path.pop()) {
      start += leadOf(parentOf(inner)) + this.#widthBefore(inner);
      this.#deepStarts?.set(inner, start);
    }
    return start;
  }

  #widthBefore(child: MarkupNode): number {
    const parent = parentOf(child);
    if (parent.size < UNIT) return 0;
    const index = this.#indexes?.get(parent);
    if (index !== undefined) return index.widthBefore(child);
    let width = 0;
    let count = 0;
    for (let node = parent.first; node !== null && node !== child; node = node.next, count++)
      width += widthOf(node);
    if (count > BUCKET_SIZE && !parent.kind.opaque) this.#index(parent);
    return width;
  }

  #index(parent: MarkupElement): void {
    this.#indexes ??= new WeakMap();
    this.#indexes.set(parent, new ChildIndex(parent));
  }

  #addUp(elements: MarkupElement[]): void {
    for (let element = elements.pop(); element !== undefined; element = elements.pop()) {
      let width = 0;
      let count = 0;
      for (let child = element.first; child !== null; child = child.next, count++) width += widthOf(child);
      element.size += width * UNIT;
      if (count > 4 * BUCKET_SIZE) this.#index(element);
      else this.#indexes?.delete(element);
    }
  }

  #settle(flow: Flow, boundary: Boundary | null): void {
    for (const [text, width] of flow.neighbours) {
      if (width !== widthOf(text)) this.#resize(text, width * UNIT, this.#outerStartOf(text), widthOf(text));
    }
    if (boundary === null) return;
    const { block, flag, newline } = boundary;
    if (newline === ((block.size & flag) !== 0)) return;
    const removed = newline ? 0 : 1;
    const offset = flag === LEAD ? this.#outerStartOf(block) : this.endOf(block) - removed;
    this.#resize(block, block.size + (newline ? UNIT + flag : -UNIT - flag), offset, removed);
  }

  /** Gives a node another size, since `removed` characters at `offset` are replaced. */
  #resize(node: MarkupNode, size: number, offset: number, removed: number): void {
    const growth = widthOf({ size }) - widthOf(node);
    if (removed > 0 || growth > 0) {
      this.#cleanHead = Math.min(this.#cleanHead, offset);
      this.#cleanTail = Math.min(this.#cleanTail, this.length - offset - removed);
    }
    node.size = size;
    for (let child = node; child.up !== null; child = child.up) {
      child.up.size += growth * UNIT;
      this.#indexes?.get(child.up)?.update(child);
    }
    this.#deepStarts = null;
  }
}
