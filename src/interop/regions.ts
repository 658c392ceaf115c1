// The children of an element change in regions: what lies between two children that stay.

import type { MarkupElement, MarkupNode } from "../document/index.js";
import {
  checkHolder,
  cutAtStart,
  dropLateEndTag,
  type Editor,
  endTagIndexOf,
  isOnlyTrailing,
  isOuterElement,
  type Place,
  type Plan,
  placeOfContent,
  pointBefore,
  requireSure,
  shortcutFor,
  siblings,
  takeOut,
} from "../document/internal.js";
import { UsageError } from "../errors.js";
import { kindOf, markupOf, startTagOf } from "./markup.js";
import type { Pieces } from "./pieces.js";
import { elementOf, flatten, isEmptyText, type Wanted } from "./shapes.js";
import { isSkeleton } from "./skeleton.js";

export interface Region {
  readonly parent: MarkupElement;
  /** The child that stays before it. */
  readonly previous: MarkupNode | null;
  readonly old: readonly MarkupNode[];
  readonly wanted: readonly Wanted[];
  /** The nodes that stay, in this region and in the others of its parent. */
  readonly staying: ReadonlySet<MarkupNode>;
  /** The elements that go and leave some of those behind. */
  readonly shells: ReadonlySet<MarkupNode>;
}

/** An earlier step had a result that markup could express only by rearranging what the next one is about. */
export class Rearranged extends UsageError {
  constructor() {
    super("inexpressible-edit", "this edit cannot be written as markup: it would be read back differently");
  }
}

/** The nodes that stay in an element, also those that are being wrapped. */
export function stayingIn(element: Wanted): Wanted[] {
  return flatten(element.children, ({ lead }) => lead !== null).filter(({ stays }) => stays);
}

/** The regions in which the document's element differs from the wanted one, from the last to the first. */
export function regionsOf(element: Wanted): Region[] {
  const parent = elementOf(element);
  const staying = new Set(stayingIn(element).map(({ node }) => node as MarkupNode));
  const shells = new Set<MarkupNode>();
  for (const node of staying) {
    for (let at = node.up; at !== parent && !shells.has(at as MarkupNode); at = at.up) {
      if (at === null) throw new Rearranged();
      shells.add(at);
    }
  }
  const regions: Region[] = [];
  let previous: MarkupNode | null = null;
  let wanted: Wanted[] = [];
  for (const child of [...element.children, null]) {
    if (child !== null && !(child.stays && child.node?.up === parent)) {
      if (!isEmptyText(child)) wanted.push(child);
      continue;
    }
    const next = child?.node ?? null;
    const old = siblings(previous === null ? parent.first : previous.next, next);
    if (next !== null && (old.at(-1) ?? previous)?.next === null) throw new Rearranged();
    // White space from after `</body>` stays where it is written.
    while (old.length > 0 && isOnlyTrailing(old[old.length - 1])) old.pop();
    if (old.length + wanted.length > 0) regions.push({ parent, previous, old, wanted, staying, shells });
    [previous, wanted] = [next, []];
  }
  return regions.reverse();
}

/** Makes the changes of a region. Unless it is `alone` in its edit, nothing may rest on the source being parsed. */
export function planFor(
  planner: Editor,
  region: Region,
  pieces: Pieces,
  alone: boolean,
): Partial<Plan> & Pick<Plan, "make"> {
  const { parent, previous, old, wanted, shells } = region;
  if (!parent.isConnected || [previous, ...old].some((node) => node !== null && node.up !== parent))
    throw new Rearranged();
  const before = old.at(-1) ?? previous;
  const next = before === null ? parent.first : before.next;
  if (wanted.length > 0) checkPlace(region, next);
  for (const node of old) if (!shells.has(node)) requireSure(node, "whole");
  if (previous === null && wanted.length > 0) requireSure(parent, next === null ? "beforeEnd" : "afterStart");
  const nests = old.some((node) => shells.has(node)) || wanted.some(({ lead }) => lead !== null);
  if (nests) return { crossesNoscript: true, make: (editor) => renest(editor, region, next, pieces) };
  const part = old.length > 0 ? "whole" : previous !== null ? "afterEnd" : "afterStart";
  const target =
    alone && wanted.length > 0 && (part !== "afterStart" || !isOuterElement(parent))
      ? ({ node: old[0] ?? previous ?? parent, part } as const)
      : undefined;
  if (alone && pieces.areNew(wanted)) {
    const markup = markupOf(wanted, parent.kind, planner.tree);
    const quick = shortcutFor(planner, target, { parent, next: old[0] ?? next }, { parent, next }, markup);
    if (quick !== null) return quick;
  }
  const blanks = alone && wanted.length === 0 && isSkeleton(parent);
  return {
    target,
    // What follows may leave an element that has no tags, rather than have them written.
    leeway: { blanks, followsTags: blanks && parent.implied && !isPastElement(previous) },
    make(editor) {
      const { index } = takeOut(editor, old, previous === null && next === null);
      // Where stray tags stand at the place, a node that may have been put after its neighbour hugs that.
      const leads =
        next === null
          ? goesOnAfterEndTag(parent)
          : previous === null || (previous.type === "element" && next.type === "text");
      const place: Place =
        old.length === 0 ? { parent, next, leads } : placeOfContent({ parent, next }, index);
      pieces.insert(editor, wanted, place);
    },
  };
}

/** Whether the node or one of the siblings before it is an element. */
function isPastElement(node: MarkupNode | null): boolean {
  let at = node;
  while (at !== null && at.type !== "element") at = at.previousSibling;
  return at !== null;
}

/** Whether it is a head that has taken in an element from after its end tag. */
export function goesOnAfterEndTag(element: MarkupElement): boolean {
  const { lastChild, tree, kind } = element;
  if (lastChild === null || kind.type.merges || !isOuterElement(element)) return false;
  return tree.source.firstIndexOf(lastChild) > (endTagIndexOf(element) ?? tree.source.count);
}

/** The refusals of a template, in which a place can depend on the branch that is taken or lie in another file. */
function checkPlace({ parent, previous, old }: Region, next: MarkupNode | null): void {
  if (!parent.kind.container) checkHolder(parent.kind);
  if (old.length > 0) return;
  if (previous !== null) requireSure(previous, "afterEnd");
  if (next === null && (previous === null || !parent.kind.type.shelters)) requireSure(parent, "beforeEnd");
  else if (previous === null && !isOuterElement(parent) && cutAtStart(parent) !== null)
    requireSure(parent, "whole");
}

/** Takes away and adds tags around nodes that stay. */
function renest(editor: Editor, region: Region, end: MarkupNode | null, pieces: Pieces): void {
  const { parent, previous, staying, shells } = region;
  const content = (): MarkupNode[] => siblings(previous === null ? parent.first : previous.next, end);
  for (const stack = region.old.filter((node) => shells.has(node)); stack.length > 0; ) {
    const shell = stack.pop() as MarkupElement;
    for (const child of siblings(shell.first)) if (shells.has(child)) stack.push(child);
    dropLateEndTag(editor, shell);
    editor.unwrap(shell);
  }
  let going: MarkupNode[] = [];
  for (const node of [...content(), null]) {
    if (node !== null && !staying.has(node) && !isOnlyTrailing(node)) going.push(node);
    else if (going.length > 0) {
      takeOut(editor, going, false);
      going = [];
    }
  }
  const lists: [readonly Wanted[], MarkupElement, MarkupNode | null][] = [[region.wanted, parent, end]];
  for (const [list, holder, last] of lists) {
    let next = last;
    for (let at = list.length; at > 0; ) {
      const child = list[at - 1];
      if (!child.stays && child.lead === null) {
        const stop = at;
        while (at > 0 && !list[at - 1].stays && list[at - 1].lead === null) at--;
        next = pieces.insert(editor, list.slice(at, stop), { parent: holder, next }) ?? next;
        continue;
      }
      const first = (child.lead ?? child).node as MarkupNode;
      if (first.up !== holder) throw new Rearranged();
      if (child.lead !== null) {
        const kind = kindOf(child, holder.kind, editor.tree);
        const wrapper = editor.wrap(
          pointBefore(first),
          { parent: holder, next },
          kind,
          startTagOf(child, kind, editor.tree),
        );
        child.node = wrapper;
        lists.push([child.children, wrapper, null]);
      }
      next = child.node;
      at--;
    }
  }
}
