import { spellStartTag } from "../../markup/tags.js";
import { NO_ATTRIBUTES } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { commit } from "../gate/gate.js";
import { blockAround, isExplicit, type ParagraphSpan, paragraphSpanAt } from "../layout/paragraph-span.js";
import { commonAncestor, type Point, parentOf, pointAfter, pointBefore } from "../model/cursor.js";
import { ITEMS, PARAGRAPH } from "../model/vocabulary.js";
import { refusal } from "../reparse/terms.js";
import type { Tree } from "../state/tree.js";
import { changeAttribute } from "./attributes.js";
import type { Editor } from "./editor.js";
import { reachOfText } from "./ranges.js";

/** The paragraphs that a range touches. An empty range touches the one that it is in. */
export function paragraphSpansIn({ layout }: Tree, start: number, end: number): ParagraphSpan[] {
  const spans: ParagraphSpan[] = [];
  for (let at = Math.min(start, layout.length - 1); at >= 0 && (at < end || spans.length === 0); ) {
    const span = paragraphSpanAt(layout, at);
    spans.push(span);
    at = span.end;
  }
  return spans;
}

export function hasParagraphs({ grammar }: Tree): boolean {
  return grammar.typeOf(PARAGRAPH).declaration !== undefined;
}

/** The element that is the paragraph. An implied paragraph is given one, where one can stand. */
export function makeExplicit(editor: Editor, span: ParagraphSpan): MarkupElement {
  const { tree } = editor;
  if (span.block.kind.action !== "block" || !hasParagraphs(tree)) return span.block;
  const common = commonAncestor(span.from.parent, span.to.parent);
  const to = editor.lift(span.to, common);
  const from = editor.lift(span.from, common);
  const kind = tree.kinds.of(PARAGRAPH);
  return editor.wrap(from, to, kind, spellStartTag(kind.type, NO_ATTRIBUTES));
}

/** As `makeExplicit`, as a plan of its own. */
export function explicitParagraph(editor: Editor, span: ParagraphSpan): MarkupElement {
  let paragraph = span.block;
  const make = (): void => {
    paragraph = makeExplicit(editor, span);
  };
  commit(editor, { meaning: "text", takes: reachOfText(editor.tree, span.start, span.start), make });
  return paragraph;
}

/** Sees to it that the paragraph at an offset is an element of which there can be a second. */
export function prepareBreak(editor: Editor, offset: number, replaced: number): void {
  const span = paragraphSpanAt(editor.tree.layout, offset);
  const { kind } = span.block;
  if (kind.action === "block") {
    if (!(span.sole && ITEMS.has(kind.name))) makeExplicit(editor, span);
  } else if (!span.sole) {
    // A half with nothing but a block, such as the table that a `p` holds in quirks mode, would have no line.
    const outside = parentOf(span.block);
    if (offset + replaced === span.end - 1) editor.lift(span.to, outside);
    if (offset === span.start) editor.lift(span.from, outside);
  }
}

/**
 * Breaks a paragraph in two, and gives the point where the second begins, inside the same marks if wanted.
 */
export function breakParagraph(editor: Editor, point: Point, keepMarks: boolean): Point {
  const block = blockAround(point.parent);
  if (block.kind.container) throw refusal("there is no element here that could be a second paragraph");
  let inner: Point | null = null;
  let at = point;
  while (at.parent !== block) {
    if (at.next === at.parent.first) {
      inner ??= at;
      at = pointBefore(at.parent);
    } else if (at.next === null && !keepMarks) at = pointAfter(at.parent);
    else {
      const copy = editor.split(at);
      inner ??= { parent: copy, next: copy.first };
      at = pointBefore(copy);
    }
  }
  const second = editor.split(at);
  return inner ?? { parent: second, next: second.first };
}

export function setParagraphAttributes(
  editor: Editor,
  start: number,
  end: number,
  values: ReadonlyMap<string, string | null>,
  replace: boolean,
): void {
  const { tree } = editor;
  const adds = [...values.values()].some((value) => value !== null);
  for (const offset of paragraphSpansIn(tree, start, end).map((span) => span.start)) {
    const span = paragraphSpanAt(tree.layout, offset);
    if (!adds && !isExplicit(span)) continue;
    const paragraph = explicitParagraph(editor, span);
    if (paragraph.kind.container) throw refusal("there is no element here that could have attributes");
    const others = replace
      ? [...paragraph.attributes].map(([name]) => name).filter((name) => !values.has(name))
      : [];
    for (const name of others) changeAttribute(editor, paragraph, name, null);
    for (const [name, value] of values) changeAttribute(editor, paragraph, name, value);
  }
}
