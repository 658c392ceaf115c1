import type { ShortReferenceMap } from "../../dtd/short-references.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Attributes } from "../output/callback.js";
import type { DoctypeToken } from "../tokenizer/doctype.js";
import type { InputFrame } from "./input-frame.js";

/** Takes the characters between tokens. Which of them are text depends on the element that they stand in. */
export interface CharacterSink {
  /** The characters `frame.text[from..to]` as written. White space among them may be mere layout, unless `isData`. */
  literal(frame: InputFrame, from: number, to: number, isData?: boolean): void;
  /** The characters that a reference stands for, which are always text. */
  data(text: string, start: number, end: number): void;
  /** Markup that makes no node has been read, such as the delimiters of a marked section. */
  markup(): void;
  /** A line end has closed a reference, and so is not itself a character. */
  newLine(): void;
  /** A line begins, and no short reference has taken its start. */
  lineStart(offset: number): void;
  /** The characters so far must not be joined to those that follow. */
  flush(): void;
}

/**
 * What the SGML tokenizer feeds, and all that it can learn about the open elements. Offsets count from the
 * start of the whole input.
 */
export interface SGMLSink {
  readonly characters: CharacterSink;
  /** How the content at hand is declared, if it holds no markup. */
  readonly rawText: "cdata" | "rcdata" | null;
  /** False at the top level, where no end tag can end raw text. */
  readonly inElement: boolean;
  /** Whether an end tag of this type would end the raw text at hand. */
  endsRawText(type: ElementType): boolean;
  startTag(type: ElementType, attributes: Attributes, selfClosing: boolean, start: number, end: number): void;
  /** `type` is `null` for the empty end tag, `</>`. */
  endTag(type: ElementType | null, start: number, end: number): void;
  comment(text: string, start: number, end: number): void;
  instruction(text: string, start: number, end: number): void;
  /** `inProlog` is false for any DOCTYPE but the one that the document begins with. */
  doctype(token: DoctypeToken, inProlog: boolean, start: number, end: number): void;
}

/** What only SGML asks of the open elements, for its shortest markup. */
export interface ShorthandSink {
  /** Whether a new parser would know all this from the start tags of the open elements. */
  readonly settled: boolean;
  /** To be set before a start tag that a `/` ends. */
  opensNull: boolean;
  /** Whether a `/` would be a null end tag. */
  readonly takesNullEndTag: boolean;
  nullEndTag(start: number, end: number): void;
  /** The element that `<>` would begin. */
  readonly typeOfEmptyTag: ElementType | null;
  /** The map in which a delimiter that stands here is looked up. */
  mapFor(delimiter: string): ShortReferenceMap;
  /** Gives the innermost element another map. False if there is none of that name. */
  useMap(name: string): boolean;
}

/** Whether the end tag of the open element `name` is still to come. Undefined if more input must be seen. */
export type EndTagSearch = (name: string, parent: string) => boolean | undefined;

export interface MinimizingSink extends SGMLSink {
  readonly shorthand: ShorthandSink;
  /**
   * Under the rule `records`, ends the fields that a start tag at `start` ends. False if more input must be seen first.
   * `isInText` if the tag closes itself and text follows.
   */
  endFields(type: ElementType, start: number, isInText: boolean, search: EndTagSearch): boolean;
}
