// `reopens`, `reopens-once` and `reopens-apart`: the end of formatting that overlaps other elements.
// https://html.spec.whatwg.org/multipage/parsing.html#adoption-agency-algorithm

import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import { FOREIGN_SCOPE } from "../grammar/rule-index.js";
import type { FormattingEntry } from "../structure/formatting-list.js";
import type { OpenElement } from "../structure/open-elements.js";
import type { TreeEmitter } from "../structure/tree-emitter.js";
import { fosterIfStray } from "./fostering.js";
import { openCopy, reopenFormatting } from "./reopening.js";

/** A browser pulls at most this many blocks out of one formatting element. */
const MOST_BLOCKS = 8;
/** And it copies at most this many other formatting elements around each. */
const MOST_COPIES = 3;
/** With more elements than this open inside a moved block, each is resumed only when it is needed. */
const MOST_RESUMED = 32;

/** Before a start tag: ends an open element of its type, if the type does not nest. */
export function makeWayForFormatting(engine: Engine, type: ElementType): void {
  const { tree } = engine;
  if (type.reopensApart) reopenFormatting(tree);
  let earlier: OpenElement | null = null;
  if (type.reopensApart) earlier = tree.stack.findInScope(type, type.endScope);
  else if (type.reopensOnce) earlier = tree.formatting.lastOf(type)?.element ?? null;
  if (earlier === null) return;
  tree.fault("unclosed-element", `closes ${tree.describe(earlier)}, which cannot hold another`);
  endFormatting(engine, type);
  if (!type.reopensOnce) return;
  if (earlier.entry !== null) tree.formatting.remove(earlier.entry);
  if (earlier.status === "open") tree.remove(earlier);
}

/**
 * Ends the latest formatting element of a type. The token at hand is its end tag, or a start tag of the same type.
 */
export function endFormatting(engine: Engine, type: ElementType): void {
  const { tree, grammar } = engine;
  const { stack, formatting } = tree;
  const isEndTag = tree.kind === "end";
  const { top } = stack;
  if (top.type === type && top.parent !== null && (top.entry === null || top.entry === formatting.last)) {
    if (top.entry !== null) formatting.remove(top.entry);
    tree.pop(isEndTag);
    return;
  }
  for (let round = 0; round < MOST_BLOCKS; round++) {
    const entry = formatting.lastOf(type);
    if (entry === null) {
      if (isEndTag) engine.endInScope(type, grammar.specialScope);
      else endUnlisted(tree, stack.findInScope(type, grammar.specialScope));
      return;
    }
    const { element } = entry;
    if (element.status !== "open") {
      if (isEndTag)
        tree.fault(
          "stray-end-tag",
          `ends the formatting of ${tree.describe(element)}, which was closed before`,
        );
      formatting.remove(entry);
      return;
    }
    if (!stack.inScope(element, type.endScope)) {
      if (isEndTag) engine.ignoreEndTag(element);
      return;
    }
    const explicit = isEndTag && round === 0;
    const block = stack.outermostBoundInside(element, grammar.specialScope);
    if (block === null) {
      formatting.remove(entry);
      tree.endThrough(element, explicit);
      return;
    }
    pullBlockOut(engine, entry, block, explicit);
  }
}

function endUnlisted(tree: TreeEmitter, element: OpenElement | null): void {
  if (element !== null) tree.endThrough(element, false);
}

/**
 * Turns `<b><i><p>…` into `<b><i></i></b><i><p><b>…`. Callbacks cannot be taken back, so all that is open
 * inside the formatting element is ended, and what goes on is opened again with a move that says so.
 * Doing that to a deep stack for one block after another would take quadratic time, so there the elements inside
 * the block are set aside whole.
 */
function pullBlockOut(
  { tree, grammar }: Engine,
  entry: FormattingEntry,
  block: OpenElement,
  explicit: boolean,
): void {
  const { stack, formatting } = tree;
  const deep = holdsMoreThan(block, MOST_RESUMED);
  const aside =
    deep && leavesNoTrace(entry.element, block, grammar) ? tree.setAside(entry.element, block) : null;
  const inside: OpenElement[] = [];
  while (stack.top !== entry.element) {
    inside.push(stack.top);
    tree.pop(false);
  }
  const blockIndex = inside.indexOf(block);
  // Nothing else bounds the work when a deep stack could not be set aside.
  if (deep) tree.count(blockIndex);
  tree.fault(
    "misnested-formatting",
    `closes ${tree.describe(entry.element)} around ${tree.describe(block)}, which is moved out of it`,
  );

  const copied: FormattingEntry[] = [];
  for (const [index, between] of inside.slice(blockIndex + 1).entries()) {
    if (between.entry === null) continue;
    if (index < MOST_COPIES) copied.push(between.entry);
    else formatting.remove(between.entry);
  }
  if (copied.length > 0) formatting.moveAfter(entry, copied[0]);
  tree.pop(explicit);

  fosterIfStray(tree, stack.top, false);
  for (const outer of copied.reverse()) openCopy(tree, outer);
  tree.resume(block, "relocate");
  tree.move({ type: "enclose" });
  openCopy(tree, entry);
  for (const inner of inside.slice(0, blockIndex).reverse()) tree.resume(inner, "resume");
  if (aside !== null) tree.putBack(aside);
}

function holdsMoreThan(element: OpenElement, most: number): boolean {
  let count = 0;
  for (let at = element.child; at !== null && count <= most; at = at.child) count++;
  return count > most;
}

/**
 * Whether the elements inside `block` owe nothing to those that are taken out around it: no content model, and no
 * bound of a scope that the DTD declares. It always holds under the bundled DTDs, but a user's rules can break it.
 */
function leavesNoTrace(formatted: OpenElement, block: OpenElement, { rules }: Grammar): boolean {
  if ((formatted.type.scopes & ~(rules.scopeBit("current") | FOREIGN_SCOPE)) !== 0) return false;
  for (let at: OpenElement | null = formatted; at !== null && at !== block; at = at.child) {
    if (at.context.owner === at || at.inferred?.element === at) return false;
  }
  return true;
}
