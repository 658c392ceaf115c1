// Attributes in templates, and in pages that turn out to be templates.

import { changedTag } from "../../markup/attribute-change.js";
import { foreignCodeIn, mayHoldCode, REACH } from "../../markup/foreign-code.js";
import type { Passage } from "../../markup/passage.js";
import { CodeInTheWay, codeInValuesOf, type Value } from "../../markup/template-text.js";
import { CodeReader } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { requireSure } from "../gate/edges.js";
import { checkEndNotGuessed } from "../gate/open-slashes.js";
import { refusal } from "../reparse/terms.js";
import { isCopy } from "../source/edges.js";
import { isOuterElement } from "../source/late-tags.js";
import { isWritten, Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { firstCutIn } from "../template/blocks.js";
import { codesIn, inTheWay } from "../template/code.js";

/** In a template, each element's start tag as it was before the first change. */
const originals = new WeakMap<MarkupElement, string>();

/** The element's tag at `index`, which is given, with one attribute changed. */
export function changeInTag(
  element: MarkupElement,
  index: number,
  tag: Passage,
  name: string,
  value: Value | null,
): Passage {
  const { tree, kind } = element;
  const original = originals.get(element) ?? tag.text;
  if (tree.grammar.language !== null) {
    originals.set(element, original);
    checkNotFromOtherTag(tree, name, typeof value === "string" ? value : "", [original, tag.text]);
  }
  try {
    return changedTag(tag, kind.type, { name, value, isNew: false, original }, tree.plainText);
  } catch (error) {
    throw error instanceof CodeInTheWay ? inTheWay(tree, index, error.message, error.offset) : error;
  }
}

/** A value with the `{{ url }}` of another element may be a copy of that code, or a visitor's attempt to run it. */
export function checkNotFromOtherTag(
  tree: Tree,
  name: string,
  value: string,
  ownTags: readonly string[],
): void {
  const { grammar, source } = tree;
  if (!grammar.language?.kindsOpenedIn(value, "tags").length) return;
  const own = ownTags.flatMap((tag) => codeInValuesOf(tag, grammar));
  const rest = own.reduce((text, code) => text.replaceAll(code, " "), value);
  const codes = new CodeReader(grammar.language, rest, true).all(0, rest.length, "tags");
  if (codes.length === 0) return;
  const tags = source.slice(0, source.count).flatMap(({ owner, role, passage }) => {
    if (owner?.type !== "element" || role === Role.End || passage.text === "") return [];
    return [passage.text, originals.get(owner) ?? passage.text];
  });
  const code = codes
    .map(({ start, end }) => rest.slice(start, end))
    .find((each) => tags.some((tag) => tag.includes(each)));
  if (code === undefined) return;
  throw refusal(
    `the new "${name}" has ${code} from another tag, and may be text or code; if it is code, give it as raw()`,
  );
}

/** Refuses to write out a start tag that may be in another file, or that would land in a block. */
export function checkCanWriteTag(element: MarkupElement): void {
  if (isCopy(element)) checkEndNotGuessed(element, false);
  if (element.tree.grammar.language === null) return;
  if (isOuterElement(element)) throw refusal(`this template has no <${element.name}> tag of its own`);
  requireSure(element, "whole");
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
