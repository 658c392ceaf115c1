// Finding faults is a second look at a finished token, so that the scanners pay nothing when nobody listens.
// The codes are those of https://html.spec.whatwg.org/multipage/parsing.html#parse-errors where it has one.
import type { DTD } from "../../dtd/dtd.js";
import { isSpace } from "../input/characters.js";
import { excerpt, type Reporter } from "../output/diagnostics.js";
import { LONGEST_NAME, readCodePoint, readReference } from "./references.js";
import type { AttributeSpan } from "./tag.js";

const MESSAGES = {
  "abrupt-closing-of-empty-comment": "closes its comment too soon; write `<!---->`",
  "cdata-in-html-content": "is a CDATA section outside SVG and MathML, and is read as a comment",
  "character-reference-outside-unicode-range": "is past the last character of Unicode, and is read as U+FFFD",
  "control-character-reference": "names a control character; 128 to 159 are read as windows-1252",
  "absence-of-digits-in-numeric-character-reference": "has no digits, and is read as text",
  "duplicate-attribute": "repeats an attribute, and is ignored",
  "end-tag-with-attributes": "is an end tag with attributes, which are ignored",
  "end-tag-with-trailing-solidus": "is an end tag with a `/` at its end, which is ignored",
  "eof-in-cdata": "has no `]]>`, and runs to the end of the input",
  "eof-in-comment": "has no `-->`, and runs to the end of the input",
  "eof-in-tag": "is cut off by the end of the input, and is dropped",
  "incorrectly-closed-comment": "ends with `--!>` instead of `-->`",
  "incorrectly-opened-comment": "does not begin with `<!--`, but is read as a comment",
  "invalid-first-character-of-tag-name": "begins no tag, and is read as text; write `&lt;`",
  "invalid-end-tag-name": "is no end tag, and is read as a comment",
  "malformed-doctype": "is not a well-formed doctype; write `<!DOCTYPE html>`",
  "missing-attribute-value": "has no value after `=`, and is read as empty",
  "missing-end-tag-name": "has no name, and is dropped",
  "missing-semicolon-after-character-reference": "lacks its `;`, but is read as a reference",
  "missing-whitespace-between-attributes": "needs a space before it",
  "null-character-reference": "names the null character, and is read as U+FFFD",
  "surrogate-character-reference": "names half of a surrogate pair, and is read as U+FFFD",
  "unclosed-code": "begins template code that is not closed",
  "unexpected-character-in-attribute-name": "has a quote, `<` or `=` in its name; is a quote or `>` missing?",
  "unexpected-character-in-unquoted-attribute-value": "has a value that needs quotes",
  "unexpected-null-character": "is a null character, which is dropped or read as U+FFFD",
  "unexpected-question-mark-instead-of-tag-name":
    "is a processing instruction, which HTML reads as a comment",
  "unexpected-solidus-in-tag": "stands inside a tag, and is ignored",
  "unknown-named-character-reference": "names no entity, and is read as text",
} as const;

export type TokenFault = keyof typeof MESSAGES;

const UNKNOWN_REFERENCE = new RegExp(`&[0-9A-Za-z]{1,${LONGEST_NAME}};`, "y");

/** Reports the faults of tokens in one piece of input, which begins `base` characters into the whole. */
export class FaultFinder {
  readonly #reporter: Reporter;
  readonly #dtd: DTD;
  readonly #source: string;
  readonly #base: number;

  constructor(reporter: Reporter, dtd: DTD, source: string, base: number) {
    this.#reporter = reporter;
    this.#dtd = dtd;
    this.#source = source;
    this.#base = base;
  }

  report(code: TokenFault, start: number, end: number): void {
    const reporter = this.#reporter;
    const base = this.#base;
    const subject = `\`${excerpt(this.#source.slice(start, end))}\` at ${reporter.place(base + start)}`;
    reporter.report(code, `${subject} ${MESSAGES[code]}`, base + start, base + end);
  }

  /** Ordinary text, where a `<` that begins no markup is a fault too. */
  inText(start: number, end: number): void {
    this.#inCharacters(start, end, /[&<\0]/g, false);
  }

  inRawText(start: number, end: number, hasReferences: boolean): void {
    this.#inCharacters(start, end, hasReferences ? /[&\0]/g : /\0/g, false);
  }

  inStartTag(nameStart: number, nameEnd: number, spans: readonly AttributeSpan[], end: number): void {
    const source = this.#source;
    const seen = new Set<string>();
    this.inRawText(nameStart, nameEnd, false);
    let previousEnd = nameEnd;
    for (const span of spans) {
      this.#betweenAttributes(previousEnd, span.start);
      if (span.start === previousEnd && !isSpace(source.charCodeAt(span.start - 1))) {
        this.report("missing-whitespace-between-attributes", span.start, span.end);
      }
      if (seen.has(span.name)) this.report("duplicate-attribute", span.start, span.end);
      seen.add(span.name);
      this.#inAttribute(span);
      previousEnd = span.end;
    }
    this.#betweenAttributes(previousEnd, end - 2);
  }

  #betweenAttributes(start: number, end: number): void {
    for (let at = start; at < end; at++) {
      if (this.#source[at] === "/") this.report("unexpected-solidus-in-tag", at, at + 1);
    }
  }

  #inAttribute({ name, start, nameEnd, valueStart, valueEnd, end, quote }: AttributeSpan): void {
    if (/["'<=]/.test(name)) this.report("unexpected-character-in-attribute-name", start, end);
    this.inRawText(start, nameEnd, false);
    if (valueStart < 0) return;
    if (quote === "" && valueStart === valueEnd) this.report("missing-attribute-value", start, end);
    if (quote === "" && /["'<=`]/.test(this.#source.slice(valueStart, valueEnd))) {
      this.report("unexpected-character-in-unquoted-attribute-value", start, end);
    }
    this.#inCharacters(valueStart, valueEnd, /[&\0]/g, true);
  }

  #inCharacters(start: number, end: number, suspects: RegExp, inAttribute: boolean): void {
    const text = this.#source.slice(start, end);
    while (suspects.test(text)) {
      const at = start + suspects.lastIndex - 1;
      if (this.#source[at] === "&") this.#inReference(at, inAttribute);
      else if (this.#source[at] === "\0") this.report("unexpected-null-character", at, at + 1);
      else if (this.#source.startsWith("</>", at)) this.report("missing-end-tag-name", at, at + 3);
      else this.report("invalid-first-character-of-tag-name", at, at + 1);
    }
  }

  #inReference(at: number, inAttribute: boolean): void {
    const source = this.#source;
    const reference = readReference(source, at, this.#dtd, inAttribute);
    if (reference === null) {
      UNKNOWN_REFERENCE.lastIndex = at;
      if (source[at + 1] === "#") this.report("absence-of-digits-in-numeric-character-reference", at, at + 2);
      else if (UNKNOWN_REFERENCE.test(source)) {
        this.report("unknown-named-character-reference", at, UNKNOWN_REFERENCE.lastIndex);
      }
      return;
    }
    const { end } = reference;
    if (source[end - 1] !== ";") this.report("missing-semicolon-after-character-reference", at, end);
    const code = source[at + 1] === "#" ? readCodePoint(source, at)?.code : undefined;
    const fault = code === undefined ? null : faultOfCodePoint(code);
    if (fault !== null) this.report(fault, at, end);
  }
}

function faultOfCodePoint(code: number): TokenFault | null {
  if (code === 0) return "null-character-reference";
  if (code > 0x10ffff) return "character-reference-outside-unicode-range";
  if (code >= 0xd800 && code <= 0xdfff) return "surrogate-character-reference";
  const control = code < 0x20 ? code === 0x0d || !isSpace(code) : code >= 0x7f && code <= 0x9f;
  return control ? "control-character-reference" : null;
}
