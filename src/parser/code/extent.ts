// Where a piece of code ends. Its own strings, comments and brackets can hide the closing delimiter.

import type { CodeKind } from "../grammar/code-kind.js";

export interface Closing {
  /** Where the closing delimiter begins. */
  readonly start: number;
  readonly end: number;
}

/** The first closing delimiter after `opening`, wherever it stands, or null. */
export function firstClosing(kind: CodeKind, source: string, opening: RegExpExecArray): Closing | null {
  const from = opening.index + opening[0].length;
  if (kind.close === undefined) return { start: from, end: from };
  const closer = kind.closerFor(kind.close, opening, "g");
  closer.lastIndex = from;
  const match = closer.exec(source);
  return match && { start: match.index, end: match.index + match[0].length };
}

/** The delimiter that closes the code, or null if the source ends first. */
export function closingOf(kind: CodeKind, source: string, opening: RegExpExecArray): Closing | null {
  const { close, nests, landmarks } = kind;
  const hides = kind.quotes.length + kind.skips.length + nests.length > 0;
  if (close === undefined || kind.endsAnywhere || !hides) return firstClosing(kind, source, opening);
  const closer = kind.closerFor(close, opening, "y");
  let depth = 0;
  for (let at = opening.index + opening[0].length; ; ) {
    landmarks.lastIndex = at;
    const found = landmarks.exec(source);
    if (found === null) return null;
    at = closer.lastIndex = found.index;
    if (depth === 0 && closer.test(source)) return { start: at, end: closer.lastIndex };
    if (nests.length > 0 && source.startsWith(nests[0], at)) depth++;
    else if (depth > 0 && source.startsWith(nests[1], at)) depth--;
    at = endOfHidden(kind, source, at) ?? at + 1;
  }
}

/** The code between the delimiters, with its comments left out and its strings emptied. */
export function withoutHidden(kind: CodeKind, inner: string): string {
  const { landmarks } = kind;
  let shown = "";
  let copied = 0;
  for (let at = 0; ; ) {
    landmarks.lastIndex = at;
    const found = landmarks.exec(inner);
    if (found === null) return shown + inner.slice(copied);
    const end = endOfHidden(kind, inner, found.index);
    if (end !== null) {
      shown += inner.slice(copied, found.index) + (quoteAt(kind, inner, found.index) === null ? " " : '""');
      copied = end;
    }
    at = end ?? found.index + 1;
  }
}

/** The end of the string or comment that begins here, or null if none does. One that is not closed takes the rest. */
function endOfHidden(kind: CodeKind, source: string, start: number): number | null {
  for (const { open, close } of kind.skips) {
    open.lastIndex = start;
    const opening = open.exec(source);
    if (opening === null || opening[0] === "") continue;
    if (close === undefined) return open.lastIndex;
    const closer = kind.closerFor(close, opening, "g");
    closer.lastIndex = open.lastIndex;
    return closer.test(source) ? closer.lastIndex : source.length;
  }
  const from = quoteAt(kind, source, start);
  if (from === null) return null;
  for (let at = from; at < source.length; at++) {
    if (source[at] === "\\") at++;
    else if (source[at] === source[from - 1]) return at + 1;
  }
  return source.length;
}

/** The offset after the quote that opens a string here, or null. */
function quoteAt({ quotes }: CodeKind, source: string, at: number): number | null {
  for (const quote of quotes) {
    quote.lastIndex = at;
    if (quote.test(source) && quote.lastIndex > at) return quote.lastIndex;
  }
  return null;
}
