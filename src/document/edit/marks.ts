import type { DTD } from "../../dtd/dtd.js";
import { UsageError } from "../../errors.js";
import { spellStartTag } from "../../markup/tags.js";
import { type Attributes, sameAttributes } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { invalid } from "../model/arguments.js";
import {
  Cursor,
  commonAncestor,
  groupsBetween,
  lineageOf,
  type Point,
  parentOf,
  pointAfter,
  pointBefore,
  siblings,
  subtreeOf,
} from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import { TAIL } from "../model/sizes.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Tree } from "../state/tree.js";
import type { Editor } from "./editor.js";
import { type AttributeValues, checkAttributes, checkTagName } from "./names.js";
import { paragraphSpansIn } from "./paragraphs.js";
import { pointAt, pointPast } from "./texts.js";

/** An inline element to put around text: its name, or its name and attributes. A run's marks will do. */
export type Mark = string | { readonly name: string; readonly attributes?: AttributeValues | undefined };

/** Marks as a list, or by name: `true` or attributes set one, and `false` or `null` removes it. */
export type Marks = readonly Mark[] | Readonly<Record<string, AttributeValues | boolean | null>>;

/** A mark to set, or with null for attributes, to remove. */
export interface MarkChange {
  readonly kind: Kind;
  readonly attributes: Attributes | null;
}

export function checkMarks(marks: Marks, tree: Tree): MarkChange[] {
  if (typeof marks !== "object" || marks === null) throw invalid("the marks", "an array or an object", marks);
  const entries = Array.isArray(marks) ? marks.map(entryOf) : Object.entries(marks);
  return entries.map(([name, setting]) => {
    const kind = tree.kinds.of(checkTagName(name, tree.dtd));
    if (!isMark(kind))
      throw new UsageError("invalid-mark", `<${kind.name}> is not an inline element that holds text`);
    return { kind, attributes: attributesFor(setting, tree.dtd) };
  });
}

function entryOf(mark: Mark): [name: string, attributes: AttributeValues] {
  if (typeof mark === "string") return [mark, {}];
  if (typeof mark !== "object" || mark === null)
    throw invalid("a mark", "a name or { name, attributes }", mark);
  return [mark.name, mark.attributes ?? {}];
}

function attributesFor(setting: AttributeValues | boolean | null, dtd: DTD): Attributes | null {
  return setting === null || setting === false ? null : checkAttributes(setting === true ? {} : setting, dtd);
}

function isMark({ action, type }: Kind): boolean {
  return action === "character" && !type.foreign && type.rawText === null;
}

/** Sets and removes marks. With `replace`, the range loses all its other marks. */
export function setMarks(
  editor: Editor,
  start: number,
  end: number,
  changes: readonly MarkChange[],
  replace: boolean,
): void {
  if (start === end) return;
  const wanted = (element: MarkupElement): boolean => changes.some((change) => isAs(element, change));
  if (replace) removeMarks(editor, start, end, (element) => !wanted(element));
  for (const change of changes) {
    const { kind, attributes } = change;
    const named = (element: MarkupElement): boolean => element.kind.matches(kind);
    // A list may hold one name twice, as the marks of a run inside two spans do.
    removeMarks(editor, start, end, (element) => named(element) && !wanted(element));
    if (attributes === null) continue;
    for (const [from, to] of segmentsOf(editor.tree, start, end)) {
      const isSet = (element: MarkupElement): boolean => isAs(element, change);
      if (leavesIn(editor.tree, from, to).every((leaf) => lineageOf(parentOf(leaf)).some(isSet))) continue;
      removeMarks(editor, from, to, isSet);
      addMark(editor, from, to, kind, spellStartTag(kind.type, attributes));
    }
  }
}

function isAs(element: MarkupElement, { kind, attributes }: MarkChange): boolean {
  return attributes !== null && element.kind.matches(kind) && sameAttributes(element.attributes, attributes);
}

/** The parts of a range that lie in one paragraph each, without the newlines. */
function segmentsOf(tree: Tree, start: number, end: number): [start: number, end: number][] {
  const { node, start: nodeStart } = tree.layout.locate(start);
  if (node.type === "text" && end <= nodeStart + node.ownText.length) {
    return tree.isRaw(parentOf(node)) ? [] : [[start, end]];
  }
  return paragraphSpansIn(tree, start, end)
    .filter(({ block }) => !tree.isRaw(block))
    .map((span): [number, number] => [Math.max(start, span.start), Math.min(end, span.end - 1)])
    .filter(([from, to]) => from < to);
}

/** The texts and objects that have offsets in a range. */
function leavesIn({ layout }: Tree, start: number, end: number): MarkupNode[] {
  const leaves: MarkupNode[] = [];
  const spot = layout.locate(start);
  for (
    const cursor = new Cursor(spot.node, spot.newline === TAIL);
    !(cursor.leaving && cursor.node.up === null);
  ) {
    const { node } = cursor;
    if (node.size > 0 && (node.type === "text" || (node.type === "element" && node.kind.atom))) {
      if (layout.startOf(node) >= end) break;
      leaves.push(node);
    }
    cursor.forward(node.type === "element" && !node.kind.opaque);
  }
  return leaves;
}

function addMark(editor: Editor, start: number, end: number, kind: Kind, startTag: string): void {
  pointAt(editor, start);
  let to = pointPast(editor, end);
  let from = pointAt(editor, start);
  const [first, last] = [from, to].map((point) => foreignWithin(point, start, end));
  if (first !== null) from = pointBefore(first);
  if (last !== null) to = pointAfter(last);
  const common = commonAncestor(from.parent, to.parent);
  while (from.parent !== common && from.next === from.parent.first) from = pointBefore(from.parent);
  while (to.parent !== common && to.next === null) to = pointAfter(to.parent);
  // One link is worth splitting the marks that it overlaps; two would be followed separately.
  if (kind.type.reopensOnce) {
    to = editor.lift(to, common);
    from = editor.lift(from, common);
  }
  for (const group of groupsBetween(from, to)) {
    if (group.every((node) => node.size === 0)) continue;
    const mark = editor.wrap(pointBefore(group[0]), pointAfter(group[group.length - 1]), kind, startTag);
    const merged = mergeMarks(editor, pointAfter(mark), "next") ?? mark;
    mergeMarks(editor, pointBefore(merged), "previous");
  }
}

/** The `svg` or `math` around a point, if all its text is in a range. A mark inside it would break it open. */
function foreignWithin({ parent }: Point, start: number, end: number): MarkupElement | null {
  let outermost: MarkupElement | null = null;
  for (let at: MarkupElement | null = parent; at?.kind.type.foreign; at = at.up) outermost = at;
  return outermost !== null && start <= outermost.startOffset && outermost.endOffset <= end
    ? outermost
    : null;
}

function removeMarks(
  editor: Editor,
  start: number,
  end: number,
  unwanted: (element: MarkupElement) => boolean,
): void {
  const seen = new Set<MarkupElement>();
  const outermostFirst: MarkupElement[] = [];
  for (const leaf of leavesIn(editor.tree, start, end)) {
    const around: MarkupElement[] = [];
    for (let at = leaf.up; at !== null && !seen.has(at); at = at.up) around.push(at);
    for (const element of around.reverse()) {
      seen.add(element);
      if (isMark(element.kind) && unwanted(element)) outermostFirst.push(element);
    }
  }
  for (const element of outermostFirst.reverse()) removeMark(editor, element, start, end);
}

function removeMark(editor: Editor, element: MarkupElement, start: number, end: number): void {
  const { tree } = editor;
  const [first, last] = [tree.layout.startOf(element), tree.layout.endOf(element)];
  if (subtreeOf(element).some((node) => node.type === "element" && node.kind.block)) {
    // Splitting this mark would split its blocks, so it moves down onto the text that keeps it.
    const { kind } = element;
    const startTag = spellStartTag(kind.type, element.attributes);
    editor.unwrap(element);
    const before = first < start ? segmentsOf(tree, first, start) : [];
    const after = end < last ? segmentsOf(tree, end, last) : [];
    for (const [from, to] of [...before, ...after]) addMark(editor, from, to, kind, startTag);
    return;
  }
  if (end < last) editor.split(editor.lift(pointAt(editor, end), element));
  editor.unwrap(first < start ? editor.split(editor.lift(pointAt(editor, start), element)) : element);
}

/**
 * Makes one element of two equal marks that meet at a point, and gives it. `keep` says which of them stays.
 */
export function mergeMarks(editor: Editor, point: Point, keep: "previous" | "next"): MarkupElement | null {
  const { next, parent } = point;
  const previous = next?.previousSibling;
  if (next?.type !== "element" || previous?.type !== "element" || next.up !== parent) return null;
  if (!isMark(next.kind) || !isAs(previous, { kind: next.kind, attributes: next.attributes })) return null;
  const [kept, other] = keep === "previous" ? [previous, next] : [next, previous];
  editor.move(siblings(other.first), { parent: kept, next: keep === "previous" ? null : kept.first });
  editor.remove([other]);
  return kept;
}
