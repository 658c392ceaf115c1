// https://html.spec.whatwg.org/multipage/parsing.html#doctype-state

import { lowerAscii } from "../../dtd/naming.js";
import { isSpace, normalizeCharacters, skipSpace } from "../input/characters.js";

export interface DoctypeToken {
  name: string | null;
  publicId: string | null;
  systemId: string | null;
  /** Set when the doctype is so broken that a browser takes quirks mode, whatever it says. */
  forceQuirks: boolean;
  malformed: boolean;
}

/** Reads what stands between `<!DOCTYPE` and `>`. `closed` is false if the input ended first. */
export function readDoctype(source: string, closed: boolean): DoctypeToken {
  const text = normalizeCharacters(source);
  const token: DoctypeToken = {
    name: null,
    publicId: null,
    systemId: null,
    forceQuirks: true,
    malformed: true,
  };
  let at = skipSpace(text);
  let spaced = at > 0;
  const finished = (): DoctypeToken => ({ ...token, forceQuirks: !closed, malformed: !closed || !spaced });

  /** Reads a quoted identifier into the token, and tells whether it was whole. */
  const identifier = (key: "publicId" | "systemId"): boolean => {
    const quote = text[at];
    if (quote !== '"' && quote !== "'") return false;
    spaced &&= isSpace(text.charCodeAt(at - 1));
    const close = text.indexOf(quote, at + 1);
    token[key] = text.slice(at + 1, close < 0 ? text.length : close);
    at = skipSpace(text, close + 1);
    return close >= 0;
  };

  if (at === text.length) return token;
  const nameStart = at;
  while (at < text.length && !isSpace(text.charCodeAt(at))) at++;
  token.name = lowerAscii(text.slice(nameStart, at));
  at = skipSpace(text, at);
  if (at === text.length) return finished();

  const keyword = lowerAscii(text.slice(at, at + 6));
  at = skipSpace(text, at + 6);
  if (keyword === "public") {
    if (!identifier("publicId")) return token;
    if (at === text.length) return finished();
  } else if (keyword !== "system") return token;
  if (!identifier("systemId")) return token;
  return at === text.length ? finished() : { ...token, forceQuirks: false };
}
