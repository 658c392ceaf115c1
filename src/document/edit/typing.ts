import { UsageError } from "../../errors.js";
import { placesKept } from "../../markup/derived-text.js";
import { changesBetween } from "../../markup/differences.js";
import { Passage } from "../../markup/passage.js";
import { type Spelled, withChanges } from "../../markup/respelling.js";
import { isBlank } from "../../parser/internal.js";
import { checkNoCodeBetween } from "../gate/blocks.js";
import { commit } from "../gate/gate.js";
import type { Spot } from "../layout/layout.js";
import { preformattedAround } from "../layout/rendering.js";
import { TAIL, widthOf } from "../model/sizes.js";
import { refusal } from "../reparse/terms.js";
import type { Tree } from "../state/tree.js";
import type { Editor } from "./editor.js";
import { keystrokeFor } from "./keystroke.js";
import { leavesIn, type MarkChange, marksPlan, setMarks } from "./marks.js";
import { breakParagraph, prepareBreak } from "./paragraphs.js";
import { reachOfText } from "./ranges.js";
import { removeRange } from "./removal.js";
import { insertText, pointAt, pointPast, spelledOf, spliceText } from "./texts.js";

/**
 * Replaces a range of the content. The text takes the marks at its place, unless others are given. The images, line
 * breaks and ends of paragraphs that it repeats from the range stay, and only what lies between them is replaced.
 * The words that it repeats keep their marks.
 */
export function replaceText(
  editor: Editor,
  offset: number,
  length: number,
  given: string,
  marks: readonly MarkChange[] | null,
): void {
  const text = given.replace(/\r\n?/g, "\n");
  const kept = keptObjects(editor.tree, offset, length, text);
  const old = length === 0 ? "" : editor.tree.document.getText(offset, length);
  const parts = [...kept, [length, text.length]].flatMap(([oldEnd, newEnd], at) => {
    const [from, newFrom] = at === 0 ? [0, 0] : kept[at - 1].map((place) => place + 1);
    return partsByLeaf(editor.tree, offset + from, old.slice(from, oldEnd), text.slice(newFrom, newEnd));
  });
  if (parts.length === 1 && (old !== text || length === 0))
    return void replacePlainly(editor, offset, length, text, marks);
  checkNoCodeBetween(editor.tree, offset, offset + length);
  for (const [start, was, now] of parts.reverse())
    if (was !== now) replacePlainly(editor, start, was.length, now, null);
  const end = Math.min(offset + text.length, editor.tree.layout.length);
  if (marks !== null) commit(editor, marksPlan(editor.tree, offset, end, marks, true));
}

/** Cuts a replacement where one node ends and the next begins, as at a link, if the text beside that place stays. */
function partsByLeaf(
  { layout }: Tree,
  offset: number,
  old: string,
  text: string,
): [number, string, string][] {
  const edges: number[] = [];
  for (let at = 0; at < old.length && text !== ""; ) {
    if (at > 0 && old[at] !== "\n") edges.push(at);
    const { node, start, newline } = layout.locate(offset + at);
    at = node.type === "text" && newline === null ? start + widthOf(node) - offset : at + 1;
  }
  const cuts = [[0, 0], ...placesKept(old, text, edges), [old.length, text.length]];
  return cuts
    .slice(1)
    .map(([end, newEnd], at) => [
      offset + cuts[at][0],
      old.slice(cuts[at][0], end),
      text.slice(cuts[at][1], newEnd),
    ]);
}

/**
 * The places, in the range and in the text, of the characters that stand for markup and that the text repeats. It must
 * have all of a kind or none, or nothing would tell which of two images is to stay.
 */
function keptObjects(tree: Tree, offset: number, length: number, text: string): [number, number][] {
  const kinds = ["\uFFFC", "\u2028", "\n"].filter((character) => text.includes(character));
  if (kinds.length === 0) return [];
  const range = tree.document.getText(offset, length);
  // Text after the range's last newline would land in the next paragraph or cell.
  const old = text.endsWith("\n") ? range : range.replace(/\n$/, "");
  for (const sought of [kinds, kinds.filter((character) => character !== "\n")]) {
    const [a, b] = [old, text].map((each) => [...each.matchAll(new RegExp(`[${sought.join("")}]`, "g"))]);
    if (a.join("") === b.join("")) return a.map(({ index }, at) => [index, b[at].index]);
  }
  throw refusal(
    "U+FFFC and U+2028 stand for elements such as <img> and <br>, and the text has others than the range; " +
      "replace the text between them, and add new ones with insertHTML",
  );
}

function replacePlainly(
  editor: Editor,
  offset: number,
  length: number,
  text: string,
  marks: readonly MarkChange[] | null,
): void {
  const { layout } = editor.tree;
  if (length === 0 && text === "") return;
  if (layout.length === 0)
    throw new UsageError("no-paragraph", "this document has no paragraph to hold text");
  const start = Math.min(offset, layout.length - 1);
  checkNoCodeBetween(editor.tree, start, start + length);
  const expected = { offset: start, removed: length, inserted: text.length };
  const spot = spotFor(editor, start, length);
  const { node } = spot;
  const inLine = !text.includes("\n") || isPreformatted(spot);
  const from = start - spot.start;
  const inText = node.type === "text" && inLine && from + length <= widthOf(node);
  const own =
    inText && length > 0 ? withLineWraps(node.slice(from, from + length), text, isPreformatted(spot)) : text;
  const keystroke =
    inText && marks === null ? keystrokeFor(editor.tree, node, from, from + length, own) : null;
  if (keystroke !== null) return void commit(editor, { ...keystroke, expected });
  const make = (): void => {
    if (inText && staysSolid(node.ownText, from, length, text))
      spliceText(editor, node, from, from + length, own);
    else {
      const before = layout.length;
      if (text !== "") insertLines(editor, start, length, inLine ? [text] : text.split("\n"));
      const moved = start + layout.length - before;
      if (length > 0) removeRange(editor, moved, moved + length, text !== "");
    }
    if (marks !== null) setMarks(editor, start, start + text.length, marks, true);
  };
  const takes = reachOfText(editor.tree, start, start + length);
  commit(editor, { meaning: "text", takes, expected, keepsCode: marks === null, make });
}

/**
 * New text continues the text before it. At the start of a paragraph, or as a replacement, it joins what
 * follows.
 */
function spotFor({ tree: { layout } }: Editor, offset: number, length: number): Spot {
  const here = layout.locate(offset);
  if (offset === 0 || (here.newline === null && (length > 0 || here.start < offset))) return here;
  const before = layout.locate(offset - 1);
  return before.newline === null ? before : here;
}

/** A line end in the source is a space in the content. Where that space stays, the line end does. */
function withLineWraps(old: string, text: string, preformatted: boolean): string {
  if (preformatted || !old.includes("\n")) return text;
  return withChanges(new Passage(old), changesBetween(old.replaceAll("\n", " "), text)).text;
}

function isPreformatted({ node, newline }: Spot): boolean {
  const inOwnBlock = node.type === "element" && newline === TAIL && node.kind.preformatted;
  return inOwnBlock || preformattedAround(node) > 0;
}

/** A text that is left with only white space, or none, can take its paragraph or its marks along. */
function staysSolid(old: string, from: number, length: number, text: string): boolean {
  return length === 0 || !isBlank(text) || !isBlank(old.slice(0, from)) || !isBlank(old.slice(from + length));
}

function insertLines(editor: Editor, offset: number, replaced: number, lines: readonly string[]): void {
  if (lines.length > 1) prepareBreak(editor, offset, replaced);
  const spelled = replaced > 0 ? spelledRange(editor, offset, offset + replaced) : undefined;
  const preformatted = isPreformatted(spotFor(editor, offset, replaced));
  let point =
    spotFor(editor, offset, replaced).start < offset ? pointPast(editor, offset) : pointAt(editor, offset);
  const lastFilled = lines.findLastIndex((line) => line !== "");
  for (const [number, line] of lines.entries()) {
    if (number > 0) point = breakParagraph(editor, point, number <= lastFilled);
    // Comparing every line with all of the old text would be quadratic.
    const old = number < 8 || number === lines.length - 1 ? spelled : undefined;
    insertText(editor, point, old ? withLineWraps(old.text, line, preformatted) : line, old);
  }
}

function spelledRange(editor: Editor, start: number, end: number): Spelled | undefined {
  for (const offset of [end, start]) if (offset < editor.tree.layout.length) pointAt(editor, offset);
  return spelledOf(editor.tree, leavesIn(editor.tree, start, end));
}
