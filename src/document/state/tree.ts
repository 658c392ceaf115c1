import type { DTD } from "../../dtd/dtd.js";
import type { SyntaxTraits } from "../../dtd/syntax.js";
import { UsageError } from "../../errors.js";
import { isCompiledInBrowser, PlainText, RUNS_IN_BROWSER } from "../../markup/plain-text.js";
import { type ElementType, type Grammar, givenDTD, typeOfContext } from "../../parser/internal.js";
import { BlockView } from "../elements/block-view.js";
import { MarkupElement } from "../elements/element.js";
import { Layout } from "../layout/layout.js";
import { type Point, pointAfter } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import type { DocumentOptions } from "../model/options.js";
import { dropNote } from "../model/sizes.js";
import { type DoctypeNode, link, type MarkupNode, type TextNode, unlink } from "../nodes/node.js";
import type { HTMLDocument } from "../public/document.js";
import { Chunk } from "../source/chunk.js";
import { Source } from "../source/source.js";
import type { Token } from "../source/token.js";
import { Journal, type Operation } from "./journal.js";
import { KindTable } from "./kind-table.js";
import { Lookups } from "./lookups.js";
import { Repairs } from "./repairs.js";
import { SuppliedTags } from "./supplied-tags.js";
import { UncheckedRange } from "./unchecked-range.js";

const NO_TOKENS: readonly Token[] = [];

/** Is told of each change just before it is made. */
export interface Watcher {
  /** The element gains or loses a child. */
  beforeRelinking(parent: MarkupElement): void;
  beforeSplice(index: number, count: number, tokens: readonly Token[]): void;
}

/**
 * A document's nodes and its source. Every change to them is made of four operations: `attach`, `detach`,
 * `splice` and `rekind`. Each tells the parts below, which own the rest of the document's state.
 */
export class Tree {
  readonly source: Source = new Source(this);
  /** The parent of the nodes at the top level. */
  readonly container: MarkupElement;
  readonly kinds: KindTable;
  readonly journal = new Journal();
  readonly unchecked = new UncheckedRange();
  readonly repairs = new Repairs();
  readonly suppliedTags = new SuppliedTags();
  readonly lookups: Lookups = new Lookups(this);
  /** The walks that are under way. */
  readonly watchers = new Set<Watcher>();
  #offsets: Layout | null = null;
  #blocks: BlockView | null = null;
  #plain: PlainText | null = null;

  constructor(
    readonly document: HTMLDocument,
    readonly options: DocumentOptions,
  ) {
    this.kinds = new KindTable(givenDTD(options));
    this.container = this.createContainer(this.source);
  }

  get grammar(): Grammar {
    return this.kinds.grammar;
  }

  get dtd(): DTD {
    return this.grammar.dtd;
  }

  get syntax(): SyntaxTraits {
    return this.grammar.syntax;
  }

  get isFragment(): boolean {
    return this.options.fragment === true || this.options.context !== undefined;
  }

  get doctype(): DoctypeNode | null {
    let node = this.container.first;
    while (node !== null && node.type !== "doctype" && node.type !== "element") node = node.next;
    return node?.type === "doctype" ? node : null;
  }

  get quirks(): boolean {
    return !this.isFragment && (this.doctype?.mode ?? "quirks") === "quirks";
  }

  get layout(): Layout {
    this.#offsets ??= new Layout(this.container, this.options.content);
    return this.#offsets;
  }

  /** The layout, or null if nobody has asked for offsets yet. */
  get activeLayout(): Layout | null {
    return this.#offsets;
  }

  get view(): BlockView {
    this.#blocks ??= new BlockView(this);
    return this.#blocks;
  }

  get plainText(): PlainText {
    this.#plain ??= new PlainText(this.grammar, this.options, () => {
      if (isCompiledInBrowser(this.source.toString()))
        throw new UsageError("inexpressible-edit", RUNS_IN_BROWSER);
    });
    return this.#plain;
  }

  /** The input has chosen the DTD. */
  useDTD(dtd: DTD): void {
    this.#plain = null;
    this.kinds.useDTD(dtd);
    this.container.kind = this.kinds.container;
  }

  createContainer(source: Source): MarkupElement {
    const container = new MarkupElement(this.kinds.container);
    container.chunks = new Chunk(source);
    return container;
  }

  /** The type by which an element's content is parsed. At the top level of a fragment that is its context. */
  contentTypeOf(element: MarkupElement): ElementType {
    const { context } = this.options;
    return element.kind.container && context ? typeOfContext(this.grammar, context) : element.kind.type;
  }

  /** Whether neither tags nor references are read in the element. */
  isRaw(element: MarkupElement): boolean {
    // Formatting that was left open is reopened even inside `plaintext`.
    let holder = element;
    while (this.repairs.hasCopied(holder.kind.type) && holder.up !== null && holder.implied)
      holder = holder.up;
    const type = this.contentTypeOf(holder);
    return type.rawText === "cdata" || (type.rawWhenScripting && this.options.scripting === true);
  }

  attach(node: MarkupNode, point: Point): void {
    for (const watcher of this.watchers) watcher.beforeRelinking(point.parent);
    link(node, point.parent, point.next);
    this.#record({ type: "attach", node, point });
    this.activeLayout?.add(node);
  }

  detach(node: MarkupNode, reflow = true): void {
    const point = pointAfter(node);
    for (const watcher of this.watchers) watcher.beforeRelinking(point.parent);
    this.activeLayout?.forget(node);
    unlink(node);
    this.#record({ type: "detach", node, point });
    if (reflow) this.activeLayout?.close(point, node);
  }

  /** Replaces tokens, and gives those that went. */
  splice(index: number, count: number, tokens: readonly Token[]): Token[] {
    const texts = this.activeLayout && textsOf([...this.source.slice(index, index + count), ...tokens]);
    const removed = this.respell(index, count, tokens);
    this.unchecked.followSplice(index, count, tokens.length);
    for (const [node, text] of texts ?? []) {
      if (node.ownText === text) continue;
      this.activeLayout?.clear(node);
      this.activeLayout?.add(node);
    }
    return removed;
  }

  /** As `splice`, for tokens that need not be parsed again. The caller tells the layout what it must know. */
  respell(index: number, count: number, tokens: readonly Token[]): Token[] {
    for (const watcher of this.watchers) watcher.beforeSplice(index, count, tokens);
    const removed = this.source.splice(index, count, tokens);
    this.#record({ type: "splice", index, count: tokens.length, removed }, tokens);
    for (const { owner } of removed) if (owner?.type === "text") dropNote(owner);
    for (const { owner } of tokens) if (owner?.type === "text") dropNote(owner);
    return removed;
  }

  /** Replaces tokens by others that differ only in their flags and checkpoints. */
  annotate(index: number, tokens: readonly Token[]): void {
    const removed = this.source.splice(index, tokens.length, tokens);
    this.journal.add({ type: "annotate", index, count: tokens.length, removed });
  }

  /** Detaches a text whose tokens have gone to its neighbour. No offset changes. */
  absorb(kept: TextNode, other: TextNode): void {
    this.activeLayout?.transfer(other, kept);
    this.detach(other, false);
  }

  rekind(element: MarkupElement, kind: Kind): void {
    const layout = element.up === null ? null : this.activeLayout;
    layout?.clear(element);
    this.#record({ type: "rekind", element, kind: element.kind });
    element.kind = kind;
    layout?.add(element, true);
  }

  /** Notes whether a parser moves the node when it reads the source as that is now. */
  setDisplaced(node: MarkupNode, displaced: boolean): void {
    if (this.repairs.isDisplaced(node) === displaced) return;
    this.repairs.noteDisplaced(node, displaced);
    this.journal.add({ type: "displace", node, was: !displaced });
  }

  /** Undoes operations, last first. That is recorded in turn. */
  revert(operations: readonly Operation[]): void {
    for (const operation of operations.toReversed()) {
      if (operation.type === "splice") this.splice(operation.index, operation.count, operation.removed);
      else if (operation.type === "annotate") this.annotate(operation.index, operation.removed);
      else if (operation.type === "rekind") this.rekind(operation.element, operation.kind);
      else if (operation.type === "displace") this.setDisplaced(operation.node, operation.was);
      else if (operation.type === "attach") this.detach(operation.node);
      else if (operation.type === "detach") this.attach(operation.node, operation.point);
    }
  }

  #record(operation: Operation, added = NO_TOKENS): void {
    this.journal.add(operation);
    this.lookups.follow(operation, added);
  }
}

/** The text nodes in the tree that own any of the tokens, and how they read now. */
function textsOf(tokens: readonly Token[]): Map<TextNode, string> {
  const texts = new Map<TextNode, string>();
  for (const { owner } of tokens) {
    if (owner?.type === "text" && owner.up !== null && !texts.has(owner)) texts.set(owner, owner.ownText);
  }
  return texts;
}
