// Attributes in templates, and in pages that turn out to be templates.

import { foreignCodeIn, mayHoldCode, REACH } from "../../markup/foreign-code.js";
import type { Passage } from "../../markup/passage.js";
import { CodeInTheWay, type Value, withTemplateAttribute } from "../../markup/template-text.js";
import type { MarkupElement } from "../elements/element.js";
import { refusal } from "../reparse/terms.js";
import { isOuterElement } from "../source/late-tags.js";
import { isWritten, Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { firstCutIn } from "../template/blocks.js";
import { codesIn, inTheWay } from "../template/code.js";
import { checkWhole } from "./template-guard.js";

/** The tag at `index`, which is given, with one attribute changed. */
export function changeInTemplate(
  tree: Tree,
  index: number,
  tag: Passage,
  name: string,
  value: Value | null,
): Passage {
  try {
    return withTemplateAttribute(tag, tree.grammar, name, value);
  } catch (error) {
    throw error instanceof CodeInTheWay ? inTheWay(tree, index, error.message, error.offset) : error;
  }
}

/** Refuses to write out a start tag that may be in another file, or that would land in a block. */
export function checkCanWriteTag(element: MarkupElement): void {
  if (element.tree.grammar.language === null) return;
  if (isOuterElement(element)) throw refusal(`this template has no <${element.name}> tag of its own`);
  checkWhole(element);
}

/** The start tags of a `body` or an `html` that has one in each of several branches, or else null. */
export function tagsInBranches(element: MarkupElement): number[] | null {
  const { tree } = element;
  const { source } = tree;
  if (tree.grammar.language === null) return null;
  const tags = source
    .indexesOf(element)
    .filter((at) => source.roleAt(at) !== Role.End && isWritten(source.at(at)));
  return tags.length > 1 && firstCutIn(tree, { start: tags[0], end: tags[tags.length - 1] }) !== null
    ? tags
    : null;
}

/**
 * Refuses to change a tag that was misread because it holds the code of a language that the document's DTD does not
 * know, unless the change is right under both readings.
 */
export function checkNoForeignCode(element: MarkupElement, index: number, text: string, name: string): void {
  if (!mayHoldCode(text)) return;
  const { tree } = element;
  const { source, grammar } = tree;
  if (grammar.syntax.tokenizer !== "html") return;
  if (grammar.language !== null && codesIn(source.at(index), grammar.language).length > 0) return;
  let context = text;
  for (let at = index + 1; at < source.count && context.length < text.length + REACH; at++) {
    context += source.at(at).passage.text.slice(0, REACH);
  }
  const code = foreignCodeIn(text, context.slice(text.length), element.kind.type, name);
  if (code !== null) throw inTheWay(tree, index, code.message, code.offset);
}
