import { closesItself } from "../../markup/tags.js";
import {
  type Doctype,
  type ElementType,
  type Grammar,
  givenDTD,
  grammarOf,
  isAuto,
  isBlank,
  type Move,
  type ParserCallback,
  type ParserOptions,
  Standing,
  type Tag,
  TextParser,
} from "../../parser/internal.js";
import type { Work } from "../pause.js";
import { Gaps } from "./gaps.js";
import type { Source } from "./source.js";
import { contentToken, type StartToken, type Token } from "./token.js";

/** How many characters `find` looks ahead. */
const LOOKAHEAD = 262_144;
const MOST_TYPES = 2048;
/** The first tag is looked for in this many characters. */
const OPENING = 1024;

/** Parses the input into a queue of tokens. The parser cannot pause in a chunk, but whoever takes the tokens can. */
export class Tokens implements ParserCallback {
  readonly gaps = new Gaps();
  quirks: boolean;
  isFragment: boolean;
  hasEnded = false;
  doctype: Doctype | null = null;
  /** Set only where an entity may hold markup, as the parser then has to decode all text. */
  handleText?: (text: string) => void;
  private parser: TextParser | null = null;
  private queue: Token[] = [];
  private taken = 0;
  /** The offset up to which there are tokens. */
  private reached = 0;
  private knownGrammar: Grammar | null = null;
  private readonly types = new Map<string, ElementType>();
  private place: Move | null = null;
  private resumes = false;
  /** Of the last text or comment. */
  private contentStart = 0;
  private contentPlace: Move | null = null;
  private knownSkipsText: boolean | null = null;

  constructor(
    private readonly source: Source,
    private readonly options: ParserOptions,
    private readonly wantsText: boolean,
  ) {
    this.isFragment = options.fragment === true || options.context !== undefined;
    this.quirks = !this.isFragment;
  }

  /** Known once there is a token. */
  get grammar(): Grammar {
    this.knownGrammar ??= grammarOf(this.parser?.dtd ?? givenDTD(this.options));
    return this.knownGrammar;
  }

  /** The offset up to which the source has been made into tokens. */
  get needsFrom(): number {
    return this.reached;
  }

  /** Whether texts get no tokens, since no handler wants them. They are then what lies between two tokens. */
  get skipsText(): boolean {
    const { language, syntax } = this.grammar;
    this.knownSkipsText ??= !this.wantsText && language === null && syntax.tokenizer === "html";
    return this.knownSkipsText;
  }

  /** Whether text that comes next would simply go into the open element. */
  get isCalm(): boolean {
    return ((this.parser?.standing ?? 0) & Standing.Calm) !== 0;
  }

  /** Where the token begins that the input so far ends in. It is 0 if that is not known. */
  get unfinishedFrom(): number {
    return this.parser?.progress?.read ?? 0;
  }

  /** Parses what was last added to the source. */
  write(text: string): void {
    if (this.parser === null) this.begin(false);
    else this.parser.write(text);
    // Among records, the next tag tells which element the white space before it belongs to.
    if (!this.knownGrammar?.features.records) this.reach(this.parser?.progress?.reported ?? 0, 0);
  }

  end(): void {
    if (this.parser === null) this.begin(true);
    this.parser?.end();
    const { end } = this.source;
    this.reach(end, end);
    this.queue.push(contentToken("eof", end, end));
    this.hasEnded = true;
  }

  take(): Token | undefined {
    if (this.taken < this.queue.length) return this.queue[this.taken++];
    this.queue = [];
    this.taken = 0;
    return undefined;
  }

  /** The first of the coming tokens that is `wanted`, if it ends near enough after `from`. It is not taken. */
  *find(from: number, wanted: (token: Token) => boolean): Work<Token | null> {
    for (let index = this.taken; ; index++) {
      while (index === this.queue.length) {
        if (this.hasEnded) return null;
        yield null;
      }
      const token = this.queue[index];
      if (token.end > from + LOOKAHEAD) return null;
      if (wanted(token)) return token;
    }
  }

  handleStartTag(tag: Tag): void {
    this.addStart(tag, false);
  }

  handleSimpleTag(tag: Tag): void {
    this.addStart(tag, true);
  }

  handleEndTag(tag: Tag): void {
    const { start, end } = tag;
    const last = start === end ? this.queue.at(-1) : undefined;
    if (last?.kind === "start" && last.end === end && last.type.closesBySlash && !last.whole) {
      last.whole = closesItself(this.source.slice(last.start, end), last.type);
      if (last.whole) return;
    }
    const { reached } = this;
    // A field without an end tag ends with its value. The line end after that is layout.
    if (start === end && this.grammar.features.records && isBlank(this.source.slice(reached, start))) {
      this.queue.push({ kind: "end", start: reached, end: reached, tag, suspends: false });
      return;
    }
    this.reach(start, end);
    this.queue.push({ kind: "end", start, end, tag, suspends: false });
  }

  /** It is a text unless the next call says otherwise. Without `handleText`, the parser decodes none. */
  handleSourceRange(start: number, end: number): void {
    this.reach(start, end);
    this.contentStart = start;
    this.contentPlace = this.place;
    if (!(this.knownSkipsText ?? this.skipsText))
      this.queue.push(contentToken("text", start, end, this.place));
    this.place = null;
  }

  handleComment(text: string): void {
    const { start, end } = (this.skipsText ? undefined : this.queue.pop()) ?? {
      start: this.contentStart,
      end: this.reached,
    };
    this.queue.push({ kind: "comment", start, end, text, place: this.contentPlace });
  }

  handleProcessingInstruction(): void {
    Object.assign(this.queue[this.queue.length - 1], { kind: "code" });
  }

  handleDoctype(doctype: Doctype): void {
    const { start, end } = doctype;
    this.quirks = doctype.mode === "quirks";
    this.reach(start, end);
    this.doctype = doctype;
    this.queue.push(contentToken("doctype", start, end));
  }

  handleMove(move: Move): void {
    if (move.type === "before" || move.type === "into" || move.type === "enclose") this.place = move;
    else if (move.type === "resume" || move.type === "relocate") this.suspend(move.target);
    else if (move.type === "attributes") {
      const { start, end } = move.source;
      this.reach(start, end);
      this.queue.push({ kind: "repeat", start, end, type: this.typeOf(move.source) });
    }
  }

  /** Starts the parser once the first tag is known. Rows or cells without a table are a part of a page. */
  private begin(last: boolean): void {
    const { source, options } = this;
    const opening = source.slice(0, OPENING);
    const [whole, name = ""] = /^\s*(?:<([a-z]*))?/i.exec(opening) ?? [""];
    if (!last && whole.length === opening.length && opening.length < OPENING) return;
    const isPart = name !== "" && /[\s/>]/.test(opening.charAt(whole.length));
    const fragment =
      options.fragment ?? (isPart && grammarOf(givenDTD(options)).typeOf(name.toLowerCase()).part);
    this.isFragment ||= fragment;
    this.quirks = !this.isFragment;
    const mayBeSGML =
      isAuto(options) || options.dtdFromDoctype || grammarOf(givenDTD(options)).syntax.hasMarkupEntities;
    if (this.wantsText && mayBeSGML) this.handleText = (text) => this.noteText(text);
    this.parser = new TextParser(this, { ...options, fragment });
    this.parser.write(source.slice(0, source.end));
  }

  private noteText(text: string): void {
    const last = this.queue.at(-1);
    if (last?.kind !== "text" || !this.grammar.syntax.hasMarkupEntities) return;
    if (this.source.slice(last.start, last.start + 1) === "&") Object.assign(last, { text });
  }

  private addStart(tag: Tag, whole: boolean): void {
    const { start, end } = tag;
    const { place, resumes } = this;
    const type = this.typeOf(tag);
    this.reach(start, end);
    if (type.dropsNewline) this.gaps.newlineAt = end;
    const token: StartToken = { kind: "start", start, end, tag, type, place, whole, resumes };
    this.queue.push(token);
    this.place = null;
    this.resumes = false;
  }

  /** Makes tokens of any source before `start` that has none. */
  private reach(start: number, end: number): void {
    const { reached } = this;
    if (start > reached) this.gaps.read(this.source.slice(reached, start), reached, this.grammar, this.queue);
    this.reached = Math.max(reached, start, end);
  }

  /** Marks the end tag of an element that is resumed, if the token at hand has made it. */
  private suspend({ serial }: Tag): void {
    this.resumes = true;
    for (let index = this.queue.length - 1; index >= this.taken; index--) {
      const token = this.queue[index];
      if (token.kind === "end" && token.tag.serial === serial) {
        token.suspends = true;
        return;
      }
      if (token.end < this.reached && token.end > token.start) return;
    }
  }

  private typeOf({ name, namespace }: Tag): ElementType {
    const known = this.types.get(name);
    if (known?.namespace === namespace) return known;
    if (this.types.size === MOST_TYPES) this.types.clear();
    const type = this.grammar.typeOf(name, namespace);
    this.types.set(type.name, type);
    return type;
  }
}
