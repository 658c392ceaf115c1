// What begins with `<!` or `<?` in a document: ISO 8879, 8 and 10. An end of -1 means "not in this text".

import type { DTD } from "../../dtd/dtd.js";
import { featuresOf } from "../../dtd/features.js";
import { type SyntaxTraits, traitsOf } from "../../dtd/syntax.js";
import { normalizeName } from "../input/characters.js";
import { readDoctype } from "../tokenizer/doctype.js";
import { skipName } from "./names.js";

function matchFrom(pattern: RegExp, source: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(source);
}

/** Where some markup's text stops, and where the markup does. */
export interface Close {
  readonly textEnd: number;
  readonly end: number;
}

export function findCommentClose(source: string, start: number, syntax: SyntaxTraits): Close | null {
  const close = syntax.hasCommentDeclarations ? /--[ \t\r\n]*>/g : /-->/g;
  const match = matchFrom(close, source, start + "<!--".length);
  return match && { textEnd: match.index, end: match.index + match[0].length };
}

/** SGML allows several comments in one declaration, `<!-- a -- -- b -->`, and no other `--`. */
export function isSoundComment(text: string, syntax: SyntaxTraits): boolean {
  const parts = text.split("--");
  if (parts.length % 2 === 0 || parts[parts.length - 1].endsWith("-")) return false;
  return parts.every(
    (part, index) => index % 2 === 0 || (syntax.hasCommentDeclarations && part.trim() === ""),
  );
}

export function findInstructionClose(
  source: string,
  start: number,
  { instructionEnd }: SyntaxTraits,
): Close | null {
  const textEnd = source.indexOf(instructionEnd, start + "<?".length);
  return textEnd < 0 ? null : { textEnd, end: textEnd + instructionEnd.length };
}

/** The keyword after `<!`, in lower case. */
export function keywordAt(source: string, start: number): string {
  return normalizeName(source.slice(start + 2, skipName(source, start + 2)));
}

const DELIMITERS = /["'[\]>]|<[!?]|(?<=[\s!"')]|--)--/g;
const CLOSERS: Readonly<Record<string, string>> = { '"': '"', "'": "'", "--": "--", "<?": ">" };

/** The end of a declaration, such as a DOCTYPE, that may hold literals, comments and a subset. */
export function findDeclarationEnd(source: string, start: number, syntax: SyntaxTraits): number {
  let depth = 0;
  for (let at = start + 2; ; ) {
    const match = matchFrom(DELIMITERS, source, at);
    if (match === null) return -1;
    const [delimiter] = match;
    at = match.index + delimiter.length;
    if (delimiter === "[") depth++;
    else if (delimiter === "]") depth--;
    else if (delimiter === ">" && depth <= 0) return at;
    else if (delimiter === "<!" && source.startsWith("--", at)) {
      at = findCommentClose(source, match.index, traitsOf({ syntax: "sgml" }))?.end ?? -1;
      if (at < 0) return -1;
    } else if (delimiter in CLOSERS) {
      const isInstruction = delimiter === "<?" && !source.startsWith("tagwright", at);
      const closer = isInstruction ? syntax.instructionEnd : CLOSERS[delimiter];
      const close = source.indexOf(closer, at);
      // An open quote before any subset is a typing error, which must not swallow the document.
      const tag =
        depth === 0 && delimiter.length === 1
          ? matchFrom(/>\s*</g, source.slice(at, close < 0 ? undefined : close), 0)
          : null;
      if (tag !== null) return at + tag.index + 1;
      if (close < 0) return -1;
      at = close + closer.length;
    }
  }
}

export interface DoctypeParts {
  /** As written. */
  readonly name: string;
  readonly publicId: string | null;
  readonly systemId: string | null;
  /** Whether it names a DTD outside the document, be it only by the word `SYSTEM`. */
  readonly isExternal: boolean;
  /** What stands between the keyword and the subset. */
  readonly head: string;
  readonly hasSubset: boolean;
  readonly malformed: boolean;
}

/** Reads a whole `<!DOCTYPE ...>`, up to its subset. */
export function readDoctypeParts(text: string): DoctypeParts {
  let hasSubset = false;
  const head = text
    .slice("<!DOCTYPE".length)
    .replace(/("[^"]*"|'[^']*')|\s--[\s\S]*?--|(\[[\s\S]*)|>$/g, (_, literal?: string, subset?: string) => {
      hasSubset ||= subset !== undefined;
      return literal ?? " ";
    });
  const { publicId, systemId, malformed } = readDoctype(head, true);
  const [name, ...rest] = head.trim().split(/\s+/);
  // SGML lets the system identifier be left to a catalog.
  const bareSystem = rest.length === 1 && normalizeName(rest[0]) === "system";
  const isExternal = bareSystem || (publicId ?? systemId) !== null;
  return { name, publicId, systemId, isExternal, head, hasSubset, malformed: malformed && !bareSystem };
}

/** The statuses of a marked section. Of several, the first here counts. */
const STATUSES = ["ignore", "cdata", "rcdata", "include", "temp"] as const;

export interface SectionStart {
  readonly status: (typeof STATUSES)[number];
  /** False if a keyword is unknown, or is an undeclared parameter entity. */
  readonly sound: boolean;
}

/** Reads the keywords between `<![` and `[`. */
export function readSectionStart(keywords: string, dtd: DTD): SectionStart {
  const words = new Set<string>();
  const seen = new Set<string>();
  const texts = [keywords];
  for (const text of texts) {
    for (const [word] of text.replace(/--[\s\S]*?--/g, " ").matchAll(/%?[^\s%;]+/g)) {
      const name = featuresOf(dtd).has("folds-entities") ? normalizeName(word) : word;
      const replacement = word[0] === "%" ? dtd.tables.parameters.get(name.slice(1))?.text : undefined;
      if (replacement === undefined) words.add(normalizeName(word));
      else if (!seen.has(word)) texts.push(replacement);
      seen.add(word);
    }
  }
  const known = STATUSES.filter((status) => words.has(status));
  const sound = traitsOf(dtd).hasSectionKeywords ? known.length === words.size : keywords === "CDATA";
  return { status: known[0] ?? "include", sound };
}

/** The end of an ignored section, in which others may nest. */
export function findIgnoredEnd(source: string, from: number): number {
  const delimiters = /<!\[|\]\]>/g;
  delimiters.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const match = delimiters.exec(source);
    if (match === null) return -1;
    depth += match[0] === "<![" ? 1 : -1;
  }
  return delimiters.lastIndex;
}
