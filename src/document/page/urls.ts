// A browser writes the query of a URL in the page's encoding, and all its other parts in UTF-8.
// https://url.spec.whatwg.org/#query-state

import { canEncode, encodeText } from "../../parser/internal.js";

/** The encoding in which URLs and forms leave a page of this encoding. Text has none, and counts as UTF-8. */
export function outputEncoding(encoding: string | null): string {
  return encoding === null || encoding.startsWith("utf-") ? "utf-8" : encoding;
}

/** `null` if the reference is malformed, or is relative and has no base. */
export function absolute(
  reference: string,
  base: string | null,
  encoding: string | null = null,
): string | null {
  let url: URL;
  try {
    url = new URL(reference, base ?? undefined);
  } catch {
    return null;
  }
  const output = outputEncoding(encoding);
  if (output !== "utf-8" && /^(?:https?|ftp|file):$/.test(url.protocol)) {
    const query = queryOf(reference);
    if (/[^\0-\x7f]/.test(query)) url.search = encodeQuery(query, output);
  }
  return url.href;
}

/** With its question mark, and without the characters that a URL parser passes over. */
function queryOf(reference: string): string {
  let end = reference.length;
  while (end > 0 && reference[end - 1] <= " ") end--;
  const [beforeFragment] = reference.slice(0, end).split("#", 1);
  const start = beforeFragment.indexOf("?");
  return start < 0 ? "" : beforeFragment.slice(start).replace(/[\t\n\r]/g, "");
}

/** A character that the encoding lacks is sent as a numeric reference. */
function encodeQuery(query: string, encoding: string): string {
  let text = "";
  for (const character of query.replace(/\p{Surrogate}/gu, "\uFFFD")) {
    text += canEncode(character, encoding) ? character : `%26%23${character.codePointAt(0)}%3B`;
  }
  const spell = (byte: number): string =>
    byte < 0x80 ? String.fromCharCode(byte) : `%${byte.toString(16).toUpperCase()}`;
  return Array.from(encodeText(text, encoding), spell).join("");
}
