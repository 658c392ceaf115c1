import { UsageError } from "../../errors.js";
import type { MarkupElement } from "../elements/element.js";
import { checkMayLeave } from "../gate/directives.js";
import { checkCopyKeepsNamespaces } from "../gate/namespaces.js";
import { blockAround } from "../layout/paragraph-span.js";
import { type Point, parentOf, pointAfter, pointBefore, siblings, subtreeOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkNode, type EditTarget } from "../nodes/targets.js";
import { isCopy } from "../source/edges.js";
import { markupWithCode } from "../template/spelling.js";
import type { Editor, Loose } from "./editor.js";
import { checkCanGoWhole, checkNotSpilled, isInNoscript } from "./noscripts.js";
import { type Place, placeOfContent } from "./places.js";
import { optionsInside, readMarkup } from "./reading.js";
import { tryShortcut } from "./shortcut.js";
import { cutOut, dropStraysAtEdges, takeOut } from "./taking-out.js";
import { innerSpan, outerSpan, type Placement, placeAt } from "./targets.js";
import { checkInThisFile, checkWhole } from "./template-guard.js";
import { pointAt } from "./texts.js";
import { placeBeforeTable, writtenExtentOf } from "./written-edges.js";

/** Inserts markup at a place, parsed as `insertAdjacentHTML` does. It gives the new nodes at the top. */
export function insertMarkup(editor: Editor, place: Place, markup: string): MarkupNode[] {
  const quick = markup === "" || place.index !== undefined ? null : tryShortcut(editor, place, place, markup);
  if (quick !== null) return quick;
  // Only a page can have a doctype.
  const adjacent = !(place.parent.kind.container && /^\s*<!doctype/i.test(markup));
  const loose = readMarkup(editor, markup, optionsInside(editor.tree, place.parent, adjacent));
  editor.insert(loose, place);
  return conclude(editor, loose);
}

export function insertCopy(
  editor: Editor,
  original: MarkupElement,
  target: EditTarget,
  placement: Placement,
): MarkupElement {
  checkWhole(original);
  const { name } = original;
  const markup = markupWithCode([original]);
  const copy = insertMarkup(editor, placeAt(editor, target, placement), markup)
    .flatMap(subtreeOf)
    .find((node): node is MarkupElement => node.type === "element" && node.name === name);
  if (copy === undefined)
    throw new UsageError("inexpressible-edit", `a <${name}> would be dropped on reading it at this place`);
  if (copy.up && original.up) checkMayLeave(original.up, copy.up);
  checkCopyKeepsNamespaces(original, copy);
  return copy;
}

/** Replaces a node, or without `withTags` its content, with markup. It is parsed as `outerHTML` and `innerHTML` do. */
export function replaceWithMarkup(
  editor: Editor,
  target: EditTarget,
  withTags: boolean,
  markup: string,
): MarkupNode[] {
  const { tree } = editor;
  const [from, to] = withTags ? outerSpan(editor, target) : innerSpan(editor, target);
  const node = checkNode(target, tree);
  checkInThisFile(node);
  checkWhole(node);
  const element = node.type === "element" && node.up !== null ? node : null;
  const extent = element && writtenExtentOf(element, withTags);
  const quick =
    extent === null && (from.next !== to.next || markup !== "")
      ? tryShortcut(editor, from, to, markup)
      : null;
  if (quick !== null) return quick;
  const loose = markup === "" ? NOTHING : readMarkup(editor, markup, optionsInside(tree, from.parent, false));
  editor.inNoscript = isInNoscript(node, !withTags);
  if (withTags) checkCanGoWhole(node);
  if (element !== null && extent !== null) {
    const index = cutOut(editor, extent, element);
    editor.insert(loose, { parent: from.parent, next: null, index });
    return conclude(editor, loose);
  }
  const old = siblings(from.next, to.next);
  const marked = element !== null && withTags && markup !== "" ? placeBeforeTable(editor, element) : null;
  if (element !== null) checkNotSpilled(element);
  if (element !== null && !withTags) dropStraysAtEdges(editor, element);
  const place = marked ?? (old.length > 0 ? pointAfter(old[old.length - 1]) : to);
  const { index } = takeOut(editor, old, !withTags);
  editor.toleratesBlanks = withTags && markup === "" && tree.syntax.recoversLikeBrowser;
  editor.toleratesCopies = editor.toleratesBlanks && isCopy(place.parent);
  editor.insert(loose, marked ?? (withTags ? { ...place, index } : placeOfContent(place, index)));
  return conclude(editor, loose);
}

/** Inserts markup at an offset. Blocks go between the halves of a paragraph that cannot hold them. */
export function insertMarkupAt(editor: Editor, offset: number, markup: string): MarkupNode[] {
  const { tree } = editor;
  const { length } = tree.layout;
  let point: Point =
    length === 0 ? { parent: tree.view.root, next: null } : pointAt(editor, Math.min(offset, length - 1));
  while (!point.parent.kind.block && point.next === point.parent.first) point = pointBefore(point.parent);
  const loose = readMarkup(editor, markup, optionsInside(tree, point.parent, true));
  if (loose.nodes.flatMap(subtreeOf).some((node) => node.type === "element" && node.kind.block)) {
    const block = blockAround(point.parent);
    point = editor.lift(point, block.kind.action === "paragraph" ? parentOf(block) : block);
  }
  editor.insert(loose, point);
  return conclude(editor, loose);
}

/** Unwraps the elements that the DTD does not declare. */
export function dropUnknownTags(editor: Editor, nodes: Iterable<MarkupNode>): void {
  for (const node of nodes) {
    const unknown =
      node.type === "element" &&
      node.kind.type.declaration === undefined &&
      !node.kind.type.component &&
      node.up !== null;
    if (unknown && !editor.tree.kinds.isRegistered(node.kind)) editor.unwrap(node);
  }
}

const NOTHING: Loose = { nodes: [], tokens: [] };

function conclude(editor: Editor, { nodes }: Loose): MarkupNode[] {
  if (editor.tree.options.preservesUnknownTags === false) dropUnknownTags(editor, editor.fresh);
  for (const node of nodes) editor.addSubject(node);
  editor.checkOrRepair();
  return nodes.filter(({ isConnected }) => isConnected);
}
