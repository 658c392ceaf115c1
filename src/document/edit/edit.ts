import type { Expectation } from "../layout/changes.js";
import { type Point, pointAfter, pointBefore } from "../model/cursor.js";
import { type MarkupNode, RemarkNode } from "../nodes/node.js";
import { checkSize } from "../reading/token-writer.js";
import { check } from "../reparse/check.js";
import { type Premises, premisesOf } from "../reparse/window.js";
import { endIndexOf, startIndexOf } from "../source/edges.js";
import { extentOf } from "../source/ranges.js";
import { Flag, has, newToken, Role, type Token } from "../source/token.js";
import type { History } from "../state/history.js";
import type { Tree } from "../state/tree.js";
import { guardEntities } from "./entities.js";
import type { Stencils } from "./stencil.js";
import { checkChains } from "./template-chains.js";
import { checkSplice, checkSupplied } from "./template-guard.js";

/** One edit in progress: what it has changed, and on what terms that is to be checked. `Terms` explains the flags. */
export class Edit {
  attributesOnly = false;
  forced = false;
  followsTags = false;
  keepsTree = false;
  toleratesCopies = false;
  toleratesBlanks = false;
  crossesNoscript = false;
  inNoscript: boolean | null = null;
  /** It changes only text, and so must not take any of a template's code along. */
  keepsCode = false;
  /** It is taking out, token by token, a stretch whose blocks of code are known to be whole. */
  cutsWhole = false;
  private newNodes: Set<MarkupNode> | null = null;
  private readonly reviewed: MarkupNode[] = [];
  private readonly subjects: MarkupNode[] = [];
  private readonly markers: MarkupNode[] = [];
  private premises: Premises;

  constructor(
    readonly tree: Tree,
    readonly history: History,
    readonly stencils: Stencils,
  ) {
    this.premises = premisesOf(tree);
    // What loading and undoing have changed needs no check.
    tree.unchecked.take();
  }

  /** The nodes that this edit has brought in. */
  get fresh(): Set<MarkupNode> {
    this.newNodes ??= new Set();
    return this.newNodes;
  }

  /** Whether the source and the tree agree, as they do before the first change and after each check. */
  get isChecked(): boolean {
    return this.tree.unchecked.isEmpty && this.markers.length === 0;
  }

  /** Replaces tokens. */
  splice(index: number, count: number, tokens: readonly Token[]): void {
    if (this.tree.syntax.hasMarkupEntities) guardEntities(this.tree.source, index, count);
    if (!this.cutsWhole) checkSplice(this.tree, { start: index, end: index + count }, tokens, this.keepsCode);
    this.tree.splice(index, count, tokens);
  }

  /** Has the next check cover these nodes. */
  touch(...nodes: MarkupNode[]): void {
    for (const node of nodes) {
      const end = Math.max(extentOf(node).end, endIndexOf(node));
      this.tree.unchecked.add({ start: startIndexOf(node), end });
    }
  }

  /** Has the next check see whether the tags that were written out for this node are still needed. */
  reviewTagsOf(node: MarkupNode): void {
    const { source, suppliedTags, unchecked } = this.tree;
    for (const owner of suppliedTags.ownersFor(node)) {
      this.reviewed.push(owner);
      for (const index of owner.isConnected ? source.indexesOf(owner) : []) {
        if (!has(source.at(index), Flag.Supplied)) continue;
        unchecked.add({ start: index, end: index + 1 });
        // Without the tag, formatting may be repaired in a way that involves all of it.
        if (owner.type === "element" && owner.kind.type.reopens) this.touch(owner);
      }
    }
  }

  /** Any tags that the next check writes out are written for this node. */
  addSubject(node: MarkupNode): void {
    this.subjects.push(node);
  }

  /**
   * The point in the tree for a place between two tokens. Only the parser can tell, so a comment is put there and
   * read. It marks the point until the next check.
   */
  pointAtToken(index: number): Point {
    const marker = new RemarkNode("comment");
    const guess = pointAfterToken(this.tree, index - 1);
    this.splice(index, 0, [newToken(marker, Role.Literal, "<!---->")]);
    this.tree.attach(marker, guess);
    this.markers.push(marker);
    this.parseAgain(false, true);
    return pointBefore(marker);
  }

  isMarker(node: MarkupNode): boolean {
    return this.markers.includes(node);
  }

  /** Parses the changes again, and refuses the edit unless they read back as just the tree that was meant. */
  checkExactly(expected?: Expectation): void {
    this.finish(true, expected);
  }

  /** Parses the changes again. If markup cannot express them, the tree becomes what a reload would give. */
  checkOrRepair(): void {
    this.finish(false);
  }

  /** Ends an edit that is known to read back. */
  skipCheck(expected?: Expectation): void {
    checkSize(this.tree.source.length, this.tree);
    this.history.flush(expected);
    this.tree.unchecked.take();
  }

  private finish(exact: boolean, expected?: Expectation): void {
    const { tree } = this;
    for (const marker of this.markers.splice(0)) {
      this.touch(...[marker.previousSibling, marker.next].filter((node) => node?.type === "text"));
      tree.detach(marker);
      tree.splice(tree.source.firstIndexOf(marker), 1, []);
    }
    checkSize(tree.source.length, tree);
    this.history.flush(expected);
    this.parseAgain(exact, this.followsTags);
    this.followsTags = this.toleratesCopies = this.toleratesBlanks = this.crossesNoscript = false;
    this.inNoscript = null;
  }

  private parseAgain(exact: boolean, followsTags: boolean): void {
    const { tree, forced, attributesOnly, crossesNoscript, fresh, premises } = this;
    const edited = tree.unchecked.take();
    if (edited === null) return;
    const toleratesCopies = this.toleratesCopies && !exact;
    const terms = {
      exact,
      forced,
      attributesOnly,
      followsTags,
      keepsTree: this.keepsTree,
      toleratesCopies,
      toleratesBlanks: this.toleratesBlanks && !exact,
      crossesNoscript,
      inNoscript: this.inNoscript,
      fresh,
      reviewed: new Set(this.reviewed),
      premises,
    };
    const supplied = check(tree, edited, terms);
    tree.suppliedTags.note(this.subjects, supplied);
    if (!forced && this.markers.length === 0) {
      checkSupplied(supplied, fresh);
      if (!attributesOnly) checkChains(tree, edited, this.subjects);
    }
    tree.unchecked.take();
    this.premises = premisesOf(tree);
  }
}

/** Where the parser most likely stands after a token. A wrong guess only makes the check read more. */
function pointAfterToken({ source, container }: Tree, index: number): Point {
  for (let at = index; at >= 0; at--) {
    const [owner, role] = [source.ownerAt(at), source.roleAt(at)];
    if (owner === null || role === Role.Repeat) continue;
    const opens = owner.type === "element" && role === Role.Start && !owner.kind.type.empty;
    return opens ? { parent: owner, next: owner.first } : pointAfter(owner);
  }
  return { parent: container, next: container.first };
}
