// An anchor is an `id`, or the `name` of an `a`. Links point at it, so an edit of text neither loses nor doubles one.

import { Passage } from "../../markup/passage.js";
import { withoutAttribute } from "../../markup/tag-text.js";
import { spellStartTag } from "../../markup/tags.js";
import { ListedAttributes, sameAttributes } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { type Point, subtreeOf } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import { anchorNamesOf, SPAN } from "../model/vocabulary.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { endTagIndexOf, isDistantEndTag } from "../source/edges.js";
import { newToken, Role } from "../source/token.js";
import type { Editor } from "./editor.js";

/** The copy of formatting that a parser has reopened has none of its own. */
export function anchorsOf(node: MarkupNode): [name: string, value: string][] {
  if (node.type !== "element" || node.implied) return [];
  return [...node.attributes].filter(([name]) => anchorNamesOf(node.name).includes(name));
}

/** A start tag for a second piece of the same element. */
export function withoutAnchors(tag: string, { name, type }: Kind): string {
  return anchorNamesOf(name).reduce((rest, each) => withoutAttribute(rest, type, each), new Passage(tag))
    .text;
}

/** In `<p><b id=x>a<p>b`, a change of the first `b` writes out the tag of its copy, which must not repeat the id. */
export function releaseCopies(editor: Editor, element: MarkupElement): void {
  const { kind, attributes } = element;
  if (!kind.type.reopens || anchorsOf(element).length === 0) return;
  const end = endTagIndexOf(element);
  if (end !== undefined && !isDistantEndTag(element, end)) return;
  const tag = withoutAnchors(spellStartTag(kind.type, attributes), kind);
  for (const node of subtreeOf(editor.tree.container)) {
    if (node.type !== "element" || node.kind !== kind || !node.implied) continue;
    if (sameAttributes(node.attributes, attributes))
      editor.splice(editor.startTagIndexOf(node), 1, [newToken(node, Role.Start, tag)]);
  }
}

/** Puts an empty element at a point, with the anchors of one that is about to go. */
export function leaveAnchors(editor: Editor, element: MarkupElement, point: Point): void {
  const anchors = anchorsOf(element);
  if (anchors.length === 0) return;
  const isSpan =
    !anchors.some(([name]) => name === "name") && (element.kind.block || element.kind.type.reopens);
  const span = editor.tree.kinds.of(SPAN);
  const kind = isSpan && span.type.declaration !== undefined ? span : element.kind;
  if (kind.block) throw refusal(`the id of this <${element.name}> would be lost; remove it first`);
  editor.wrap(point, point, kind, spellStartTag(kind.type, new ListedAttributes(new Map(anchors))));
}
