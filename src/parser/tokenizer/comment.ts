// https://html.spec.whatwg.org/multipage/parsing.html#comment-start-state
import { normalizeCharacters } from "../input/characters.js";

export interface CommentToken {
  readonly text: string;
  readonly end: number;
  readonly fault: "abrupt-closing-of-empty-comment" | "incorrectly-closed-comment" | "eof-in-comment" | null;
}

/** The comment whose `<!--` is at `start`, or `null` if more input is needed. It ends no sooner than `past`. */
export function readComment(
  source: string,
  start: number,
  final: boolean,
  past = start + 4,
): CommentToken | null {
  const from = start + 4;
  if (source.startsWith(">", from))
    return { text: "", end: from + 1, fault: "abrupt-closing-of-empty-comment" };
  if (source.startsWith("->", from))
    return { text: "", end: from + 2, fault: "abrupt-closing-of-empty-comment" };
  for (let at = source.indexOf("--", past); at >= 0; at = source.indexOf("--", at + 1)) {
    const bang = source.startsWith("!>", at + 2);
    if (!bang && !source.startsWith(">", at + 2)) continue;
    const text = normalizeCharacters(source.slice(from, at));
    return { text, end: at + (bang ? 4 : 3), fault: bang ? "incorrectly-closed-comment" : null };
  }
  if (!final) return null;
  const rest = source.slice(from);
  const unfinished = ["--!", "--", "-"].find((ending) => rest.endsWith(ending)) ?? "";
  const text = normalizeCharacters(rest.slice(0, rest.length - unfinished.length));
  return { text, end: source.length, fault: "eof-in-comment" };
}

/** Markup that HTML does not know, such as `<?php ...>`, is a comment from `from` to the next `>`. */
export function readBogusComment(source: string, from: number, final: boolean): CommentToken | null {
  const close = source.indexOf(">", from);
  if (close < 0 && !final) return null;
  const text = normalizeCharacters(source.slice(from, close < 0 ? source.length : close));
  return { text, end: close < 0 ? source.length : close + 1, fault: null };
}
