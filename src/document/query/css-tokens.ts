// https://drafts.csswg.org/css-syntax/#tokenization

import { lowerAscii } from "../../dtd/naming.js";
import { ESCAPE, NAME, readEscapes } from "../../markup/selectors/escapes.js";

export interface CSSToken {
  /**
   * A key of `PATTERNS`, or `function`, `url`, `bad-url` or `bad-string`. A sign such as `{` or `<!--` is its own type.
   */
  readonly type: string;
  readonly text: string;
  /** What a name, a string or a URL stands for, without its delimiters and with its escapes read. */
  readonly value: string;
}

const IDENTIFIER = String.raw`(?=--|-?(?:[a-zA-Z_\0\x80-\uffff]|${ESCAPE}))${NAME}`;
const SPACE = String.raw`[ \t\n\f\r]`;

/** The first that matches counts. Each has one group, which is the token's value. */
const PATTERNS = Object.entries({
  space: `(${SPACE}+)`,
  sign: "(<!--|-->)",
  name: String.raw`(${IDENTIFIER})\(?`,
  number: String.raw`([+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)(?:%|${IDENTIFIER})?`,
  id: `#(${IDENTIFIER})`,
  hash: `#(${NAME})`,
  "at-keyword": `@(${IDENTIFIER})`,
  comment: String.raw`/\*([^]*?)(?:\*/|$)`,
});
const TOKEN = new RegExp(`${PATTERNS.map(([, source]) => source).join("|")}|[^]`, "y");

/** A string runs to its quote or to the end of the input. A line break before that makes it bad. */
const stringIn = (quote: string): RegExp =>
  new RegExp(String.raw`${quote}((?:[^${quote}\\\n\f\r]+|${ESCAPE}|\\\r\n|\\[^])*)${quote}?`, "y");
const STRINGS: Readonly<Record<string, RegExp>> = { '"': stringIn('"'), "'": stringIn("'") };

/** What follows `url(`, unless that is a string. The second group has what a URL may not hold. */
const URL_REST = new RegExp(
  String.raw`(?!${SPACE}*["'])${SPACE}*((?:[^"'()\\\x01-\x20\x7f]+|${ESCAPE})*)${SPACE}*((?:[^)\\]+|\\[^]?)*)\)?`,
  "y",
);

export function tokenize(css: string): CSSToken[] {
  const tokens: CSSToken[] = [];
  for (let at = 0; at < css.length; at += tokens[tokens.length - 1].text.length)
    tokens.push(tokenAt(css, at));
  return tokens;
}

function tokenAt(css: string, start: number): CSSToken {
  const first = css[start];
  if ("{}():;,".includes(first)) return { type: first, text: first, value: "" };
  if (first === '"' || first === "'") {
    const [text, content] = match(STRINGS[first], css, start);
    const isCut = text.length === content.length + 1 && start + text.length < css.length;
    return { type: isCut ? "bad-string" : "string", text, value: textOf(content) };
  }
  const groups = match(TOKEN, css, start);
  const [text] = groups;
  const index = PATTERNS.findIndex((_, index) => groups[index + 1] !== undefined);
  if (index < 0 || PATTERNS[index][0] === "sign") return { type: text, text, value: "" };
  const [type] = PATTERNS[index];
  const value = textOf(groups[index + 1]);
  if (type !== "name" || text === groups[index + 1]) return { type, text, value };
  const [rest, url, junk] = lowerAscii(value) === "url" ? match(URL_REST, css, start + text.length) : [];
  if (rest === undefined) return { type: "function", text, value };
  return { type: junk === "" ? "url" : "bad-url", text: text + rest, value: textOf(url) };
}

function match(pattern: RegExp, css: string, at: number): string[] {
  pattern.lastIndex = at;
  return pattern.exec(css) ?? [];
}

function textOf(written: string): string {
  return /[\\\0]/.test(written) ? readEscapes(written).replaceAll("\0", "\ufffd") : written;
}
