import type { DTD } from "../../dtd/dtd.js";
import { subjectsOf } from "../../dtd/rules.js";
import { grammarOf } from "../grammar/grammar.js";
import type { ParserOptions } from "../input/options.js";
import type { Move, ParserCallback, Tag } from "../output/callback.js";
import { TextParser } from "./text-parser.js";

/** Where decoded text goes. */
export type TextSink = Pick<
  TextParser,
  "write" | "end" | "stop" | "report" | "noteDecoded" | "dtd" | "standing" | "sawNull"
>;

/**
 * What an element does to the text around and in it. An "object", such as an image, is like a word. An
 * "aside", such as a script, is not rendered, so the line goes on after it as if it were not there.
 */
type Role = "inline" | "break" | "object" | "aside";

interface OpenElement {
  readonly role: Role;
  readonly verbatim: boolean;
}

/** The state of a line of text. An aside has its own. */
interface Line {
  /** True at the start of the line and after a space: white space that comes now is dropped. */
  afterSpace: boolean;
  waiting: Waiting | null;
}

/** A text that ends in a space, while it is not known whether the space stays. */
interface Waiting {
  readonly text: Text;
  keepsSpace: boolean | null;
}

interface Text {
  readonly text: string;
  readonly position: number;
  readonly start: number;
  readonly end: number;
  /** Where the text belongs, if not in the open element. */
  readonly moves: readonly Move[];
}

const SPACES = /[\t\n\f\r ]+/g;
const LEADING_SPACES = /^[\t\n\f\r ]*/;
/** What gives one character of white space, after any `</>`, which gives none. */
const SPACE_IN_SOURCE = /(?:<\/>)*(?:\r\n?|[\t\n\f ]|&#x[\da-f]+;?|&#\d+;?|&\w+;)/iy;
/** After this many calls with no text, a waiting space is kept, so that memory stays flat. */
const LONGEST_WAIT = 10_000;

/**
 * A text parser for `whitespace: "collapse"`. Whether a space at the end of a text stays depends on what
 * comes next, so that text waits, with the calls after it, for the next word or break.
 */
export class CollapsingParser implements TextSink {
  /** Nothing is known: callbacks are delayed, so the inner parser may already be past the one being made. */
  readonly standing = 0;
  readonly sawNull = true;
  readonly #parser: TextParser;
  #lineBreaks: ReadonlySet<string> | undefined;
  readonly #open: OpenElement[] = [];
  #verbatimDepth = 0;
  #line: Line = { afterSpace: true, waiting: null };
  readonly #outerLines: Line[] = [];
  /** What has not been delivered. If there is any, the first is a text that waits. */
  readonly #queue: (Waiting | (() => void))[] = [];
  #moves: Move[] = [];
  #range = { start: 0, end: 0 };
  /** The input from `sourceStart` on, kept to find where a trimmed text starts. */
  #source = "";
  #sourceStart = 0;
  #consumed = 0;
  #stopped = false;
  readonly #callback: ParserCallback;

  constructor(callback: ParserCallback, options: ParserOptions) {
    this.#callback = callback;
    this.#parser = new TextParser(this.#filter(), options);
  }

  get dtd(): DTD {
    return this.#parser.dtd;
  }

  noteDecoded(): void {
    this.#parser.noteDecoded();
  }

  write(text: string): void {
    if (this.#consumed > this.#sourceStart)
      this.#source = this.#source.slice(this.#consumed - this.#sourceStart);
    this.#source += text;
    this.#sourceStart = this.#consumed;
    this.#parser.write(text);
  }

  end(): void {
    this.#parser.end();
  }

  stop(): void {
    this.#stopped = true;
    this.#parser.stop();
  }

  report(code: string, message: string, start: number, end: number): void {
    this.#parser.report(code, message, start, end);
  }

  #filter(): ParserCallback {
    const callback = this.#callback;
    const node = (call: () => void): void => {
      const { start, end } = this.#range;
      this.#sendMoves();
      this.#send(() => callback.handleSourceRange?.(start, end));
      this.#send(call);
    };
    const finish = (call: () => void): void => {
      this.#settle(false);
      this.#send(call);
    };
    return {
      handleStartTag: (tag) => this.#startElement(tag, () => callback.handleStartTag?.(tag)),
      handleEndTag: (tag) => this.#endElement(tag, () => callback.handleEndTag?.(tag)),
      handleSimpleTag:
        callback.handleSimpleTag &&
        ((tag) => {
          this.#startElement(tag, () => callback.handleSimpleTag?.(tag));
          this.#endElement(tag, () => {});
        }),
      handleText: (text, position) => this.#text(text, position),
      handleComment: (text, position) => node(() => callback.handleComment?.(text, position)),
      handleProcessingInstruction: (text, position) => {
        // A template's code can write a word, so the spaces beside it stay.
        if (grammarOf(this.dtd).language !== null) {
          this.#settle(true);
          this.#line.afterSpace = false;
        }
        node(() => callback.handleProcessingInstruction?.(text, position));
      },
      handleDoctype: (doctype) => this.#send(() => callback.handleDoctype?.(doctype)),
      handleTitle:
        callback.handleTitle &&
        ((title) =>
          this.#send(() => callback.handleTitle?.(title.replace(SPACES, " ").replace(/^ | $/g, "")))),
      handleError: callback.handleError && ((error) => this.#send(() => callback.handleError?.(error))),
      handleMove: callback.handleMove && ((move) => this.#move(move)),
      handleSourceRange: (start, end) => {
        this.#range = { start, end };
        this.#consumed = Math.max(this.#consumed, start);
      },
      handleEndOfLineString:
        callback.handleEndOfLineString && ((eol) => finish(() => callback.handleEndOfLineString?.(eol))),
      flush: () => finish(() => callback.flush?.()),
    };
  }

  #startElement(tag: Tag, call: () => void): void {
    const { dtd } = this.#parser;
    const type = grammarOf(dtd).typeOf(tag.name, tag.namespace);
    this.#lineBreaks ??= subjectsOf(dtd.rules, "breaks-line");
    let role: Role = "inline";
    if (type.hidden) role = "aside";
    else if (type.block || this.#lineBreaks.has(tag.name)) role = "break";
    else if (type.empty || type.rawText !== null) role = "object";
    const verbatim = type.preformatted || type.rawText === "cdata";
    this.#open.push({ role, verbatim });
    if (verbatim) this.#verbatimDepth++;
    if (role === "aside") {
      this.#outerLines.push(this.#line);
      this.#line = { afterSpace: true, waiting: null };
    } else this.#cross(role);
    this.#consumed = Math.max(this.#consumed, tag.start);
    this.#sendMoves();
    this.#send(call);
  }

  #endElement(tag: Tag, call: () => void): void {
    const element = this.#open.pop();
    if (element?.verbatim) this.#verbatimDepth--;
    if (element?.role === "aside") {
      this.#settle(false);
      this.#line = this.#outerLines.pop() ?? this.#line;
    } else if (element !== undefined) this.#cross(element.role);
    this.#consumed = Math.max(this.#consumed, tag.start);
    this.#send(call);
  }

  #cross(role: Role): void {
    if (role === "inline") return;
    this.#settle(role === "object");
    this.#line.afterSpace = role === "break";
  }

  #text(raw: string, position: number): void {
    const text = { text: raw, position, ...this.#range, moves: this.#moves };
    this.#moves = [];
    if (this.#verbatimDepth === 0) {
      text.text = raw.replace(SPACES, " ");
      if (this.#line.afterSpace && text.text.startsWith(" ")) {
        text.text = text.text.slice(1);
        if (text.text !== "") text.position = text.start = this.#afterSpaces(raw, position, text.end);
      }
    }
    if (text.text === "") return;
    this.#settle(true);
    this.#line.afterSpace = this.#verbatimDepth === 0 && text.text.endsWith(" ");
    if (this.#line.afterSpace) {
      this.#line.waiting = { text, keepsSpace: null };
      this.#queue.push(this.#line.waiting);
    } else this.#send(() => this.#deliverText(text));
  }

  /** Where the source of `raw` goes on after its leading white space. */
  #afterSpaces(raw: string, position: number, end: number): number {
    let at = position;
    for (let count = LEADING_SPACES.exec(raw)?.[0].length ?? 0; count > 0; count--) {
      SPACE_IN_SOURCE.lastIndex = at - this.#sourceStart;
      if (!SPACE_IN_SOURCE.test(this.#source)) break;
      at = SPACE_IN_SOURCE.lastIndex + this.#sourceStart;
    }
    return at < end ? at : position;
  }

  /** A move that places the next node goes with that node, since a dropped text must take it along. */
  #move(move: Move): void {
    this.#moves.push(move);
    if (move.type !== "before" && move.type !== "into") this.#sendMoves();
  }

  #sendMoves(): void {
    for (const move of this.#moves.splice(0)) this.#send(() => this.#callback.handleMove?.(move));
  }

  #send(call: () => void): void {
    if (this.#queue.length === 0) this.#deliver(call);
    else if (this.#queue.push(call) > LONGEST_WAIT) this.#drain(true);
  }

  /** Decides whether the text that waits on this line keeps its last space. */
  #settle(keepsSpace: boolean): void {
    if (this.#line.waiting === null) return;
    this.#line.waiting.keepsSpace = keepsSpace;
    this.#line.waiting = null;
    this.#drain(false);
  }

  /** Delivers the queue as far as it is decided, or all of it. */
  #drain(all: boolean): void {
    const undecided = this.#queue.findIndex((item) => typeof item !== "function" && item.keepsSpace === null);
    for (const item of this.#queue.splice(0, all || undecided < 0 ? this.#queue.length : undecided)) {
      if (typeof item === "function") this.#deliver(item);
      else if (item.keepsSpace !== false) this.#deliverText(item.text);
      else if (item.text.text !== " ") this.#deliverText({ ...item.text, text: item.text.text.slice(0, -1) });
    }
  }

  #deliverText({ text, position, start, end, moves }: Text): void {
    for (const move of moves) this.#deliver(() => this.#callback.handleMove?.(move));
    this.#deliver(() => this.#callback.handleSourceRange?.(start, end));
    this.#deliver(() => this.#callback.handleText?.(text, position));
  }

  #deliver(call: () => void): void {
    if (!this.#stopped) call();
  }
}
