import type { ElementType } from "../grammar/element-type.js";
import type { Attributes } from "../output/callback.js";
import type { DoctypeToken } from "./doctype.js";
import type { RawText } from "./raw-text.js";

/** What a tokenizer feeds. Offsets count from the start of the whole input. */
export interface TokenSink {
  /** Gives the way to read what follows, if the tag opened an element that holds no markup. */
  startTag(
    type: ElementType,
    attributes: Attributes,
    selfClosing: boolean,
    start: number,
    end: number,
  ): RawText | null;
  endTag(type: ElementType, start: number, end: number): void;
  /** All the text between two other tokens, unless `takesPieces` allowed less. */
  text(text: string, start: number, end: number, hasNull: boolean): void;
  /** Takes a text by its range alone, if nothing depends on its characters. That saves decoding them. */
  passText?(start: number, end: number): boolean;
  comment(text: string, start: number, end: number): void;
  doctype(token: DoctypeToken, start: number, end: number): void;
  /** Whether the text at hand would have the same effect in several pieces as in one. */
  readonly takesPieces: boolean;
  /** Whether `<![CDATA[` opens a section here, and not a comment. */
  readonly takesCData: boolean;
}

/** Cuts text into tokens as it arrives. */
export interface Tokenizer {
  write(text: string): void;
  /** No more text follows: whatever is held is read as it stands. */
  end(): void;
  /** Deliver nothing more. */
  stop(): void;
  /** The offset before which every token has been delivered. */
  readonly consumed: number;
  /** False while earlier tokens, other than the open elements' start tags, affect how the next are read. */
  readonly settled?: boolean;
  /** Whether a text has held a NUL, if it keeps track. */
  readonly sawNull?: boolean;
}

/** A tokenizer whose texts the engine may split. */
export interface TextSource {
  /** While a text is being delivered: the offset `count` of its characters after `start`. */
  skipText(start: number, count: number): number;
}
