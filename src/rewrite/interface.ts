import type { ParserOptions } from "../parser/index.js";

/** The parser's options, as far as they bear on a rewriter, and one for its selectors. */
export interface RewriterOptions extends Omit<ParserOptions, "whitespace"> {
  /** The namespace that each prefix in a selector stands for. The key `""` gives that of names without one. */
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
}

/** What `tagwright/build` makes. */
export type Built = { readonly [Symbol.toStringTag]: "Markup"; toString(): string };

/** The type of a global class's objects. Naming it outright would fail in a program that has no types for it. */
type Global<Name extends string> =
  typeof globalThis extends Record<Name, { prototype: infer Type }> ? Type : never;
export type WebResponse = Global<"Response">;
export type WebStream = Global<"ReadableStream">;

/** What can be inserted. Built markup is always HTML; the others are text unless they are marked as HTML. */
export type Content = string | Built | WebResponse | WebStream;

export interface ContentOptions {
  /** Write the content as it is. Default false: it is text, and is escaped. */
  readonly html?: boolean;
}

/** What an element, a comment and a chunk of text can all do. */
export interface Replaceable {
  /** Whether a handler has removed or replaced it. */
  readonly removed: boolean;
  before(content: Content, options?: ContentOptions): this;
  after(content: Content, options?: ContentOptions): this;
  replace(content: Content, options?: ContentOptions): this;
  remove(): this;
}

export interface Element extends Replaceable {
  tagName: string;
  readonly namespaceURI: string;
  /** Values are decoded, as in a browser. */
  readonly attributes: IterableIterator<[name: string, value: string]>;
  /** False for an empty element such as `br`, which passes over content for its inside. */
  readonly canHaveContent: boolean;
  /** Whether its start tag ends in `/>`. */
  readonly selfClosing: boolean;
  getAttribute(name: string): string | null;
  hasAttribute(name: string): boolean;
  /** The value is text, unless it is `raw()`. */
  setAttribute(name: string, value: string | Built): this;
  removeAttribute(name: string): this;
  prepend(content: Content, options?: ContentOptions): this;
  append(content: Content, options?: ContentOptions): this;
  setInnerContent(content: Content, options?: ContentOptions): this;
  removeAndKeepContent(): this;
  /** The handler is called where the element ends, whether or not an end tag is written there. */
  onEndTag(handler: (this: Element, tag: EndTag) => unknown): void;
}

export interface EndTag {
  name: string;
  before(content: Content, options?: ContentOptions): this;
  after(content: Content, options?: ContentOptions): this;
  /** Removes the end tag alone. */
  remove(): this;
}

export interface TextChunk extends Replaceable {
  /** The source, with its character references. To write it back, mark it as HTML. */
  readonly text: string;
  /** The text that the source stands for. To write it back, leave it unmarked. */
  readonly decodedText: string;
  /** True for the empty chunk that ends each text. */
  readonly lastInTextNode: boolean;
}

export interface Comment extends Replaceable {
  text: string;
}

export interface Doctype {
  readonly name: string | null;
  readonly publicId: string | null;
  readonly systemId: string | null;
  readonly removed: boolean;
  remove(): this;
}

export interface DocumentEnd {
  append(content: Content, options?: ContentOptions): this;
}

/** On a stream, a handler may return a promise. Any other result is passed over. */
export interface ElementHandlers {
  element?(element: Element): unknown;
  /** For the text inside the element, at any depth. */
  text?(chunk: TextChunk): unknown;
  /** For the comments inside the element, at any depth. */
  comments?(comment: Comment): unknown;
}

export interface DocumentHandlers {
  doctype?(doctype: Doctype): unknown;
  text?(chunk: TextChunk): unknown;
  comments?(comment: Comment): unknown;
  end?(end: DocumentEnd): unknown;
}
