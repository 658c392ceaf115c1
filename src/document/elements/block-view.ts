import {
  blockAround,
  closerOf,
  isExplicit,
  type ParagraphSpan,
  paragraphSpanAt,
} from "../layout/paragraph-span.js";
import { Cursor, following, siblings } from "../model/cursor.js";
import { LEAD, leadOf, TAIL, tailOf } from "../model/sizes.js";
import type { TextNode } from "../nodes/node.js";
import { RunElement } from "../nodes/run.js";
import type { Tree } from "../state/tree.js";
import type { BlockElement, MarkupElement } from "./element.js";
import { ImpliedParagraph } from "./implied-paragraph.js";

type Children = readonly (BlockElement | RunElement)[];

/**
 * The block/run view. Runs and implied paragraphs are made when they are asked for, and then stay the same.
 */
export class BlockView {
  readonly #runs = new WeakMap<TextNode | MarkupElement, RunElement>();
  readonly #newlines = new WeakMap<BlockElement, RunElement>();
  readonly #implied = {
    [LEAD]: new WeakMap<MarkupElement, ImpliedParagraph>(),
    [TAIL]: new WeakMap<MarkupElement, ImpliedParagraph>(),
  };
  /** What was worked out since the last change. */
  #lists = new WeakMap<BlockElement, Children>();
  #lastSpan: ParagraphSpan | null = null;
  #version = -1;
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** The root element of a page. A fragment has none, so its container stands in. */
  get root(): BlockElement {
    const { container, isFragment } = this.#tree;
    if (isFragment) return container;
    const shown = siblings(container.first).filter((node) => node.type === "element" || node.type === "text");
    const [only, ...others] = shown.filter((node) => node.type === "element" || node.ownText.trim() !== "");
    return only?.type === "element" && only.kind.block && others.length === 0 ? only : container;
  }

  parentOf(block: BlockElement): BlockElement | null {
    if (block.up === null || !block.isConnected) return null;
    const parent = blockAround(block.up);
    return parent.kind.container && block === this.root ? null : parent;
  }

  childrenOf(block: BlockElement): Children {
    this.#refresh();
    let children = this.#lists.get(block);
    if (children === undefined) {
      children = Object.freeze(block.isConnected && block.kind.block ? this.#findChildren(block) : []);
      this.#lists.set(block, children);
    }
    return children;
  }

  paragraphSpanAt(offset: number): ParagraphSpan {
    this.#refresh();
    const last = this.#lastSpan;
    if (last !== null && last.start <= offset && offset < last.end) return last;
    this.#lastSpan = paragraphSpanAt(this.#tree.layout, offset);
    return this.#lastSpan;
  }

  paragraphAt(offset: number): BlockElement {
    const span = this.paragraphSpanAt(offset);
    return isExplicit(span) ? span.block : this.#impliedParagraph(...closerOf(span));
  }

  runAt(offset: number): RunElement {
    const { node, newline } = this.#tree.layout.locate(offset);
    if (newline === null && (node.type === "text" || node.type === "element")) return this.#runOf(node);
    return this.#newlineOf(this.paragraphAt(offset));
  }

  #findChildren(block: BlockElement): Children {
    if (block instanceof ImpliedParagraph) return this.#runsIn(block, block.span);
    const { layout } = this.#tree;
    const children: BlockElement[] = [];
    for (let node = block.first; node !== null; ) {
      if (node.type === "element" && node.kind.block) {
        if (leadOf(node) === 1) children.push(this.#impliedParagraph(node, LEAD));
        children.push(node);
      }
      node = following(node, block, node.type === "element" && !node.kind.block && !node.kind.opaque);
    }
    if (tailOf(block) === 0) return children;
    if (children.length > 0 || block.kind.action === "block")
      return [...children, this.#impliedParagraph(block, TAIL)];
    return this.#runsIn(block, paragraphSpanAt(layout, layout.endOf(block) - 1));
  }

  #runsIn(paragraph: BlockElement, { from }: ParagraphSpan): RunElement[] {
    const runs: RunElement[] = [];
    for (const cursor = Cursor.after(from); ; ) {
      const { node } = cursor;
      if (node.type === "element" && node.kind.block) return [...runs, this.#newlineOf(paragraph)];
      if (node.type === "text" ? node.size > 0 : node.type === "element" && node.kind.atom) {
        runs.push(this.#runOf(node as TextNode | MarkupElement));
      }
      cursor.forward(node.type === "element" && !node.kind.opaque);
    }
  }

  #runOf(node: TextNode | MarkupElement): RunElement {
    return remember(this.#runs, node, () => new RunElement(node, false));
  }

  #newlineOf(paragraph: BlockElement): RunElement {
    return remember(this.#newlines, paragraph, () => new RunElement(paragraph, true));
  }

  #impliedParagraph(closer: MarkupElement, flag: typeof LEAD | typeof TAIL): ImpliedParagraph {
    return remember(this.#implied[flag], closer, () => new ImpliedParagraph(closer, flag));
  }

  #refresh(): void {
    if (this.#version === this.#tree.lookups.version) return;
    this.#version = this.#tree.lookups.version;
    this.#lists = new WeakMap();
    this.#lastSpan = null;
  }
}

function remember<Key extends object, Value>(known: WeakMap<Key, Value>, key: Key, make: () => Value): Value {
  let value = known.get(key);
  if (value === undefined) {
    value = make();
    known.set(key, value);
  }
  return value;
}
