// Of the branches of a template's block, only one is rendered. Where each opens or closes the same element, as in
// `{% if a %}<div class=x>{% else %}<div class=y>{% endif %}`, the tags together must count once.

import type { Effect } from "../code/effects.js";
import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { OpenElement } from "../structure/open-elements.js";

/** An open block. It never changes, so that it can be saved with the parser's state. */
export interface Block {
  readonly outer: Block | null;
  /** The least depth of the open elements since it began. Those that are deeper were opened in it. */
  readonly low: number;
  /** The depth at which the previous branch ended, while what it left open may have a twin in this one. */
  readonly left: number | null;
  /** The names of the elements from before the block that its branches have closed. */
  readonly closed: readonly string[];
  /** Those that this branch may still close a second time. */
  readonly closable: readonly string[];
  /** The elements that were ended for a twin. If the twin does not stay open, they go on after the block. */
  readonly ended: readonly ElementType[];
}

/** Beyond this many elements, what a branch opens or closes is not followed. That keeps each step constant. */
const MOST_FOLLOWED = 32;

export class Branches {
  block: Block | null = null;
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  follow(effect: Effect): void {
    const { tree } = this.#engine;
    for (const step of effect) {
      const { block } = this;
      const { depth } = tree.stack.top;
      if (step === "(")
        this.block = { outer: block, low: depth, left: null, closed: [], closable: [], ended: [] };
      else if (block === null) continue;
      else if (step === "|") this.block = { ...this.#lowered(block), left: depth, closable: block.closed };
      else this.#close(this.#lowered(block));
    }
  }

  /** Ends what an earlier branch left open, if this start tag is the twin of the outermost of it. */
  beforeStartTag(block: Block, type: ElementType): void {
    const engine = this.#engine;
    const { tree } = engine;
    const { start, end } = tree;
    this.block = this.#lowered(block);
    if (block.left !== tree.stack.top.depth || type.outer) return;
    const open = this.#openedIn(this.block);
    // A parser that goes on from the middle of a page is given a tag for the body, even if the page has none.
    while (open.at(-1)?.tag.implied || open.at(-1)?.type.outer) open.pop();
    if (open.at(-1)?.type.key !== (type.relations.becomes ?? type).key) return;
    for (const element of open)
      if (element.status === "open") engine.closeElement(element.type, start, start);
    const ended = open.map((element) => element.type).filter(({ omitEnd }) => !omitEnd);
    this.block = { ...this.#lowered(this.block), left: null, ended: ended.reverse() };
    engine.begin("start", type, start, end);
  }

  /** A start tag can end elements too. */
  afterStartTag(block: Block): void {
    const { top } = this.#engine.tree.stack;
    const isNew = top.tag.start === this.#engine.tree.start;
    if (isNew && top.depth <= block.low) this.block = { ...block, low: top.depth - 1 };
  }

  /** Whether the end tag only repeats what an earlier branch has done. */
  repeatsEndTag(block: Block, type: ElementType): boolean {
    const { stack } = this.#engine.tree;
    const { low, left, closable, closed } = this.#lowered(block);
    const target = stack.innermost(type);
    const at = closable.indexOf(type.name);
    if (at >= 0 && (target === null || target.depth <= (left ?? low))) {
      this.block = { ...block, low, closable: closable.slice(at + 1) };
      return true;
    }
    if (target === null || target.depth > low || stack.top.depth - target.depth > MOST_FOLLOWED) return false;
    const names = [...closed];
    for (let at: OpenElement | null = stack.top; at !== null && at !== target.parent; at = at.parent) {
      if (at.depth <= low) names.push(at.type.name);
    }
    this.block = { ...block, low, closed: names.slice(0, MOST_FOLLOWED) };
    return false;
  }

  #close({ outer, low, closed, ended }: Block): void {
    const { tree } = this.#engine;
    const isOver = tree.stack.top.depth === low && this.#engine.rawElement === null;
    for (const type of isOver ? ended : []) if (!type.reopens && !type.reopeningBoundary) tree.imply(type);
    this.block = outer && {
      ...outer,
      low: Math.min(low, outer.low),
      closed: low < outer.low ? [...outer.closed, ...closed].slice(0, MOST_FOLLOWED) : outer.closed,
    };
  }

  #lowered(block: Block): Block {
    const { depth } = this.#engine.tree.stack.top;
    return depth < block.low ? { ...block, low: depth } : block;
  }

  /** The open elements that were opened in the block, from the innermost outward. */
  #openedIn({ low }: Block): OpenElement[] {
    const { top } = this.#engine.tree.stack;
    const open: OpenElement[] = [];
    if (top.depth - low > MOST_FOLLOWED) return open;
    for (let at: OpenElement | null = top; at !== null && at.depth > low; at = at.parent) open.push(at);
    return open;
  }
}

export function sameBlocks(first: Block | null, second: Block | null): boolean {
  const facts = ({ low, left, closed, closable, ended }: Block): string =>
    JSON.stringify([low, left, closed, closable, ended.map(({ key }) => key)]);
  let [a, b] = [first, second];
  while (a !== b && a !== null && b !== null && facts(a) === facts(b)) [a, b] = [a.outer, b.outer];
  return a === b;
}
