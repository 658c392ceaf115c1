import { DTD } from "../../dtd/dtd.js";
import {
  type AttributeSpan,
  type Attributes,
  type ElementType,
  Engine,
  grammarOf,
  HTMLTokenizer,
  type RawText,
  readTagAt,
  resolveLimits,
  type TokenSink,
} from "../../parser/internal.js";

interface Range {
  readonly start: number;
  readonly end: number;
}

export interface TextPlace extends Range {
  readonly type: "text";
  /** The element that it is the content of, if that holds no tags: `title`, `textarea` or `noscript`. */
  readonly onlyTextOf: string | null;
  readonly dropsNewline: boolean;
}

/** The range is the value, without its quotes. */
export interface AttributePlace extends Range {
  readonly type: "attribute";
  readonly span: AttributeSpan;
  readonly element: string;
}

/** Where escaping cannot make a value safe. */
export interface ClosedPlace extends Range {
  readonly type: "closed";
  readonly description: string;
}

export type Place = TextPlace | AttributePlace | ClosedPlace;

/** What a template's own text cannot tell, as bits. Each can change how the rest of it is cut into tokens. */
export const Doubt = {
  /** Scripts run, so that a `noscript` holds text. */
  Scripting: 1,
  /** `<![CDATA[` opens a comment in an element such as `foreignObject`, as it does in Chromium. */
  NoSection: 2,
  /** A tag that means nothing in the template ends an element around it, and with that any SVG or MathML. */
  OuterTag: 4,
  /** A value is markup that ends the SVG or MathML around it, as `<p>` does. */
  Breakout: 8,
} as const;

export interface Reading {
  /** They cover the source without gaps. */
  readonly places: readonly Place[];
  /** The doubts that came up. */
  readonly doubts: number;
}

/** Cuts HTML into places, taking the `assumed` doubts to be true. `offsets` are those of the values, in order. */
export function readPlaces(source: string, offsets: readonly number[], assumed: number): Reading {
  const finder = new PlaceFinder(source, offsets, assumed);
  finder.tokenizer.write(source);
  finder.tokenizer.end();
  finder.close(source.length, "an unfinished tag");
  return finder;
}

type OpenElement = Engine["tree"]["stack"]["top"];

/** Passes each token on to the parser's engine, which knows where foreign content begins and ends. */
class PlaceFinder implements TokenSink {
  readonly places: Place[] = [];
  readonly takesPieces = false;
  readonly tokenizer: HTMLTokenizer;
  doubts = 0;
  private readonly grammar = grammarOf(DTD.get("html5"));
  private engine: Engine;
  private covered = 0;
  private nextValue = 0;
  private sawForeign = false;
  /** The element whose start tag was the last token, unless that tag also ended it. */
  private opened: ElementType | null = null;
  /** Whether the text at hand is the raw text of `opened`. */
  private isRaw = false;
  /** The outermost `script`, `style` or the like in SVG or MathML. It holds tags there, but is still code. */
  private code: OpenElement | null = null;

  constructor(
    private readonly source: string,
    private readonly offsets: readonly number[],
    private readonly assumed: number,
  ) {
    this.tokenizer = new HTMLTokenizer(this, this.grammar, null, Infinity, null);
    this.engine = this.newEngine();
  }

  get takesCData(): boolean {
    return this.engine.takesCData && (this.top.holdsForeignText || !this.assumes(Doubt.NoSection));
  }

  startTag(
    type: ElementType,
    attributes: Attributes,
    selfClosing: boolean,
    start: number,
    end: number,
  ): RawText | null {
    const { spans, nameEnd } = readTagAt(this.source, start, type);
    this.close(nameEnd, "a tag name");
    for (const span of spans) {
      if (span.valueStart < 0) continue;
      this.close(span.valueStart, "an attribute name");
      this.add({ type: "attribute", start: span.valueStart, end: span.valueEnd, span, element: type.name });
    }
    this.close(end, "an attribute name");

    const before = this.top;
    const raw = this.engine.startTag(type, attributes, selfClosing, start, end);
    const isForeign = raw === null && this.top.type.foreign && !type.rawWhenScripting;
    this.sawForeign ||= isForeign;
    if (type.part && this.top === before) this.mayLeaveForeign(Doubt.OuterTag);
    if (isForeign && selfClosing) return null;
    if (type.rawWhenScripting) this.doubts |= Doubt.Scripting;
    this.opened = type;
    // Where the engine ignores such a tag, as it does after a `col`, the page around the template may not.
    this.isRaw = isForeign ? this.openForeign(type, end) : raw !== null || type.rawText !== null;
    return this.isRaw ? this.engine.rawTextOf(type) : null;
  }

  endTag(type: ElementType, start: number, end: number): void {
    this.close(end, "an end tag");
    const before = this.top;
    this.engine.endTag(type, start, end);
    if (this.top === before) this.mayLeaveForeign(Doubt.OuterTag);
  }

  text(text: string, start: number, end: number, hasNull: boolean): void {
    const { opened } = this;
    const raw = this.isRaw ? opened : null;
    if (start > this.covered && this.source.endsWith("<![CDATA[", start)) this.close(end, "a CDATA section");
    else if (raw?.rawText === "cdata") this.close(end, `<${raw.name}>`);
    else {
      this.close(start, "a CDATA section");
      const dropsNewline = opened?.dropsNewline ?? false;
      this.add({ type: "text", start, end, onlyTextOf: raw?.name ?? null, dropsNewline });
    }
    this.engine.text(text, start, end, hasNull);
    if (this.sawForeign && raw === null && this.hasValueIn(start, end)) this.mayLeaveForeign(Doubt.Breakout);
  }

  comment(_: string, __: number, end: number): void {
    this.close(end, "a comment");
  }

  doctype(_: unknown, __: number, end: number): void {
    this.close(end, "a doctype");
  }

  /** Closes to values all that lies between the last place and `end`. */
  close(end: number, description: string): void {
    if (end > this.covered) this.add({ type: "closed", start: this.covered, end, description });
  }

  private get top(): OpenElement {
    return this.engine.tree.stack.top;
  }

  /** Says whether to read the element's content as text. A slot in a `title` escapes every `<`, which makes it so. */
  private openForeign(type: ElementType, start: number): boolean {
    if (type.rawText === "cdata" && this.code?.status !== "open") this.code = this.top;
    if (type.rawText !== "rcdata") return false;
    const endTag = new RegExp(`</${type.name}[\\t\\n\\f\\r />]`, "gi");
    endTag.lastIndex = start;
    return this.hasValueIn(start, endTag.exec(this.source)?.index ?? this.source.length);
  }

  private hasValueIn(start: number, end: number): boolean {
    while (this.offsets[this.nextValue] < start) this.nextValue++;
    return this.offsets[this.nextValue] < end;
  }

  private mayLeaveForeign(doubt: number): void {
    if (!this.sawForeign || !this.assumes(doubt)) return;
    this.engine = this.newEngine();
    this.sawForeign = false;
    this.code = null;
  }

  private assumes(doubt: number): boolean {
    this.doubts |= doubt;
    return (this.assumed & doubt) !== 0;
  }

  /** A `template` takes any content, table rows too. */
  private newEngine(): Engine {
    const options = { context: "template", scripting: (this.assumed & Doubt.Scripting) !== 0 };
    const engine = new Engine(this.grammar, {}, null, resolveLimits(undefined), options);
    engine.tokenizer = this.tokenizer;
    return engine;
  }

  private add(place: Place): void {
    const { code } = this;
    const { start, end } = place;
    this.places.push(
      code?.status === "open" ? { type: "closed", start, end, description: `<${code.type.name}>` } : place,
    );
    this.covered = end;
    this.opened = null;
    this.isRaw = false;
  }
}
