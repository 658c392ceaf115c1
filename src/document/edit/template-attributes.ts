// Attributes in templates, and in pages that turn out to be templates.

import { lowerAscii } from "../../dtd/naming.js";
import type { Passage } from "../../markup/passage.js";
import { CodeInTheWay, type Value, withTemplateAttribute } from "../../markup/template-text.js";
import {
  type AttributeSpan,
  CodeReader,
  dtdsSuggestedBy,
  type Grammar,
  grammarOf,
  readTagAt,
  scanTag,
  type TemplateTag,
} from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { refusal } from "../reparse/terms.js";
import { isOuterElement } from "../source/late-tags.js";
import { isWritten, Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { firstCutIn } from "../template/blocks.js";
import { codesIn, inTheWay } from "../template/code.js";
import { checkWhole } from "./template-guard.js";

/** Code that a tag's end has cut is looked for this far beyond the tag. */
const REACH = 4096;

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
  if ((!text.includes("{") && !text.includes("<", 1)) || isTidy(text)) return;
  const { tree } = element;
  const { source, grammar } = tree;
  if (grammar.syntax.tokenizer !== "html") return;
  if (grammar.language !== null && codesIn(source.at(index), grammar.language).length > 0) return;
  let context = text;
  for (let at = index + 1; at < source.count && context.length < text.length + REACH; at++) {
    context += source.at(at).passage.text.slice(0, REACH);
  }
  const { spans } = readTagAt(text, 0, element.kind.type);
  const suggested = dtdsSuggestedBy(context).filter((dtd) => dtd !== tree.dtd);
  for (const dtd of suggested) {
    const tag = readUnder(grammarOf(dtd), context);
    if (tag === null || tag.codes.length === 0 || !dtdsSuggestedBy(context.slice(0, tag.end)).includes(dtd))
      continue;
    if (isReadAlike(text, tag, spans, name)) return;
    const why = `this tag holds template code; read the file with the DTD "${dtd.name}", or "auto"`;
    throw inTheWay(tree, index, why, tag.codes[0].start);
  }
}

/** Whether the tag has only whole script or data in its quoted values, as most with a brace do. That is quick to see. */
function isTidy(tag: string): boolean {
  const count = (text: string, character: string): number => text.split(character).length;
  let isBalanced = true;
  const bare = tag.replace(/=(?:"[^"]*"|'[^']*')(?=[\s/>])/g, (value) => {
    isBalanced &&= count(value, "{") === count(value, "}") && !/\{[{%#]|<[?%]|<\w+:/.test(value);
    return "";
  });
  return isBalanced && /^<[\w\s:/-]*>$/.test(bare);
}

function readUnder(grammar: Grammar, text: string): TemplateTag | null {
  const reader = grammar.language && new CodeReader(grammar.language, text, true);
  const tag = reader && scanTag(reader, 0, grammar);
  return reader?.unclosed.length === 0 ? tag : null;
}

/** Whether the tag ends at the same place, and has the attribute at the same place or not at all. */
function isReadAlike(text: string, tag: TemplateTag, spans: readonly AttributeSpan[], name: string): boolean {
  if (tag.end !== text.length || tag.effect !== "") return false;
  const isIt = (span: AttributeSpan): boolean => lowerAscii(span.name) === lowerAscii(name);
  const [plain, meant] = [spans.find(isIt), tag.spans.find(isIt)];
  if (plain !== undefined || meant !== undefined) {
    return plain?.start === meant?.start && plain?.end === meant?.end && !meant?.conditional;
  }
  // A new attribute goes after the last. Code that ends as `-%}` does would swallow the space before it.
  const end = spans.at(-1)?.end ?? tag.nameEnd;
  return tag.codes.every((code) => code.end < end || (code.end === end && !/[-~_]$/.test(code.inner)));
}
