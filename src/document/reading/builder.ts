import type { ContentState } from "../../dtd/automaton.js";
import type { DTD } from "../../dtd/dtd.js";
import {
  type Attributes,
  type Diagnostic,
  type Doctype,
  type ElementType,
  isBlank,
  ListedAttributes,
  type Move,
  NO_ATTRIBUTES,
  type Tag,
} from "../../parser/internal.js";
import { MarkupElement } from "../elements/element.js";
import { parentOf, siblings, subtreeOf } from "../model/cursor.js";
import { noteOf } from "../model/sizes.js";
import { DoctypeNode, link, type MarkupNode, RemarkNode, TextNode, unlink } from "../nodes/node.js";
import { USEMAP } from "../source/shorthand.js";
import type { Source } from "../source/source.js";
import { Flag, newToken, Role, roleFor, type TokenValue } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { ModelTracker } from "./models.js";
import { TokenWriter } from "./token-writer.js";

/** What the builder asks of the parser that calls it. */
export interface ParserState {
  readonly standing: number;
  readonly sawNull: boolean;
  readonly dtd: DTD;
}

/** Turns a parser's calls into nodes and tokens. It builds documents, and fragments for them. */
export class Builder {
  readonly tokens: TokenWriter;
  handleError: ((fault: Diagnostic) => void) | undefined = undefined;
  private readonly tree: Tree;
  private readonly collapses: boolean;
  private parser: ParserState | null = null;
  protected parent: MarkupElement;
  private readonly open: MarkupElement[] = [];
  private readonly bySerial: MarkupElement[] = [];
  private copies: Map<Attributes, Attributes> | null = null;
  private placing: Extract<Move, { type: "before" | "into" }> | null = null;
  private continuing: Extract<Move, { type: "resume" | "relocate" | "enclose" }> | null = null;
  private lingering = false;
  private models: ModelTracker | null = null;
  /** The value of the last tag without attributes, which the next may share. */
  private bareValue: Extract<TokenValue, object> = { attributes: NO_ATTRIBUTES, state: null };
  private rangeStart = 0;
  private rangeEnd = 0;

  constructor(
    private readonly container: MarkupElement,
    private readonly source: Source,
  ) {
    this.tree = source.tree;
    this.parent = container;
    this.tokens = new TokenWriter(source);
    this.collapses = this.tree.options.whitespace === "collapse";
  }

  handleParser(parser: ParserState): void {
    this.parser = parser;
  }

  handleSource(text: string): void {
    this.tokens.receive(text);
  }

  handleStartTag(tag: Tag): void {
    const element =
      this.continuing === null ? this.addElement(tag) : this.continueElement(tag, this.continuing);
    this.open.push(this.parent);
    this.parent = element;
    const { type } = element.kind;
    if (!type.closesBySlash && !tag.implied && this.tokens.hasSlashBefore(tag.end))
      this.tree.repairs.noteSlashed(type);
    this.models?.enter(type);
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
    this.tokens.add(element, Role.End, tag.start, tag.end, known ? this.standing : 0, undefined);
  }

  handleSourceRange(start: number, end: number): void {
    if (this.parent === this.container) this.followDTD();
    this.rangeStart = Math.max(start, this.tokens.cursor);
    this.rangeEnd = Math.max(end, this.rangeStart);
  }

  handleText(text: string): void {
    if (text === "") return;
    const { placing } = this;
    const parent = this.destination();
    const neighbour =
      placing?.type === "before" ? this.elementOf(placing.target).previousSibling : parent.lastChild;
    const node = neighbour?.type === "text" ? neighbour : new TextNode();
    const blank = this.tokens.isBlank(this.rangeStart, this.rangeEnd) ?? isBlank(text);
    const known = this.roleOfText(text, parent);
    const trailing = this.lingering && placing !== null && known !== null && blank;
    const role = trailing ? Role.Trailing : (known ?? Role.Encoded);
    this.models?.admitText(text);
    this.tokens.add(
      node,
      role,
      this.rangeStart,
      this.rangeEnd,
      this.standingOfLeaf,
      known === null ? text : undefined,
    );
    if (!this.tokens.live) node.size = node === neighbour || trailing ? 0 : noteOf(text.length, blank);
    if (node === neighbour) this.placing = null;
    else this.place(node);
  }

  handleComment(text: string): void {
    const spelling = this.tokens.spelling(this.rangeStart, this.rangeEnd);
    const plain = spelling.length === text.length + "<!---->".length && spelling.slice(4, -3) === text;
    if (!plain && spelling.slice(1, 8).toLowerCase() === USEMAP) this.tree.repairs.noteStray(USEMAP);
    this.addLeaf(new RemarkNode("comment"), this.rangeStart, this.rangeEnd, plain ? undefined : text);
  }

  handleProcessingInstruction(text: string): void {
    this.addLeaf(new RemarkNode("instruction"), this.rangeStart, this.rangeEnd, text);
  }

  handleDoctype(doctype: Doctype): void {
    this.followDTD();
    this.addLeaf(new DoctypeNode(doctype), doctype.start, doctype.end, undefined);
  }

  handleMove(move: Move): void {
    if (move.type === "before" || move.type === "into") this.placing = move;
    else if (move.type === "remove") this.discard(this.elementOf(move.target));
    else if (move.type !== "attributes") this.continuing = move;
    else this.tokens.expectRepeat(this.elementOf(move.target), move.source.start, move.source.end);
  }

  flush(): void {
    this.followDTD();
    this.tokens.finish();
  }

  private addElement(tag: Tag, place = true): MarkupElement {
    if (this.parent === this.container) this.followDTD();

    const kind = this.tree.kinds.of(tag.name, tag.namespace);
    const element = new MarkupElement(kind);
    this.bySerial[tag.serial] = element;
    const state = this.models?.admit(kind.type) ?? null;
    const value = this.valueOfTag(tag, state);
    const standing = tag.implied || (this.models !== null && state === null) ? 0 : this.standing;
    if (tag.implied) this.noteImplied(kind.type);
    if (kind.type.rawWhenScripting) this.tokens.addNoscript(element, tag.start, tag.end, standing, value);
    else this.tokens.add(element, Role.Start, tag.start, tag.end, standing, value);
    if (place) this.place(element);
    return element;
  }

  private noteImplied(type: ElementType): void {
    if (type.reopens) this.tree.repairs.noteCopied(type);
    if (type.endSuppliesStart) this.tree.repairs.noteStray(`/${type.name}`);
  }

  private get standing(): number {
    return this.parser?.standing ?? 0;
  }

  /** A node that goes elsewhere says nothing about the open element. */
  private get standingOfLeaf(): number {
    return this.placing === null ? this.standing : 0;
  }

  /** HTML's attributes are read from the tag again. SGML adds defaults, and an implied tag has no text. */
  private valueOfTag({ implied, attributes }: Tag, state: ContentState | null): TokenValue {
    if (this.models !== null) {
      if (attributes !== NO_ATTRIBUTES) return { attributes, state };
      if (this.bareValue.state !== state) this.bareValue = { attributes, state };
      return this.bareValue;
    }
    if (!implied || attributes === NO_ATTRIBUTES) return undefined;
    this.copies ??= new Map();
    const copy = this.copies.get(attributes) ?? ListedAttributes.merge([attributes]);
    this.copies.set(attributes, copy);
    return { attributes: copy, state };
  }

  private continueElement(tag: Tag, move: NonNullable<Builder["continuing"]>): MarkupElement {
    this.continuing = null;
    const element = move.type === "enclose" ? this.addElement(tag, false) : this.elementOf(move.target);
    this.bySerial[tag.serial] = element;
    this.tree.repairs.noteDisplaced(element);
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
    this.tokens.addRepeatsBefore(Number.POSITIVE_INFINITY);
    this.tokens.seal();
    this.detach(element);
    for (const index of subtreeOf(element).flatMap((node) => this.source.indexesOf(node))) {
      const { passage, flags } = this.source.at(index);
      const gap = { ...newToken(null, Role.Gap, passage), flags: flags & (Flag.Parsed | Flag.InNoscript) };
      this.source.splice(index, 1, [gap]);
    }
  }

  private addLeaf(node: MarkupNode, start: number, end: number, value: TokenValue): void {
    this.tokens.add(node, Role.Literal, start, end, this.standingOfLeaf, value);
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
      if (node.type === "element") this.tree.repairs.noteDisplaced(node);
    }
    if (this.tokens.live) this.tree.attach(node, { parent, next });
    else link(node, parent, next);
  }

  private detach(node: MarkupNode): void {
    if (this.tokens.live) this.tree.detach(node);
    else unlink(node);
  }

  protected elementOf({ serial }: Tag): MarkupElement {
    return this.bySerial[serial] ?? this.container;
  }

  /** The input can choose the DTD, which is known by the first node. */
  private followDTD(): void {
    const { parser, tree } = this;
    if (parser !== null && parser.dtd !== tree.dtd && this.source === tree.source) tree.useDTD(parser.dtd);
    if (!tree.syntax.recoversLikeBrowser) this.models ??= new ModelTracker();
  }

  /** Null if the text cannot be read from its spelling again, and must be stored. */
  private roleOfText(text: string, parent: MarkupElement): Role | null {
    const { tree, tokens } = this;
    const { type } = parent.kind;
    // In HTML's ordinary content a text is what decoding gives, so nothing need be compared.
    const ordinary =
      this.models === null && !this.collapses && parent.up !== null && this.parser?.sawNull === false;
    const maybeSection = type.foreign || tree.repairs.hasCopied(type);
    if (ordinary && !maybeSection && !type.strict && type.rawText !== "rcdata") {
      return tree.isRaw(parent) ? Role.Raw : Role.Encoded;
    }
    return roleFor(tokens.spelling(this.rangeStart, this.rangeEnd), text, tree.dtd);
  }
}
