// Plans for the difference between the document's tree and one that a caller has drawn up.

import { changeBetween } from "../../markup/differences.js";
import type { MarkupElement } from "../elements/element.js";
import { cutAtStart } from "../gate/branches.js";
import { requireSure } from "../gate/edges.js";
import type { Plan, Target } from "../gate/plan.js";
import { pointAfter, pointBefore, siblings } from "../model/cursor.js";
import type { MarkupNode, TextNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { isOnlyTrailing } from "../source/edges.js";
import { isOuterElement } from "../source/late-tags.js";
import type { Extent } from "../source/ranges.js";
import type { Token } from "../source/token.js";
import type { Draft, Sources } from "./drafts.js";
import type { Editor } from "./editor.js";
import { renamingOf } from "./elements.js";
import { keystrokeFor } from "./keystroke.js";
import { type Place, placeOfContent } from "./places.js";
import { contentOf, slashOf, sourceOfNodes, tagsOf } from "./ranges.js";
import { shortcutFor } from "./shortcut.js";
import { dropLateEndTag, takeOut } from "./taking-out.js";
import { spliceText } from "./texts.js";
import { goesOnAfterEndTag, isSkeleton } from "./written-edges.js";

/** One part of the difference. An element that moves is first lifted out, and comes back among the drafts of a region. */
export type Step =
  | { readonly type: "lift"; readonly node: MarkupElement }
  | { readonly type: "rename"; readonly node: MarkupElement; readonly name: string }
  | { readonly type: "text"; readonly node: TextNode; readonly text: string }
  | Region;

/** The children of an element that lie between two that stay, and what is to stand there. */
export interface Region {
  readonly type: "region";
  readonly node: MarkupElement;
  readonly previous: MarkupNode | null;
  readonly old: readonly MarkupNode[];
  readonly drafts: readonly Draft[];
  /** The nodes in `old`, at any depth, that only gain or lose tags around them. */
  readonly staying: ReadonlySet<MarkupNode>;
  /** The drafts as markup, if all of them are new. */
  readonly markup: string | null;
}

/** The plan for a step that is checked on its own. Null if there is nothing to do. */
export function planOfStep(editor: Editor, step: Step, sources: Sources): Plan | null {
  const plan = plainPlanOf(step, sources, true);
  if (plan === null) return null;
  const { target } = plan;
  if (step.type === "text") {
    const keystroke = keystrokeFor(editor.tree, step.node, ...changeBetween(step.node.ownText, step.text));
    return keystroke === null ? plan : { ...keystroke, target };
  }
  if (step.type !== "region" || step.markup === null || step.staying.size > 0) return plan;
  const to = { parent: step.node, next: nodeAfter(step) };
  return shortcutFor(editor, target, { ...to, next: step.old[0] ?? to.next }, to, step.markup) ?? plan;
}

/**
 * One plan for many steps. Markup may not be able to express the states between them, as when `table`, `tr` and `td` are
 * all renamed. `known` are the steps as they look now, and each of `steps` is asked for when the one before is made.
 */
export function planOfAll(known: readonly Step[], steps: Iterable<Step>, sources: Sources): Plan {
  return {
    meaning: "tree",
    takes: known.flatMap(rangesOf).sort(byStart),
    brings: [...sources.fresh.keys()].filter(mayBeDropped),
    crossesNoscript: true,
    make(editor) {
      for (const step of steps) {
        const plan = plainPlanOf(step, sources, false);
        if (plan?.target !== undefined) requireSure(plan.target.node, plan.target.part);
        plan?.make(editor);
      }
    },
  };
}

/** A browser may ignore a new tag, as it does a `td` in a `p`, but new text must arrive. */
const mayBeDropped = ({ type }: MarkupNode): boolean => type !== "text";
const byStart = (a: Extent, b: Extent): number => a.start - b.start;

function rangesOf(step: Step): Extent[] {
  if (step.type === "rename") return tagsOf(step.node);
  if (step.type !== "region") return sourceOfNodes([step.node]);
  const { shells, runs } = goingIn(step);
  const going = runs.flatMap((run) => (isAllContent(step) ? contentOf(step.node, run) : sourceOfNodes(run)));
  return [...slashOf(step.node), ...shells.flatMap(tagsOf), ...going].sort(byStart);
}

function plainPlanOf(step: Step, sources: Sources, alone: boolean): Plan | null {
  if (step.type === "rename") {
    const plan = renamingOf(step.node, step.name);
    return plan && { ...plan, meaning: "tree" };
  }
  const common = { meaning: "tree", takes: alone ? rangesOf(step) : [] } as const;
  if (step.type === "region") return { ...common, ...regionPlan(step, sources) };
  const { node } = step;
  const target = { node, part: "whole" } as const;
  if (step.type === "text") {
    const change = changeBetween(step.node.ownText, step.text);
    return { ...common, target, make: (editor) => spliceText(editor, step.node, ...change) };
  }
  // A comment keeps the texts on each side apart until their own turn comes.
  const parts = alone && node.previousSibling?.type === "text" && node.next?.type === "text";
  const brings = parts ? [sources.remark("comment", "<!---->", "")] : [];
  const make = (editor: Editor): void => {
    const place = pointAfter(node);
    const { tokens, index } = editor.remove([node]);
    sources.whole.set(node, tokens);
    editor.insert({ nodes: brings, tokens: sources.fresh.get(brings[0]) ?? [] }, { ...place, index });
  };
  return { ...common, target, brings, make };
}

function regionPlan(region: Region, sources: Sources): Omit<Plan, "meaning" | "takes"> {
  const { node: parent, previous, old, drafts, staying } = region;
  const next = nodeAfter(region);
  const { shells, runs } = goingIn(region);
  for (const { node, part } of targetsOf(region, runs.flat())) requireSure(node, part);
  const brings = freshAmong(drafts, sources).filter(mayBeDropped);
  if (staying.size > 0) {
    const make = (editor: Editor): void => {
      for (const shell of shells) {
        dropLateEndTag(editor, shell);
        editor.unwrap(shell);
      }
      for (const run of runs) takeOut(editor, run, false);
      insertAround(editor, drafts, parent, next, sources);
    };
    return { brings, crossesNoscript: true, make };
  }
  const part = old.length > 0 ? "whole" : previous !== null ? "afterEnd" : "afterStart";
  const isAimed = drafts.length > 0 && (part !== "afterStart" || !isOuterElement(parent));
  const blanks = drafts.length === 0 && isSkeleton(parent);
  const isAll = isAllContent(region);
  return {
    target: isAimed ? { node: old[0] ?? previous ?? parent, part } : undefined,
    brings,
    // What follows may leave an element that has no tags, rather than have them written.
    leeway: { blanks, followsTags: blanks && parent.implied && !isPastElement(previous) },
    make(editor) {
      const { index } = takeOut(editor, old, isAll);
      // Where stray tags stand at the place, a node that may have been put after its neighbour hugs that.
      const leads =
        next === null
          ? goesOnAfterEndTag(parent)
          : previous === null || (previous.type === "element" && next.type === "text");
      const place = old.length === 0 ? { parent, next, leads } : placeOfContent({ parent, next }, index);
      insert(editor, drafts, place, sources);
    },
  };
}

/** A tree does not say whether a node was appended or put after the last child, so the edit is aimed at both. */
function* targetsOf(region: Region, going: readonly MarkupNode[]): Generator<Target> {
  const { node: parent, previous, old, drafts } = region;
  for (const node of going) yield { node, part: "whole" };
  if (drafts.length === 0) return;
  const isLast = nodeAfter(region) === null;
  if (previous === null) yield { node: parent, part: isLast ? "beforeEnd" : "afterStart" };
  if (old.length > 0) return;
  if (previous !== null && isLast && !parent.kind.type.shelters) yield { node: parent, part: "beforeEnd" };
  if (previous === null && !isLast && !isOuterElement(parent) && cutAtStart(parent) !== null)
    yield { node: parent, part: "whole" };
  if (previous !== null) yield { node: previous, part: "afterEnd" };
}

/** Whether the node or one of the siblings before it is an element. */
function isPastElement(node: MarkupNode | null): boolean {
  let at = node;
  while (at !== null && at.type !== "element") at = at.previousSibling;
  return at !== null;
}

function nodeAfter({ node, previous, old }: Region): MarkupNode | null {
  const before = old.at(-1) ?? previous;
  return before === null ? node.first : before.next;
}

function isAllContent(region: Region): boolean {
  return region.previous === null && nodeAfter(region) === null && region.staying.size === 0;
}

/** The elements that lose only their tags, and the runs of siblings that go with all that they hold. */
function goingIn({ node: parent, old, staying }: Region): { shells: MarkupElement[]; runs: MarkupNode[][] } {
  if (staying.size === 0) return { shells: [], runs: old.length > 0 ? [[...old]] : [] };
  const holders = new Set<MarkupNode>();
  for (const node of staying)
    for (let at = node.up; at !== parent && at !== null && !holders.has(at); at = at.up) holders.add(at);
  const shells: MarkupElement[] = [];
  const runs: MarkupNode[][] = [];
  const lists = [old];
  for (const list of lists) {
    runs.push([]);
    for (const node of list) {
      if (node.type === "element" && holders.has(node)) {
        shells.push(node);
        lists.push(siblings(node.first));
      }
      if (holders.has(node) || staying.has(node) || isOnlyTrailing(node)) runs.push([]);
      else runs[runs.length - 1].push(node);
    }
  }
  return { shells, runs: runs.filter((run) => run.length > 0) };
}

function freshAmong(drafts: readonly Draft[], { fresh }: Sources): MarkupNode[] {
  const nodes: MarkupNode[] = [];
  const waiting = [...drafts];
  for (const { node, children } of waiting) {
    if (node === null || !fresh.has(node)) continue;
    nodes.push(node);
    for (const child of children) waiting.push(child);
  }
  return nodes;
}

/** Puts drafts into the document in one splice, and gives the first node. */
function insert(editor: Editor, drafts: readonly Draft[], place: Place, sources: Sources): MarkupNode | null {
  const tokens: Token[] = [];
  const nodes: MarkupNode[] = [];
  const nested: [MarkupNode, MarkupElement][] = [];
  const stack: (Token | [Draft, MarkupElement])[] = drafts.toReversed().map((draft) => [draft, place.parent]);
  for (let step = stack.pop(); step !== undefined; step = stack.pop()) {
    if (!Array.isArray(step)) {
      tokens.push(step);
      continue;
    }
    const [{ node, children }, parent] = step;
    if (node === null) continue;
    if (parent === place.parent) nodes.push(node);
    else nested.push([node, parent]);
    const [first, ...end] = sources.fresh.get(node) ?? [];
    for (const token of sources.whole.get(node) ?? [first]) tokens.push(token);
    stack.push(...end);
    if (first !== undefined && node.type === "element")
      for (const child of children.toReversed()) stack.push([child, node]);
  }
  editor.insert({ nodes, tokens }, place);
  for (const [node, parent] of nested) editor.tree.attach(node, { parent, next: null });
  return nodes[0] ?? null;
}

/** Puts drafts around and between the nodes that stay, which are by now all the parent's children there. */
function insertAround(
  editor: Editor,
  drafts: readonly Draft[],
  parent: MarkupElement,
  end: MarkupNode | null,
  sources: Sources,
): void {
  const isApart = ({ stays, lead }: Draft): boolean => !stays && lead === null;
  const lists: [readonly Draft[], MarkupElement, MarkupNode | null][] = [[drafts, parent, end]];
  for (const [list, holder, last] of lists) {
    let next = last;
    for (let at = list.length; at > 0; ) {
      const stop = at;
      while (at > 0 && isApart(list[at - 1])) at--;
      next = insert(editor, list.slice(at, stop), { parent: holder, next }, sources) ?? next;
      if (at === 0) break;
      const { node, lead, children } = list[--at];
      const first = lead?.node ?? node;
      if (first?.up !== holder) throw refusal("it would be read back differently");
      if (lead !== null && node?.type === "element") {
        const tags = { nodes: [node], tokens: sources.fresh.get(node) ?? [] };
        editor.surround(pointBefore(first), { parent: holder, next }, tags, node);
        lists.push([children, node, null]);
      }
      next = node;
    }
  }
}
