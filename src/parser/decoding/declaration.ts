import { encodingNamed } from "./encodings.js";
import { labelInHeader } from "./header.js";

/** How far a browser looks for a declaration before it starts to parse. */
export const PRESCAN_LENGTH = 1024;

/** A `<meta>` or XML declaration that names an encoding. */
export interface Declaration {
  readonly label: string;
  /** Null if the label names no encoding. */
  readonly encoding: string | null;
  readonly start: number;
  readonly end: number;
}

type State = "data" | "comment" | "bogus" | "tag" | "value" | "unquoted" | '"' | "'" | "raw";

/** Enough characters to tell what follows a `<`. Every declaration is longer, so a whole one is never held back. */
const LOOKAHEAD = 12;
/** No declaration is this long, and giving up on longer tags keeps memory flat. */
const LONGEST_META = 65_536;

const NOTABLE_TAG = /(meta|script|style|textarea|title|xmp|iframe|noembed|noframes)[\t\n\f\r />]/iy;
const TAG_OPEN = /\/?[a-z]/iy;
const VALUE_OR_END = /[=>]/g;
const NOT_SPACE = /[^\t\n\f\r ]/g;
const UNQUOTED_END = /[\t\n\f\r >]/g;
const ATTRIBUTE =
  /([^\t\n\f\r />][^\t\n\f\r />=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"|'([^']*)'|([^\t\n\f\r >]*)))?/g;
const CONTENT_CHARSET =
  /charset[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"|'([^']*)'|([^\t\n\f\r ;"'][^\t\n\f\r ;]*))?/i;
const XML_DECLARATION = /^\s*<\?xml[^>]*?encoding\s*=\s*(?:"([^">]*)"|'([^'>]*)')[^>]*>/;

/**
 * Finds `<meta>` declarations in text that arrives in pieces, following "prescan a byte stream to determine
 * its encoding" in the HTML standard. Any decoding that keeps ASCII as it is will do for the text.
 */
export class MetaScanner {
  /** Set once a declaration has named a known encoding. Later ones don't count. */
  done = false;
  #state: State = "data";
  /** The end of the last piece, which could not be judged yet, and its offset. */
  #carry = "";
  #offset = 0;
  /** The `<meta` tag being read: its offset, or -1, and what earlier pieces held of it. */
  #metaStart = -1;
  #metaSource = "";
  #rawEnd: RegExp | null = null;
  readonly #skipsRawText: boolean;

  constructor(skipsRawText = true) {
    this.#skipsRawText = skipsRawText;
  }

  /** The declarations that end in this piece. */
  scan(piece: string): Declaration[] {
    const found: Declaration[] = [];
    const text = this.#carry + piece;
    let at = 0;
    while (!this.done && at < text.length) {
      const before = this.#state;
      const next = this.#advance(text, at, found);
      if (next === at && this.#state === before) break;
      at = next;
    }
    if (this.#metaStart >= 0) {
      this.#metaSource += text.slice(Math.max(0, this.#metaStart - this.#offset), at);
      if (this.#metaSource.length > LONGEST_META) this.#metaStart = -1;
    }
    this.#carry = this.done ? "" : text.slice(at);
    this.#offset += at;
    return found;
  }

  /** Reads on in the present state. Changing neither the state nor the place asks for more text. */
  #advance(text: string, at: number, found: Declaration[]): number {
    switch (this.#state) {
      case "data":
        return this.#openMarkup(text, at);
      case "comment":
        return this.#skipPast("-->", "data", text, at);
      case "bogus":
        return this.#skipPast(">", "data", text, at);
      case '"':
      case "'":
        return this.#skipPast(this.#state, "tag", text, at);
      case "tag": {
        const index = search(VALUE_OR_END, text, at);
        if (index < 0) return text.length;
        if (text[index] === "=") this.#state = "value";
        else this.#closeTag(text, index + 1, found);
        return index + 1;
      }
      case "value": {
        const index = search(NOT_SPACE, text, at);
        if (index < 0) return text.length;
        const first = text[index];
        this.#state = first === '"' || first === "'" ? first : "unquoted";
        return this.#state === "unquoted" ? index : index + 1;
      }
      case "unquoted": {
        const index = search(UNQUOTED_END, text, at);
        if (index < 0) return text.length;
        this.#state = "tag";
        return index;
      }
      case "raw": {
        const match = this.#rawEnd === null ? -1 : text.slice(at).search(this.#rawEnd);
        if (match < 0) return Math.max(at, text.length - LOOKAHEAD);
        this.#state = "data";
        return at + match;
      }
    }
  }

  #openMarkup(text: string, at: number): number {
    const open = text.indexOf("<", at);
    if (open < 0) return text.length;
    if (open + LOOKAHEAD > text.length) return open;
    TAG_OPEN.lastIndex = open + 1;
    if (TAG_OPEN.test(text)) {
      NOTABLE_TAG.lastIndex = open + 1;
      const name = NOTABLE_TAG.exec(text)?.[1].toLowerCase();
      this.#state = "tag";
      this.#metaStart = name === "meta" ? this.#offset + open : -1;
      this.#metaSource = "";
      const raw = this.#skipsRawText && name !== undefined && name !== "meta";
      this.#rawEnd = raw ? new RegExp(`</${name}[\\t\\n\\f\\r />]`, "i") : null;
    } else if (text.startsWith("!--", open + 1)) this.#state = "comment";
    else if ("!/?".includes(text[open + 1])) this.#state = "bogus";
    return open + 1;
  }

  #skipPast(delimiter: string, next: State, text: string, at: number): number {
    const index = text.indexOf(delimiter, at);
    if (index < 0) return Math.max(at, text.length - delimiter.length + 1);
    this.#state = next;
    return index + delimiter.length;
  }

  #closeTag(text: string, end: number, found: Declaration[]): void {
    this.#state = this.#rawEnd === null ? "data" : "raw";
    const start = this.#metaStart;
    if (start < 0) return;
    this.#metaStart = -1;
    const source = this.#metaSource + text.slice(Math.max(0, start - this.#offset), end);
    const label = source.length > LONGEST_META ? null : labelInMeta(source);
    if (label === null) return;
    const declaration = declare(label, start, this.#offset + end);
    found.push(declaration);
    this.done = declaration.encoding !== null;
  }
}

/**
 * A declaration in the first bytes that holds only until a real `<meta>` element says otherwise: a `<meta>`
 * inside a script or the like, which the standard's prescan accepts, or else an XML declaration.
 */
function tentativeDeclaration(text: string): Declaration | null {
  const head = text.slice(0, PRESCAN_LENGTH);
  const meta = new MetaScanner(false).scan(head).at(-1);
  if (meta?.encoding) return meta;
  return xmlDeclarationIn(head);
}

/** The encoding in the XML declaration that a text begins with. */
export function xmlDeclarationIn(text: string): Declaration | null {
  const xml = XML_DECLARATION.exec(text.slice(0, PRESCAN_LENGTH));
  return xml === null ? null : declare(xml[1] ?? xml[2], 0, xml[0].length);
}

/** The declarations in a whole text, up to the one that counts, which is last. */
export function declarationsIn(text: string): Declaration[] {
  const header = labelInHeader(text.slice(0, PRESCAN_LENGTH));
  if (header !== null) return [declare(header.label, header.start, header.end)];
  const found = /charset/i.test(text) ? new MetaScanner().scan(text) : [];
  const tentative = found.at(-1)?.encoding ? null : tentativeDeclaration(text);
  return tentative?.encoding ? [...found, tentative] : found;
}

function labelInMeta(source: string): string | null {
  const attributes = new Map<string, string>();
  for (const [, name, double, single, bare] of source.slice("<meta".length).matchAll(ATTRIBUTE)) {
    const key = name.toLowerCase();
    if (!attributes.has(key)) attributes.set(key, double ?? single ?? bare ?? "");
  }
  const charset = attributes.get("charset");
  if (charset !== undefined) return charset;
  if (attributes.get("http-equiv")?.toLowerCase() !== "content-type") return null;
  const [, double, single, bare] = CONTENT_CHARSET.exec(attributes.get("content") ?? "") ?? [];
  return double ?? single ?? bare ?? null;
}

function declare(label: string, start: number, end: number): Declaration {
  const named = encodingNamed(label);
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  if (named?.startsWith("utf-16")) return { label, encoding: "utf-8", start, end };
  return { label, encoding: named === "x-user-defined" ? "windows-1252" : named, start, end };
}

/** Where a pattern that matches one character does so, from `from` on, or -1. */
function search(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex - 1 : -1;
}
