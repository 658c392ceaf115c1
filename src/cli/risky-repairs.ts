// A format writes the parser's repairs into the file. That is right for a page, but the file may be a template in a
// language that we have never heard of, and then its code looks to the parser like faults.
import type { HTMLDocument } from "../document/index.js";
import { UsageError } from "../errors.js";

/** Content goes elsewhere, or is dropped: `<table>{foreach}<tr>`, `{extends}<!DOCTYPE html>`, `</html>{/if}`. */
const MOVES = [
  "moved-content",
  "content-after-end",
  "dropped-text",
  "replaced-element",
  "repeated-tag",
  "misplaced-tag",
  "misplaced-doctype",
];

/** What may be code is written as something else: `<p {if $a}hidden{/if}>`, `<#if a>`, `<partial />`. */
const MALFORMED_TAGS = [
  "malformed-tag",
  "eof-in-tag",
  "self-closing-ignored",
  "invalid-first-character-of-tag-name",
  "unexpected-question-mark-instead-of-tag-name",
  "incorrectly-opened-comment",
  "cdata-in-html-content",
  "missing-end-tag-name",
  "invalid-end-tag-name",
  "end-tag-with-attributes",
  "unexpected-solidus-in-tag",
  "duplicate-attribute",
  "missing-attribute-value",
  "missing-whitespace-between-attributes",
  "unexpected-character-in-attribute-name",
  "unexpected-character-in-unquoted-attribute-value",
  "unquoted-value",
  "unescaped-character",
];

/** Refuses to format a file whose grammar was only guessed, if content would move or a tag is malformed. */
export function checkNoRiskyRepair({ diagnostics, dtd }: HTMLDocument): void {
  const risky = diagnostics.find(({ code }) => MOVES.includes(code) || MALFORMED_TAGS.includes(code));
  if (risky === undefined) return;
  throw new UsageError(
    "inexpressible-format",
    `a format would write a repair into the file, which would break it if it is a template: ${risky.message}; ` +
      `mend that, or give --dtd ${dtd.name} if the file has no template code`,
  );
}
