import { endsOpen } from "../../markup/seams.js";
import { MarkupElement } from "../elements/element.js";
import { siblings, subtreeOf } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import { link, type MarkupNode, RemarkNode, TextNode } from "../nodes/node.js";
import { parseApart } from "../reading/fragment.js";
import { endsNoscript } from "../source/strays.js";
import { Flag, has, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { disturbs, fitsIn, isSelfContained, looksOutward } from "./balance.js";
import type { Loose } from "./editor.js";
import { optionsInside } from "./reading.js";

/** Self-contained markup, parsed once, from which any number of copies can be made. */
export class Stencil {
  /** Whether it has the kind of content that commits a page. See `Standing`. */
  readonly commits: boolean;
  readonly #nodes: readonly MarkupNode[];
  readonly #outwardLooking: readonly MarkupElement[];
  /** For each node its parent's number, or -1; and for each token its owner's. */
  readonly #parents: readonly number[];
  readonly #owners: readonly number[];
  readonly #tokens: readonly Token[];

  private constructor(container: MarkupElement, tokens: readonly Token[]) {
    this.#tokens = tokens;
    this.#nodes = subtreeOf(container).slice(1);
    const numbers = new Map<MarkupNode | null, number>(this.#nodes.map((node, number) => [node, number]));
    this.#parents = this.#nodes.map(({ up }) => numbers.get(up) ?? -1);
    this.#owners = tokens.map(({ owner }) => numbers.get(owner) ?? -1);
    this.#outwardLooking = this.#nodes
      .filter((node) => node.type === "element")
      .filter(({ kind }) => looksOutward(kind.type));
    this.commits = has(tokens[tokens.length - 1], Flag.Committed);
  }

  /** Null unless the markup is self-contained, and fits in such a parent. */
  static read(tree: Tree, markup: string, parent: MarkupElement): Stencil | null {
    if (endsOpen(markup) || markup.includes("\0") || endsNoscript(markup, tree.grammar)) return null;
    const { container, tokens } = parseApart(tree, markup, optionsInside(tree, parent, false));
    const roots = siblings(container.first);
    const type = tree.contentTypeOf(parent);
    const serves =
      roots.length > 0 && isSelfContained(tree, roots, tokens) && roots.every((root) => fitsIn(type, root));
    return serves ? new Stencil(container, tokens) : null;
  }

  get tokenCount(): number {
    return this.#tokens.length;
  }

  disturbs(parent: MarkupElement, tree: Tree): boolean {
    for (const element of this.#outwardLooking) if (disturbs(element, parent, tree)) return true;
    return false;
  }

  /** New nodes and their tokens. `flags` are those of the place that they will go to. */
  copy(tree: Tree, flags: number): Loose {
    const made: MarkupNode[] = [];
    const nodes: MarkupNode[] = [];
    for (const model of this.#nodes) {
      const node = blankLike(model, tree);
      const parent = this.#parents[made.length];
      if (parent < 0) nodes.push(node);
      else link(node, made[parent] as MarkupElement, null);
      made.push(node);
    }
    const tokens = this.#tokens.map(({ role, passage, value, flags: own }, at): Token => {
      const combined = (own & (Flag.Parsed | Flag.Calm | (flags & Flag.Settled))) | (flags & ~Flag.Settled);
      return { owner: made[this.#owners[at]], role, passage, flags: combined, checkpoint: undefined, value };
    });
    return { nodes, tokens };
  }
}

/** A loop mostly inserts the same markup again and again, so each document remembers the last. */
export class Stencils {
  #markup = "";
  #quirks = false;
  #byParent: Map<Kind, Stencil | null> | null = null;

  of(tree: Tree, markup: string, parent: MarkupElement): Stencil | null {
    if (this.#byParent === null || this.#markup !== markup || this.#quirks !== tree.quirks) {
      this.#markup = markup;
      this.#quirks = tree.quirks;
      this.#byParent = new Map();
    }
    let stencil = this.#byParent.get(parent.kind);
    if (stencil === undefined) {
      stencil = Stencil.read(tree, tree.source.lineEnds.spell(markup), parent);
      this.#byParent.set(parent.kind, stencil);
    }
    return stencil;
  }
}

function blankLike(model: MarkupNode, tree: Tree): MarkupNode {
  if (model.type === "element") return new MarkupElement(tree.kinds.of(model.name, model.namespace));
  return model.type === "text" ? new TextNode() : new RemarkNode("comment");
}
