import { type Grammar, tagScanner } from "../../parser/internal.js";
import { contentToken, type Token } from "./token.js";

const SPACE_OR_WORDS = /(?:[^<\]]|\](?!\]>)|<(?![A-Za-z!?/]))+|<\/>/y;
const SPACE = /[\t\n\f\r ]+/y;
const NEWLINE = /\r\n?|\n/y;
const SECTION_START = /<!\[\s*R?CDATA\s*\[/iy;
const SECTION_END = /\]\]>/y;
const TAG = /<\/?[A-Za-z]/y;
const OTHER = /<[^>]*>?|[\s\S][^<]*/y;

/** Makes tokens of the source that the parser passes over: stray tags, dropped white space, section delimiters. */
export class Gaps {
  /** The offset just after a start tag such as `<pre>`. */
  newlineAt = -1;
  /** Whether a CDATA section has begun and not ended. */
  inSection = false;

  /** Adds the tokens of `gap`, which stands at `offset`. */
  read(gap: string, offset: number, grammar: Grammar, tokens: Token[]): void {
    const isHTML = grammar.syntax.tokenizer === "html";
    let at = 0;
    let start = offset;
    const takes = (pattern: RegExp): boolean => {
      pattern.lastIndex = at;
      if (!pattern.test(gap)) return false;
      at = pattern.lastIndex;
      return true;
    };
    // A section's delimiters count as text, so that they come and go with what is between them.
    const takesText = (): boolean => {
      if (!takes(this.inSection ? SECTION_END : SECTION_START)) return takes(isHTML ? SPACE_OR_WORDS : SPACE);
      this.inSection = !this.inSection;
      return true;
    };
    for (; at < gap.length; start = offset + at) {
      if (start === this.newlineAt && takes(NEWLINE))
        tokens.push(contentToken("newline", start, offset + at));
      else if (takesText()) tokens.push(contentToken("text", start, offset + at));
      else if (isHTML && takes(TAG)) {
        const name = at - 1;
        const end = tagScanner.scan(gap, name);
        at = end < 0 ? gap.length : end;
        if (end < 0) tokens.push(contentToken("cut-off", start, offset + at));
        else {
          const type = grammar.typeAt(gap, name, tagScanner.nameEnd, tagScanner.nameHash);
          tokens.push({
            kind: gap[name - 1] === "/" ? "stray-end" : "stray-start",
            start,
            end: offset + at,
            type,
          });
        }
      } else if (takes(OTHER)) tokens.push(contentToken("other", start, offset + at));
    }
  }
}
