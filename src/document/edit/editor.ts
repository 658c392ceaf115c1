import type { Passage } from "../../markup/passage.js";
import { closesItself, opened, spellEndTag } from "../../markup/tags.js";
import { MarkupElement } from "../elements/element.js";
import { requireSure } from "../gate/edges.js";
import { type Point, pointAfter, pointBefore, siblings } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import type { MarkupNode } from "../nodes/node.js";
import {
  endIndexOf,
  endTagIndexOf,
  isCopy,
  isDistantEndTag,
  isOnlyTrailing,
  startIndexOf,
} from "../source/edges.js";
import { noscriptEndFrom } from "../source/late-tags.js";
import { safeStartTag } from "../source/markup.js";
import { extentOf } from "../source/ranges.js";
import { firstTokenOf } from "../source/source.js";
import { Flag, has, newToken, Role, type Token, unplaced } from "../source/token.js";
import type { History } from "../state/history.js";
import type { Tree } from "../state/tree.js";
import { releaseCopies, withoutAnchors } from "./anchors.js";
import { guardEntities } from "./entities.js";
import { indexOfPoint, type Place } from "./places.js";
import type { Stencils } from "./stencil.js";
import { asGap, takeOut } from "./taking-out.js";

/** Nodes that are in no tree, with their tokens. */
export interface Loose {
  readonly nodes: readonly MarkupNode[];
  readonly tokens: readonly Token[];
}

/**
 * The moves that plans are made of. Each makes the plain splice in the source, and changes the tree as it says, which
 * is right for tidy markup. The gate sees to the rest. An editor serves one call.
 */
export class Editor {
  /** The comments that probes have left at their points. */
  readonly #markers: MarkupNode[] = [];

  constructor(
    readonly tree: Tree,
    readonly history: History,
    readonly stencils: Stencils,
  ) {}

  /** Replaces tokens. */
  splice(index: number, count: number, tokens: readonly Token[]): void {
    if (this.tree.syntax.hasMarkupEntities) guardEntities(this.tree.source, index, count);
    this.tree.splice(index, count, tokens);
  }

  /** Has these nodes parsed again, although their own tokens may not have changed. */
  touch(...nodes: MarkupNode[]): void {
    for (const node of nodes) {
      const start = startIndexOf(node);
      // For a browser with scripts, the `noscript` of `<head><noscript>a` holds the text too.
      const hides = node.type === "element" && node.kind.type.rawWhenScripting;
      const hiddenEnd = hides ? (noscriptEndFrom(this.tree, start) ?? this.tree.source.count) : 0;
      this.tree.unchecked.add({ start, end: Math.max(extentOf(node).end, endIndexOf(node), hiddenEnd) });
    }
  }

  /** Has the tags parsed again that were written out for these nodes, to see if they are still needed. It gives their owners. */
  reviewTagsOf(nodes: Iterable<MarkupNode>): Set<MarkupNode> {
    const { source, suppliedTags, unchecked } = this.tree;
    const owners = new Set(
      suppliedTags.isEmpty ? [] : [...nodes].flatMap((node) => [...suppliedTags.ownersFor(node)]),
    );
    for (const owner of owners) {
      for (const index of owner.isConnected && owner.up !== null ? source.indexesOf(owner) : []) {
        if (!has(source.at(index), Flag.Supplied)) continue;
        unchecked.add({ start: index, end: index + 1 });
        // Without the tag, formatting may be repaired in a way that involves all of it.
        if (owner.type === "element" && owner.kind.type.reopens) this.touch(owner);
      }
    }
    return owners;
  }

  mark(marker: MarkupNode, token: Token, place: Place): void {
    this.splice(indexOfPoint(place), 0, [token]);
    this.tree.attach(marker, place);
    this.#markers.push(marker);
  }

  get hasMarkers(): boolean {
    return this.#markers.length > 0;
  }

  isMarker(node: MarkupNode): boolean {
    return this.#markers.includes(node);
  }

  dropMarkers(): void {
    const { tree } = this;
    for (const marker of this.#markers.splice(0)) {
      this.touch(...[marker.previousSibling, marker.next].filter((node) => node?.type === "text"));
      tree.detach(marker);
      tree.splice(tree.source.firstIndexOf(marker), 1, []);
    }
  }

  insert({ nodes, tokens }: Loose, place: Place): void {
    if (nodes.length === 0) return;
    this.#open(place.parent);
    this.splice(indexOfPoint(place), 0, tokens.map(unplaced));
    for (const node of nodes) this.tree.attach(node, place);
  }

  /** Takes out neighbouring siblings. `index` is where their source began. */
  remove(nodes: readonly MarkupNode[]): Loose & { readonly index: number | undefined } {
    return takeOut(this, nodes, false);
  }

  move(nodes: readonly MarkupNode[], point: Point): void {
    this.insert(this.remove(nodes), point);
  }

  /** Puts a new element around the siblings between two points. */
  wrap(from: Point, to: Point, kind: Kind, startTag: string): MarkupElement {
    const element = new MarkupElement(kind);
    this.surround(from, to, wrapperOf(element, startTag), element);
    return element;
  }

  /** Puts markup around the siblings between two points. They become the last children of `holder`, which is in it. */
  surround(from: Point, to: Point, { nodes: outer, tokens }: Loose, holder: MarkupElement): void {
    const { source } = this.tree;
    const nodes = siblings(from.next, to.next);
    const spelled = nodes.filter((node) => !isOnlyTrailing(node));
    for (const node of nodes) requireSure(node, "whole");
    this.#open(from.parent);
    const start = spelled.reduce((least, node) => Math.min(least, startIndexOf(node)), indexOfPoint(from));
    const last = to.next !== null && this.isMarker(to.next) ? source.firstIndexOf(to.next) : start;
    const end = spelled.reduce((most, node) => Math.max(most, endIndexOf(node)), last);
    const middle = tokens.findLastIndex(({ owner, role }) => owner === holder && role === Role.End);
    this.splice(end, 0, tokens.slice(middle).map(unplaced));
    this.splice(start, 0, tokens.slice(0, middle).map(unplaced));
    this.relink(nodes, { parent: holder, next: null });
    for (const node of outer) this.tree.attach(node, to);
  }

  /** Puts an element's children in its place. */
  unwrap(element: MarkupElement): void {
    requireSure(element, "tags");
    this.dropTags(element);
  }

  /** As `unwrap`, wherever the element may end. */
  dropTags(element: MarkupElement): void {
    const { tree } = this;
    const point = pointAfter(element);
    this.touch(element, ...[element.previousSibling, element.next].filter((node) => node?.type === "text"));
    const end = endTagIndexOf(element);
    // An end tag that stands at the end of a copy is still needed there.
    if (end !== undefined && isDistantEndTag(element, end)) this.splice(end, 1, [asGap(tree.source.at(end))]);
    tree.detach(element);
    this.relink(siblings(element.first), point);
    // The start tag goes last, so that it is the token that the removed element keeps.
    const indexes = tree.source.indexesOf(element);
    for (const index of indexes.reverse()) this.splice(index, 1, []);
  }

  /** Ends an element at a point, and gives a copy of it, without its anchors, that holds the rest. */
  split(point: Point): MarkupElement {
    const { tree } = this;
    const element = point.parent;
    const { kind } = element;
    const copy = new MarkupElement(kind);
    releaseCopies(this, element);
    requireSure(element, "whole");
    this.#open(element);
    this.touch(element);
    const startTag = safeStartTag(element, firstTokenOf(element));
    const index = indexOfPoint(point);
    const end = endTagIndexOf(element);
    if (end !== undefined) this.splice(end, 1, [newToken(copy, Role.End, tree.source.at(end).passage)]);
    this.splice(Math.min(index, end ?? index), 0, [
      newToken(element, Role.End, spellEndTag(kind.type, startTag)),
      newToken(copy, Role.Start, withoutAnchors(startTag, kind)),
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

  /** The index of an element's start tag. An implied one is first brought to where it would be written. */
  startTagIndexOf(element: MarkupElement): number {
    const { source } = this.tree;
    const index = source.firstIndexOf(element);
    if (!isCopy(element)) return index;
    const start = startIndexOf(element);
    if (start >= index) return index;
    const token = source.at(index);
    this.splice(start, 0, [token]);
    this.splice(index + 1, 1, []);
    return start;
  }

  relink(nodes: readonly MarkupNode[], point: Point): void {
    for (const node of nodes) {
      this.tree.detach(node);
      this.tree.attach(node, point);
    }
  }

  /** `<path/>` becomes `<path></path>`, so that it can take children. */
  #open(element: MarkupElement): void {
    if (element.first !== null || element.kind.container) return;
    const { type } = element.kind;
    const { passage } = firstTokenOf(element);
    if (!closesItself(passage.text, type)) return;
    this.splice(this.tree.source.firstIndexOf(element), 1, openedTokens(element, passage));
  }
}

/** The two tokens for an element whose tag closes itself. */
export function openedTokens(element: MarkupElement, tag: Passage): Token[] {
  return [
    newToken(element, Role.Start, opened(tag)),
    newToken(element, Role.End, spellEndTag(element.kind.type, tag.text)),
  ];
}

/** A new element with its two tags. */
export function wrapperOf(element: MarkupElement, startTag: string): Loose {
  const endTag = spellEndTag(element.kind.type, startTag);
  return {
    nodes: [element],
    tokens: [newToken(element, Role.Start, startTag), newToken(element, Role.End, endTag)],
  };
}
