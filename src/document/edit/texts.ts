import { type Change, shareOut } from "../../markup/differences.js";
import { escaperOf } from "../../markup/escaping.js";
import { Passage } from "../../markup/passage.js";
import { respell, type Spelled, withChanges } from "../../markup/respelling.js";
import type { MarkupElement } from "../elements/element.js";
import { requireSure } from "../gate/edges.js";
import { type Point, parentOf, pointAfter, pointBefore } from "../model/cursor.js";
import { TAIL } from "../model/sizes.js";
import { type MarkupNode, TextNode } from "../nodes/node.js";
import { align, isIndivisible } from "../source/alignment.js";
import { isDroppedSpace, spelledFirstIn, spelledIn } from "../source/shorthand.js";
import { newToken, Role, readSpelling, type Token, textOfToken, textToken } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Editor } from "./editor.js";
import type { Place } from "./places.js";
import { withoutNewDelimiters } from "./template-code.js";

/** If the text replaces `old` source, what the two have in common keeps its spelling. */
export function insertText(editor: Editor, point: Place, text: string, old?: Spelled): void {
  if (text === "") return;
  const { tree } = editor;
  const node = new TextNode();
  const isRaw = tree.isRaw(point.parent);
  const spell = (piece: string, isFirst: boolean): string =>
    spellText(tree, point.parent, piece, isFirst && point.next === point.parent.first);
  const spelled =
    old?.isRaw === isRaw
      ? withChanges(new Passage(old.spelling), respell(old, [0, old.text.length, text], tree.dtd, spell))
      : new Passage(spell(text, true));
  const passage = withoutNewDelimiters(tree, "", spelled, isRaw);
  editor.insert({ nodes: [node], tokens: [textToken(node, passage, text, isRaw, tree.dtd)] }, point);
}

/** The source of texts that are about to be replaced by one, if it reads the same without what stands between them. */
export function spelledOf(tree: Tree, nodes: readonly MarkupNode[]): Spelled | undefined {
  const { dtd, source } = tree;
  const parts = nodes
    .flatMap((node) => (node.type === "text" && !tree.isRaw(parentOf(node)) ? partsOf(tree, node) : []))
    .filter(({ index }) => !source.isInSection(index));
  const spelling = parts.map(({ token }) => token.passage.text).join("");
  const text = parts.map(({ token }) => textOfToken(token, dtd)).join("");
  const isPlain = !spelling.includes("<") && readSpelling(spelling, Role.Encoded, dtd) === text;
  return isPlain && spelling !== "" ? { spelling, text, isRaw: false } : undefined;
}

/** Replaces part of a text node. What the new text has in common with that part keeps its spelling. */
export function spliceText(editor: Editor, node: TextNode, from: number, to: number, text: string): void {
  const { tree } = editor;
  const parts = partsOf(tree, node);
  if (parts.length === 0 || (text === "" && from === 0 && to === parts[parts.length - 1].end)) {
    const point = pointAfter(node);
    insertText(editor, { ...point, index: editor.remove([node]).index }, text);
    return;
  }
  const first = parts.findIndex(({ end }) => end > from || end === to);
  const touched = parts.filter(({ start }, at) => at === first || (at > first && start < to));
  const cuts = touched.map(({ start, end }) => [Math.max(from - start, 0), Math.min(to, end) - start]);
  const sections = touched.map(({ index }) => tree.source.isInSection(index));
  const olds = touched.map(({ token }, at) => textOfToken(token, tree.dtd).slice(...cuts[at]));
  const shares = shareOut(olds, text, (at) => sections[at]);
  for (const [at, part] of [...touched.entries()].reverse()) {
    const token = spliceToken(tree, node, part.token, [cuts[at][0], cuts[at][1], shares[at]], sections[at]);
    editor.splice(part.index, 1, token.passage.text === "" ? [] : [token]);
    // Indentation that a short reference dropped is a part of the text around it.
    if (at > 0 && isDroppedSpace(tree, part.index - 1)) editor.splice(part.index - 1, 1, []);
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
  const head = spliceToken(tree, node, { ...part.token, passage: shown }, [at, length, ""]);
  const tail = { ...spliceToken(tree, node, part.token, [0, at, ""]), owner: rest };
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

/** Changes the text of a token. What stays keeps its spelling, and a CDATA section stays one if it can hold the result. */
export function spliceToken(
  tree: Tree,
  node: TextNode,
  token: Token,
  change: Change,
  inSection = false,
): Token {
  const { dtd, source } = tree;
  const [from, to, inserted] = change;
  requireSure(node, "content");
  const parent = parentOf(node);
  const old = textOfToken(token, dtd);
  const text = old.slice(0, from) + inserted + old.slice(to);
  if (text === "") return newToken(node, Role.Literal, "");
  const spelling = token.passage.text;
  const staysInSection = inSection && !/\]\]>|\r/.test(text);
  const isRaw = staysInSection || tree.isRaw(parent);
  const spell = (piece: string, isFirst: boolean): string =>
    staysInSection
      ? source.lineEnds.spell(piece)
      : spellText(tree, parent, piece, isFirst && node.previousSibling === null);
  const atEdge = from === old.length ? spelling.length : 0;
  const passage = !isIndivisible(token, dtd)
    ? withChanges(token.passage, respell({ spelling, text: old, isRaw }, change, dtd, spell))
    : from < old.length && to > 0
      ? new Passage(spell(text, true))
      : token.passage.replace(atEdge, atEdge, spell(inserted, from === 0));
  return textToken(node, withoutNewDelimiters(tree, spelling, passage, isRaw), text, isRaw, dtd);
}

function spellText(tree: Tree, parent: MarkupElement, text: string, isFirst: boolean): string {
  const spell = isFirst ? spelledFirstIn : spelledIn;
  return tree.source.lineEnds.spell(
    tree.isRaw(parent) ? text : spell(parent, escaperOf(tree.dtd).text(text), false),
  );
}
