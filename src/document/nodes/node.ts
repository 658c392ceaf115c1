import type { Doctype } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { abridged, INSPECT } from "../model/inspection.js";
import type { HTMLDocument } from "../public/document.js";
import { type Chunk, firstChunkOf, NOWHERE } from "../source/chunk.js";
import type { SourceRange } from "../source/ranges.js";
import { readRemark, readText, sliceText } from "../source/values.js";
import type { Tree } from "../state/tree.js";

/** A node of the markup view, which is the browser's tree. */
export type MarkupNode = MarkupElement | TextNode | CommentNode | InstructionNode | DoctypeNode;

export type ParentNode = MarkupElement | HTMLDocument;

/**
 * What all nodes have. A node holds its links and little else: text and attributes are read from the source
 * when they are asked for.
 */
export abstract class BaseNode {
  /** @internal The parent. Nodes at the top level have the tree's container. */
  up: MarkupElement | null = null;
  /** @internal The previous sibling; for a first child, the last one. */
  prior: MarkupNode | null = null;
  /** @internal */
  next: MarkupNode | null = null;
  /** @internal Where the node's tokens are. */
  chunks: Chunk | Chunk[] = NOWHERE;
  /** @internal The offsets that the node takes; see `layout/sizes.ts`. */
  size = 0;

  /** @internal */
  get tree(): Tree {
    return firstChunkOf(this.self).source.tree;
  }

  /** The document that made this node, also after the node was removed from it. */
  get document(): HTMLDocument {
    return this.tree.document;
  }

  /** False once the node, or an ancestor, has been removed. */
  get isConnected(): boolean {
    const { source } = firstChunkOf(this.self);
    return source === source.tree.source;
  }

  get parentNode(): ParentNode | null {
    const { up } = this;
    return up?.kind.container ? up.document : up;
  }

  get previousSibling(): MarkupNode | null {
    return this.up?.first === this.self ? null : this.prior;
  }

  get nextSibling(): MarkupNode | null {
    return this.next;
  }

  /** Where the node's text begins in the document's content, or -1 if the node has been removed. */
  get startOffset(): number {
    return this.isConnected ? this.tree.layout.startOf(this.self) : -1;
  }

  get endOffset(): number {
    return this.isConnected ? this.tree.layout.endOf(this.self) : -1;
  }

  /** Where the node and its content stand in `toHTML()`. An implied tag takes no room. */
  get sourceRange(): SourceRange {
    return this.tree.lookups.rangeOfNode(this.self);
  }

  private get self(): MarkupNode {
    return this as BaseNode as MarkupNode;
  }
}

export class TextNode extends BaseNode {
  get type(): "text" {
    return "text";
  }

  get text(): string {
    return readText(this, true);
  }

  /** @internal */
  [INSPECT](): string {
    return `#text ${abridged(this.text)}`;
  }

  /** @internal The text without white space from after `</body>`, which takes no offsets. */
  get ownText(): string {
    return readText(this, false);
  }

  /**
   * @internal Part of `ownText`, at a cost that does not grow with the rest once the text has been edited.
   */
  slice(start: number, end: number): string {
    return sliceText(this, start, end);
  }
}

/** Comments and instructions share a class, since code that meets more than four classes runs slower. */
export class RemarkNode<Type extends "comment" | "instruction"> extends BaseNode {
  readonly type: Type;

  /** @internal */
  constructor(type: Type) {
    super();
    this.type = type;
  }

  get text(): string {
    return readRemark(this as BaseNode as MarkupNode);
  }

  /** @internal */
  [INSPECT](): string {
    return `#${this.type} ${abridged(this.text)}`;
  }
}

export type CommentNode = RemarkNode<"comment">;

/** `<?text>` under an SGML or XML DTD. */
export type InstructionNode = RemarkNode<"instruction">;

export class DoctypeNode extends BaseNode {
  readonly name: string;
  readonly publicId: string;
  readonly systemId: string;
  /** The rendering mode that a browser picks for this doctype. */
  readonly mode: Doctype["mode"];

  /** @internal */
  constructor({ name, publicId, systemId, mode }: Doctype) {
    super();
    this.name = name;
    this.publicId = publicId;
    this.systemId = systemId;
    this.mode = mode;
  }

  get type(): "doctype" {
    return "doctype";
  }

  /** @internal */
  [INSPECT](): string {
    return `#doctype ${this.name}`;
  }
}

/** @internal Puts a node that has no parent before `next`, or last. Only `Tree` does so in a document. */
export function link(node: MarkupNode, parent: MarkupElement, next: MarkupNode | null): void {
  const { first } = parent;
  const successor = next ?? first ?? node;
  const prior = successor.prior ?? node;
  node.up = parent;
  node.next = next;
  node.prior = prior;
  successor.prior = node;
  if (next === first) parent.first = node;
  else prior.next = node;
}

/** @internal */
export function unlink(node: MarkupNode): void {
  const { up, prior, next } = node;
  if (up === null || prior === null) return;
  if (up.first === node) up.first = next;
  else prior.next = next;
  const successor = next ?? up.first;
  if (successor !== null) successor.prior = prior;
  node.up = node.prior = node.next = null;
}
