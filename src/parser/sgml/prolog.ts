import { traitsOf } from "../../dtd/syntax.js";
import { skipSpace } from "../input/characters.js";
import { Backlog } from "../tokenizer/backlog.js";
import type { Tokenizer } from "../tokenizer/tokens.js";
import { findCommentClose, findDeclarationEnd, findInstructionClose, keywordAt } from "./declarations.js";

/** What stands before a document's content, as far as it decides how the rest is read. */
export interface Prolog {
  /** The end of what is not markup at all: a byte-order mark, and header lines. */
  readonly headerEnd: number;
  /** Whether it begins with an XML declaration. */
  readonly declaresXML: boolean;
  /** Whether that says that the document needs no declarations from outside. */
  readonly standalone?: boolean;
  /** Whether entities may be declared in a part of the DTD that is not read, as XML allows. */
  readonly hasUnreadDeclarations?: boolean;
  readonly doctype: Part | null;
  /** The SGML declaration. */
  readonly declaration?: Part;
}

interface Part {
  readonly text: string;
  readonly start: number;
}

export const NO_PROLOG: Prolog = { headerEnd: 0, declaresXML: false, doctype: null };

/** Lines such as `VERSION:160`, which OFX and mail put before the markup. */
const HEADER_LINE = /\s*[A-Za-z][\w-]*:[^<\r\n]*/y;
/** Enough to see the longest of the keywords that matter, or the name in a header line. */
const LOOKAHEAD = 64;

/** Gives `null` if more text must be seen. */
function scanProlog(text: string, whole: boolean, takesHeader: boolean, isXML: boolean): Prolog | null {
  let headerEnd = text.startsWith("\uFEFF") ? 1 : 0;
  HEADER_LINE.lastIndex = headerEnd;
  while (takesHeader && HEADER_LINE.test(text)) headerEnd = HEADER_LINE.lastIndex;
  let at = skipSpace(text, headerEnd);
  const declaresXML = /^<\?xml\s/.test(text.slice(at, at + 6));
  const standalone = declaresXML && /^[^>]*standalone\s*=\s*.yes/.test(text.slice(at));
  let prolog: Prolog = { headerEnd, declaresXML, standalone, doctype: null };
  // The DOCTYPE may yet choose another DTD, so an XML declaration too says how comments and instructions end.
  const syntax = traitsOf({ syntax: declaresXML || isXML ? "xml" : "sgml" });
  for (; ; at = skipSpace(text, at)) {
    const ahead = text.slice(at, at + LOOKAHEAD);
    if (!whole && ahead.length < LOOKAHEAD && !ahead.includes(">")) return null;
    const keyword = ahead.startsWith("<!") ? keywordAt(ahead, 0) : null;
    let end: number;
    if (ahead.startsWith("<?")) end = findInstructionClose(text, at, syntax)?.end ?? -1;
    else if (ahead.startsWith("<!--")) end = findCommentClose(text, at, syntax)?.end ?? -1;
    else if (keyword === "doctype" || keyword === "sgml" || ahead.startsWith("<!>"))
      end = findDeclarationEnd(text, at, syntax);
    else return prolog;
    if (end < 0) return whole ? prolog : null;
    if (keyword === "doctype") return { ...prolog, doctype: { text: text.slice(at, end), start: at } };
    if (keyword === "sgml") prolog = { declaration: { text: text.slice(at, end), start: at }, ...prolog };
    at = end;
  }
}

/** Holds the input until its prolog is known, and then hands it all to the tokenizer that `begin` makes. */
export class PrologReader implements Tokenizer {
  readonly #backlog: Backlog;
  #tokenizer: Tokenizer | null = null;
  readonly #takesHeader: boolean;
  readonly #isXML: boolean;
  readonly #begin: (prolog: Prolog) => Tokenizer;

  constructor(tokenSize: number, takesHeader: boolean, isXML: boolean, begin: (prolog: Prolog) => Tokenizer) {
    this.#takesHeader = takesHeader;
    this.#isXML = isXML;
    this.#begin = begin;
    this.#backlog = new Backlog(tokenSize);
  }

  get consumed(): number {
    return this.#tokenizer?.consumed ?? 0;
  }

  get settled(): boolean {
    return this.#tokenizer?.settled !== false;
  }

  write(text: string): void {
    if (this.#tokenizer !== null) this.#tokenizer.write(text);
    else if (this.#backlog.add(text)) this.#scan(false);
  }

  end(): void {
    if (this.#tokenizer === null) this.#scan(true);
    this.#tokenizer?.end();
  }

  stop(): void {
    this.#tokenizer?.stop();
  }

  #scan(whole: boolean): void {
    const text = this.#backlog.take();
    const prolog = scanProlog(text, whole, this.#takesHeader, this.#isXML);
    if (prolog === null) this.#backlog.keep(text);
    else {
      this.#backlog.checkSize(prolog.doctype?.text.length ?? 0);
      this.#tokenizer = this.#begin(prolog);
      this.#tokenizer.write(text);
    }
  }
}
