// https://html.spec.whatwg.org/multipage/parsing.html#script-data-state
import { GREATER_THAN, isSpace, lowerCode, SLASH } from "../input/characters.js";

/** How the content of an element that holds no markup is read. */
export interface RawText {
  /** The name in the end tag that ends it, or `null` if only the end of input does. */
  readonly endName: string | null;
  readonly hasReferences: boolean;
  /** If set, `<!--` and then a start tag of this name hide the next end tag. */
  readonly escapeName: string | null;
}

function isNameAt(source: string, at: number, name: string): boolean {
  if (at + name.length >= source.length) return false;
  for (let index = 0; index < name.length; index++) {
    if (lowerCode(source.charCodeAt(at + index)) !== name.charCodeAt(index)) return false;
  }
  const next = source.charCodeAt(at + name.length);
  return next === GREATER_THAN || next === SLASH || isSpace(next);
}

const OUTSIDE_ESCAPE = /<(?:\/|!--)/g;
const INSIDE_ESCAPE = /<\/?|-->/g;

/** Where the end tag of the raw text that begins at `from` starts, or -1 if it is not in `source`. */
export function findRawTextEnd(source: string, from: number, { endName, escapeName }: RawText): number {
  if (endName === null) return -1;
  if (escapeName === null) {
    let at = source.indexOf("</", from);
    while (at >= 0 && !isNameAt(source, at + 2, endName)) at = source.indexOf("</", at + 2);
    return at;
  }
  let pattern = OUTSIDE_ESCAPE;
  let hidden = false;
  for (let at = from; ; ) {
    pattern.lastIndex = at;
    if (!pattern.test(source)) return -1;
    at = pattern.lastIndex;
    const last = source.charCodeAt(at - 1);
    if (last === SLASH) {
      if (hidden) hidden = !isNameAt(source, at, escapeName);
      else if (isNameAt(source, at, endName)) return at - 2;
    } else if (pattern === OUTSIDE_ESCAPE) {
      pattern = INSIDE_ESCAPE;
      at -= 2; // The dashes of `<!--` also count toward `-->`.
    } else if (last === GREATER_THAN) {
      pattern = OUTSIDE_ESCAPE;
      hidden = false;
    } else hidden ||= isNameAt(source, at, escapeName);
  }
}
