import { type Attributes, isSpace, ListedAttributes, sameAttributes } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { preformattedAround } from "../layout/rendering.js";
import type { Step } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { isCopy } from "../source/edges.js";
import { firstTokenOf } from "../source/source.js";
import { Role, type Token } from "../source/token.js";
import { attributesOfToken } from "../source/values.js";
import type { Tree } from "../state/tree.js";

/** A step of a walk, in the form in which two walks are compared. */
export interface Entry extends Step {
  /** The text of a text, a comment or an instruction. */
  readonly text: string;
  /** For an element that merges repeated tags, the attributes that its tags in the window give it. */
  readonly merged?: Attributes;
}

/** In an outline, neighbouring texts are one, and white space from after `</body>` is left out. */
export function outlineOf(steps: readonly Step[], tokens: readonly Token[], { options }: Tree): Entry[] {
  // A parser that collapses white space has the last word on it.
  const collapses = options.whitespace === "collapse";
  const outline: Entry[] = [];
  for (const { node, leaving } of steps) {
    if (node.type === "text")
      addText(outline, node, collapses ? node.ownText.replace(/[ \t\n\f\r]+/g, "") : node.ownText);
    else if (node.type === "comment" || node.type === "instruction")
      outline.push({ node, leaving, text: node.text });
    else if (node.type === "element" && node.kind.type.merges && !leaving) {
      outline.push({ node, leaving, text: "", merged: mergedAttributesOf(node, tokens) });
    } else outline.push({ node, leaving, text: "" });
  }
  return outline;
}

/** The outline without the formatting that the parser has opened again in it, or without `any` formatting. */
export function withoutCopies(outline: readonly Entry[], any = false): Entry[] {
  const copies = new Set<MarkupNode>();
  const rest: Entry[] = [];
  for (const entry of outline) {
    const { node, leaving, text } = entry;
    if (any ? node.type === "element" && node.kind.type.reopens : !leaving && isCopy(node)) copies.add(node);
    if (node.type === "text") addText(rest, node, text);
    else if (!copies.has(node)) rest.push(entry);
  }
  return rest;
}

/** The outline without the white space at the edges of its texts, except where that is preformatted. */
export function withoutBlanks(outline: readonly Entry[]): Entry[] {
  return outline.flatMap((entry) => {
    const { node, text } = entry;
    if (node.type !== "text" || preformattedAround(node) > 0) return [entry];
    let end = text.length;
    while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
    return end === 0 ? [] : [{ ...entry, text: text.slice(0, end).replace(/^[ \t\n\f\r]+/, "") }];
  });
}

export function sameOutline(a: readonly Entry[], b: readonly Entry[]): boolean {
  return a.length === b.length && a.every((entry, at) => sameEntry(entry, b[at]));
}

function addText(outline: Entry[], node: MarkupNode, text: string): void {
  const last = outline.at(-1);
  if (last?.node.type === "text") outline[outline.length - 1] = { ...last, text: last.text + text };
  else if (text !== "") outline.push({ node, leaving: false, text });
}

function mergedAttributesOf(element: MarkupElement, tokens: readonly Token[]): Attributes {
  const tags = tokens.filter(({ owner, role }) => owner === element && role !== Role.End);
  return ListedAttributes.merge(tags.map((tag) => attributesOfToken(tag, element)));
}

function sameEntry({ node: a, leaving, text, merged }: Entry, other: Entry): boolean {
  const b = other.node;
  if (a.type !== b.type || leaving !== other.leaving || text !== other.text) return false;
  if (a.type !== "element" || b.type !== "element") return true;
  if (!a.kind.matches(b.kind)) return false;
  if (leaving) return true;
  if (merged !== undefined && other.merged !== undefined) return sameAttributes(merged, other.merged);
  const [tagA, tagB] = [firstTokenOf(a), firstTokenOf(b)];
  if (tagA.passage.text !== "" && tagA.passage.text === tagB.passage.text) return true;
  return sameAttributes(attributesOfToken(tagA, a), attributesOfToken(tagB, b));
}
