import { DTD } from "../../dtd/dtd.js";
import {
  type AttributeSpan,
  type Attributes,
  type ElementType,
  grammarOf,
  HTMLTokenizer,
  type RawText,
  readTagAt,
  type TokenSink,
} from "../../parser/internal.js";

interface Range {
  readonly start: number;
  readonly end: number;
}

export interface TextPlace extends Range {
  readonly type: "text";
  /** The element that it is the content of, if that holds no tags: `title` or `textarea`. */
  readonly onlyTextOf: string | null;
  readonly dropsNewline: boolean;
}

/** The range is the value, without its quotes. */
export interface AttributePlace extends Range {
  readonly type: "attribute";
  readonly span: AttributeSpan;
}

/** Where escaping cannot make a value safe. */
export interface ClosedPlace extends Range {
  readonly type: "closed";
  readonly description: string;
}

export type Place = TextPlace | AttributePlace | ClosedPlace;

/**
 * Cuts HTML into places, which cover it without gaps. Tokens are enough for that, and unlike a tree they do
 * not depend on where the markup will be put.
 */
export function placesIn(source: string): readonly Place[] {
  const finder = new PlaceFinder(source);
  const tokenizer = new HTMLTokenizer(finder, grammarOf(DTD.get("html5")), null, Infinity, null);
  tokenizer.write(source);
  tokenizer.end();
  finder.close(source.length, "an unfinished tag");
  return finder.places;
}

const FOREIGN_ROOTS = new Set(["svg", "math"]);

class PlaceFinder implements TokenSink {
  readonly places: Place[] = [];
  readonly takesPieces = false;
  private covered = 0;
  private foreignDepth = 0;
  /** The element whose start tag was the last token. */
  private opened: ElementType | null = null;

  constructor(private readonly source: string) {}

  get takesCData(): boolean {
    return this.foreignDepth > 0;
  }

  startTag(
    type: ElementType,
    _: Attributes,
    selfClosing: boolean,
    start: number,
    end: number,
  ): RawText | null {
    const { spans, nameEnd } = readTagAt(this.source, start, type);
    this.close(nameEnd, "a tag name");
    for (const span of spans) {
      if (span.valueStart < 0) continue;
      this.close(span.valueStart, "an attribute name");
      this.add({ type: "attribute", start: span.valueStart, end: span.valueEnd, span });
    }
    this.close(end, "an attribute name");
    if (FOREIGN_ROOTS.has(type.name) && !selfClosing) this.foreignDepth++;
    if (selfClosing && this.foreignDepth > 0) return null;
    this.opened = type;
    // Inside `svg` a script is not raw text, but it is still a script, and reading it so keeps values out.
    if (type.rawText === null) return null;
    return {
      endName: type.endless ? null : type.name,
      hasReferences: false,
      escapeName: type.commentEscapes ? type.name : null,
    };
  }

  endTag(type: ElementType, _: number, end: number): void {
    if (FOREIGN_ROOTS.has(type.name) && this.foreignDepth > 0) this.foreignDepth--;
    this.close(end, "an end tag");
  }

  text(_: string, start: number, end: number): void {
    const { opened } = this;
    if (start > this.covered && this.source.endsWith("<![CDATA[", start)) this.close(end, "a CDATA section");
    else if (opened?.rawText === "cdata") this.close(end, `<${opened.name}>`);
    else {
      this.close(start, "a CDATA section");
      const onlyTextOf = opened?.rawText === "rcdata" ? opened.name : null;
      this.add({ type: "text", start, end, onlyTextOf, dropsNewline: opened?.dropsNewline ?? false });
    }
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

  private add(place: Place): void {
    this.places.push(place);
    this.covered = place.end;
    this.opened = null;
  }
}
