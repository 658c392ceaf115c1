import { Passage } from "../../markup/passage.js";
import { parentOf } from "../model/cursor.js";
import type { MarkupNode, TextNode } from "../nodes/node.js";
import { Anchors, deciderOf } from "../reparse/window.js";
import { extentOf } from "../source/ranges.js";
import { Role, textOfToken, textToken } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Editor } from "./editor.js";
import { endsOpen } from "./texts.js";

/** Tokens of texts that meet become one up to this length, which is all that a later removal copies. */
const LONGEST_JOINED = 1024;

/**
 * Removes a node from between two texts without parsing again, or gives false if that is not safe. A check reads both
 * texts, which grow with each removal, so without this taking out every element would cost their number squared.
 */
export function tryExcision(editor: Editor, node: MarkupNode): boolean {
  const { tree } = editor;
  const { previousSibling: before, next: after } = node;
  if (before?.type !== "text" || after?.type !== "text" || !leavesNoTrace(tree, before, node, after))
    return false;
  const count = tree.source.count;
  const { start, end } = extentOf(node);
  editor.remove([node]);
  // A second `<body>` inside the node stays behind, between the texts.
  if (tree.source.count !== count - (end - start)) editor.checkOrRepair();
  else {
    editor.skipCheck();
    joinTexts(tree, before, after, start);
  }
  return true;
}

/** Whether the parser is known to be in the same state before the node as after it. */
function leavesNoTrace(tree: Tree, before: TextNode, node: MarkupNode, after: TextNode): boolean {
  const { source } = tree;
  const parent = parentOf(node);
  if (!tree.syntax.recoversLikeBrowser || tree.repairs.hasReplacingTag || node === deciderOf(tree))
    return false;
  if (!tree.isFragment && parent.up === tree.container) return false;
  const { start, end } = extentOf(node);
  const leading = source.indexesOf(before);
  const first = start - leading.length;
  if (leading[0] !== first || leading.at(-1) !== start - 1 || source.firstIndexOf(after) !== end)
    return false;
  const { text } = source.at(start - 1).passage;
  if (endsOpen(text) || text.endsWith("<") || source.at(end).role === Role.Trailing) return false;

  const anchors = new Anchors(tree);
  const opening = first === 0 ? null : anchors.anchorOf(source.at(first - 1));
  const atTop = first === 0 && parent.kind.container && tree.isFragment;
  if (!atTop && (opening === null || (opening.node !== parent && opening.node.up !== parent))) return false;
  if (node.type !== "element") return node.type === "comment";
  const closing = anchors.anchorOf(source.at(end - 1));
  return closing?.node === node && (closing.leaving || node.kind.type.empty);
}

/** The text with more tokens takes over those of the other, which meet its own at index `seam`. */
function joinTexts(tree: Tree, before: TextNode, after: TextNode, seam: number): void {
  const { source, dtd } = tree;
  const [leading, trailing] = [source.indexesOf(before), source.indexesOf(after)];
  const [kept, other, indexes] =
    leading.length >= trailing.length ? [before, after, trailing] : [after, before, leading];
  for (const index of indexes) tree.respell(index, 1, [{ ...source.at(index), owner: kept }]);
  tree.absorb(kept, other);
  const halves = source.slice(seam - 1, seam + 1);
  const passage = Passage.join(halves.map((half) => half.passage));
  if (passage.text.length > LONGEST_JOINED) return;
  const text = halves.map((half) => textOfToken(half, dtd)).join("");
  tree.respell(seam - 1, 2, [textToken(kept, passage, text, false, dtd)]);
}
