import type { AttributeSpan, ElementType } from "../parser/internal.js";
import { escaperOf } from "./escaping.js";
import type { Passage } from "./passage.js";
import { partsOf, readAttributes, sameName } from "./tags.js";
import { respellValue } from "./value-spelling.js";

/** A start tag with one attribute set. One that is there keeps its place and quotes; a new one comes last. */
export function withAttribute(tag: Passage, type: ElementType, name: string, value: string): Passage {
  const { dtd } = type;
  const { spans, nameEnd } = partsOf(tag.text, type);
  const span = spans.find((candidate) => sameName(candidate.name, name, type));
  const quoted = `"${escaperOf(dtd).value(value)}"`;
  if (span === undefined) {
    const last = spans.at(-1);
    // After `a=`, the next word would be the value.
    const closing =
      last?.quote === "" && last.valueStart === last.valueEnd && last.valueStart >= 0 ? '""' : "";
    const end = last?.end ?? nameEnd;
    return tag.replace(end, end, `${closing} ${name}=${quoted}`);
  }
  if (isMinimized(span)) return tag.replace(span.start, span.end, `${name}=${quoted}`);
  if (span.valueStart < 0) return tag.replace(span.end, span.end, `=${quoted}`);
  const old = tag.text.slice(span.valueStart, span.valueEnd);
  const kept = respellValue(old, value, span.quote || '"', dtd);
  // A `<` that was there, with a new `/` after it, could end a `noscript` around the tag.
  if (kept !== null && kept.split("</").length <= old.split("</").length) {
    const isBare = span.quote !== "" || (/^[^\s"'<>`]+$/.test(kept) && type.syntax.recoversLikeBrowser);
    const result = tag.respell(span.valueStart, span.valueEnd, isBare ? kept : `"${kept}"`);
    if (readAttributes(result.text, type).get(span.name) === value) return result;
  }
  if (span.quote !== "")
    return tag.respell(span.valueStart, span.valueEnd, escaperOf(dtd).value(value, span.quote));
  return tag.respell(span.valueStart, span.valueEnd, type.syntax.unquotedValue.test(value) ? value : quoted);
}

/** As `withAttribute`, for one that the tag does not have. Most tags end in a quote, and need not be read for that. */
export function withNewAttribute(tag: Passage, type: ElementType, name: string, value: string): Passage {
  const end = tag.text.length - 1;
  const last = tag.text.slice(end - 1);
  if (last !== '">' && last !== "'>") return withAttribute(tag, type, name, value);
  return tag.replace(end, end, ` ${name}="${escaperOf(type.dtd).value(value)}"`);
}

/** A start tag without an attribute, however often it had it, and without the space before it. */
export function withoutAttribute(tag: Passage, type: ElementType, name: string): Passage {
  const { spans, nameEnd } = partsOf(tag.text, type);
  let result = tag;
  for (let index = spans.length - 1; index >= 0; index--) {
    const span = spans[index];
    if (!sameName(span.name, name, type)) continue;
    const previous: AttributeSpan | undefined = spans[index - 1];
    const rest = result.text.slice(span.end);
    result = result.replace(previous?.end ?? nameEnd, span.end, separator(previous, rest));
  }
  return result;
}

/** What keeps the rest of a tag from running into the name or the attribute before it. */
function separator(previous: AttributeSpan | undefined, rest: string): string {
  const bare = previous !== undefined && previous.valueStart < 0;
  if (bare && /^\s*=/.test(rest)) return '=""';
  if (/^[\s>]/.test(rest)) return "";
  const unquoted = previous?.quote === "" && !bare;
  return rest.startsWith("/") && !unquoted ? "" : " ";
}

/** SGML lets a value stand without its name. */
function isMinimized({ start, nameEnd }: AttributeSpan): boolean {
  return start === nameEnd;
}
