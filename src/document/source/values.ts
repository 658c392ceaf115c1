import { readAttributes } from "../../markup/tags.js";
import { type Attributes, isBlank, ListedAttributes, NO_ATTRIBUTES } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import type { MarkupNode } from "../nodes/node.js";
import { Chunk, chunksOf, firstChunkOf } from "./chunk.js";
import { firstTokenOf, tokensOf } from "./source.js";
import { Role, readSpelling, type Token, textOfToken } from "./token.js";

/** Reads a text node from its tokens, with or without the white space that it took from after `</body>`. */
export function readText(node: MarkupNode, trailing: boolean): string {
  if (node.chunks instanceof Chunk) return textIn(node.chunks, node, trailing);
  let text = "";
  for (const chunk of chunksOf(node)) text += textIn(chunk, node, trailing);
  return text;
}

function textIn(chunk: Chunk, node: MarkupNode, trailing: boolean): string {
  const { owners } = chunk;
  let text = "";
  for (let slot = owners.indexOf(node); slot >= 0; slot = owners.indexOf(node, slot + 1)) {
    const role = chunk.roleOf(slot);
    if (role === Role.Trailing && !trailing) continue;
    const value = chunk.valueIn(slot);
    text +=
      typeof value === "string" ? value : readSpelling(chunk.spellingOf(slot), role, chunk.source.tree.dtd);
  }
  return text;
}

/** A long text usually tells at its first token. */
export function isBlankText(node: MarkupNode): boolean {
  return isBlank(textOfToken(firstTokenOf(node), node.tree.dtd)) && isBlank(readText(node, false));
}

export function sliceText(node: MarkupNode, start: number, end: number): string {
  let slice = "";
  let at = 0;
  for (const token of tokensOf(node)) {
    const text = textOfToken(token, node.tree.dtd);
    slice += text.slice(Math.max(start - at, 0), Math.max(end - at, 0));
    at += text.length;
  }
  return slice;
}

/** The text of a comment or an instruction. Only that of a plain `<!--comment-->` is not stored. */
export function readRemark(node: MarkupNode): string {
  const chunk = firstChunkOf(node);
  const slot = chunk.owners.indexOf(node);
  const value = chunk.valueIn(slot);
  return typeof value === "string" ? value : chunk.spellingOf(slot).slice("<!--".length, -"-->".length);
}

export function attributesOf(element: MarkupElement): Attributes {
  if (element.kind.type.merges) {
    const tags = tokensOf(element).filter(({ role }) => role !== Role.End);
    if (tags.length > 1) return ListedAttributes.merge(tags.map((tag) => attributesOfToken(tag, element)));
  }
  const chunk = firstChunkOf(element);
  const slot = chunk.owners.indexOf(element);
  const value = chunk.valueIn(slot);
  if (typeof value === "object") return value.attributes;
  return chunk.lengthOf(slot) === 0
    ? NO_ATTRIBUTES
    : readAttributes(chunk.spellingOf(slot), element.kind.type);
}

export function attributesOfToken({ passage, value }: Token, element: MarkupElement): Attributes {
  if (typeof value === "object") return value.attributes;
  return passage.text === "" ? NO_ATTRIBUTES : readAttributes(passage.text, element.kind.type);
}

/** Whether the element's start tag is missing from the source. */
export function isImplied(element: MarkupElement): boolean {
  const chunk = firstChunkOf(element);
  const slot = chunk.owners.indexOf(element);
  return chunk.lengthOf(slot) === 0;
}
