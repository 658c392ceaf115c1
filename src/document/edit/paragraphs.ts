import { NO_ATTRIBUTES } from "../../parser/internal.js";
import { commonAncestor, type Point, parentOf, pointAfter, pointBefore } from "../cursor.js";
import type { MarkupElement } from "../element.js";
import { blockAround, isExplicit, type Stretch, stretchAt } from "../layout/stretch.js";
import { refusal } from "../proof/proof.js";
import { spellStartTag } from "../source/tags.js";
import type { Tree } from "../tree.js";
import { ITEMS, PARAGRAPH } from "../vocabulary.js";
import { changeAttribute } from "./attributes.js";
import type { Editor } from "./editor.js";

/** The paragraphs that a range touches. An empty range touches the one that it is in. */
export function stretchesIn({ layout }: Tree, start: number, end: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let at = Math.min(start, layout.length - 1); at >= 0 && (at < end || stretches.length === 0); ) {
    const stretch = stretchAt(layout, at);
    stretches.push(stretch);
    at = stretch.end;
  }
  return stretches;
}

export function hasParagraphs({ grammar }: Tree): boolean {
  return grammar.typeOf(PARAGRAPH).declaration !== undefined;
}

/** The element that is the paragraph. An implied paragraph is given one, where one can stand. */
export function makeExplicit(editor: Editor, stretch: Stretch): MarkupElement {
  const { tree } = editor;
  if (stretch.block.kind.action !== "block" || !hasParagraphs(tree)) return stretch.block;
  const common = commonAncestor(stretch.from.parent, stretch.to.parent);
  const to = editor.lift(stretch.to, common);
  const from = editor.lift(stretch.from, common);
  const kind = tree.kindOf(PARAGRAPH);
  return editor.wrap(from, to, kind, spellStartTag(kind.type, NO_ATTRIBUTES));
}

/** Sees to it that the paragraph at an offset is an element of which there can be a second. */
export function prepareBreak(editor: Editor, offset: number, replaced: number): void {
  const stretch = stretchAt(editor.tree.layout, offset);
  const { kind } = stretch.block;
  if (kind.action === "block") {
    if (!(stretch.sole && ITEMS.has(kind.name))) makeExplicit(editor, stretch);
  } else if (!stretch.sole) {
    // A half with nothing but a block, such as the table that a `p` holds in quirks mode, would have no line.
    const outside = parentOf(stretch.block);
    if (offset + replaced === stretch.end - 1) editor.lift(stretch.to, outside);
    if (offset === stretch.start) editor.lift(stretch.from, outside);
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
  for (const offset of stretchesIn(tree, start, end).map((stretch) => stretch.start)) {
    const stretch = stretchAt(tree.layout, offset);
    if (!adds && !isExplicit(stretch)) continue;
    const paragraph = makeExplicit(editor, stretch);
    if (paragraph.kind.container) throw refusal("there is no element here that could have attributes");
    editor.prove(true);
    const others = replace
      ? [...paragraph.attributes].map(([name]) => name).filter((name) => !values.has(name))
      : [];
    for (const name of others) changeAttribute(editor, paragraph, name, null);
    for (const [name, value] of values) changeAttribute(editor, paragraph, name, value);
  }
}
