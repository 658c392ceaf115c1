// Names and escapes, which selectors share with the rest of CSS: https://drafts.csswg.org/css-syntax/#escaping

/** The source of a pattern for one escape, such as `\:` or `\31 `. */
export const ESCAPE = String.raw`\\(?:[\da-fA-F]{1,6}(?:\r\n|[ \t\n\f\r])?|[^\n\f\r]|$)`;

/** The source of a pattern for a name, whatever it begins with. */
export const NAME = String.raw`(?:[\w\0\x80-\uffff-]+|${ESCAPE})+`;

const ESCAPES = new RegExp(String.raw`${ESCAPE}|\\(?:\r\n|[^])`, "g");

/** The text that a name, a string or a URL stands for. An escaped line break stands for nothing. */
export function readEscapes(written: string): string {
  return written.replace(ESCAPES, (sequence) => {
    const code = Number.parseInt(sequence.slice(1), 16);
    if (Number.isNaN(code)) return sequence.replace(/^\\(?:[\n\f\r]+|(?!$))/, "");
    const exists = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    return exists ? String.fromCodePoint(code) : "\ufffd";
  });
}
