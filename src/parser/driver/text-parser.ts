import { DTD } from "../../dtd/dtd.js";
import { traitsOf } from "../../dtd/syntax.js";
import { TemplateTokenizer } from "../code/template-tokenizer.js";
import { detectDTD, givenDTD, isAuto, needsOwnDTD } from "../detection/choice.js";
import { Engine } from "../engine/engine.js";
import { type Leftovers, prepareToRestore, restoreLeftovers, saveLeftovers } from "../engine/leftovers.js";
import { SGMLAdapter } from "../engine/sgml-adapter.js";
import { XMLAdapter } from "../engine/xml-adapter.js";
import { grammarOf } from "../grammar/grammar.js";
import { type Limits, resolveLimits } from "../input/limits.js";
import type { ParserOptions } from "../input/options.js";
import type { ParserCallback } from "../output/callback.js";
import { ParseError, Reporter } from "../output/diagnostics.js";
import { Lines } from "../output/lines.js";
import { Standing } from "../output/standing.js";
import { NO_PROLOG, type Prolog, PrologReader } from "../sgml/prolog.js";
import { SGMLTokenizer } from "../sgml/tokenizer.js";
import { HTMLTokenizer } from "../tokenizer/html-tokenizer.js";
import type { Tokenizer } from "../tokenizer/tokens.js";
import { XMLTokenizer } from "../xml/tokenizer.js";
import { Detector } from "./detector.js";
import { chooseDTD } from "./dtd-choice.js";
import { chooseXMLDTD, type XMLChoice } from "./xml-choice.js";

/** A tokenizer joined to the engine: decoded text in, callbacks out. */
export class TextParser {
  /** Characters received. */
  offset = 0;
  #engine: Engine;
  #tokenizer: Tokenizer;
  readonly #lines: Lines | null;
  readonly #reporter: Reporter | null;
  #stopped = false;
  #wasDecoded = false;

  constructor(callback: ParserCallback, options: ParserOptions) {
    const { strict } = options;
    const limits = resolveLimits(options.limits);
    const wantsFaults = strict === true || callback.handleError !== undefined;
    const given = givenDTD(options);
    this.#lines = wantsFaults || callback.handleEndOfLineString !== undefined ? new Lines() : null;
    this.#reporter =
      wantsFaults && this.#lines !== null
        ? new Reporter(this.#lines, (diagnostic) => {
            if (this.#stopped) return;
            if (strict) throw new ParseError(diagnostic);
            callback.handleError?.(diagnostic);
          })
        : null;
    this.#engine = new Engine(grammarOf(given), callback, this.#reporter, limits, options);
    this.#tokenizer = isAuto(options)
      ? new Detector((sample) => this.#detect(sample, limits, options))
      : this.#begin(limits, options);
  }

  /** The DTD in use. One that a DOCTYPE chooses or adds to is known before the first callback. */
  get dtd(): DTD {
    return this.#engine.grammar.dtd;
  }

  /** The bits of `Standing` that hold now. */
  get standing(): number {
    return this.#tokenizer.settled === false ? 0 : this.#engine.standing;
  }

  /** Under HTML's syntax: the offsets up to which tokens have been read, and up to which all have been reported. */
  get progress(): { readonly read: number; readonly reported: number } | null {
    if (this.#engine.grammar.syntax.tokenizer !== "html") return null;
    const read = this.#tokenizer.consumed;
    return { read, reported: Math.min(read, this.#engine.lingering.heldFrom) };
  }

  /** What the state holds besides the open elements, or undefined if the input so far ends inside a token. */
  saveLeftovers(): Leftovers | null | undefined {
    const { consumed, settled } = this.#tokenizer;
    return consumed === this.offset && settled !== false ? saveLeftovers(this.#engine) : undefined;
  }

  /**
   * Puts a new HTML parser in a state that another has had. `tags` open the same elements again; the last may be
   * an end tag. It gives false if too few elements are open after them.
   */
  resume(tags: readonly string[], leftovers: Leftovers | null, standing: number): boolean {
    const engine = this.#engine;
    if (leftovers === null) this.write(tags.join(""));
    else {
      for (const tag of tags) {
        if (!tag.startsWith("</")) prepareToRestore(engine, leftovers);
        this.write(tag);
      }
    }
    engine.committed = (standing & Standing.Committed) !== 0;
    return leftovers === null || restoreLeftovers(engine, leftovers);
  }

  /** False only if no text so far has held a NUL, which is dropped or replaced depending on its place. */
  get sawNull(): boolean {
    return this.#tokenizer.sawNull !== false;
  }

  /** Says that the text comes from a decoder, which has taken its byte-order mark. A second one is text. */
  noteDecoded(): void {
    this.#wasDecoded = true;
    if (this.#tokenizer instanceof HTMLTokenizer) this.#tokenizer.expectsMark = false;
  }

  write(text: string): void {
    if (this.#stopped) return;
    this.#lines?.forgetBefore(
      Math.min(
        this.#tokenizer.consumed,
        this.#engine.lingering.heldFrom,
        this.#reporter?.queuedFrom ?? this.offset,
      ),
    );
    this.offset += text.length;
    this.#lines?.add(text);
    this.#tokenizer.write(text);
  }

  end(): void {
    if (this.#stopped) return;
    this.#tokenizer.end();
    if (this.#stopped) return;
    const { tree } = this.#engine;
    this.#reporter?.releaseBefore(Number.POSITIVE_INFINITY);
    this.#engine.finish(this.offset);
    if (this.#lines !== null) tree.callback.handleEndOfLineString?.(this.#lines.commonestEnd);
    tree.callback.flush?.();
  }

  /** No callback follows, even if one is running now. */
  stop(): void {
    this.#stopped = true;
    this.#engine.tree.callback = {};
    this.#tokenizer.stop();
  }

  /** A fault found outside the parser, in text that is still to be written or is part of an unfinished token. */
  report(code: string, message: string, start: number, end: number): void {
    this.#reporter?.queue(code, message, start, end);
  }

  #detect(given: string, limits: Limits, options: ParserOptions): Tokenizer {
    const sample = given.replace(/^\uFEFF/, "");
    const dtd = detectDTD(sample, options.fileName);
    const dtdFromDoctype =
      options.dtdFromDoctype ?? (dtd === DTD.get() && needsOwnDTD(sample, options.fileName));
    this.#engine = new Engine(grammarOf(dtd), this.#engine.tree.callback, this.#reporter, limits, options);
    this.#tokenizer = this.#begin(limits, { ...options, dtdFromDoctype });
    return this.#tokenizer;
  }

  #begin(limits: Limits, options: ParserOptions): Tokenizer {
    const given = this.dtd;
    const readsProlog =
      !this.#engine.fragment && (traitsOf(given).hasProlog || options.dtdFromDoctype === true);
    // Where the root's start tag may be left out, a document may begin with text.
    const { takesAnyElement, syntax } = this.#engine.grammar;
    const takesHeader = readsProlog && !takesAnyElement && !given.getElement(given.root ?? "")?.omitStart;
    const follow = (prolog: Prolog): Tokenizer => this.#follow(prolog, limits, options);
    return readsProlog
      ? new PrologReader(limits.tokenSize, takesHeader, syntax.tokenizer === "xml", follow)
      : this.#connect(NO_PROLOG, limits, options);
  }

  /** Starts afresh with the DTD and the root that the prolog calls for. Nothing has been delivered yet. */
  #follow(prolog: Prolog, limits: Limits, options: ParserOptions): Tokenizer {
    const isXML = traitsOf(this.dtd).tokenizer === "xml" || (prolog.declaresXML && options.dtdFromDoctype);
    const choice: XMLChoice = (isXML ? chooseXMLDTD : chooseDTD)(prolog, this.dtd, limits, options);
    const { dtd, root, faults, hasUnreadDeclarations } = choice;
    this.#engine = new Engine(
      grammarOf(dtd),
      this.#engine.tree.callback,
      this.#reporter,
      limits,
      options,
      root,
    );
    for (const { code, message, start, end } of faults) {
      this.#reporter?.report(
        code,
        `the ${start === prolog.declaration?.start ? "declaration" : "doctype"} at ${this.#reporter.place(start)} ${message}`,
        start,
        end,
      );
    }
    return this.#connect({ ...prolog, hasUnreadDeclarations }, limits, options);
  }

  #connect(prolog: Prolog, limits: Limits, options: ParserOptions): Tokenizer {
    const engine = this.#engine;
    const { grammar } = engine;
    if (grammar.syntax.tokenizer === "xml") {
      const namespace = typeof options.context === "object" ? options.context.namespace : undefined;
      return new XMLTokenizer(
        new XMLAdapter(engine, namespace),
        grammar,
        this.#reporter,
        limits,
        options,
        prolog,
      );
    }
    if (grammar.syntax.tokenizer === "sgml")
      return new SGMLTokenizer(new SGMLAdapter(engine), grammar, this.#reporter, limits, options, prolog);
    // No start tag came before a fragment, so no end tag ends its raw text.
    const context = engine.rawTextOf(engine.tree.stack.root.type);
    const raw = context && { ...context, endName: null };
    const tokenizer =
      grammar.language === null
        ? new HTMLTokenizer(engine, grammar, this.#reporter, limits.tokenSize, raw)
        : new TemplateTokenizer(engine, grammar, grammar.language, this.#reporter, limits.tokenSize, raw);
    tokenizer.expectsMark = !engine.fragment && !this.#wasDecoded;
    engine.tokenizer = tokenizer;
    return tokenizer;
  }
}
