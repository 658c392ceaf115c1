// Text stays text, also for the engines that a document's DTD does not stand for.

import { otherLanguageNamed } from "../dtd/other-languages.js";
import {
  type CodePlace,
  claimantOfName,
  type Grammar,
  isGuessed,
  type ParserOptions,
  SAMPLE_SIZE,
} from "../parser/internal.js";
import { escaperOf, textAsCode } from "./escaping.js";
import { afterBracket } from "./unread-code.js";

/** The delimiters that data and scripts have no use for. XML gets only these, so `${version}` stays readable there. */
const SURE_OPENERS = /\{(?=[{%]|!!)|\[%|<[?%]/g;

/** What begins code in any language that we know. A value often has a lone brace, which few languages read there. */
const OPENERS: Readonly<Record<CodePlace, RegExp>> = {
  text: /\{|\[%|\B@(?=\w+\s*[({]|let\s)/g,
  tags: /\{(?=[{%#!$*/]|[a-z]+[ }])|(?<=[{$#])\{|\[%|\B@(?=\w+\s*\()/g,
  scripts: SURE_OPENERS,
  comments: SURE_OPENERS,
};

/** Svelte, Blade and Razor are known by their files' names. Without a name, it could be any of them. */
const OPENERS_OF_ANY_FILE = /\{|\[%|\B@(?=[\w({])/g;
/** The same in a script or a comment. Plain braces, and the words of CSS and JSON-LD, must be let through there. */
const RAW_OPENERS_OF_ANY_FILE =
  /\{(?=[{%]|!!|\$\w)|\$\{|\[%|<[?%]|\B@(?!(?:media|import|charset|supports|layer|container|keyframes|font-[\w-]+|page|property|type|id|graph)\b)[\w({]/g;

/**
 * Vue and AngularJS compile the page that the browser has read, so a reference does not keep `{{` from counting.
 * JSF does the same with `#{` on the server.
 */
const COMPILED_IN_BROWSER =
  /\s(?:v|(?:data-)?ng)-(?:[^\s<>=]{2,80}\s*=(?<!(?:<code>|&lt;\w)[^<]{0,200})|(?:cloak|pre|app)\b(?<=<[^>]{0,500}))|<script[^<>]{0,500}\b(?:vue|angular)\b|\bnew Vue\(|\bcreateApp\(|xmlns:\w+=["'][^"']{0,30}\b(?:jsf|faces)\b/i;
/** Alpine, which has `x-data`, writes `@click` as Vue does, but reads no `{{`. */
const SHORT_DIRECTIVE = /\s[@:][a-z][\w.-]*=["']/i;
const MUSTACHE = /(?:[{#$]|&#123;)(?:\{|&#123;)/g;
export const RUNS_IN_BROWSER = "JSF, Vue or AngularJS would run the code in this text, however it is spelled";

export function isCompiledInBrowser(source: string): boolean {
  const sample = source.slice(0, SAMPLE_SIZE);
  return COMPILED_IN_BROWSER.test(sample) || (SHORT_DIRECTIVE.test(sample) && !/\s(?:x-|wire:)/.test(sample));
}

/** Sees to it that the text which goes into one document does not become code. */
export class PlainText {
  readonly #openers: Readonly<Record<CodePlace, RegExp>> | null = null;
  /** Laravel compiles only `.blade.php`. In the scripts of other PHP files, a word such as `@context` is harmless. */
  readonly #isPlainPHP: boolean;
  readonly #grammar: Grammar;
  /** Called for text with `{{`. It throws if the page turns out to be compiled in the browser. */
  readonly #checkMustache: () => void;

  constructor(grammar: Grammar, options: ParserOptions, checkMustache: () => void) {
    this.#grammar = grammar;
    this.#checkMustache = checkMustache;
    this.#isPlainPHP =
      grammar.dtd.name === "php" && /(?<!\.blade)\.ph(?:p|tml)$/i.test(options.fileName ?? "");
    // A partial may have no code yet, and so not show which engine will read it.
    if (!isGuessed(options)) return;
    const { fileName = "" } = options;
    const named = claimantOfName(fileName);
    // The code of a language that the name shows is guarded by `UnreadCode`.
    const raw = otherLanguageNamed(fileName) ? SURE_OPENERS : RAW_OPENERS_OF_ANY_FILE;
    if (!isPage(grammar)) this.#openers = openersOf(SURE_OPENERS, SURE_OPENERS);
    else if (named === undefined) this.#openers = openersOf(OPENERS_OF_ANY_FILE, raw);
    else if (grammar.language === null || named !== grammar.dtd) this.#openers = OPENERS;
  }

  /**
   * A new spelling, with a reference for each delimiter that the `old` source did not have. It is refused where no
   * reference is read. In `"tags"` the spelling is a whole start tag, whose values the DTD's own escaper has seen.
   */
  keep(spelling: string, old: string, place: CodePlace): string {
    const { language, dtd } = this.#grammar;
    if (language === null && !/[{[@<]|&#123;/.test(spelling)) return spelling;
    const isRaw = place === "scripts" || place === "comments";
    const escaper = escaperOf(dtd);
    let kept = spelling;
    const reserved = isRaw && this.#isPlainPHP ? language?.openers.text : language?.reserved[place];
    if (reserved !== undefined && place !== "tags" && hasNew(reserved, kept, old)) {
      if (isRaw) throw textAsCode("no reference is read at this place");
      kept = escaper.defuse(kept, place);
    }
    // The DTD of a compiled language says itself where `{{` counts.
    if (!isRaw && isPage(this.#grammar) && !language?.keepsCase && hasNew(MUSTACHE, kept, old))
      this.#checkMustache();
    const openers = this.#openers?.[place];
    if (openers === undefined || !hasNew(openers, kept, old)) return kept;
    if (isRaw)
      throw textAsCode(
        `no reference is read at this place; if the file is no template, name the DTD "${language ? "html5" : dtd.name}"`,
      );
    const fresh = newOpenersIn(openers, kept, old);
    const defuse = (part: string, start: number): string =>
      part.replace(openers, (opener, at: number) =>
        fresh.has(start + at) ? escaper.referenceTo(opener[0]) + opener.slice(1) : opener,
      );
    return kept.replace(place === "text" ? /.+/gs : /=(?:"[^"]*"|'[^']*'|[^\s>]*)/g, defuse);
  }

  /** Whether markup that was made of text, as the builder's is, has nothing that an engine would take for code. */
  isIn(markup: string): boolean {
    const { language } = this.#grammar;
    if (hasNew(MUSTACHE, markup, "")) this.#checkMustache();
    if (language === null) return this.#openers === null || !hasNew(OPENERS.tags, markup, "");
    return !hasNew(language.reserved.tags, markup, "") && language.kindsOpenedIn(markup, "text").length === 0;
  }
}

function isPage({ syntax, dtd }: Grammar): boolean {
  return syntax.tokenizer === "html" || dtd.root === "html";
}

function openersOf(escaped: RegExp, raw: RegExp): Record<CodePlace, RegExp> {
  return { text: escaped, tags: escaped, scripts: raw, comments: raw };
}

function hasNew(openers: RegExp, text: string, old: string): boolean {
  return newOpenersIn(openers, text, old).size > 0;
}

/** The offsets of the delimiters whose code is not, to the letter, code of the old source. */
function newOpenersIn(openers: RegExp, text: string, old: string): Set<number> {
  const pieces = [...piecesIn(openers, text)];
  const known = new Set(pieces.length === 0 ? [] : piecesIn(openers, old).values());
  return new Set(pieces.flatMap(([offset, piece]) => (known.has(piece) ? [] : offset)));
}

/** A raw block, code in angle brackets, code up to the bracket that it opens, a bare directive, or a lone brace. */
const PIECE =
  /(?:@|\{%\W*)(verbatim|raw|comment)\b.*?(?:end\1|$)|<[?%](?:[^"'?%]+|"[^"]*"|'[^']*'|.)*?(?:[?%]>|$)|@+[\w:]+(?:[ \t]*\()?|[@$#]\{|\{(?=[{%#!*])|\[|.[^{}>\n]{0,200}/sy;
const STRING_OR_BRACKET = /(["'])(?:\\.|(?!\1)[^\\\n]){0,500}\1|[()[\]{}]/g;

/**
 * For the offset of each delimiter, all of the code that it is part of. That includes what keeps it from running, as
 * in `@{{ a }}` and `{# {{ a }} #}`.
 */
function piecesIn(openers: RegExp, text: string): Map<number, string> {
  const pieces = new Map<number, string>();
  let [piece, end] = ["", 0];
  for (const { index } of text.matchAll(new RegExp(openers))) {
    if (index >= end) {
      PIECE.lastIndex = index;
      PIECE.test(text);
      end = afterBracket(text, PIECE.lastIndex, STRING_OR_BRACKET);
      piece = text.slice(/[@\\]/.test(text.charAt(index - 1)) ? index - 1 : index, end);
    }
    pieces.set(index, piece);
  }
  return pieces;
}
