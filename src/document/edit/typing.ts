import { UsageError } from "../../errors.js";
import { isBlank } from "../../parser/internal.js";
import type { Spot } from "../layout/layout.js";
import { preformattedAround } from "../layout/rendering.js";
import { TAIL, widthOf } from "../model/sizes.js";
import type { Editor } from "./editor.js";
import { tryKeystroke } from "./keystroke.js";
import { type MarkChange, setMarks } from "./marks.js";
import { breakParagraph, prepareBreak } from "./paragraphs.js";
import { removeRange } from "./removal.js";
import { checkNoCodeBetween } from "./template-guard.js";
import { insertText, pointAt, pointPast, spliceText } from "./texts.js";

/** Replaces a range of the content. The text takes the marks at its place, unless others are given. */
export function replaceText(
  editor: Editor,
  offset: number,
  length: number,
  given: string,
  marks: readonly MarkChange[] | null,
): void {
  const { layout } = editor.tree;
  const text = given.replace(/\r\n?/g, "\n");
  if (length === 0 && text === "") return;
  if (layout.length === 0)
    throw new UsageError("no-paragraph", "this document has no paragraph to hold text");
  const start = Math.min(offset, layout.length - 1);
  checkNoCodeBetween(editor.tree, start, start + length);
  editor.keepsCode = true;
  const expected = { offset: start, removed: length, inserted: text.length };
  const spot = spotFor(editor, start, length);
  const { node } = spot;
  const inLine = !text.includes("\n") || isPreformatted(spot);
  const from = start - spot.start;
  const inText = node.type === "text" && inLine && from + length <= widthOf(node);
  if (inText && marks === null && tryKeystroke(editor.tree, node, from, from + length, text)) {
    editor.skipCheck(expected);
    return;
  }
  if (inText && staysSolid(node.ownText, from, length, text))
    spliceText(editor, node, from, from + length, text);
  else {
    const before = layout.length;
    if (text !== "") insertLines(editor, start, length, inLine ? [text] : text.split("\n"));
    const moved = start + layout.length - before;
    if (length > 0) removeRange(editor, moved, moved + length);
  }
  editor.keepsCode = false;
  if (marks !== null) setMarks(editor, start, start + text.length, marks, true);
  editor.checkExactly(expected);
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
  let point =
    spotFor(editor, offset, replaced).start < offset ? pointPast(editor, offset) : pointAt(editor, offset);
  const lastFilled = lines.findLastIndex((line) => line !== "");
  for (const [number, line] of lines.entries()) {
    if (number > 0) point = breakParagraph(editor, point, number <= lastFilled);
    insertText(editor, point, line);
  }
}
