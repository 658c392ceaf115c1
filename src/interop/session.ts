import type { HTMLDocument, MarkupNode } from "../document/index.js";
import { UsageError } from "../errors.js";
import { Baseline } from "./baseline.js";
import { makeChanges, wantedOf } from "./changes.js";
import { differenceFrom } from "./comparison.js";
import { checkNoFoldedComponent } from "./components.js";
import type { Dialect } from "./dialect.js";
import { mirror, originalsOf } from "./mirror.js";
import type { Wanted } from "./shapes.js";
import { vet } from "./vetting.js";

/** Thrown to take back edits that came to nothing, so that they leave no step in the history. */
const NO_CHANGE = Symbol("no change");

/** A foreign tree that was made from a document, through all the times that it is applied. */
export class Session {
  readonly root: object;
  /** The source that the tree's positions are in. */
  readonly firstSource: string;
  baseline: Baseline;
  /** The document as this session left it. */
  private source: string;
  private version: number;
  /** The tree that the document has been made into, if the baseline has yet to catch up with that. */
  private applied: Wanted | null = null;
  /**
   * If the document could not become just the foreign tree, the two cannot be paired node by node. The next time then
   * begins by taking these changes back, and makes them again with the new ones.
   */
  private takeBack: (() => void) | null = null;

  constructor(
    readonly document: HTMLDocument,
    readonly dialect: Dialect,
  ) {
    const { tree } = document;
    const originals = originalsOf(tree);
    this.source = document.toHTML();
    this.firstSource = this.source;
    this.version = document.version;
    this.baseline = new Baseline(tree, dialect, originals, mirror(originals, dialect, tree, this.source));
    this.root = originals[0].foreign as object;
  }

  private get isCurrent(): boolean {
    const { document } = this;
    return document.version === this.version || (this.takeBack === null && document.toHTML() === this.source);
  }

  apply(foreign: object): void {
    const { document } = this;
    if (!this.isCurrent) throw stale();
    if (this.applied !== null || document.version !== this.version) this.catchUp();
    try {
      document.transaction(() => this.change(foreign));
    } catch (error) {
      if (error !== NO_CHANGE) throw error;
    } finally {
      // Taking edits back counts as a change too.
      this.version = document.version;
    }
  }

  private change(foreign: object): void {
    const { document, baseline } = this;
    this.takeBack?.();
    const wanted = wantedOf(foreign, baseline);
    const isRebuilt =
      foreign !== this.root && !wanted.children.some((child) => child.foreign === child.origin?.foreign);
    let isExact = false;
    const takeBack = document.history.revocable(() => {
      isExact = makeChanges(wanted, baseline);
      const changed = document.toHTML();
      vet(document, this.dialect, isRebuilt);
      isExact &&= document.toHTML() === changed;
    });
    const source = document.toHTML();
    if (source === this.source) throw NO_CHANGE;
    checkNoFoldedComponent(document, this.source);
    this.source = source;
    this.applied = isExact ? wanted : null;
    this.takeBack = isExact ? null : takeBack;
  }

  /** Makes the document as it is now the baseline. */
  private catchUp(): void {
    const { tree, dialect, trailing, originals: old } = this.baseline;
    const shapes = new Map<MarkupNode, Wanted>();
    const top = this.applied ?? old[0];
    if (differenceFrom(top, tree, { pair: (shape, node) => shapes.set(node, shape) }) !== null) throw stale();
    const originals = originalsOf(tree);
    for (const original of originals) {
      const shape = shapes.get(original.node);
      original.foreign = shape?.foreign ?? null;
      // The document may spell these otherwise than the foreign tree does, which is no change to make again.
      if (shape !== undefined)
        Object.assign(original, {
          name: shape.name,
          text: shape.type === "doctype" ? shape.text : original.text,
        });
    }
    this.baseline = new Baseline(tree, dialect, originals, trailing);
    this.applied = null;
  }
}

export function stale(): UsageError {
  return new UsageError(
    "stale-tree",
    "the document has changed since this tree was made from it or last applied to it; make a new tree",
  );
}
