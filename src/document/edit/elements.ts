import { UsageError } from "../../errors.js";
import { Passage } from "../../markup/passage.js";
import {
  closesItself,
  isStartTag,
  partsOf,
  spellEndTag,
  spellStartTag,
  takesEndTag,
} from "../../markup/tags.js";
import { NO_ATTRIBUTES } from "../../parser/internal.js";
import { MarkupElement } from "../elements/element.js";
import { requireSure } from "../gate/edges.js";
import { commit } from "../gate/gate.js";
import type { Placement, Plan } from "../gate/plan.js";
import {
  contains,
  lineageOf,
  type Point,
  parentOf,
  pointAfter,
  pointBefore,
  siblings,
  subtreeOf,
} from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { endIndexOf, endTagIndexOf, isDistantEndTag } from "../source/edges.js";
import { isOuterElement, lateEndTagOf } from "../source/late-tags.js";
import { markupOfNodes, safeStartTag } from "../source/markup.js";
import { opensNull } from "../source/shorthand.js";
import { firstTokenOf } from "../source/source.js";
import { beginsNoscript } from "../source/strays.js";
import { Flag, newToken, Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { type Editor, type Loose, openedTokens, wrapperOf } from "./editor.js";
import { guardTag } from "./entities.js";
import { insertionOf } from "./insertion.js";
import { checkTagName } from "./names.js";
import { pointAtToken } from "./probes.js";
import { sourceOfNodes, tagsOf } from "./ranges.js";
import { readMarkup } from "./reading.js";
import { unwrappingShortcutFor } from "./shortcut.js";
import { asGap, dropLateEndTag } from "./taking-out.js";
import { outerSpan, placeAt, placeInTree } from "./targets.js";
import {
  endEdgeOf,
  hasPushedOut,
  isPushedOut,
  placeBeforeTable,
  pointAfterUnclosed,
} from "./written-edges.js";

export function renameElement(editor: Editor, element: MarkupElement, name: string): MarkupElement {
  const plan = renamingOf(element, name);
  if (plan !== null) commit(editor, plan);
  return element;
}

/** The plan that changes the name in an element's tags. Null if it has that name. */
export function renamingOf(element: MarkupElement, name: string): Plan | null {
  const { tree } = element;
  const { source } = tree;
  const old = element.kind.type;
  const kind = kindInside(tree, name, old.foreign ? element : null);
  const { type } = kind;
  if (kind.matches(element.kind)) return null;
  if (type.empty && !type.foreign && element.first !== null)
    throw new UsageError(
      "empty-element",
      `<${type.name}> is an empty element, and this <${old.name}> has content`,
    );
  guardTag(source, source.firstIndexOf(element));
  // The new name may need an end tag, which would put the content inside.
  requireSure(element, "content");
  const token = firstTokenOf(element);
  const tag = isStartTag(token.passage.text) ? token.passage : new Passage(safeStartTag(element, token));
  const renamed = tag.replace(1, partsOf(tag.text, old).nameEnd, type.dtd.spellName(type.name));
  const end = endTagIndexOf(element);
  const space = end === undefined ? "" : (/\s+(?=>$)/.exec(source.at(end).passage.text)?.[0] ?? "");
  const endTag = opensNull(renamed.text) ? "/" : spellEndTag(type).replace(/>$/, `${space}>`);
  const endTags = takesEndTag(type, renamed.text) ? [newToken(element, Role.End, endTag)] : [];
  const late = tree.syntax.recoversLikeBrowser && !isOuterElement(element) ? lateEndTagOf(element) : null;
  // With both of its tags renamed, the element holds what its author put between them.
  const endsLate = late !== null && source.roleAt(late) === Role.Gap && end === undefined;
  const followsTags = endsLate || hasPushedOut(element);
  return {
    meaning: "markup",
    target: { node: element, part: "tags" },
    takes: tagsOf(element),
    leeway: { followsTags },
    crossesNoscript: old.rawWhenScripting || type.rawWhenScripting,
    make(editor) {
      editor.touch(element);
      if (endsLate) editor.splice(late, 1, endTags);
      else if (end !== undefined && !endsCopyToo(element, end)) editor.splice(end, 1, endTags);
      else if (end !== undefined || !type.omitEnd || closesItself(tag.text, old)) {
        if (end !== undefined) editor.splice(end, 1, [asGap(source.at(end))]);
        editor.splice(endIndexOf(element), 0, endTags);
      }
      const flags = followsTags ? Flag.Parsed | (token.flags & Flag.InNoscript) : 0;
      editor.splice(editor.startTagIndexOf(element), 1, [
        { ...newToken(element, Role.Start, renamed), flags },
      ]);
      tree.rekind(element, kind);
    },
  };
}

/** Whether the end tag also ends a copy of the element, as in `<b><p>a</b>`. */
function endsCopyToo(element: MarkupElement, end: number): boolean {
  return isDistantEndTag(element, end) && element.tree.repairs.hasCopied(element.kind.type);
}

export function unwrapElement(editor: Editor, element: MarkupElement): void {
  commit(
    editor,
    unwrappingShortcutFor(editor, element) ?? {
      meaning: "markup",
      target: { node: element, part: "tags" },
      takes: tagsOf(element),
      crossesNoscript: element.kind.type.rawWhenScripting,
      make() {
        dropLateEndTag(editor, element);
        editor.dropTags(element);
      },
    },
  );
}

/** Puts an element, given by name or as markup, around a node. */
export function wrapNode(editor: Editor, node: MarkupNode, wrapper: string): MarkupElement {
  const { tree } = editor;
  // Probes change the tree around the node, so the node is looked at first.
  requireSure(node, "whole");
  const { from, to, endsBlocks } = writtenSpanOf(editor, node);
  const { markup, outer, holder } = wrapper.includes("<")
    ? readWrapper(from.parent, wrapper)
    : namedWrapper(tree, from.parent, wrapper);
  commit(editor, {
    meaning: "markup",
    target: { node, part: "whole" },
    takes: [],
    brings: markup.nodes.flatMap(subtreeOf),
    crossesNoscript: markup.tokens.some(beginsNoscript),
    make() {
      const end = endsBlocks ? pointAfterUnclosed(editor, from.parent, to) : to;
      editor.surround(from, end.parent === from.parent ? end : pointAfter(node), markup, holder);
    },
  });
  if (!outer.isConnected) throw refusal(`<${outer.name}> would be dropped on reading`);
  return outer;
}

/**
 * A node, and whatever else the parser has taken from between its tags and put beside it. If the span `endsBlocks`, it
 * ends at a late end tag, where a wrapper's end tag also ends the blocks that were left open.
 */
function writtenSpanOf(editor: Editor, node: MarkupNode): { from: Point; to: Point; endsBlocks: boolean } {
  const [from, to] = outerSpan(editor, node);
  if (node.type !== "element" || node.up === null || isOuterElement(node))
    return { from, to, endsBlocks: false };
  const { type } = node.kind;
  const edge = endEdgeOf(node);
  const late = edge && pointAtToken(editor, edge.end).next;
  const start = placeBeforeTable(editor, node)?.next ?? node;
  if (late !== null && late.up !== node.up && type.rawWhenScripting)
    throw refusal(`without scripts, the tags of this <${node.name}> lie in different elements`);
  if (late !== null && isPushedOut(node))
    throw refusal(`this <${node.name}> begins inside a table and ends outside it`);
  // Formatting that is open there goes on after the wrapper, so it must not be ended.
  const goesOn = late?.next && lineageOf(parentOf(late)).some(({ kind }) => kind.type.reopens);
  if (goesOn && late?.up !== node.up && contains(parentOf(node), late))
    throw refusal(`the end tag of this <${node.name}> stands in a later element that is left open`);
  return {
    from: editor.isMarker(start) ? pointAfter(start) : pointBefore(start),
    to: late === null ? pointAfter(node) : pointBefore(late),
    endsBlocks: late !== null && !goesOn && !type.reopens && !type.rawWhenScripting,
  };
}

/** New markup, its one element at the top, and the element in it that takes the content. */
interface Wrapper {
  readonly markup: Loose;
  readonly outer: MarkupElement;
  readonly holder: MarkupElement;
}

function namedWrapper(tree: Tree, parent: MarkupElement, name: string): Wrapper {
  const outer = new MarkupElement(
    checkHolder(kindInside(tree, name, parent.kind.type.foreign ? parent : null)),
  );
  return { markup: wrapperOf(outer, spellStartTag(outer.kind.type, NO_ATTRIBUTES)), outer, holder: outer };
}

/** As in jQuery, the content goes into the innermost first element of the markup. */
function readWrapper(parent: MarkupElement, given: string): Wrapper {
  // The markup is read twice, the second time with the end tags that it may lack.
  const { nodes, tokens } = readMarkup(parent, markupOfNodes(readMarkup(parent, given, true).nodes), true);
  const [outer, ...others] = nodes.filter((node) => node.type === "element");
  if (outer === undefined || others.length > 0)
    throw new UsageError("invalid-wrapper", "the wrapper must be one element that can stand at this place");
  let holder = outer;
  for (let child = firstHolderIn(holder); child !== undefined; child = firstHolderIn(holder)) holder = child;
  const { type } = checkHolder(holder.kind);
  const withEndTag = tokens.flatMap((token) =>
    token.owner === holder && closesItself(token.passage.text, type)
      ? openedTokens(holder, token.passage)
      : [token],
  );
  if (!withEndTag.some(({ owner, role }) => owner === holder && role === Role.End))
    throw refusal(`<${holder.name}> cannot be closed at this place`);
  return { markup: { nodes, tokens: withEndTag }, outer, holder };
}

function firstHolderIn(element: MarkupElement): MarkupElement | undefined {
  return siblings(element.first)
    .filter((node) => node.type === "element")
    .find(({ kind }) => !kind.type.empty);
}

export function moveNode(editor: Editor, node: MarkupNode, anchor: MarkupNode, placement: Placement): void {
  const [from, to] = outerSpan(editor, node);
  const nodes = siblings(from.next, to.next);
  const place = placeInTree(editor, anchor, placement);
  const { parent, next } = place;
  if (nodes.some((each) => contains(each, parent)))
    throw new UsageError("circular-move", "an element cannot be moved into itself");
  if (parent === from.parent && (next === to.next || nodes.includes(next as MarkupNode))) return;
  if (node.type === "element" && node.kind.type.rawWhenScripting && lateEndTagOf(node) !== null)
    throw refusal(
      `without scripts, this <${node.name}> does not end at its end tag; remove it and insert its markup`,
    );
  const removal = {
    meaning: "markup",
    target: { node, part: "whole" },
    takes: sourceOfNodes(nodes),
  } as const;
  // One check would parse everything between the two places, so each place gets its own plan. The first may join or
  // replace texts and implied elements, so this works only if the place is named by an element that lasts.
  if (anchor.type === "element" && (!anchor.implied || isOuterElement(anchor))) {
    const taken: Loose[] = [];
    const endsLate = (): boolean => placement.endsWith("End") && lateEndTagOf(anchor) !== null;
    const endedLate = endsLate();
    const leeway = { blanks: editor.tree.syntax.recoversLikeBrowser };
    commit(editor, { ...removal, leeway, make: () => void taken.push(editor.remove(nodes)) });
    if (endedLate && !endsLate() && endTagIndexOf(anchor) === undefined)
      throw refusal(`the end tag of this <${anchor.name}> would stand in another element`);
    commit(
      editor,
      insertionOf({ node: anchor, part: placement }, placeAt(editor, anchor, placement), taken[0]),
    );
    return;
  }
  const make = (): void => {
    const loose = editor.remove(nodes);
    editor.history.flush();
    editor.insert(loose, place);
  };
  commit(editor, { ...removal, target: { node: anchor, part: placement }, make });
}

/** The kind of a new element. It is foreign if `model`, the element that it follows in this, is. */
function kindInside(tree: Tree, name: string, model: MarkupElement | null): Kind {
  return tree.kinds.of(checkTagName(name, tree.dtd), model?.namespace);
}

export function checkHolder(kind: Kind): Kind {
  if (!kind.type.empty || kind.type.foreign) return kind;
  throw new UsageError("empty-element", `<${kind.name}> is an empty element, and cannot have content`);
}
