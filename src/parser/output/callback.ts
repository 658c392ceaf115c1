/** The attributes of a tag, in source order. Of two with one name, the first counts. */
export interface Attributes extends Iterable<[name: string, value: string]> {
  readonly size: number;
  /** The value, or `null` if there is no such attribute. */
  get(name: string): string | null;
  has(name: string): boolean;
  /** False for an attribute written without `=`, such as a bare `hidden`, and for a missing one. */
  hasValue(name: string): boolean;
}

export interface Tag {
  readonly name: string;
  /** The namespace URI, or `""` under a DTD that declares none. */
  readonly namespace: string;
  /** Empty on an end tag. */
  readonly attributes: Attributes;
  /** True if the tag is not in the source. It then has no width. */
  readonly implied: boolean;
  readonly start: number;
  readonly end: number;
  /** Numbers the elements of one parse from 0. An element's start and end tags have the same serial. */
  readonly serial: number;
}

export interface Doctype {
  /** A part that is missing reads `""`. */
  readonly name: string;
  readonly publicId: string;
  readonly systemId: string;
  /** The rendering mode that a browser picks for this doctype. */
  readonly mode: "no-quirks" | "limited-quirks" | "quirks";
  readonly start: number;
  readonly end: number;
}

/** A fault in the input and what was done about it. Lines and columns count from 1. */
export interface Diagnostic {
  readonly code: string;
  readonly message: string;
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
}

/**
 * A change that a browser makes to the tree built so far. `target` is the start tag of an earlier element.
 * "The next node" is the next start tag, simple tag, text or comment; an element takes its content along.
 */
export type Move =
  /** The next node belongs just before `target`, not in the open element. */
  | { readonly type: "before"; readonly target: Tag }
  /** The next node belongs at the end of `target`, or at the end of the top level if that is `null`. */
  | { readonly type: "into"; readonly target: Tag | null }
  /** The next start tag is no new element: `target` continues, where it is. */
  | { readonly type: "resume"; readonly target: Tag }
  /** As "resume", but `target` first moves, with its content, to where the next node belongs. */
  | { readonly type: "relocate"; readonly target: Tag }
  /** The next start tag's element takes over all the children that its parent has so far. */
  | { readonly type: "enclose" }
  /** `target` gains those attributes of the repeated tag `source` that it lacks. */
  | { readonly type: "attributes"; readonly target: Tag; readonly source: Tag }
  /** `target`, which has ended, is dropped with its content. */
  | { readonly type: "remove"; readonly target: Tag };

/** What a parser calls. Every method is optional, and no work is done for one that is absent. */
export interface ParserCallback {
  handleStartTag?(tag: Tag): void;
  handleEndTag?(tag: Tag): void;
  /** An EMPTY element. Without this method it arrives as a start tag and an implied end tag. */
  handleSimpleTag?(tag: Tag): void;
  handleText?(text: string, position: number): void;
  handleComment?(text: string, position: number): void;
  /** `<?text>` under an SGML or XML DTD, or a template's code with its delimiters. In HTML `<?text>` is a comment. */
  handleProcessingInstruction?(text: string, position: number): void;
  handleDoctype?(doctype: Doctype): void;
  handleTitle?(text: string): void;
  handleError?(error: Diagnostic): void;
  handleMove?(move: Move): void;
  /** Just before each text, comment and processing instruction: the source that it was read from. */
  handleSourceRange?(start: number, end: number): void;
  /** Once, before `flush`: the commonest line end of the input, or `"\n"` if it has none. */
  handleEndOfLineString?(eol: "\n" | "\r\n" | "\r"): void;
  /** The last call. */
  flush?(): void;
}
