// What a browser's repairs leave in the parser's state besides the open elements. With the start tags of those, it
// lets a new parser go on from the middle of a page.
import type { ElementType } from "../grammar/element-type.js";
import type { Attributes } from "../output/callback.js";
import { type Block, sameBlocks } from "../recovery/branches.js";
import type { ContentContext } from "../structure/contexts.js";
import { OpenElement } from "../structure/open-elements.js";
import { makeTag } from "../structure/tree-emitter.js";
import { ListedAttributes, sameAttributes } from "../tokenizer/attributes.js";
import type { Engine } from "./engine.js";

/** Open elements are named by their depth, so leftovers refer to no object of the parse that they came from. */
export interface Leftovers {
  /** The formatting list: open elements, ended ones that wait to be reopened, and null for each boundary. */
  readonly formatting: readonly (number | EndedFormatting | null)[];
  /** The form that is in force, if any. */
  readonly form: number | "ended" | null;
  /** The elements that have ended while a descendant stays open. */
  readonly removed: readonly number[];
  /** What the first child of each open template has decided. */
  readonly adapted: readonly Adapted[];
  /** The innermost open block of a template. */
  readonly block: Block | null;
}

interface EndedFormatting {
  readonly type: ElementType;
  readonly attributes: Attributes;
}

interface Adapted extends Pick<ContentContext, "kind" | "role"> {
  readonly depth: number;
}

/** Saving takes as long as the lists are, so beyond this length it would make a parse quadratic. */
const LONGEST_LIST = 512;

const endedFormatting = new WeakMap<OpenElement, EndedFormatting>();

/** Gives null if nothing is left over, and undefined if the state cannot be saved at this place. */
export function saveLeftovers(engine: Engine): Leftovers | null | undefined {
  if (engine.settled) return null;
  const { stack, formatting, hasRemoved } = engine.tree;
  // Deeply misnested formatting leaves gaps in the depths.
  if (engine.tree.nestingDiffers || stack.size !== stack.top.depth) return undefined;
  const walksStack = hasRemoved || stack.adapting > 0;
  if (engine.lingering.active || Math.max(formatting.size, walksStack ? stack.top.depth : 0) > LONGEST_LIST) {
    return undefined;
  }
  const listed = formatting.contents();
  const { block } = engine.branches;
  const mayBeSettled =
    block === null && !walksStack && engine.unnested.settled && listed.length === stack.listed;
  const open = walksStack || mayBeSettled ? openElementsOf(engine) : [];
  if (mayBeSettled && mirrors(listed, open)) return null;
  return {
    formatting: listed.map(
      (element) => element && (element.status === "open" ? element.depth : ended(element)),
    ),
    block,
    form: engine.unnested.save(),
    removed: open.filter(({ status }) => status === "removed").map(({ depth }) => depth),
    adapted: open
      .filter(({ type, depth }) => type.adapts && depth > 0)
      .map(({ depth, context: { kind, role } }) => ({ depth, kind, role })),
  };
}

/** To be called between the start tags that open the elements again, so that none has an effect on the next. */
export function prepareToRestore(engine: Engine, { adapted }: Leftovers): void {
  const { stack, formatting } = engine.tree;
  formatting.restore([], false);
  engine.unnested.restore(null);
  const decided = adapted.find(({ depth }) => depth === stack.top.depth);
  if (decided === undefined) return;
  stack.top.context.kind = decided.kind;
  stack.top.context.role = decided.role;
}

/** Puts the leftovers back, once the same elements are open as when they were saved. False if they are not. */
export function restoreLeftovers(engine: Engine, leftovers: Leftovers): boolean {
  const { tree } = engine;
  prepareToRestore(engine, leftovers);
  const { formatting, form, removed } = leftovers;
  const open = openElementsOf(engine);
  if ([...formatting, form, ...removed].some((depth) => typeof depth === "number" && depth >= open.length))
    return false;
  const listed = formatting.map((entry) =>
    typeof entry === "number" ? open[entry] : entry && standIn(entry),
  );
  tree.formatting.restore(listed, !mirrors(listed, open));
  engine.unnested.restore(typeof form === "number" ? open[form] : form);
  engine.branches.block = leftovers.block;
  for (const depth of removed) tree.remove(open[depth]);
  return true;
}

export function sameLeftovers(a: Leftovers | null, b: Leftovers | null): boolean {
  if (a === null || b === null || a === b) return a === b;
  return (
    a.form === b.form &&
    sameBlocks(a.block, b.block) &&
    sameItems(a.removed, b.removed, Object.is) &&
    sameItems(a.adapted, b.adapted, (x, y) => x.kind === y.kind && x.role === y.role) &&
    sameItems(a.formatting, b.formatting, (x, y) => {
      if (typeof x !== "object" || typeof y !== "object" || x === null || y === null) return x === y;
      return x.type === y.type && sameAttributes(x.attributes, y.attributes);
    })
  );
}

function sameItems<Item>(
  a: readonly Item[],
  b: readonly Item[],
  same: (a: Item, b: Item) => boolean,
): boolean {
  return a.length === b.length && a.every((item, at) => same(item, b[at]));
}

/** The open elements by their depth, with the top level first. */
function openElementsOf({ tree }: Engine): OpenElement[] {
  const open: OpenElement[] = [];
  for (let at: OpenElement | null = tree.stack.top; at !== null; at = at.parent) open.push(at);
  return open.reverse();
}

/** Whether a formatting list holds the open formatting elements and boundaries, and nothing else. */
function mirrors(listed: readonly (OpenElement | null)[], open: readonly OpenElement[]): boolean {
  const expected = open.slice(1).filter(({ type }) => type.reopens || type.reopeningBoundary);
  return sameItems(
    listed,
    expected.map((element) => (element.type.reopens ? element : null)),
    Object.is,
  );
}

function ended(element: OpenElement): EndedFormatting {
  let saved = endedFormatting.get(element);
  if (saved === undefined) {
    // The parser's own attributes would keep all of its input alive.
    saved = { type: element.type, attributes: ListedAttributes.merge([element.tag.attributes]) };
    endedFormatting.set(element, saved);
  }
  return saved;
}

function standIn({ type, attributes }: EndedFormatting): OpenElement {
  const element = new OpenElement(type, makeTag(type, attributes, 0, 0, -1));
  element.status = "ended";
  return element;
}
