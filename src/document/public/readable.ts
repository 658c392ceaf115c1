import type { DTD } from "../../dtd/dtd.js";
import { UsageError } from "../../errors.js";
import { type Diagnostic, encodePieces, encodeText } from "../../parser/internal.js";
import { type StyleSheet, styleSheetOf } from "../css/style-sheet.js";
import { type BlockElement, MarkupElement } from "../elements/element.js";
import { format } from "../format/format.js";
import { toText } from "../format/plain-text.js";
import type { Position } from "../layout/positions.js";
import { checkRange, checkString, invalid } from "../model/arguments.js";
import { following, siblings } from "../model/cursor.js";
import { abridged, INSPECT } from "../model/inspection.js";
import { formatOf, type WriteOptions } from "../model/options.js";
import { findElement } from "../model/traversal.js";
import { BODY, HEAD } from "../model/vocabulary.js";
import type { DoctypeNode, MarkupNode, ParentNode } from "../nodes/node.js";
import type { RunElement } from "../nodes/run.js";
import { checkNode } from "../nodes/targets.js";
import type { FormControl } from "../page/controls.js";
import { controlsOf, type Form, formsOf } from "../page/forms.js";
import { baseOf, resolveURL, titleOf } from "../page/head.js";
import { type ImageMap, imageMapFor, imageMapsOf } from "../page/image-maps.js";
import type { SelectorOptions } from "../query/prefixes.js";
import { iterateNamed, querySelector, querySelectorAll } from "../query/search.js";
import { matchesOf, type TextMatch } from "../query/text-search.js";
import { insertableIn, validateDocument } from "../query/validation.js";
import { type Visitor, walk } from "../query/walk.js";
import type { Loader } from "../reading/loader.js";
import { encodeSource, repertoireOf } from "../source/bytes.js";
import { sourceOffsetOf, textOffsetOf } from "../source/locations.js";
import type { SourceRange } from "../source/ranges.js";
import type { Tree } from "../state/tree.js";
import { convert, markOf, readableAs, unlessMisread } from "./conversion.js";
import type { HTMLDocument } from "./document.js";

/** The members of `HTMLDocument` that change nothing. */
export abstract class ReadableDocument {
  /** @internal */
  abstract readonly tree: Tree;
  /** @internal */
  abstract readonly loader: Loader;
  /** The `baseURL` option or what `setBase` was given, or null. */
  abstract readonly baseURL: string | null;

  get type(): "document" {
    return "document";
  }

  get parentNode(): null {
    return null;
  }

  get childNodes(): readonly MarkupNode[] {
    return this.tree.container.childNodes;
  }

  get firstChild(): MarkupNode | null {
    return this.tree.container.firstChild;
  }

  get lastChild(): MarkupNode | null {
    return this.tree.container.lastChild;
  }

  /** The top of the block/run view: a page's root element, or for a fragment a block that has no tags. */
  get root(): BlockElement {
    return this.tree.view.root;
  }

  /** A page's `head`, or null. */
  get head(): MarkupElement | null {
    return this.#section(HEAD);
  }

  /** A page's `body`, or null. */
  get body(): MarkupElement | null {
    return this.#section(BODY);
  }

  get dtd(): DTD {
    return this.tree.dtd;
  }

  get doctype(): DoctypeNode | null {
    return this.tree.doctype;
  }

  /** The encoding that the bytes were read in, or null if the input was text. */
  get encoding(): string | null {
    return this.loader.encoding;
  }

  /** The faults of the input, and how each was repaired. Edits do not change them. */
  get diagnostics(): readonly Diagnostic[] {
    return this.loader.diagnostics;
  }

  /** The text of each comment outside the body. */
  get additionalComments(): string[] {
    const { container } = this.tree;
    const comments: string[] = [];
    for (let node = this.isFragment ? null : container.first; node !== null; ) {
      if (node.type === "comment") comments.push(node.text);
      node = following(node, container, node.type === "element" && node.name !== BODY && !node.kind.inert);
    }
    return comments;
  }

  get title(): string | null {
    return titleOf(this.#self);
  }

  /** The URL that the page's own are relative to: its `<base>`, resolved against `baseURL`. */
  get base(): string | null {
    return baseOf(this.#self);
  }

  get styleSheet(): StyleSheet {
    return styleSheetOf(this.#self);
  }

  get forms(): readonly Form[] {
    return formsOf(this.#self);
  }

  /** Every form control, in a form or not. */
  get controls(): readonly FormControl[] {
    return controlsOf(this.#self);
  }

  get imageMaps(): readonly ImageMap[] {
    return imageMapsOf(this.#self);
  }

  /** The length of the content, with the newline that closes each paragraph. */
  get length(): number {
    return this.tree.layout.length;
  }

  /** @internal Grows with every change. */
  get version(): number {
    return this.tree.lookups.version;
  }

  /** @internal */
  get scripting(): boolean {
    return this.tree.options.scripting === true;
  }

  /** @internal */
  get quirks(): boolean {
    return this.tree.quirks;
  }

  /** @internal */
  get isFragment(): boolean {
    return this.tree.isFragment;
  }

  /** An absolute URL, or null if the reference cannot be resolved. */
  resolveURL(reference: string): string | null {
    return resolveURL(this.#self, reference);
  }

  /** The map that an image's `usemap` names. */
  getImageMap(image: MarkupElement): ImageMap | null {
    return imageMapFor(this.#self, image);
  }

  /** The first element with an id. */
  getElement(id: string): MarkupElement | null;
  /** The first element in `from`, itself included, on which an attribute has a value. */
  getElement(from: ParentNode, attribute: string, value: string): MarkupElement | null;
  getElement(from: string | ParentNode, attribute?: string, value?: string): MarkupElement | null {
    if (attribute === undefined) return this.tree.lookups.elementById(checkString(from, "the id"));
    const name = checkString(attribute, "the attribute's name");
    checkString(value, "the value");
    const root = this.#parentFor(from);
    const hasValue = (element: MarkupElement): boolean => element.getAttribute(name) === value;
    return hasValue(root) ? root : findElement(root, hasValue);
  }

  /** The elements of a name, in document order. It is safe to edit while going through them. */
  getIterator(name: string): IterableIterator<MarkupElement> {
    return iterateNamed(this.#self, checkString(name, "the tag's name"));
  }

  querySelector(selector: string, options?: SelectorOptions): MarkupElement | null {
    return querySelector(this.#self, selector, options);
  }

  querySelectorAll(selector: string, options?: SelectorOptions): MarkupElement[] {
    return querySelectorAll(this.#self, selector, options);
  }

  /** Visits every node in document order. */
  walk(visitor: Visitor): void {
    walk(this.#self, visitor);
  }

  /** Where the document, as it is now, breaks the rules of its DTD. */
  validate(options: { readonly obsolete?: boolean | undefined } = {}): Diagnostic[] {
    if (typeof options !== "object" || options === null) throw invalid("the options", "an object", options);
    return validateDocument(this.tree, options.obsolete);
  }

  /** The names that the DTD allows before a child, or at the end of `parent`. Text is "#PCDATA". */
  getInsertable(parent: ParentNode, before: MarkupNode | null = null): string[] {
    const holder = this.#parentFor(parent);
    if (before !== null && checkNode(before, this.tree).up !== holder) {
      throw invalid("the node to insert before", "a child of the parent", before);
    }
    return insertableIn(this.tree, holder, before);
  }

  /** The run that holds an offset. */
  getCharacterElement(offset: number): RunElement {
    return this.tree.view.runAt(this.#characterAt(offset));
  }

  /** The paragraph that holds an offset. */
  getParagraphElement(offset: number): BlockElement {
    return this.tree.view.paragraphAt(this.#characterAt(offset));
  }

  /** Part of the content; by default all of it, or all from `offset` on. */
  getText(offset = 0, length?: number): string {
    checkRange(offset, length ?? 0, this.length);
    return this.tree.layout.fill().getString(offset, length ?? this.length - offset);
  }

  /** The first match from an offset on. It may cross inline tags, and a space matches any run of spaces. */
  findText(query: string | RegExp, from = 0): TextMatch | null {
    const [first = null] = matchesOf(this.tree, query, from);
    return first;
  }

  /** Every match, in order. To replace them, go from the last to the first. */
  findAllText(query: string | RegExp): TextMatch[] {
    return [...matchesOf(this.tree, query, 0)];
  }

  /** A place in the content that follows edits, and returns when they are undone. */
  createPosition(offset: number): Position {
    checkRange(offset, 0, this.length);
    return this.tree.layout.positions.create(offset);
  }

  /** Where a range of the content stands in `toHTML()`. */
  getSourceRange(offset: number, length = 0): SourceRange {
    const { tree } = this;
    checkRange(offset, length, this.length);
    if (this.length === 0) return tree.lookups.rangeOf(0, 0);
    const start = sourceOffsetOf(tree, this.#characterAt(offset), "start");
    return tree.lookups.rangeOf(
      start,
      length === 0 ? start : Math.max(start, sourceOffsetOf(tree, offset + length - 1, "end")),
    );
  }

  /**
   * The offset in the content for an offset in `toHTML()`. Inside markup, that of the place where it stands.
   */
  getTextOffset(sourceOffset: number): number {
    checkRange(sourceOffset, 0, this.tree.source.length);
    return textOffsetOf(this.tree, sourceOffset);
  }

  /** The document as it was read, with only the edits changed; or all of it written anew in a format. */
  toHTML(options?: WriteOptions): string {
    const style = formatOf(options);
    return style === null ? this.tree.source.toString() : format(this.#self, style);
  }

  /**
   * As `toHTML`, in the encoding that the document was read in. With `encoding`, the bytes are in that one and
   * declare it. A character that the encoding lacks becomes a reference. It throws if an edit has changed or
   * removed the declaration, so that the bytes would be misread.
   */
  toBytes(options?: WriteOptions & { readonly encoding?: string | undefined }): Uint8Array {
    const style = formatOf(options, ["format", "encoding"]);
    if (options?.encoding !== undefined) return convert(this.#self, options.encoding, style);
    if (style === "xml") return readableAs("utf-8", encodeText(format(this.#self, style), "utf-8"), this.dtd);
    const encoded = this.loader.encodedFor(this.toHTML());
    if (style === null) return unlessMisread(this.#self, encodeSource(this.tree.source, encoded), encoded);
    const { encoding } = encoded;
    const bytes = encodePieces({ bytes: markOf(this.#self, encoded), encoding, text: "" }, [
      format(this.#self, style, repertoireOf(this.tree.source, encoded)),
    ]);
    return unlessMisread(this.#self, bytes, encoded);
  }

  toString(): string {
    return this.toHTML();
  }

  /** @internal */
  [INSPECT](): string {
    return `HTMLDocument ${abridged(this.toHTML())}`;
  }

  /** The text as a person would want to read it, without markup. */
  toText(): string {
    return toText(this.#self);
  }

  #parentFor(node: unknown): MarkupElement {
    const parent = checkNode(node as ParentNode, this.tree);
    if (parent instanceof MarkupElement) return parent;
    throw invalid("the parent", "an element or the document", node);
  }

  #section(name: string): MarkupElement | null {
    const children = this.isFragment ? [] : siblings(this.root.first);
    return (
      children.filter((node) => node.type === "element").find((element) => element.name === name) ?? null
    );
  }

  get #self(): HTMLDocument {
    return this.tree.document;
  }

  /** The end of the content counts as its last newline. */
  #characterAt(offset: number): number {
    checkRange(offset, 0, this.length);
    if (this.length === 0) throw new UsageError("no-paragraph", "this document has no paragraphs");
    return Math.min(offset, this.length - 1);
  }
}
