import { Passage } from "../../markup/passage.js";
import { withoutAttribute } from "../../markup/tag-text.js";
import { closesItself, opened, spellEndTag } from "../../markup/tags.js";
import { MarkupElement } from "../elements/element.js";
import type { Expectation } from "../layout/changes.js";
import { type Point, pointAfter, pointBefore, siblings, subtreeOf } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkSize } from "../reading/token-writer.js";
import { prove } from "../reparse/proof.js";
import { type Premises, premisesOf } from "../reparse/window.js";
import { safeStartTag } from "../source/markup.js";
import { extentOf } from "../source/ranges.js";
import { firstTokenOf } from "../source/source.js";
import { newToken, Role, type Token } from "../source/token.js";
import type { History } from "../state/history.js";
import type { Tree } from "../state/tree.js";

/** Nodes that are in no tree, with their tokens. */
export interface Loose {
  readonly nodes: readonly MarkupNode[];
  readonly tokens: readonly Token[];
}

/**
 * The moves that edits are made of. Each changes the tree as it says and the source in the obvious way, which
 * is right for tidy markup. One of the checks then sees to the rest.
 */
export class Editor {
  /** The nodes that this edit has brought in. */
  readonly fresh = new Set<MarkupNode>();
  /** Whether this edit changes nothing but attributes. */
  tagsOnly = false;
  /** Whether any repair will do. */
  forced = false;
  private premises: Premises;

  constructor(
    readonly tree: Tree,
    readonly history: History,
  ) {
    this.premises = premisesOf(tree);
    // What loading and undoing have changed needs no check.
    tree.unchecked.take();
  }

  /** Parses the changes again, and refuses the edit unless they read back as just the tree that was meant. */
  checkExactly(expected?: Expectation): void {
    this.check(true, expected);
  }

  /** Parses the changes again. If markup cannot express them, the tree becomes what a reload would give. */
  checkOrRepair(): void {
    this.check(false);
  }

  private check(exact: boolean, expected?: Expectation): void {
    const { tree } = this;
    checkSize(this.tree.source.length, this.tree);
    this.history.flush(expected);
    prove(tree, tree.unchecked.take(), {
      exact,
      forced: this.forced,
      tagsOnly: this.tagsOnly,
      fresh: this.fresh,
      premises: this.premises,
    });
    tree.unchecked.take();
    this.premises = premisesOf(tree);
  }

  /** Ends an edit that is known to read back. */
  skipCheck(expected?: Expectation): void {
    checkSize(this.tree.source.length, this.tree);
    this.history.flush(expected);
    this.tree.unchecked.take();
  }

  insert({ nodes, tokens }: Loose, point: Point): void {
    if (nodes.length === 0) return;
    this.open(point.parent);
    this.tree.splice(this.indexOf(point), 0, tokens);
    for (const node of nodes) this.tree.attach(node, point);
  }

  /** Takes out neighbouring siblings, with the ignored markup among them. */
  remove(nodes: readonly MarkupNode[]): Loose {
    if (nodes.length === 0) return { nodes, tokens: [] };
    const { tree } = this;
    const owners = new Set(nodes.flatMap(subtreeOf));
    const indexes = [...owners].flatMap((node) => tree.source.indexesOf(node));
    const start = indexes.reduce((a, b) => Math.min(a, b));
    const span = tree.source.slice(start, indexes.reduce((a, b) => Math.max(a, b)) + 1);
    const isOwn = ({ owner, role }: Token): boolean =>
      owner !== null && owners.has(owner) && role !== Role.Trailing;
    const last = span.findLastIndex(isOwn);
    const tokens: Token[] = [];
    const staying: Token[] = [];
    for (const [at, token] of span.entries()) {
      if (isOwn(token) || (token.owner === null && at < last)) tokens.push(token);
      else
        staying.push(
          token.owner !== null && owners.has(token.owner) ? newToken(null, Role.Gap, token.passage) : token,
        );
    }
    const [before, after] = [nodes[0].previousSibling, nodes[nodes.length - 1].next];
    if (before?.type === "text" && after?.type === "text") this.touch(before, after);
    const roots = nodes.filter((node) => !isOnlyTrailing(node));
    for (const node of new Set([...nodes, ...[...owners].filter(isOnlyTrailing)])) tree.detach(node);
    tree.splice(start, span.length, staying);
    return { nodes: roots, tokens };
  }

  move(nodes: readonly MarkupNode[], point: Point): void {
    this.insert(this.remove(nodes), point);
  }

  /** Puts a new element around the siblings between two points. */
  wrap(from: Point, to: Point, kind: Kind, startTag: string): MarkupElement {
    const { tree } = this;
    const nodes = siblings(from.next, to.next);
    const element = new MarkupElement(kind);
    this.open(from.parent);
    const start = this.indexOf(from);
    const last = nodes.findLast((node) => !isOnlyTrailing(node));
    const end = last === undefined ? start : Math.max(start, extentOf(last).end);
    tree.splice(end, 0, [newToken(element, Role.End, spellEndTag(kind.type, startTag))]);
    tree.splice(start, 0, [newToken(element, Role.Start, startTag)]);
    this.relink(nodes, { parent: element, next: null });
    tree.attach(element, to);
    return element;
  }

  /** Puts an element's children in its place. */
  unwrap(element: MarkupElement): void {
    const { tree } = this;
    const point = pointAfter(element);
    this.touch(element, ...[element.previousSibling, element.next].filter((node) => node?.type === "text"));
    tree.detach(element);
    this.relink(siblings(element.first), point);
    // The start tag goes last, so that it is the token that the removed element keeps.
    const indexes = tree.source.indexesOf(element);
    for (const index of indexes.reverse()) tree.splice(index, 1, []);
  }

  /** Ends an element at a point, and gives a copy of it, without its id, that holds the rest. */
  split(point: Point): MarkupElement {
    const { tree } = this;
    const element = point.parent;
    const { kind } = element;
    const copy = new MarkupElement(kind);
    this.open(element);
    this.touch(element);
    const startTag = safeStartTag(element, firstTokenOf(element));
    const index = this.indexOf(point);
    const end = this.endIndexOf(element);
    if (end !== undefined) tree.splice(end, 1, [newToken(copy, Role.End, tree.source.at(end).passage)]);
    tree.splice(Math.min(index, end ?? index), 0, [
      newToken(element, Role.End, spellEndTag(kind.type, startTag)),
      newToken(copy, Role.Start, withoutAttribute(new Passage(startTag), kind.type, "id")),
    ]);
    this.relink(siblings(point.next), { parent: copy, next: null });
    tree.attach(copy, pointAfter(element));
    return copy;
  }

  /** The same place as a child of `ancestor`. Elements in the way are split, unless a half would be empty. */
  lift(point: Point, ancestor: MarkupElement): Point {
    let at = point;
    while (at.parent !== ancestor) {
      if (at.next === null) at = pointAfter(at.parent);
      else at = pointBefore(at.next === at.parent.first ? at.parent : this.split(at));
    }
    return at;
  }

  /** Has the next check cover these nodes. */
  touch(...nodes: MarkupNode[]): void {
    for (const node of nodes) this.tree.unchecked.add(extentOf(node));
  }

  endIndexOf(element: MarkupElement): number | undefined {
    const { source } = this.tree;
    return source.indexesOf(element).find((index) => source.at(index).role === Role.End);
  }

  /** `<path/>` becomes `<path></path>`, so that it can take children. */
  private open(element: MarkupElement): void {
    if (element.first !== null || element.kind.container) return;
    const { type } = element.kind;
    const { passage } = firstTokenOf(element);
    if (!closesItself(passage.text, type)) return;
    this.tree.splice(this.tree.source.firstIndexOf(element), 1, [
      newToken(element, Role.Start, opened(passage)),
      newToken(element, Role.End, spellEndTag(type, passage.text)),
    ]);
  }

  /** The index of the token before which markup for a point goes. */
  private indexOf(point: Point): number {
    const { parent } = point;
    const next = point.next !== null && isOnlyTrailing(point.next) ? point.next.next : point.next;
    if (next !== null) return this.tree.source.firstIndexOf(next);
    if (parent.kind.container) return this.tree.source.count;
    return this.endIndexOf(parent) ?? extentOf(parent).end;
  }

  private relink(nodes: readonly MarkupNode[], point: Point): void {
    for (const node of nodes) {
      this.tree.detach(node);
      this.tree.attach(node, point);
    }
  }
}

function isOnlyTrailing(node: MarkupNode): boolean {
  return node.type === "text" && firstTokenOf(node).role === Role.Trailing;
}
