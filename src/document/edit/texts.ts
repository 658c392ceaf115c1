import { escaperOf } from "../../markup/escaping.js";
import { Passage } from "../../markup/passage.js";
import { isBlank, isSpace } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { type Point, parentOf, pointAfter, pointBefore } from "../model/cursor.js";
import { TAIL } from "../model/sizes.js";
import { TextNode } from "../nodes/node.js";
import { align } from "../source/alignment.js";
import { isDroppedSpace, spelledFirstIn, spelledIn } from "../source/shorthand.js";
import { newToken, Role, type Token, textOfToken, textToken } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Editor } from "./editor.js";
import type { Place } from "./places.js";
import { withoutNewDelimiters } from "./template-code.js";

/** The end of a spelling that could join what is put after it. */
const OPEN_END = /(?:&[#\w]{0,40}|\r)$/;

/** Whether a spelling ends in half a reference, half a line end, or what could begin a tag. */
export function endsOpen(spelling: string): boolean {
  return OPEN_END.test(spelling.slice(-42)) || spelling.endsWith("<") || spelling.endsWith("</");
}

export function insertText(editor: Editor, point: Place, text: string): void {
  if (text === "") return;
  const { tree } = editor;
  const node = new TextNode();
  const isRaw = tree.isRaw(point.parent);
  const passage = withoutNewDelimiters(
    tree,
    "",
    new Passage(spellText(tree, point.parent, text, point.next === point.parent.first)),
    isRaw,
  );
  editor.insert({ nodes: [node], tokens: [textToken(node, passage, text, isRaw, tree.dtd)] }, point);
}

/** Replaces part of a text node. */
export function spliceText(editor: Editor, node: TextNode, from: number, to: number, text: string): void {
  const { tree } = editor;
  const parts = partsOf(tree, node);
  if (parts.length === 0 || (text === "" && from === 0 && to === parts[parts.length - 1].end)) {
    const point = pointAfter(node);
    insertText(editor, { ...point, index: editor.remove([node]).index }, text);
    return;
  }
  const first = parts.findIndex(({ end }) => end >= from);
  const touched = parts.filter(({ start }, at) => at === first || (at > first && start < to));
  for (const part of touched.toReversed()) {
    const [cutFrom, cutTo] = [Math.max(from - part.start, 0), Math.min(to, part.end) - part.start];
    const token = spliceToken(tree, node, part.token, cutFrom, cutTo, part === touched[0] ? text : "");
    editor.splice(part.index, 1, token.passage.text === "" ? [] : [token]);
    // Indentation that a short reference dropped is a part of the text around it.
    if (part !== touched[0] && isDroppedSpace(tree, part.index - 1)) editor.splice(part.index - 1, 1, []);
  }
}

/** Cuts a text node in two, and gives the second. */
function splitText(editor: Editor, node: TextNode, place: number): TextNode {
  const { tree } = editor;
  const rest = new TextNode();
  const part = partsOf(tree, node).find(({ end }) => end > place) as Part;
  for (const index of tree.source.indexesOf(node)) {
    if (index > part.index) editor.splice(index, 1, [{ ...tree.source.at(index), owner: rest }]);
  }
  const at = place - part.start;
  const length = part.end - part.start;
  // What the parser dropped at the end, such as collapsed white space, goes with the second half alone.
  const shown = part.token.passage.slice(0, align(part.token, "read", length, tree.dtd).spelled);
  const head = spliceToken(tree, node, { ...part.token, passage: shown }, at, length, "");
  const tail = { ...spliceToken(tree, node, part.token, 0, at, ""), owner: rest };
  editor.splice(part.index, 1, at === 0 ? [tail] : [head, tail]);
  tree.attach(rest, pointAfter(node));
  return rest;
}

/** The point just before the character at an offset. A text is cut there if need be. */
export function pointAt(editor: Editor, offset: number): Point {
  const { node, start, newline } = editor.tree.layout.locate(offset);
  if (newline === TAIL && node.type === "element") return { parent: node, next: null };
  return pointBefore(node.type === "text" && offset > start ? splitText(editor, node, offset - start) : node);
}

/** The point just after the character before an offset, which is no paragraph's newline. */
export function pointPast(editor: Editor, offset: number): Point {
  pointAt(editor, offset);
  return pointAfter(editor.tree.layout.locate(offset - 1).node);
}

/** A token of a text node, and the range of the node's text that it spells. */
export interface Part {
  readonly index: number;
  readonly token: Token;
  readonly start: number;
  readonly end: number;
}

export function partsOf({ source, dtd }: Tree, node: TextNode): Part[] {
  const parts: Part[] = [];
  for (const index of source.indexesOf(node)) {
    const token = source.at(index);
    const start = parts.at(-1)?.end ?? 0;
    if (token.role !== Role.Trailing)
      parts.push({ index, token, start, end: start + textOfToken(token, dtd).length });
  }
  return parts;
}

/** Only the replaced characters are spelled anew, with any reference that the edit cuts or would extend. */
export function spliceToken(
  tree: Tree,
  node: TextNode,
  token: Token,
  from: number,
  to: number,
  inserted: string,
): Token {
  const { dtd } = tree;
  const old = textOfToken(token, dtd);
  const text = old.slice(0, from) + inserted + old.slice(to);
  if (text === "") return newToken(node, Role.Literal, "");
  let end = align(token, "read", to, dtd);
  for (let further = to + 1; end.read < to && further <= old.length; further++)
    end = align(token, "read", further, dtd);
  // A collapsed space stands for its whole run, and the rest of that would take its place.
  const endsRun = from < to && isBlank(old[to - 1]) && !isBlank(old[to] ?? ".");
  let stop = end.spelled;
  while (endsRun && isSpace(token.passage.text.charCodeAt(stop))) stop++;
  const respell = (start: { spelled: number; read: number }): Token => {
    const middle = spellText(
      tree,
      parentOf(node),
      old.slice(start.read, from) + inserted + old.slice(to, end.read),
      start.spelled === 0 && node.previousSibling === null,
    );
    const isRaw = tree.isRaw(parentOf(node));
    const passage = token.passage.replace(start.spelled, stop, middle);
    return textToken(node, withoutNewDelimiters(tree, token.passage.text, passage, isRaw), text, isRaw, dtd);
  };
  const start = align(token, "read", from, dtd);
  const plain = respell(start);
  const open = OPEN_END.exec(token.passage.text.slice(Math.max(0, start.spelled - 42), start.spelled));
  return plain.value === undefined || open === null
    ? plain
    : respell(align(token, "spelled", start.spelled - open[0].length, dtd));
}

function spellText(tree: Tree, parent: MarkupElement, text: string, isFirst: boolean): string {
  if (tree.isRaw(parent)) return text;
  const escaped = escaperOf(tree.dtd).text(text);
  return (isFirst ? spelledFirstIn : spelledIn)(parent, escaped, false);
}
