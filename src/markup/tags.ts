import { lowerAscii } from "../dtd/naming.js";
import {
  type AttributeSpan,
  type Attributes,
  defaultsOf,
  type ElementType,
  NO_ATTRIBUTES,
  readHTMLTag,
  readSGMLTag,
  SourceAttributes,
  TemplateAttributes,
  tagScanner,
} from "../parser/internal.js";
import { escaperOf } from "./escaping.js";
import type { Passage } from "./passage.js";

/** The parts of a start tag, as offsets into its own text. */
export interface TagParts {
  readonly nameEnd: number;
  readonly spans: readonly AttributeSpan[];
  /** The tag is the whole element, as `<path/>` is. */
  readonly selfClosing: boolean;
}

export function readAttributes(source: string, type: ElementType): Attributes {
  if (type.syntax.tokenizer !== "html") return readSGMLTag(source, type).attributes;
  if (source[1] === "/") return NO_ATTRIBUTES;
  if (type.grammar.language !== null) return readHTMLTag(source, type).attributes;
  tagScanner.scan(source, 1);
  const attributes = tagScanner.attributes(source, type.dtd);
  if (type.space !== null && attributes instanceof SourceAttributes) attributes.spellAs(type.space);
  return attributes;
}

export function partsOf(tag: string, type: ElementType): TagParts {
  if (type.syntax.tokenizer !== "html") return readSGMLTag(tag, type);
  const { nameEnd, spans, selfClosing } = readHTMLTag(tag, type);
  return { nameEnd, spans, selfClosing: selfClosing && type.closesBySlash && (type.foreign || !type.empty) };
}

/** Whether the text is a start tag that can be edited. An implied tag is not, nor `</br>`, nor an entity. */
export function isStartTag(tag: string): boolean {
  return tag.length > 2 && tag[0] === "<" && tag[1] !== "/";
}

export function closesItself(tag: string, type: ElementType): boolean {
  return tag.endsWith("/>") && isStartTag(tag) && partsOf(tag, type).selfClosing;
}

/** Whether a start tag is written with `/>`, whatever that does. */
export function hasSlash(tag: string, type: ElementType): boolean {
  // The slash can also be the end of a value without quotes.
  return tag.endsWith("/>") && isStartTag(tag) && partsOf(tag, type).spans.at(-1)?.end !== tag.length - 1;
}

/** Whether a start tag is written with a `/>` that a browser ignores, as in `<partial />`. */
export function hasIdleSlash(tag: string, type: ElementType): boolean {
  return !type.empty && !type.closesBySlash && type.syntax.tokenizer === "html" && hasSlash(tag, type);
}

/** Whether raw text has another start tag of its element, as after `<script src=a />`. The end tag is that one's. */
export function holdsOwnStartTag(name: string, text: string): boolean {
  return text.toLowerCase().includes(`<${name}`);
}

export function guessedExtent(name: string): string {
  return `a browser ignores the slash in <${name} />, so where that element ends is only a guess; write its end tag, or give a DTD in which it closes itself`;
}

/** `<path/>` as `<path>`. */
export function opened(tag: Passage): Passage {
  return tag.replace(tag.text.length - "/>".length, tag.text.length, ">");
}

export function spellStartTag(type: ElementType, attributes: Attributes): string {
  let tag = `<${type.dtd.spellName(type.name)}`;
  if (attributes instanceof TemplateAttributes) return `${tag}${attributes.written}>`;
  const defaults = type.syntax.suppliesDefaults ? defaultsOf(type) : NO_ATTRIBUTES;
  for (const [name, value] of attributes) {
    if (defaults.get(name) === value) continue;
    tag +=
      value === "" && attributes.hasValue?.(name) === false
        ? ` ${name}`
        : ` ${name}="${escaperOf(type.dtd).value(value)}"`;
  }
  return tag + (type.empty && type.syntax.closesEmptyTags ? "/>" : ">");
}

/** The end tag for a start tag, in the same letter case. */
export function spellEndTag(type: ElementType, startTag = ""): string {
  const written = startTag.slice(1, 1 + type.name.length);
  return `</${written.toLowerCase() === type.name.toLowerCase() ? written : type.dtd.spellName(type.name)}>`;
}

/** Whether an element with this start tag can have an end tag. */
export function takesEndTag(type: ElementType, startTag: string): boolean {
  if (type.empty && !type.syntax.closesEmptyTags && !type.foreign) return false;
  return !type.endless && !closesItself(startTag, type);
}

/** Whether two attribute names are the same one. */
export function sameName(a: string, b: string, { syntax }: ElementType): boolean {
  return a === b || (a.length === b.length && syntax.foldsCase && lowerAscii(a) === lowerAscii(b));
}
