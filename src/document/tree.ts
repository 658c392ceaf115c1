import { DTD } from "../dtd/dtd.js";
import { type Attributes, type ElementType, type Grammar, typeOfContext } from "../parser/internal.js";
import { checkConnected } from "./arguments.js";
import { BlockView } from "./block-view.js";
import { type Point, pointAfter, siblings } from "./cursor.js";
import type { HTMLDocument } from "./document.js";
import { MarkupElement } from "./element.js";
import { IdIndex } from "./id-index.js";
import { Kind, type Kinds, kindsOf, type TagAction } from "./kinds.js";
import { Layout } from "./layout/layout.js";
import { dropNote } from "./layout/sizes.js";
import { type DoctypeNode, link, type MarkupNode, type TextNode, unlink } from "./node.js";
import type { DocumentOptions } from "./options.js";
import { changesMetadata } from "./page/metadata.js";
import { Chunk } from "./source/chunk.js";
import { type Extent, extentOf, LineTable, type SourceRange } from "./source/ranges.js";
import { Source } from "./source/source.js";
import type { Token } from "./source/token.js";
import { attributesOf } from "./source/values.js";

/** One change to the tree or its source, with what it takes to reverse it. */
export type Operation =
  | { readonly type: "attach" | "detach"; readonly node: MarkupNode; readonly point: Point }
  | {
      readonly type: "splice";
      readonly index: number;
      readonly count: number;
      readonly removed: readonly Token[];
    }
  | { readonly type: "rekind"; readonly element: MarkupElement; readonly kind: Kind };

/**
 * The state of a document: its nodes and its source, and what is derived from them on demand. Every change is
 * made of four operations, which are recorded here and keep the derived state right.
 */
export class Tree {
  readonly source: Source = new Source(this);
  /** The parent of the nodes at the top level. */
  readonly container: MarkupElement;
  version = 0;
  /** Grows when the base URL or the style sheets may have changed. */
  metadataVersion = 0;
  /** Where operations are recorded, while an edit is under way. */
  journal: Operation[] | null = null;
  /** The tokens that have changed, or whose nodes have, since the source was last proved. */
  unproved: Extent | null = null;
  /** Elements that a parser moved, or put elsewhere than in the open element. */
  displaced: WeakSet<MarkupNode> | null = null;
  /** The formatting elements of which a parser has made implied copies. */
  copied: Set<ElementType> | null = null;
  /** The source has a tag, such as `<frameset>`, whose effect depends on everything before it. */
  volatile = false;
  /** Null until offsets are first asked for. */
  activeLayout: Layout | null = null;
  private kinds: Kinds;
  private registered: Map<string, Kind> | null = null;
  private ids: IdIndex | null = null;
  private lines: LineTable | null = null;
  private blocks: BlockView | null = null;
  private childLists: WeakMap<MarkupElement, readonly MarkupNode[]> | null = null;
  private lastRead: { element: MarkupElement; attributes: Attributes } | null = null;

  constructor(
    readonly document: HTMLDocument,
    readonly options: DocumentOptions,
  ) {
    const { dtd = "html5" } = options;
    this.kinds = kindsOf(dtd instanceof DTD ? dtd : DTD.get(dtd));
    this.container = this.createContainer(this.source);
  }

  get grammar(): Grammar {
    return this.kinds.grammar;
  }

  get dtd(): DTD {
    return this.grammar.dtd;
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
    return this.options.quirks ?? (!this.isFragment && (this.doctype?.mode ?? "quirks") === "quirks");
  }

  get layout(): Layout {
    this.activeLayout ??= new Layout(this.container, this.options.content);
    return this.activeLayout;
  }

  get view(): BlockView {
    this.blocks ??= new BlockView(this);
    return this.blocks;
  }

  /** A DOCTYPE has chosen the DTD. */
  useDTD(dtd: DTD): void {
    this.kinds = kindsOf(dtd);
    this.container.kind = this.kinds.container;
  }

  createContainer(source: Source): MarkupElement {
    const container = new MarkupElement(this.kinds.container);
    container.chunks = new Chunk(source);
    return container;
  }

  kindOf(name: string, namespace?: string): Kind {
    const kind = this.kinds.of(name, namespace);
    return this.registered?.get(kind.type.key) ?? kind;
  }

  register(name: string, action: TagAction): Kind {
    const kind = new Kind(this.grammar.typeOfKey(name), action);
    this.registered ??= new Map();
    this.registered.set(kind.type.key, kind);
    return kind;
  }

  isRegistered({ type }: Kind): boolean {
    return this.registered?.has(type.key) === true;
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
    while (this.copied?.has(holder.kind.type) && holder.up !== null && holder.implied) holder = holder.up;
    const type = this.contentTypeOf(holder);
    return type.rawText === "cdata" || (type.rawWhenScripting && this.options.scripting === true);
  }

  markDisplaced(node: MarkupNode): void {
    this.displaced ??= new WeakSet();
    this.displaced.add(node);
  }

  markCopied(type: ElementType): void {
    this.copied ??= new Set();
    this.copied.add(type);
  }

  attach(node: MarkupNode, point: Point): void {
    link(node, point.parent, point.next);
    this.record({ type: "attach", node, point });
    this.childLists?.delete(point.parent);
    this.activeLayout?.add(node);
  }

  detach(node: MarkupNode, reflow = true): void {
    const point = pointAfter(node);
    this.activeLayout?.forget(node);
    unlink(node);
    this.record({ type: "detach", node, point });
    this.childLists?.delete(point.parent);
    if (reflow) this.activeLayout?.close(point, node);
  }

  /** Replaces tokens, and gives those that went. */
  splice(index: number, count: number, tokens: readonly Token[]): Token[] {
    const texts = this.activeLayout && textsOf([...this.source.slice(index, index + count), ...tokens]);
    const removed = this.respell(index, count, tokens);
    this.ids?.note(tokens);
    const { unproved } = this;
    if (unproved !== null && unproved.end > index) {
      this.unproved = { start: unproved.start, end: Math.max(index, unproved.end + tokens.length - count) };
    }
    this.touch({ start: index, end: index + tokens.length });
    for (const [node, text] of texts ?? []) {
      if (node.ownText === text) continue;
      this.activeLayout?.clear(node);
      this.activeLayout?.add(node);
    }
    return removed;
  }

  /** As `splice`, for tokens that need no proof. The caller tells the layout what it must know. */
  respell(index: number, count: number, tokens: readonly Token[]): Token[] {
    const removed = this.source.splice(index, count, tokens);
    this.record({ type: "splice", index, count: tokens.length, removed });
    for (const { owner } of [...removed, ...tokens]) if (owner?.type === "text") dropNote(owner);
    return removed;
  }

  /** Detaches a text whose tokens have gone to its neighbour. No offset changes. */
  absorb(kept: TextNode, other: TextNode): void {
    this.activeLayout?.transfer(other, kept);
    this.detach(other, false);
  }

  rekind(element: MarkupElement, kind: Kind): void {
    const layout = element.up === null ? null : this.activeLayout;
    layout?.clear(element);
    this.record({ type: "rekind", element, kind: element.kind });
    element.kind = kind;
    layout?.add(element, true);
  }

  /** Undoes operations, last first. That is recorded in turn. */
  revert(operations: readonly Operation[]): void {
    for (const operation of operations.toReversed()) {
      if (operation.type === "splice") this.splice(operation.index, operation.count, operation.removed);
      else if (operation.type === "rekind") this.rekind(operation.element, operation.kind);
      else if (operation.type === "attach") this.detach(operation.node);
      else this.attach(operation.node, operation.point);
    }
  }

  /** Adds tokens to those that the next proof must cover. */
  touch({ start, end }: Extent): void {
    const { unproved } = this;
    this.unproved =
      unproved === null
        ? { start, end }
        : { start: Math.min(start, unproved.start), end: Math.max(end, unproved.end) };
  }

  /** The reader has added nodes without the operations above. */
  grew(): void {
    this.version++;
    this.metadataVersion++;
    this.ids = this.childLists = this.lastRead = null;
  }

  childrenOf(element: MarkupElement): readonly MarkupNode[] {
    let children = this.childLists?.get(element);
    if (children === undefined) {
      children = Object.freeze(siblings(element.first));
      // Short lists are made again, so that a walk of the whole document leaves nothing behind.
      if (children.length > 8) {
        this.childLists ??= new WeakMap();
        this.childLists.set(element, children);
      }
    }
    return children;
  }

  attributesOf(element: MarkupElement): Attributes {
    if (this.lastRead?.element !== element) this.lastRead = { element, attributes: attributesOf(element) };
    return this.lastRead.attributes;
  }

  elementById(id: string): MarkupElement | null {
    this.ids ??= new IdIndex(this);
    return this.ids.find(id);
  }

  rangeOf(start: number, end: number): SourceRange {
    this.lines ??= new LineTable(this.source);
    return this.lines.rangeOf(start, end);
  }

  rangeOfNode(node: MarkupNode): SourceRange {
    if (node === this.container) return this.rangeOf(0, this.source.length);
    const { start, end } = extentOf(checkConnected(node));
    return this.rangeOf(this.source.offsetOf(start), this.source.offsetOf(end));
  }

  private record(operation: Operation): void {
    this.journal?.push(operation);
    if (changesMetadata(operation, this.source)) this.metadataVersion++;
    this.version++;
    this.lastRead = null;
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
