import { isStartTag, partsOf, sameName } from "../../markup/tags.js";
import type { MarkupElement } from "../elements/element.js";
import { parentOf } from "../model/cursor.js";
import { LEAD, widthOf } from "../model/sizes.js";
import type { MarkupNode, TextNode } from "../nodes/node.js";
import type { Tree } from "../state/tree.js";
import { align, spellingAt } from "./alignment.js";
import { extentOf, type SourceRange } from "./ranges.js";
import { Role, textOfToken } from "./token.js";

/** An attribute from its name to its closing quote, and its value within the quotes if it has one. */
export interface AttributeRange extends SourceRange {
  readonly value: SourceRange | null;
}

export function tagRangeOf(element: MarkupElement, role: Role): SourceRange | null {
  const { tree } = element;
  for (const index of tagsOf(element)) {
    const token = tree.source.at(index);
    if (token.role !== role || token.passage.text === "") continue;
    const start = tree.source.offsetOf(index);
    return tree.lookups.rangeOf(start, start + token.passage.text.length);
  }
  return null;
}

export function attributeRangeOf(element: MarkupElement, name: string): AttributeRange | null {
  const { tree, kind } = element;
  for (const index of tagsOf(element)) {
    const { text } = tree.source.at(index).passage;
    const spans = isStartTag(text) ? partsOf(text, kind.type).spans : [];
    const span = spans.find((candidate) => sameName(candidate.name, name, kind.type));
    if (span === undefined) continue;
    const at = tree.source.offsetOf(index);
    const value = span.valueStart < 0 ? null : tree.lookups.rangeOf(at + span.valueStart, at + span.valueEnd);
    return { ...tree.lookups.rangeOf(at + span.start, at + span.end), value };
  }
  return null;
}

function tagsOf(element: MarkupElement): number[] {
  return element.isConnected && element.up !== null ? element.tree.source.indexesOf(element) : [];
}

/** Where in the source the character at an offset begins, or ends. A newline has no width there. */
export function sourceOffsetOf(tree: Tree, offset: number, side: "start" | "end"): number {
  const { source } = tree;
  const { node, start, newline } = tree.layout.locate(offset);
  if (node.type === "text") return sourceOffsetIn(tree, node, offset - start, side);
  if (node === tree.container) return source.length;
  const extent = extentOf(node);
  if (newline === LEAD || (newline === null && side === "start")) return source.offsetOf(extent.start);
  const last = source.at(extent.end - 1);
  return source.offsetOf(
    newline !== null && last.owner === node && last.role === Role.End ? extent.end - 1 : extent.end,
  );
}

function sourceOffsetIn({ source, dtd }: Tree, node: TextNode, place: number, side: "start" | "end"): number {
  let rest = place;
  let offset = 0;
  for (const index of source.indexesOf(node)) {
    const token = source.at(index);
    const { length } = textOfToken(token, dtd);
    offset = source.offsetOf(index);
    if (rest < length) {
      if (side === "start") return offset + spellingAt(token, rest, dtd);
      let found = align(token, "read", rest + 1, dtd);
      // A reference may stand for several characters, and then each of them ends where it does.
      for (let more = 2; found.read <= rest && rest + more <= length; more++) {
        found = align(token, "read", rest + more, dtd);
      }
      return offset + found.spelled;
    }
    rest -= length;
  }
  return offset;
}

/** The offset in the content of a place in the source. Inside markup, that is where the markup has effect. */
export function textOffsetOf(tree: Tree, sourceOffset: number): number {
  const { source, layout, dtd } = tree;
  if (sourceOffset === source.length) return Math.max(0, layout.length - 1);
  const first = source.indexAt(sourceOffset);
  for (let index = first; index < source.count; index++) {
    const token = source.at(index);
    const { owner, role } = token;
    if (owner === null || role === Role.Repeat || role === Role.Trailing) continue;
    if (owner.type === "element" && role === Role.End) return layout.offsetOf({ parent: owner, next: null });
    if (owner.type !== "text" || widthOf(owner) === 0) return layout.startOf(shownFor(owner));
    const within =
      index === first ? align(token, "spelled", sourceOffset - source.offsetOf(index), dtd).read : 0;
    const earlier = source.indexesOf(owner).filter((other) => other < index);
    return earlier.reduce(
      (at, other) => at + textOfToken(source.at(other), dtd).length,
      layout.startOf(owner) + within,
    );
  }
  return Math.max(0, layout.length - 1);
}

/** The outermost element that hides the node, or else the node. */
function shownFor(node: MarkupNode): MarkupNode {
  let shown = node;
  for (let at = node; at.up !== null; at = at.up) if (parentOf(at).kind.opaque) shown = parentOf(at);
  return shown;
}
