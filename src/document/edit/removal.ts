import type { MarkupElement } from "../elements/element.js";
import { paragraphSpanAt } from "../layout/paragraph-span.js";
import {
  Cursor,
  contains,
  following,
  groupsBetween,
  lineageOf,
  type Point,
  parentOf,
  pointAfter,
  pointBefore,
  siblings,
  subtreeOf,
} from "../model/cursor.js";
import { leadOf, TAIL, widthOf } from "../model/sizes.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Tree } from "../state/tree.js";
import { leaveAnchors } from "./anchors.js";
import type { Editor } from "./editor.js";
import { isMark, mergeMarks } from "./marks.js";
import { hasParagraphs, makeExplicit } from "./paragraphs.js";
import { pointAt } from "./texts.js";

/**
 * Removes a range of the content. Paragraphs join unless a cell's wall stands between them. If other text has
 * `replaced` the range, links to its marks still have a place to point at.
 */
export function removeRange(editor: Editor, start: number, end: number, replaced: boolean): void {
  const { tree, history } = editor;
  const { layout } = tree;
  const { length } = layout;
  const first = paragraphSpanAt(layout, start);
  const last = end < first.end ? first : end < length ? paragraphSpanAt(layout, end) : null;
  const exact = last !== null && roomOf(first.block) === roomOf(last.block);
  const joins = exact && last !== first && start > first.start;
  const work = (): boolean => {
    sweep(editor, start, end, joins, replaced);
    if (joins && layout.length > length - (end - start)) join(editor, start);
    return !exact || layout.length === length - (end - start);
  };
  if (!hasParagraphs(tree)) work();
  else if (!history.attempt(work)) {
    // Loose text ran into its neighbour, or was all removed. As an element, its paragraph lasts.
    for (const offset of [end, start]) {
      const span = paragraphSpanAt(layout, offset);
      if (!span.sole) makeExplicit(editor, span);
    }
    work();
  }
}

/** Whether the element is one, such as a cell or the body, that removing text empties but leaves. */
function isRoom(element: MarkupElement): boolean {
  const { kind, up } = element;
  if (up === null) return true;
  if (up.kind.container && !element.tree.isFragment) return true;
  return kind.holdsText && (kind.type.part || up.kind.type.strict) && kind.block;
}

function roomOf(block: MarkupElement): MarkupElement {
  let room = block;
  while (!isRoom(room)) room = parentOf(room);
  return room;
}

/** Removes the nodes that lie wholly in a range. */
function sweep(editor: Editor, start: number, end: number, joins: boolean, replaced: boolean): void {
  const { tree } = editor;
  const { layout, container } = tree;
  if (end < layout.length) pointAt(editor, end);
  pointAt(editor, start);
  const covers = (node: MarkupNode): boolean => start <= layout.startOf(node) && layout.endOf(node) <= end;
  const spot = layout.locate(start);
  let node: MarkupNode | null = spot.node;
  while (node.up !== null && covers(node.up)) node = node.up;
  if (spot.newline === TAIL && !covers(node)) node = following(node, container, false);

  const groups: MarkupNode[][] = [];
  while (node !== null && layout.startOf(node) - leadOf(node) < end + (node.size === 0 ? 1 : 0)) {
    const room: boolean = node.type === "element" && isRoom(node);
    const doomed: boolean =
      node.size > 0 ? !room && covers(node) : isClutter(tree, node, start, joins ? end + 1 : end, covers);
    const group = groups.at(-1);
    if (doomed && group?.at(-1)?.next === node) group.push(node);
    else if (doomed) groups.push([node]);
    node = following(
      node,
      container,
      !doomed && node.size > 0 && node.type === "element" && !node.kind.opaque,
    );
  }
  for (const group of groups) {
    const inline = replaced ? group.filter((node) => node.type === "element" && !node.kind.block) : [];
    for (const node of inline.flatMap(subtreeOf))
      if (node.type === "element" && isMark(node.kind)) leaveAnchors(editor, node, pointBefore(group[0]));
    editor.remove(group);
  }
}

/**
 * Of what takes no offsets, rules and white space between blocks go with a range. Scripts and comments stay.
 */
function isClutter(
  tree: Tree,
  node: MarkupNode,
  start: number,
  end: number,
  covers: (node: MarkupNode) => boolean,
): boolean {
  const parent = parentOf(node);
  if (parent.kind.type.strict || (parent.kind.container && !tree.isFragment)) return false;
  if (node.type === "text") return node.ownText !== "";
  const offset = tree.layout.startOf(node);
  return node.type === "element" && node.kind.block && ((start < offset && offset < end) || covers(parent));
}

/** Moves the content of the paragraph after `offset` into the one that ends there. */
function join(editor: Editor, offset: number): void {
  const { layout } = editor.tree;
  if (offset + 1 >= layout.length) return;
  const first = paragraphSpanAt(layout, offset);
  if (first.end !== offset + 1) return;
  const second = paragraphSpanAt(layout, first.end);
  const groups = groupsBetween(second.from, second.to);
  for (const group of groups) editor.move(group, first.to);
  // Text that comes to stand inside a link cannot keep a link of its own.
  const around = new Set(lineageOf(first.to.parent).map(({ kind }) => kind.type));
  for (const node of groups.flat().flatMap(subtreeOf)) {
    if (node.type === "element" && node.kind.type.reopensOnce && around.has(node.kind.type)) {
      leaveAnchors(editor, node, pointBefore(node));
      editor.unwrap(node);
    }
  }
  const start = groups.flat().find(({ isConnected }) => isConnected);
  if (second.sole) removeEmptied(editor, second.block, start ? pointBefore(start) : first.to, first.to);
  let seam = groups[0]?.[0];
  while (seam?.type === "element" && seam.up !== null && seam.first !== null) {
    const inner: MarkupNode = seam.first;
    if (mergeMarks(editor, pointBefore(seam), "previous") === null) break;
    seam = inner;
  }
}

/**
 * Removes a block that a join has emptied, and those that showed nothing else, such as a list of one item.
 * Their anchors go to the `seam`, and what they held unseen to the `end` of the joined paragraph.
 */
function removeEmptied(editor: Editor, block: MarkupElement, seam: Point, end: Point): void {
  const shown = (element: MarkupElement): number => widthOf(element) - leadOf(element);
  let emptied = block;
  for (let parent = parentOf(emptied); shown(parent) === shown(emptied); parent = parentOf(emptied)) {
    if (isRoom(parent) || contains(parent, end.parent)) break;
    for (const node of siblings(parent.first)) {
      const unseen = node.type === "comment" || (node.type === "element" && node.kind.opaque);
      if (unseen) editor.move([node], end);
    }
    emptied = parent;
  }
  for (const node of subtreeOf(emptied)) if (node.type === "element") leaveAnchors(editor, node, seam);
  const blanks = blanksBeside(emptied);
  editor.remove([emptied]);
  // With the block gone, white space that lay between blocks may have become part of a paragraph.
  for (const blank of blanks) if (blank.size > 0) editor.remove([blank]);
}

/** The texts without offsets between a block and the nearest tag of a block on each side. */
function blanksBeside(block: MarkupElement): MarkupNode[] {
  const blanks: MarkupNode[] = [];
  for (const forward of [false, true]) {
    const cursor = forward ? Cursor.after(pointAfter(block)) : Cursor.before(pointBefore(block));
    for (let { node } = cursor; node.type !== "element" || !node.kind.block; node = cursor.node) {
      if (node.type === "text" && node.size === 0) blanks.push(node);
      cursor[forward ? "forward" : "back"](node.type === "element" && !node.kind.opaque);
    }
  }
  return blanks;
}
