import { skipXMLName, startsXMLName } from "../../dtd/xml-characters.js";
import type { ElementType } from "../grammar/element-type.js";
import { GREATER_THAN, LESS_THAN, normalizeLineEnds, SLASH, skipSpace } from "../input/characters.js";
import type { Attributes } from "../output/callback.js";
import type { InputFrame } from "../sgml/input-frame.js";
import { hasAt, type PlainTagScanner } from "./plain-tag.js";
import type { Specials } from "./specials.js";

/** Takes tokens that need no repair, inside an element that takes anything. */
export interface PlainSink {
  /** The type of the open element, or null if the sink cannot take such tokens now. */
  readonly plainParent: ElementType | null;
  plainText(text: string, start: number, end: number): void;
  plainStartTag(
    type: ElementType,
    attributes: Attributes,
    selfClosing: boolean,
    start: number,
    end: number,
  ): void;
  plainEndTag(start: number, end: number): void;
}

const PREDEFINED = ["amp;", "lt;", "gt;", "quot;", "apos;"];
const CHARACTERS = "&<>\"'";

/**
 * Reads in one tight loop what most XML is made of: a text, and then a plain start tag or the open element's end tag.
 * It gives the place of the first thing that is otherwise. It looks for no faults.
 */
export function readPlainContent(
  frame: InputFrame,
  sink: PlainSink,
  tags: PlainTagScanner,
  specials: Specials,
  longestTag: number,
): number {
  const { text } = frame;
  const base = frame.startOf(0);
  let { at } = frame;
  for (let parent = sink.plainParent; parent !== null; parent = sink.plainParent) {
    let open = skipSpace(text, at);
    if (text.charCodeAt(open) !== LESS_THAN) open = text.indexOf("<", open);
    if (open < 0) break;
    let type: ElementType | null = null;
    let end = open + parent.name.length + "</>".length;
    if (text.charCodeAt(open + 1) === SLASH) {
      if (text.charCodeAt(end - 1) !== GREATER_THAN || !hasAt(text, open + 2, parent.name)) break;
    } else {
      if (!startsXMLName(text, open + 1)) break;
      const nameEnd = skipXMLName(text, open + 1);
      type = tags.typeAt(text, open + 1, nameEnd);
      if (type.declaration !== undefined || !tags.scan(text, nameEnd)) break;
      end = tags.end;
    }
    if (end - open > longestTag) break;
    if (open > at) {
      const spelling = text.slice(at, open);
      const read = specials.nextOddity(frame, at) < open ? decode(spelling) : spelling;
      if (read === null) break;
      sink.plainText(read, base + at, base + open);
    }
    if (type === null) sink.plainEndTag(base + open, base + end);
    else sink.plainStartTag(type, tags.attributes, tags.selfClosing, base + open, base + end);
    at = end;
  }
  return at;
}

/** Null unless all that the text needs is its line ends and the five predefined entities read. */
function decode(spelling: string): string | null {
  if (spelling.includes("]]>") || spelling.includes("\0")) return null;
  const text = normalizeLineEnds(spelling);
  let read = "";
  let copied = 0;
  for (let at = text.indexOf("&"); at >= 0; at = text.indexOf("&", copied)) {
    let index = 0;
    while (index < PREDEFINED.length && !hasAt(text, at + 1, PREDEFINED[index])) index++;
    if (index === PREDEFINED.length) return null;
    read += text.slice(copied, at) + CHARACTERS[index];
    copied = at + 1 + PREDEFINED[index].length;
  }
  return read + text.slice(copied);
}
