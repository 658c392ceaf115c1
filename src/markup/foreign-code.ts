// Tags that are misread because they hold the code of a language that the DTD does not know.

import { lowerAscii } from "../dtd/naming.js";
import { otherLanguagesIn } from "../dtd/other-languages.js";
import {
  type AttributeSpan,
  CodeReader,
  dtdsSuggestedBy,
  type ElementType,
  type Grammar,
  grammarOf,
  readTagAt,
  scanTag,
  type TemplateTag,
} from "../parser/internal.js";
import { dtdForOtherCodeIn } from "./cut-tags.js";
import { CodeInTheWay } from "./template-text.js";

/** Code that a tag's end has cut is looked for this far beyond the tag. */
export const REACH = 4096;

/** False for nearly every tag, which then needs no look at what follows it. */
export function mayHoldCode(tag: string): boolean {
  return /[{@$]|.<|\[%|#if/s.test(tag) && !isTidy(tag);
}

/** The code in the way of a change of one attribute, or null if that is right under both readings. */
export function foreignCodeIn(
  text: string,
  following: string,
  type: ElementType,
  name: string,
): CodeInTheWay | null {
  const context = text + following;
  const { spans } = readTagAt(text, 0, type);
  const isOther = otherLanguagesIn(text).some(({ isBundled }) => !isBundled);
  for (const dtd of isOther ? [] : dtdsSuggestedBy(context).filter((each) => each !== type.dtd)) {
    const tag = readUnder(grammarOf(dtd), context);
    if (tag === null || tag.codes.length === 0 || !dtdsSuggestedBy(context.slice(0, tag.end)).includes(dtd))
      continue;
    if (isReadAlike(text, tag, spans, name)) return null;
    const why = `this tag holds template code; read the file with the DTD "${dtd.name}", or "auto"`;
    return new CodeInTheWay(tag.codes[0].start, why);
  }
  const other = dtdForOtherCodeIn(text);
  const tag = other === undefined ? null : readUnder(grammarOf(other), context);
  if (tag === null || tag.codes.length === 0 || isReadAlike(text, tag, spans, name)) return null;
  const why =
    "this tag holds the code of Razor, Smarty or the like, which no bundled DTD reads; extend html5 with its delimiters";
  return new CodeInTheWay(tag.codes[0].start, why);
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
