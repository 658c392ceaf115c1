import { UsageError } from "../../errors.js";
import { spellStartTag } from "../../markup/tags.js";
import { type Attributes, ListedAttributes, sameAttributes } from "../../parser/internal.js";
import { MarkupElement } from "../elements/element.js";
import type { Plan } from "../gate/plan.js";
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
import { anchorNamesOf, SPAN } from "../model/vocabulary.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { safeStartTag } from "../source/markup.js";
import { firstTokenOf } from "../source/source.js";
import { newToken, Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { anchorsOf, leaveAnchors, releaseCopies, withoutAnchors } from "./anchors.js";
import { attributePlan } from "./attributes.js";
import type { Editor } from "./editor.js";
import { type AttributeValues, checkAttributes, checkTagName } from "./names.js";
import { paragraphSpansIn } from "./paragraphs.js";
import { reachOfText } from "./ranges.js";
import { pointAt, pointPast } from "./texts.js";

/** An inline element to put around text: its name, or its name and attributes. A run's marks will do. */
export type Mark = string | { readonly name: string; readonly attributes?: AttributeValues | undefined };

/** Marks as a list, or by name: `true` or attributes set one, and `false` or `null` removes it. */
export type Marks = readonly Mark[] | Readonly<Record<string, AttributeValues | boolean | null>>;

/** A mark to set, or with null for attributes, to remove. */
export interface MarkChange {
  readonly kind: Kind;
  readonly attributes: Attributes | null;
  /** It was given as an element, such as one of a run's marks, whose anchors stay with that. */
  readonly isCopy?: boolean;
}

export function checkMarks(marks: Marks, tree: Tree): MarkChange[] {
  if (typeof marks !== "object" || marks === null) throw invalid("the marks", "an array or an object", marks);
  const entries = Array.isArray(marks) ? marks.map(entryOf) : Object.entries(marks);
  return entries.map(([name, setting], at) => {
    const kind = tree.kinds.of(checkTagName(name, tree.dtd));
    if (!isMark(kind))
      throw new UsageError("invalid-mark", `<${kind.name}> is not an inline element that holds text`);
    const isCopy = Array.isArray(marks) && marks[at] instanceof MarkupElement;
    return { kind, attributes: attributesFor(setting, tree, isCopy), isCopy };
  });
}

function entryOf(mark: Mark): [name: string, attributes: AttributeValues] {
  if (typeof mark === "string") return [mark, {}];
  if (typeof mark !== "object" || mark === null)
    throw invalid("a mark", "a name or { name, attributes }", mark);
  return [mark.name, mark.attributes ?? {}];
}

function attributesFor(
  setting: AttributeValues | boolean | null,
  tree: Tree,
  isCopy: boolean,
): Attributes | null {
  if (setting === null || setting === false) return null;
  const given = checkAttributes(setting === true ? {} : setting, tree.dtd);
  const plain = (value: string): string => tree.source.lineEnds.plain(value, () => (isCopy ? value : null));
  return new ListedAttributes(new Map(Array.from(given, ([name, value]) => [name, plain(value)])));
}

export function isMark({ action, type }: Kind): boolean {
  return action === "character" && !type.foreign && type.rawText === null && !type.rawWhenScripting;
}

/** The plan for `setMarks` alone. */
export function marksPlan(
  tree: Tree,
  start: number,
  end: number,
  changes: readonly MarkChange[],
  replace: boolean,
): Plan {
  const make = (editor: Editor): void => setMarks(editor, start, end, changes, replace);
  return { meaning: "text", takes: start === end ? [] : reachOfText(tree, start, end), make };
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
  const { tree } = editor;
  const wanted = (element: MarkupElement): boolean => changes.some((change) => isAs(element, change));
  if (replace) removeMarks(editor, start, end, (element) => !wanted(element));
  for (const change of changes) {
    const { kind, attributes } = change;
    // A list may hold one name twice, as the marks of a run inside two spans do.
    const isOther = (element: MarkupElement): boolean => element.kind.matches(kind) && !wanted(element);
    removeMarks(editor, start, end, (element) => isOther(element) && givesWay(element, attributes));
    if (attributes === null) continue;
    if (kind.type.reopensOnce)
      for (const link of marksIn(tree, start, end).filter(isOther))
        amend(editor, link, start, end, attributes);
    const isSet = (element: MarkupElement): boolean =>
      element.kind.matches(kind) &&
      [...attributes].every(([name, value]) => element.getAttribute(name) === value);
    // The innermost of two colours shows, so the new mark goes inside one that says otherwise.
    const isRival = (element: MarkupElement): boolean =>
      isOther(element) &&
      !isSet(element) &&
      [...attributes].some(([name]) => name !== "class" && element.hasAttribute(name));
    const isMarked = (leaf: MarkupNode): boolean => {
      const nearest = lineageOf(parentOf(leaf)).findLast((element) => isSet(element) || isRival(element));
      return nearest !== undefined && isSet(nearest);
    };
    const edges = marksIn(tree, start, end)
      .filter(isRival)
      .flatMap(({ startOffset, endOffset }) => [startOffset, endOffset])
      .filter((edge) => start < edge && edge < end);
    const cuts = [...new Set([start, ...edges, end])].sort((a, b) => a - b);
    let tag: string | null = null;
    for (const [from, to] of cuts.slice(1).flatMap((cut, at) => segmentsOf(tree, cuts[at], cut))) {
      if (leavesIn(tree, from, to).every(isMarked)) continue;
      removeMarks(editor, from, to, (element) => isAs(element, change) && anchorsOf(element).length === 0);
      tag = addMark(editor, from, to, kind, tag ?? firstTagFor(tree, change, attributes));
    }
  }
}

/**
 * Whether a mark of the same name replaces this one, as `color=blue` does `color=red`. It does so only if nothing
 * that it does not name is lost. Spans nest, unless they have only attributes that can have but one value.
 */
function givesWay(element: MarkupElement, attributes: Attributes | null): boolean {
  if (attributes === null) return true;
  const names = [...element.attributes].map(([name]) => name);
  const nests = element.name === SPAN && (names.length === 0 || names.includes("class"));
  return !nests && anchorsOf(element).length === 0 && names.every((name) => attributes.has(name));
}

/** Links cannot nest, so the part of one that is in the range takes the attributes in addition to its own. */
function amend(
  editor: Editor,
  link: MarkupElement,
  start: number,
  end: number,
  attributes: Attributes,
): void {
  const { tree } = editor;
  const [first, last] = [tree.layout.startOf(link), tree.layout.endOf(link)];
  if ([...attributes].every(([name, value]) => link.getAttribute(name) === value)) return;
  const isWhole = segmentsOf(tree, first, last).every(([from, to]) => start <= from && to <= end);
  const hasAnchor = (given: Attributes): boolean => anchorNamesOf(link.name).some((name) => given.has(name));
  if (isWhole && !hasAnchor(attributes) && !(link.implied && hasAnchor(link.attributes))) {
    releaseCopies(editor, link);
    for (const [name, value] of attributes) attributePlan(link, name, value)?.make(editor);
    editor.touch(link);
    return;
  }
  const own = [...link.attributes].filter(([name]) => !anchorNamesOf(link.name).includes(name));
  let tag = firstTagFor(
    tree,
    { kind: link.kind, attributes },
    new ListedAttributes(new Map([...own, ...attributes])),
    spellStartTag(link.kind.type, link.attributes),
  );
  removeMark(editor, link, start, end);
  for (const [from, to] of segmentsOf(tree, Math.max(start, first), Math.min(end, last)))
    tag = addMark(editor, from, to, link.kind, tag);
}

/** The start tag for the first piece of a new mark, which alone has its anchors. It may repeat the code of an `old` tag. */
function firstTagFor(tree: Tree, { kind, isCopy }: MarkChange, attributes: Attributes, old = ""): string {
  const spelled = spellStartTag(kind.type, attributes);
  const tag = tree.source.lineEnds.spell(isCopy ? spelled : tree.plainText.keep(spelled, old, "tags"));
  const isTaken = ([name, value]: readonly [string, string]): boolean =>
    anchorNamesOf(kind.name).includes(name) &&
    subtreeOf(tree.container).some((node) => anchorsOf(node).some(([, other]) => other === value));
  const taken = [...attributes].find(isTaken);
  if (taken === undefined) return tag;
  if (isCopy) return withoutAnchors(tag, kind);
  throw refusal(`another element has the ${taken[0]} "${taken[1]}"; give the mark without it`);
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
export function leavesIn(tree: Tree, start: number, end: number): MarkupNode[] {
  return nodesIn(tree, start, end).filter(({ size }) => size > 0);
}

/** The same, and the empty marks among them. */
function nodesIn({ layout }: Tree, start: number, end: number): MarkupNode[] {
  const nodes: MarkupNode[] = [];
  const spot = layout.locate(start);
  for (
    const cursor = new Cursor(spot.node, spot.newline === TAIL);
    !(cursor.leaving && cursor.node.up === null);
  ) {
    const { node } = cursor;
    const isLeaf = node.size > 0 && (node.type === "text" || (node.type === "element" && node.kind.atom));
    if (isLeaf && layout.startOf(node) >= end) break;
    if (isLeaf || (node.size === 0 && node.type === "element" && isMark(node.kind))) nodes.push(node);
    cursor.forward(node.type === "element" && !node.kind.opaque);
  }
  return nodes;
}

/** Marks a range of one paragraph, and gives the start tag for any further piece of that mark. */
function addMark(editor: Editor, start: number, end: number, kind: Kind, firstTag: string): string {
  const { tree } = editor;
  const hasLink = (node: MarkupNode): node is MarkupElement =>
    node.type === "element" && node.kind.matches(kind);
  // A link cannot hold another, not even an empty `<a name=x></a>`, so it goes around those.
  const links = kind.type.reopensOnce
    ? nodesIn(tree, start, end)
        .flatMap((node) => [node, ...lineageOf(parentOf(node))])
        .filter(hasLink)
    : [];
  const gaps = [...new Set(links)].map((link) => [link.startOffset, link.endOffset]);
  let [tag, from] = [firstTag, start];
  for (const [to, next] of [...gaps, [end, end]]) {
    if (from < Math.min(to, end)) tag = wrapRange(editor, from, Math.min(to, end), kind, tag);
    from = Math.max(from, next);
  }
  return tag;
}

function wrapRange(editor: Editor, start: number, end: number, kind: Kind, firstTag: string): string {
  let startTag = firstTag;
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
    startTag = withoutAnchors(startTag, kind);
  }
  return startTag;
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
  for (const element of marksIn(editor.tree, start, end).filter(unwanted).reverse())
    removeMark(editor, element, start, end);
}

/** The marks on any text in a range, outermost first. */
function marksIn(tree: Tree, start: number, end: number): MarkupElement[] {
  const seen = new Set<MarkupElement>();
  for (const leaf of leavesIn(tree, start, end)) {
    const around: MarkupElement[] = [];
    for (let at = leaf.up; at !== null && !seen.has(at); at = at.up) around.push(at);
    for (const element of around.reverse()) seen.add(element);
  }
  return [...seen].filter(({ kind }) => isMark(kind));
}

/** Its anchors go to the first piece of the mark that stays, or else to an empty element in its place. */
function removeMark(editor: Editor, element: MarkupElement, start: number, end: number): void {
  const { tree } = editor;
  const { kind } = element;
  const [first, last] = [tree.layout.startOf(element), tree.layout.endOf(element)];
  releaseCopies(editor, element);
  const written = safeStartTag(element, firstTokenOf(element));
  let tag = element.implied ? withoutAnchors(written, kind) : written;
  if (subtreeOf(element).some((node) => node.type === "element" && node.kind.block)) {
    // Splitting this mark would split its blocks, so it moves down onto the text that keeps it.
    const kept = (): [number, number][] => [
      ...(first < start ? segmentsOf(tree, first, start) : []),
      ...(end < last ? segmentsOf(tree, end, last) : []),
    ];
    if (kept().length === 0) leaveAnchors(editor, element, pointBefore(element));
    editor.unwrap(element);
    for (const [from, to] of kept()) tag = addMark(editor, from, to, kind, tag);
    return;
  }
  const rest = end < last ? editor.split(editor.lift(pointAt(editor, end), element)) : null;
  if (first < start) return void editor.unwrap(editor.split(editor.lift(pointAt(editor, start), element)));
  if (rest === null) leaveAnchors(editor, element, pointBefore(element));
  else editor.splice(editor.startTagIndexOf(rest), 1, [newToken(rest, Role.Start, tag)]);
  editor.unwrap(element);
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
