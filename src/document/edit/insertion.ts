import { UsageError } from "../../errors.js";
import type { MarkupElement } from "../elements/element.js";
import { checkMayLeave } from "../gate/directives.js";
import { requireSure } from "../gate/edges.js";
import { commit } from "../gate/gate.js";
import { checkCopyKeepsNamespaces } from "../gate/namespaces.js";
import type { Placement, Plan, Target } from "../gate/plan.js";
import { blockAround } from "../layout/paragraph-span.js";
import { type Point, parentOf, pointAfter, pointBefore, siblings, subtreeOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { isCopy } from "../source/edges.js";
import { markupWithCode } from "../template/spelling.js";
import type { Editor, Loose } from "./editor.js";
import { placeOfContent } from "./places.js";
import { contentOf, reachOfText, slashOf, sourceOfNodes } from "./ranges.js";
import { type NewMarkup, readMarkup } from "./reading.js";
import { shortcutFor } from "./shortcut.js";
import { cutOut, dropStraysAtEdges, takeOut } from "./taking-out.js";
import { type Destination, innerSpan, outerSpan, placeAt } from "./targets.js";
import { pointAt } from "./texts.js";
import { parentAt, placeBeforeTable, pointAfterUnclosed, writtenExtentOf } from "./written-edges.js";

/** Inserts markup at an edge of a node, parsed as `insertAdjacentHTML` does. It gives the new nodes at the top. */
export function insertMarkup(
  editor: Editor,
  node: MarkupNode,
  placement: Placement,
  markup: string,
): MarkupNode[] {
  const target = { node, part: placement };
  const place = placeAt(editor, node, placement);
  const quick =
    markup === "" || place.index !== undefined ? null : shortcutFor(editor, target, place, place, markup);
  if (quick !== null) return commitMarkup(editor, quick, quick.nodes);
  // Only a page can have a doctype.
  const adjacent = !(place.parent.kind.container && /^\s*<!doctype/i.test(markup));
  const loose = readMarkup(parentAt(place), markup, adjacent);
  return commitMarkup(editor, insertionOf(target, place, loose), loose.nodes);
}

/** The plan that puts new markup, or nodes that were taken out, at a place. */
export function insertionOf(target: Target, place: Destination, loose: Loose & Partial<NewMarkup>): Plan {
  return {
    meaning: "markup",
    target,
    takes: slashOf(place.parent),
    brings: loose.all ?? [],
    leeway: { ...place.leeway, followsTags: place.leeway?.followsTags || loose.isSpilled },
    make(editor) {
      editor.insert(
        loose,
        place.within === undefined ? place : pointAfterUnclosed(editor, place.within, place),
      );
      dropUnknownTags(editor, loose.all ?? []);
    },
  };
}

export function insertCopy(
  editor: Editor,
  original: MarkupElement,
  node: MarkupNode,
  placement: Placement,
): MarkupElement {
  requireSure(original, "whole");
  const { name } = original;
  const copy = insertMarkup(editor, node, placement, markupWithCode([original]))
    .flatMap(subtreeOf)
    .find((each): each is MarkupElement => each.type === "element" && each.name === name);
  if (copy === undefined)
    throw new UsageError("inexpressible-edit", `a <${name}> would be dropped on reading it at this place`);
  if (copy.up && original.up) checkMayLeave(original.up, copy.up);
  checkCopyKeepsNamespaces(original, copy);
  return copy;
}

/** Replaces a node or its content with markup. It is parsed as `outerHTML` and `innerHTML` do. */
export function replaceWithMarkup(
  editor: Editor,
  node: MarkupNode,
  part: "whole" | "content",
  markup: string,
): MarkupNode[] {
  const { tree } = editor;
  const target = { node, part };
  const withTags = part === "whole";
  const [from, to] = withTags ? outerSpan(editor, node) : innerSpan(editor, node);
  const element = node.type === "element" && node.up !== null ? node : null;
  const extent = element && writtenExtentOf(element, withTags);
  const quick =
    extent === null && (from.next !== to.next || markup !== "")
      ? shortcutFor(editor, target, from, to, markup)
      : null;
  if (quick !== null) return commitMarkup(editor, quick, quick.nodes);
  const loose = markup === "" ? NOTHING : readMarkup(from.parent, markup, false);
  const common = { meaning: "markup", target, brings: loose.all } as const;
  if (element !== null && extent !== null) {
    const make = (): void => {
      editor.insert(loose, { parent: from.parent, next: null, index: cutOut(editor, extent, element) });
      dropUnknownTags(editor, loose.all);
    };
    return commitMarkup(
      editor,
      { ...common, takes: [extent], leeway: { followsTags: true }, make },
      loose.nodes,
    );
  }
  const old = siblings(from.next, to.next);
  const marked = element !== null && withTags && markup !== "" ? placeBeforeTable(editor, element) : null;
  const place = marked ?? (old.length > 0 ? pointAfter(old[old.length - 1]) : to);
  const blanks = withTags && markup === "" && tree.syntax.recoversLikeBrowser;
  const plan: Plan = {
    ...common,
    takes: withTags ? sourceOfNodes(old) : contentOf(from.parent, old),
    leeway: { blanks, copies: blanks && isCopy(place.parent), followsTags: loose.isSpilled },
    make() {
      if (element !== null && !withTags) dropStraysAtEdges(editor, element);
      const { index } = takeOut(editor, old, !withTags);
      editor.insert(loose, marked ?? (withTags ? { ...place, index } : placeOfContent(place, index)));
      dropUnknownTags(editor, loose.all);
    },
  };
  return commitMarkup(editor, plan, loose.nodes);
}

/** Inserts markup at an offset. Blocks go between the halves of a paragraph that cannot hold them. */
export function insertMarkupAt(editor: Editor, given: number, markup: string): MarkupNode[] {
  const { tree } = editor;
  const { length } = tree.layout;
  const offset = Math.min(given, length - 1);
  const locate = (): Point => {
    let point: Point = length === 0 ? { parent: tree.view.root, next: null } : pointAt(editor, offset);
    while (!point.parent.kind.block && point.next === point.parent.first) point = pointBefore(point.parent);
    return point;
  };
  // Finding the place may cut a text in two, which is left to the plan.
  const loose = readMarkup(
    editor.history.preview(() => locate().parent),
    markup,
    true,
  );
  const plan: Plan = {
    meaning: "markup",
    takes: length === 0 ? [] : reachOfText(tree, offset, offset),
    brings: loose.all,
    leeway: { followsTags: loose.isSpilled },
    make() {
      let point = locate();
      if (loose.all.some((node) => node.type === "element" && node.kind.block)) {
        const block = blockAround(point.parent);
        point = editor.lift(point, block.kind.action === "paragraph" ? parentOf(block) : block);
      }
      editor.insert(loose, point);
      dropUnknownTags(editor, loose.all);
    },
  };
  return commitMarkup(editor, plan, loose.nodes);
}

/** Unwraps the elements that the DTD does not declare, if the document's options ask for that. */
export function dropUnknownTags(editor: Editor, nodes: readonly MarkupNode[]): void {
  const { options, kinds } = editor.tree;
  for (const node of options.preservesUnknownTags === false ? nodes : []) {
    const isUnknown =
      node.type === "element" &&
      node.kind.type.declaration === undefined &&
      !node.kind.type.component &&
      node.up !== null;
    if (isUnknown && !kinds.isRegistered(node.kind)) editor.dropTags(node);
  }
}

const NOTHING: NewMarkup = { nodes: [], tokens: [], all: [], isSpilled: false };

function commitMarkup(editor: Editor, plan: Plan, nodes: readonly MarkupNode[]): MarkupNode[] {
  commit(editor, plan);
  return nodes.filter(({ isConnected, up }) => up !== null && isConnected);
}
