// SGML gives some plain characters a meaning that depends on the elements around them.
import type { Delimiters } from "../dtd/short-references.js";

/** What would be misread at one place of a document. */
export interface Reserved {
  readonly delimiters: Delimiters | null;
  /** Whether a delimiter would be read as something other than itself. */
  changes(delimiter: string): boolean;
  /** Whether a `/` would end an element. */
  readonly slash?: boolean;
  /** Whether white space with a line end in it would be dropped at either end of a text. */
  readonly trims?: boolean;
}

const REFERENCE = /&[#\w]+;/y;
const SPACE = /[ \t\n\r]+/y;

export const asReferences = (text: string): string =>
  text.replace(/\r\n?|./gsu, (found) => `&#${found[0] === "\r" ? 10 : found.codePointAt(0)};`);

/**
 * Escaped text, with references for what is reserved. If it is `exposed`, anything may stand beside it: it may begin
 * or end a line, or a longer delimiter.
 */
export function withoutShorthand(escaped: string, reserved: Reserved, exposed: boolean): string {
  let text = reserved.slash ? escaped.replaceAll("/", "&#47;") : escaped;
  if (reserved.trims) {
    text = text.replace(/[ \t\r\n]+/g, (space: string, at: number, all: string) =>
      at === 0 || at + space.length === all.length ? space.replace(/\r\n?|\n/g, "&#10;") : space,
    );
    if (exposed) text = text.replace(/^[ \t]/, asReferences);
  }
  return reserved.delimiters === null
    ? text
    : withoutDelimiters(text, reserved.delimiters, reserved, exposed);
}

function withoutDelimiters(
  text: string,
  delimiters: Delimiters,
  reserved: Reserved,
  exposed: boolean,
): string {
  /** Whether anything that begins in a part of `source` would change. */
  const changes = (source: string, from: number, to: number, startsLine: boolean): boolean => {
    for (let at = from, lineStart = startsLine; at < to || lineStart; ) {
      const found = delimiters.find(source, at, lineStart);
      if (found !== null && reserved.changes(found.delimiter)) return true;
      at = found?.end ?? at + 1;
      lineStart = found?.endsLine === true;
    }
    return false;
  };
  let result = "";
  for (let at = 0; at < text.length; ) {
    REFERENCE.lastIndex = SPACE.lastIndex = at;
    let end: number;
    let unsafe = false;
    if (REFERENCE.test(text)) end = REFERENCE.lastIndex;
    else if (SPACE.test(text)) {
      // A run of white space is escaped whole or not at all, since its rest could make another delimiter.
      end = SPACE.lastIndex;
      const space = text.slice(at, end);
      const isAtEdge = exposed && (at === 0 || end === text.length);
      unsafe =
        changes(text, at, end, false) ||
        (isAtEdge && changes(end === text.length ? `${space}\n` : space, 0, space.length, at === 0));
    } else {
      // The same goes for a delimiter: without its first character, `--` is `-`.
      end =
        delimiters.find(text, at, false)?.end ?? at + String.fromCodePoint(text.codePointAt(at) ?? 0).length;
      unsafe = changes(text, at, end, false);
    }
    const part = unsafe ? asReferences(text.slice(at, end)) : text.slice(at, end);
    // To other parsers only `&#RE;` is a line end. It begins no line, but is dropped beside a tag like any other.
    const isInner = unsafe && at > 0 && end < text.length && !reserved.changes("\n");
    result += isInner ? part.replaceAll("&#10;", "&#RE;") : part;
    at = end;
  }
  return result;
}
