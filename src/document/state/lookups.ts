import type { Attributes } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { siblings } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkConnected } from "../nodes/targets.js";
import { extentOf, LineTable, type SourceRange } from "../source/ranges.js";
import type { Token } from "../source/token.js";
import { attributesOf } from "../source/values.js";
import { IdIndex } from "./id-index.js";
import type { Operation } from "./journal.js";
import { changesMetadata } from "./metadata.js";
import { Namespaces } from "./namespaces.js";
import type { Tree } from "./tree.js";

/** Answers that are worked out from the tree on demand, and kept for as long as they are right. */
export class Lookups {
  #changes = 0;
  #metadataChanges = 0;
  #ids: IdIndex | null = null;
  #lines: LineTable | null = null;
  #childLists: WeakMap<MarkupElement, readonly MarkupNode[]> | null = null;
  #prefixes: Namespaces | null = null;
  #lastRead: { element: MarkupElement; attributes: Attributes } | null = null;
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** Grows with every change. */
  get version(): number {
    return this.#changes;
  }

  /** Grows when the base URL or the style sheets may have changed. */
  get metadataVersion(): number {
    return this.#metadataChanges;
  }

  get namespaces(): Namespaces {
    this.#prefixes ??= new Namespaces(this.#tree);
    return this.#prefixes;
  }

  /** Forgets what an operation has made wrong. `added` are the tokens that a splice put in. */
  follow(operation: Operation, added: readonly Token[]): void {
    this.#changes++;
    this.#lastRead = this.#prefixes = null;
    if (changesMetadata(operation, added)) this.#metadataChanges++;
    if (operation.type === "splice") this.#ids?.note(added);
    else if ("point" in operation) this.#childLists?.delete(operation.point.parent);
  }

  /** The reader has added nodes without operations. */
  forgetAll(): void {
    this.#changes++;
    this.#metadataChanges++;
    this.#ids = this.#childLists = this.#lastRead = this.#prefixes = null;
  }

  childrenOf(element: MarkupElement): readonly MarkupNode[] {
    let children = this.#childLists?.get(element);
    if (children === undefined) {
      children = Object.freeze(siblings(element.first));
      // Short lists are made again, so that a walk of the whole document leaves nothing behind.
      if (children.length > 8) {
        this.#childLists ??= new WeakMap();
        this.#childLists.set(element, children);
      }
    }
    return children;
  }

  attributesOf(element: MarkupElement): Attributes {
    if (this.#lastRead?.element !== element) this.#lastRead = { element, attributes: attributesOf(element) };
    return this.#lastRead.attributes;
  }

  elementById(id: string): MarkupElement | null {
    this.#ids ??= new IdIndex(this.#tree);
    return this.#ids.find(id);
  }

  rangeOf(start: number, end: number): SourceRange {
    this.#lines ??= new LineTable(this.#tree.source);
    return this.#lines.rangeOf(start, end);
  }

  rangeOfNode(node: MarkupNode): SourceRange {
    const { container, source } = this.#tree;
    if (node === container) return this.rangeOf(0, source.length);
    const { start, end } = extentOf(checkConnected(node));
    return this.rangeOf(source.offsetOf(start), source.offsetOf(end));
  }
}
