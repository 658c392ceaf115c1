// Text stays text, also for the engines that a document's DTD does not stand for.

import {
  type CodePlace,
  claimantOfName,
  type Grammar,
  isGuessed,
  type ParserOptions,
  SAMPLE_SIZE,
} from "../parser/internal.js";
import { escaperOf, textAsCode } from "./escaping.js";

/** What begins code in any language that we know. A value often has a lone brace, which few languages read there. */
const OPENERS: Readonly<Record<CodePlace, RegExp>> = {
  text: /\{|\[%|\B@(?=\w+\s*[({]|let\s)/g,
  tags: /\{(?=[{%#!$*/]|[a-z]+[ }])|(?<=[{$#])\{|\[%|\B@(?=\w+\s*\()/g,
  scripts: /\{\{(?=[^{}]*\}\})|\{%|<[?%]/g,
  comments: /\{\{|\{%|<[?%]/g,
};

/** Svelte, Blade and Razor are known by their files' names. Without a name, it could be any of them. */
const OPENERS_OF_ANY_FILE = /\{|\[%|\B@(?=[\w({])/g;

/** Vue and AngularJS compile the page that the browser has read, so a reference does not keep `{{` from counting. */
const COMPILED_IN_BROWSER =
  /\s(?:v-(?:if|for|model|show|cloak|pre|text|html|bind|on)|(?:data-)?ng-(?:app|controller|repeat|model|if|click|bind))\b|\bnew Vue\(|\bcreateApp\(/;
const MUSTACHE = /(?:\{|&#123;){2}/g;
export const RUNS_IN_BROWSER = "Vue or AngularJS would run the `{{` in this text, however it is spelled";

export function isCompiledInBrowser(source: string): boolean {
  return COMPILED_IN_BROWSER.test(source.slice(0, SAMPLE_SIZE));
}

/** Sees to it that the text which goes into one document does not become code. */
export class PlainText {
  private readonly openers: Readonly<Record<CodePlace, RegExp>> | null = null;

  constructor(
    private readonly grammar: Grammar,
    options: ParserOptions,
    /** Called for text with `{{`. It throws if the page turns out to be compiled in the browser. */
    private readonly checkMustache: () => void,
  ) {
    // A partial may have no code yet, and so not show which engine will read it.
    if (grammar.syntax.tokenizer !== "html" || !isGuessed(options)) return;
    const named = claimantOfName(options.fileName ?? "");
    if (named === undefined)
      this.openers = { ...OPENERS, text: OPENERS_OF_ANY_FILE, tags: OPENERS_OF_ANY_FILE };
    else if (grammar.language === null || named !== grammar.dtd) this.openers = OPENERS;
  }

  /**
   * A new spelling, with a reference for each delimiter that the `old` source did not have. It is refused where no
   * reference is read. In `"tags"` the spelling is a whole start tag, whose values the DTD's own escaper has seen.
   */
  keep(spelling: string, old: string, place: CodePlace): string {
    const { language, dtd, syntax } = this.grammar;
    if (language === null && !/[{[@<]|&#123;/.test(spelling)) return spelling;
    const isRaw = place === "scripts" || place === "comments";
    const escaper = escaperOf(dtd);
    let kept = spelling;
    if (language !== null && place !== "tags" && hasNew(language.reserved[place], kept, old)) {
      if (isRaw) throw textAsCode("no reference is read at this place");
      kept = escaper.defuse(kept, place);
    }
    if (!isRaw && syntax.tokenizer === "html" && hasNew(MUSTACHE, kept, old)) this.checkMustache();
    const openers = this.openers?.[place];
    if (openers === undefined || !hasNew(openers, kept, old)) return kept;
    if (isRaw)
      throw textAsCode(
        'no reference is read at this place; if the file is no template, name the DTD "html5"',
      );
    const known = piecesIn(openers, old);
    const defuse = (part: string): string =>
      part.replace(openers, (opener, at: number) =>
        known.has(pieceAt(part, at)) ? opener : escaper.referenceTo(opener[0]) + opener.slice(1),
      );
    return place === "text" ? defuse(kept) : kept.replace(/=(?:"[^"]*"|'[^']*'|[^\s>]*)/g, defuse);
  }

  /** Whether markup that was made of text, as the builder's is, has nothing that an engine would take for code. */
  isIn(markup: string): boolean {
    const { language } = this.grammar;
    if (hasNew(MUSTACHE, markup, "")) this.checkMustache();
    if (language === null) return this.openers === null || !hasNew(OPENERS.tags, markup, "");
    return !hasNew(language.reserved.tags, markup, "") && language.kindsOpenedIn(markup, "text").length === 0;
  }
}

function hasNew(openers: RegExp, text: string, old: string): boolean {
  const pieces = piecesIn(openers, text);
  const known = pieces.size === 0 ? pieces : piecesIn(openers, old);
  return [...pieces].some((piece) => !known.has(piece));
}

function piecesIn(openers: RegExp, text: string): Set<string> {
  return new Set(Array.from(text.matchAll(openers), ({ index }) => pieceAt(text, index)));
}

const PIECE = /[^})>\n]{0,200}/y;

/** A delimiter, and what would be its code. */
function pieceAt(text: string, offset: number): string {
  PIECE.lastIndex = offset;
  return PIECE.exec(text)?.[0] ?? "";
}
