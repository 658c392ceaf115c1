// The syntax of a start tag: ISO 8879, 7.4 and 7.9. What is not valid is read as a browser would read it.
import { skipXMLName } from "../../dtd/xml-characters.js";
import type { Grammar } from "../grammar/grammar.js";
import { EQUALS, GREATER_THAN, isSpace, LESS_THAN, SLASH, skipSpace } from "../input/characters.js";
import type { AttributeSpan } from "../tokenizer/tag.js";
import { skipName } from "./names.js";

export interface ScannedTag {
  /** Names are as written. A span without a value may be a minimized value. */
  readonly spans: readonly AttributeSpan[];
  /** What ended the tag. After "<" the next tag follows at once, and "/" is SGML's null end tag. */
  readonly close: ">" | "/>" | "<" | "/";
  readonly end: number;
  /** The first character that is part of no attribute, or -1. */
  readonly stray: number;
}

const NO_SPANS: readonly AttributeSpan[] = [];

/** How the tags of one DTD are spelled. */
export interface TagSyntax {
  /** Gives the end of the name characters from a place on. */
  skip(source: string, from: number): number;
  /**
   * Where a `/` ends a start tag. Pages have `<br/>` and `<a href=a/b>`, which SGML reads in a way that no author
   * meant, so there it is only "likely" to. The authors of a DTD with short references know SGML: it "always" does.
   */
  readonly slash?: "likely" | "always" | undefined;
}

export function tagSyntaxOf({ dtd, syntax, features }: Grammar): TagSyntax {
  const slash = dtd.tables.shortReferences === undefined ? "likely" : "always";
  const { names } = features;
  const skip =
    syntax.tokenizer === "xml"
      ? skipXMLName
      : (source: string, from: number) => skipName(source, from, names);
  return { skip, slash: syntax.hasShortTags && !features.has("no-net") ? slash : undefined };
}

const BRACKETS = /[<>]/g;

/** Scans a tag from the end of its name. Gives `null` if `source` ends first, or may go on and does not tell yet. */
export function scanTag(
  source: string,
  nameEnd: number,
  skip: TagSyntax["skip"] = skipName,
  slash: TagSyntax["slash"] = undefined,
  whole = true,
): ScannedTag | null {
  if (source.charCodeAt(nameEnd) === GREATER_THAN) {
    return { spans: NO_SPANS, close: ">", end: nameEnd + 1, stray: -1 };
  }
  const spans: AttributeSpan[] = [];
  let stray = -1;
  for (let at = skipSpace(source, nameEnd); at < source.length; at = skipSpace(source, at)) {
    const code = source.charCodeAt(at);
    if (code === GREATER_THAN) return { spans, close: ">", end: at + 1, stray };
    if (code === LESS_THAN) return { spans, close: "<", end: at, stray };
    if (code === SLASH) {
      const next = slash === "always" ? at : skipSpace(source, at + 1);
      if (next === source.length && !(whole && slash)) return null;
      if (source.charCodeAt(next) === GREATER_THAN) return { spans, close: "/>", end: next + 1, stray };
      if (at === nameEnd || slash) return { spans, close: "/", end: at + 1, stray };
    }
    const end = skip(source, at);
    if (end === at) {
      if (stray < 0) stray = at;
      at++;
      continue;
    }
    const span = scanAttribute(source, at, end, { skip, slash }, whole);
    if (span === null) return null;
    spans.push(span);
    at = span.end;
  }
  return null;
}

function scanAttribute(
  source: string,
  start: number,
  nameEnd: number,
  { skip, slash }: TagSyntax,
  whole: boolean,
): AttributeSpan | null {
  const name = source.slice(start, nameEnd);
  const equals = skipSpace(source, nameEnd);
  if (source.charCodeAt(equals) !== EQUALS) {
    return { name, start, nameEnd, valueStart: -1, valueEnd: -1, end: nameEnd, quote: "" };
  }
  const valueStart = skipSpace(source, equals + 1);
  const quote = source[valueStart];
  if (quote === '"' || quote === "'") {
    const valueEnd = source.indexOf(quote, valueStart + 1);
    if (valueEnd < 0) return null;
    return { name, start, nameEnd, valueStart: valueStart + 1, valueEnd, end: valueEnd + 1, quote };
  }
  let end = skip(source, valueStart);
  let isEnded = slash !== undefined && end > valueStart && source.charCodeAt(end) === SLASH;
  if (isEnded && slash === "likely") {
    // If a `>` can still close the tag, the slash is taken for a part of the value.
    BRACKETS.lastIndex = end;
    const bracket = BRACKETS.exec(source)?.[0];
    if (bracket === undefined && !whole) return null;
    isEnded = bracket !== ">";
  }
  for (; !isEnded && end < source.length; end++) {
    const code = source.charCodeAt(end);
    if (code === GREATER_THAN || code === LESS_THAN || isSpace(code)) break;
  }
  return { name, start, nameEnd, valueStart, valueEnd: end, end, quote: "" };
}
