import type { ContentState } from "../../dtd/automaton.js";
import type { DTD } from "../../dtd/dtd.js";
import { LimitError } from "../../errors.js";
import { NO_ATTRIBUTES } from "../../parser/attributes.js";
import type { Attributes, Doctype, Move, Tag } from "../../parser/callback.js";
import { grammarOf } from "../../parser/grammar.js";
import { resolveLimits } from "../../parser/limits.js";
import { parentOf, siblings, subtreeOf } from "../cursor.js";
import { createElement, type MarkupElement } from "../element.js";
import { isBlank } from "../layout/flow.js";
import {
  CommentNode,
  DoctypeNode,
  InstructionNode,
  link,
  type MarkupNode,
  TextNode,
  unlink,
} from "../node.js";
import { CHUNK_CHARACTERS, CHUNK_TOKENS, Chunk } from "../source/chunk.js";
import { Passage } from "../source/passage.js";
import type { Source } from "../source/source.js";
import { newToken, Role, roleFor, type TokenValue } from "../source/token.js";
import { listAttributes } from "../source/values.js";
import type { Tree } from "../tree.js";
import { ModelTracker } from "./models.js";

/** What the builder asks of the parser that calls it. */
export interface ParserState {
  readonly settled: boolean;
  readonly dtd: DTD;
}

/** Turns a parser's calls into nodes and tokens. It builds documents, and fragments for them. */
export class Builder {
  /** The source has a tag whose effect depends on everything before it. */
  volatile = false;
  /** Whether tokens remember where in the input they stood. */
  keepsOrigins = false;
  /** The document has offsets already, so each node must go through the tree's operations. */
  live = false;
  private readonly tree: Tree;
  private readonly maximum: number;
  private parser: ParserState | null = null;
  private parent: MarkupElement;
  private readonly open: MarkupElement[] = [];
  private readonly bySerial: MarkupElement[] = [];
  private readonly copies = new Map<Attributes, Attributes>();
  private placing: Extract<Move, { type: "before" | "into" }> | null = null;
  private continuing: Extract<Move, { type: "resume" | "relocate" | "enclose" }> | null = null;
  private lingering = false;
  private models: ModelTracker | null = null;
  private rangeStart = 0;
  private rangeEnd = 0;
  /** The input from `base` on. Tokens reach as far as `cursor`, and the open chunk begins at `chunkStart`. */
  private input = "";
  private base = 0;
  private cursor = 0;
  private chunkStart = 0;
  private chunk: Chunk;

  constructor(
    private readonly container: MarkupElement,
    private readonly source: Source,
  ) {
    this.tree = source.tree;
    this.parent = container;
    this.chunk = new Chunk(source);
    this.maximum = resolveLimits(this.tree.options.limits).documentSize;
  }

  handleParser(parser: ParserState): void {
    this.parser = parser;
  }

  handleSource(text: string): void {
    if (this.base + this.input.length + text.length > this.maximum) {
      throw new LimitError("documentSize", this.maximum, "the size of the document");
    }
    if (this.chunkStart > this.base) this.input = this.input.slice(this.chunkStart - this.base);
    this.base = this.chunkStart;
    this.input += text;
  }

  handleStartTag(tag: Tag): void {
    const element =
      this.continuing === null ? this.addElement(tag) : this.continueElement(tag, this.continuing);
    this.open.push(this.parent);
    this.parent = element;
    this.models?.enter(element.kind.type);
  }

  handleSimpleTag(tag: Tag): void {
    this.addElement(tag);
  }

  handleEndTag(tag: Tag): void {
    const element = this.parent;
    this.parent = this.open.pop() ?? this.container;
    const known = this.models?.leave() ?? true;
    if (tag.implied) return;
    if (element.kind.type.lingers) this.lingering = true;
    this.addToken(element, Role.End, tag.start, tag.end, known && this.parser?.settled === true, undefined);
  }

  handleSourceRange(start: number, end: number): void {
    this.rangeStart = Math.max(start, this.cursor);
    this.rangeEnd = Math.max(end, this.rangeStart);
  }

  handleText(text: string): void {
    if (text === "") return;
    const { placing, rangeStart, rangeEnd } = this;
    const neighbour =
      placing?.type === "before"
        ? this.elementOf(placing.target).previousSibling
        : this.destination().lastChild;
    const node = neighbour?.type === "text" ? neighbour : new TextNode();
    const role = roleFor(this.spelling(rangeStart, rangeEnd), text, this.tree.dtd);
    this.models?.admitText(text);
    const trailing = this.lingering && placing !== null && role !== null && isBlank(text);
    const value = role === null ? text : undefined;
    this.addToken(
      node,
      trailing ? Role.Trailing : (role ?? Role.Encoded),
      rangeStart,
      rangeEnd,
      false,
      value,
    );
    if (node === neighbour) this.placing = null;
    else this.place(node);
  }

  handleComment(text: string): void {
    const spelling = this.spelling(this.rangeStart, this.rangeEnd);
    const plain = spelling.length === text.length + "<!---->".length && spelling.slice(4, -3) === text;
    this.addLeaf(new CommentNode(), this.rangeStart, this.rangeEnd, plain ? undefined : text);
  }

  handleProcessingInstruction(text: string): void {
    this.addLeaf(new InstructionNode(), this.rangeStart, this.rangeEnd, text);
  }

  handleDoctype(doctype: Doctype): void {
    this.followDTD();
    this.addLeaf(new DoctypeNode(doctype), doctype.start, doctype.end, undefined);
  }

  handleMove(move: Move): void {
    if (move.type === "before" || move.type === "into") this.placing = move;
    else if (move.type === "remove") this.discard(this.elementOf(move.target));
    else if (move.type !== "attributes") this.continuing = move;
    else
      this.addToken(
        this.elementOf(move.target),
        Role.Repeat,
        move.source.start,
        move.source.end,
        false,
        undefined,
      );
  }

  /** Takes what is left of the input, which made no node. */
  flush(): void {
    this.addGap(this.base + this.input.length);
    this.seal();
  }

  /** Makes the tokens so far readable. */
  seal(): void {
    if (this.chunk.count > 0) {
      this.chunk.seal(this.passage(this.chunkStart, this.cursor));
      this.source.append(this.chunk);
      this.chunk = new Chunk(this.source);
    }
    this.chunkStart = this.cursor;
  }

  private addElement(tag: Tag, place = true): MarkupElement {
    if (this.parent === this.container) this.followDTD();
    const kind = this.tree.kindOf(tag.name, tag.namespace);
    const element = createElement(kind);
    this.bySerial[tag.serial] = element;
    const state = this.models?.admit(kind.type) ?? null;
    const anchor = !tag.implied && this.parser?.settled === true && (this.models === null || state !== null);
    if (tag.implied && kind.type.reopens) this.tree.copied.add(kind.type);
    this.addToken(element, Role.Start, tag.start, tag.end, anchor, this.valueOfTag(tag, state));
    if (place) this.place(element);
    return element;
  }

  /** HTML's attributes are read from the tag again. SGML adds defaults, and an implied tag has no text. */
  private valueOfTag({ implied, attributes }: Tag, state: ContentState | null): TokenValue {
    if (this.models !== null) return { attributes, state };
    if (!implied || attributes === NO_ATTRIBUTES) return undefined;
    const copy = this.copies.get(attributes) ?? listAttributes([attributes]);
    this.copies.set(attributes, copy);
    return { attributes: copy, state };
  }

  private continueElement(tag: Tag, move: NonNullable<Builder["continuing"]>): MarkupElement {
    this.continuing = null;
    const element = move.type === "enclose" ? this.addElement(tag, false) : this.elementOf(move.target);
    this.bySerial[tag.serial] = element;
    this.tree.displaced.add(element);
    if (move.type === "enclose") {
      for (const child of siblings(this.destination().first)) {
        this.detach(child);
        link(child, element, null);
      }
    } else if (move.type === "relocate") this.detach(element);
    if (move.type === "resume") this.placing = null;
    else this.place(element);
    return element;
  }

  /** An element that a later one replaces leaves its source behind, as markup that has no effect. */
  private discard(element: MarkupElement): void {
    this.volatile = true;
    this.seal();
    this.detach(element);
    for (const index of subtreeOf(element).flatMap((node) => this.source.indexesOf(node))) {
      this.source.splice(index, 1, [newToken(null, Role.Gap, this.source.at(index).passage)]);
    }
  }

  private addLeaf(node: MarkupNode, start: number, end: number, value: TokenValue): void {
    this.addToken(node, Role.Literal, start, end, false, value);
    this.place(node);
  }

  private destination(): MarkupElement {
    const { placing } = this;
    if (placing === null) return this.parent;
    if (placing.type === "before") return parentOf(this.elementOf(placing.target));
    return placing.target === null ? this.container : this.elementOf(placing.target);
  }

  private place(node: MarkupNode): void {
    const { placing } = this;
    const parent = this.destination();
    const next = placing?.type === "before" ? this.elementOf(placing.target) : null;
    if (placing !== null) {
      this.placing = null;
      if (node.type === "element") this.tree.displaced.add(node);
    }
    if (this.live) this.tree.attach(node, { parent, next });
    else link(node, parent, next);
  }

  private detach(node: MarkupNode): void {
    if (this.live) this.tree.detach(node);
    else unlink(node);
  }

  private elementOf({ serial }: Tag): MarkupElement {
    return this.bySerial[serial] ?? this.container;
  }

  /** A DOCTYPE can choose the DTD, which is known by the first element. */
  private followDTD(): void {
    const { parser, tree } = this;
    if (parser !== null && parser.dtd !== tree.dtd && this.source === tree.source)
      tree.grammar = grammarOf(parser.dtd);
    if (!tree.grammar.lenient) this.models ??= new ModelTracker();
  }

  private addGap(end: number): void {
    if (end <= this.cursor) return;
    const text = this.spelling(this.cursor, end);
    if (text.includes("<")) {
      const lower = text.toLowerCase();
      for (const name of this.tree.grammar.rules.subjectsOf("replaces"))
        this.volatile ||= lower.includes(`<${name}`);
    }
    this.addToken(null, Role.Gap, this.cursor, end, false, undefined);
  }

  private addToken(
    owner: MarkupNode | null,
    role: Role,
    start: number,
    limit: number,
    anchor: boolean,
    value: TokenValue,
  ): void {
    if (start > this.cursor) this.addGap(start);
    // What comes out of one entity shares its reference, which only the first token can have.
    const end = Math.max(limit, this.cursor);
    if (this.live) {
      this.tree.splice(this.source.count, 0, [
        { owner, role, passage: this.passage(this.cursor, end), anchor, value },
      ]);
      this.chunkStart = end;
    } else {
      if (this.chunk.count === CHUNK_TOKENS || end - this.chunkStart > CHUNK_CHARACTERS) this.seal();
      this.chunk.push(owner, role, end - this.chunkStart, anchor, value);
    }
    this.cursor = end;
  }

  private spelling(start: number, end: number): string {
    return this.input.slice(start - this.base, end - this.base);
  }

  private passage(start: number, end: number): Passage {
    const text = this.spelling(start, end);
    return this.keepsOrigins && text !== "" ? Passage.original(text, start) : new Passage(text);
  }
}
