// The code of a language that a file is written in, but that its DTD does not read. To the parser the
// `{/foreach}` of `<li>a{/foreach}` is text of the item. So an edit is allowed only if it leaves all such code alone.

import {
  OTHER_LANGUAGES,
  type OtherLanguage,
  otherLanguageNamed,
  otherLanguagesIn,
} from "../dtd/other-languages.js";
import { type Grammar, isGuessed, type ParserOptions, SAMPLE_SIZE } from "../parser/internal.js";

/** A range of a source that may be code. */
interface CodeRange {
  readonly start: number;
  readonly end: number;
}

export interface ElementRange extends CodeRange {
  /** Whether it lacks an end tag that it should have, which code may then write. */
  readonly lacksEndTag: boolean;
}

/** What stands in the way of an edit, at an offset of the source. */
export interface Objection {
  readonly offset: number;
  readonly why: string;
}

/** Whether a file's name and text are looked at. A caller who names the DTD has said what the file is. */
function mayHaveUnreadCode(grammar: Grammar, options: ParserOptions): boolean {
  return grammar.syntax.tokenizer === "html" && (options.dtd === undefined || isGuessed(options));
}

export class UnreadCode {
  readonly #languages: readonly OtherLanguage[];

  private constructor(languages: readonly OtherLanguage[]) {
    this.#languages = languages;
  }

  /** Null for nearly every file. */
  static in(source: string, grammar: Grammar, options: ParserOptions): UnreadCode | null {
    if (!mayHaveUnreadCode(grammar, options)) return null;
    const name = options.fileName?.toLowerCase() ?? "";
    const named =
      otherLanguageNamed(name) ??
      OTHER_LANGUAGES.find(
        ({ sharedEnding }) => grammar.language === null && sharedEnding && name.endsWith(sharedEnding),
      );
    const shown = otherLanguagesIn(source.slice(0, SAMPLE_SIZE)).filter(
      ({ isBundled }) => !isBundled || grammar.language === null,
    );
    const languages =
      named === undefined ? shown : [...new Set([named, ...(named.sharedEnding ? shown : [])])];
    if (hasComponents(grammar, options)) languages.push(COMPONENTS);
    return languages.length === 0 ? null : new UnreadCode(languages);
  }

  /** Objects unless an edit's result has just the code of the source before it. */
  changeBetween(before: string, after: string): Objection | null {
    for (const language of this.#languages) {
      const [old, now] = [before, after].map((source) => rangesOf(language, source));
      const differs = (range: CodeRange, at: number): boolean =>
        at >= now.length || essenceOf(language, before, range) !== essenceOf(language, after, now[at]);
      const changed = old.find(differs) ?? now[old.length] ?? escapedCopyOf(old, before, after);
      if (changed === undefined) continue;
      // New code has no place in the old source, so the tag before it is named.
      const start = old.includes(changed) ? changed.start : before.lastIndexOf("<", changed.start);
      return objection(language, Math.max(start, 0), "it could change, add or move code");
    }
    return null;
  }

  /** Objects to an edit that needs all of these elements, unless each has the same source in every branch. */
  cutBy(source: string, elements: readonly ElementRange[]): Objection | null {
    for (const language of this.#languages) {
      const ranges = rangesOf(language, source);
      for (const element of elements) {
        const cut = firstCut(language, source, ranges, element);
        if (cut !== undefined)
          return objection(language, cut.start, "where the element ends may depend on its code");
      }
    }
    return null;
  }

  /** Objects to writing a source anew, which moves white space and misplaced text. */
  firstIn(source: string): Objection | null {
    for (const language of this.#languages) {
      const [first] = rangesOf(language, source);
      if (first !== undefined)
        return objection(language, first.start, "a format could move or break its code");
    }
    return null;
  }
}

/** The parser takes `<Button>` for a `button`. So such a tag counts as code, and so does a text that is all its content. */
const COMPONENTS: OtherLanguage = {
  name: "a language with components such as <Button>",
  endings: "",
  code: /<[A-Z](?:"[^"]*"|=>|[^<>])*(?:>[^<]*(?=<\/[A-Z]))?/g,
  nestsMarkup: true,
};

export function hasComponents(grammar: Grammar, options: ParserOptions): boolean {
  return mayHaveUnreadCode(grammar, options) && /\.(?:astro|razor)$/i.test(options.fileName ?? "");
}

/** The end tag of an unknown element may end a template's block, as in `<mt:Entries><li>a</mt:Entries>`. */
export function mayEndBlock(name: string, grammar: Grammar, options: ParserOptions): boolean {
  const isIn = (uri?: string): boolean => grammar.typeOf(name, uri).declaration !== undefined;
  return mayHaveUnreadCode(grammar, options) && !isIn() && !grammar.spaces.some(({ uri }) => isIn(uri));
}

export const HOLDS_BLOCK_END = "this element has no end tag, and holds one that may end a template's block";

/** The code that an edit has copied as if it were text, so that `<?= $a ?>` has become `&lt;?= $a ?&gt;`. */
function escapedCopyOf(ranges: readonly CodeRange[], before: string, after: string): CodeRange | undefined {
  const [old, now] = [before, after].map((source) => new Set(source.match(/(?<=&lt;)[?%!][^<>"'&]+/g)));
  const copies = [...now].filter((text) => !old.has(text));
  return ranges.find(({ start }) => copies.some((text) => before.startsWith(`<${text}`, start)));
}

// Most languages have much the same words for their blocks.
const FIRST_WORD = /\}|\/?(?!php\b)(?:#|cf|tmpl_)?[a-z]+/i;
const OPENS =
  /^(?:#|cf|tmpl_)?(?:if|unless|for|foreach|each|while|list|loop|range|with|switch|section|block|capture|literal|strip|output)$/i;
const CONTINUES = /^(?:#|cf|tmpl_)?(?:foreach|section)?(?:else|elsif|elif)/i;
const CLOSES = /^(?:[/}]|#?end)/i;

function firstCut(
  { nestsMarkup }: OtherLanguage,
  source: string,
  ranges: readonly CodeRange[],
  element: ElementRange,
): CodeRange | undefined {
  const open: CodeRange[] = [];
  for (const range of ranges) {
    const isAround = range.start < element.start && element.end < range.end;
    if (isAround || range.end <= element.start || range.start >= element.end) continue;
    if (element.lacksEndTag || range.start < element.start || range.end > element.end) return range;
    const word = nestsMarkup ? "" : (FIRST_WORD.exec(source.slice(range.start, range.end))?.[0] ?? "");
    if (CLOSES.test(word) ? !open.pop() : CONTINUES.test(word) && open.length === 0) return range;
    if (OPENS.test(word)) open.push(range);
  }
  return open[0];
}

function objection({ name, isBundled }: OtherLanguage, offset: number, risk: string): Objection {
  const why = isBundled
    ? `this file seems to be ${name}, and ${risk}; read it with the DTD "auto"`
    : `this file seems to be in ${name}, which no bundled DTD reads, and ${risk}; if it is plain HTML, name the DTD "html5"`;
  return { offset, why };
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const STRING_OR_BRACKET = /"(?:\\.|[^"\\\n]){0,500}"|'[()[\]{}]'|[()[\]{}]/g;
/** How code goes on after a closing bracket, as in `@a(b).c(d)` and `@if (a) {} else {}`. */
const SEQUEL = /(?:[\w.?!]*[([]|\s*(?:else(?: if)?|catch|finally|while)\s*[({]|\s*\{)/y;

function rangesOf({ code, nestsMarkup }: OtherLanguage, source: string): CodeRange[] {
  const ranges: CodeRange[] = [];
  code.lastIndex = 0;
  for (let found = code.exec(source); found !== null; found = code.exec(source)) {
    if (found.groups?.plain) continue;
    let end = afterBracket(source, code.lastIndex);
    for (SEQUEL.lastIndex = end; nestsMarkup && SEQUEL.test(source); SEQUEL.lastIndex = end)
      end = afterBracket(source, SEQUEL.lastIndex);
    ranges.push({ start: found.index, end });
    code.lastIndex = end;
  }
  return ranges;
}

/** The offset after the bracket that closes the one just before `from`. If there is no bracket there, it is `from`. */
export function afterBracket(source: string, from: number, parts = STRING_OR_BRACKET): number {
  const opener = source[from - 1];
  if (!Object.hasOwn(CLOSERS, opener)) return from;
  parts.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const found = parts.exec(source)?.[0];
    if (found === undefined) return source.length;
    depth += found === opener ? 1 : found === CLOSERS[opener] ? -1 : 0;
  }
  return parts.lastIndex;
}

/** A string or a comment, or else a start tag that begins a line or follows a bracket or words, and the plain text after it. */
const MARKUP_IN_CODE =
  /"[^"]*"|`[^`]*`|\/\*.*?\*\/|(?=<)(?<=[\n{(>][ \t]*|<\/?[a-z][^<>]*>[^<>{}"`=]*\W)(<[a-z][\w-]*)((?:\s+[^\s"'<>=]+(?:=(?:"[^"]*"|'[^']*'|\{[^{}]*\}|[^\s"'<>]+))?)*)\s*(\/?>)(?:[^<>{}@"`]*(?=<\/))?|(?<=[\s=(,])'[^'\n]*'/gs;

/** Code without the attributes and the plain text of the markup that it holds, which an edit may change. */
function essenceOf(language: OtherLanguage, source: string, { start, end }: CodeRange): string {
  const code = source.slice(start, end);
  if (!language.nestsMarkup || /^\s*(?:---|@\*)/.test(code)) return code;
  return code.replace(MARKUP_IN_CODE, (found, name?: string, attributes = "", close = "") => {
    if (name === undefined) return found;
    const inner = rangesOf(language, attributes).map((range) => attributes.slice(range.start, range.end));
    return name + inner.join(" ") + close;
  });
}
