import { HTMLDocument } from "../document/index.js";
import { grammarOptions, invalid, refusal, type Tree } from "../document/internal.js";
import { resolveLimits } from "../parser/internal.js";
import type { Baseline } from "./baseline.js";
import type { Reading } from "./dialect.js";
import { mirror, originalsOf } from "./mirror.js";
import { hasPristineContent, type Original, type Wanted } from "./shapes.js";

/** Reads a foreign tree, and finds the origin of each node that is one of those handed out, or a copy of one. */
export class TreeReader implements Reading<object> {
  readonly tree: Tree;
  readonly originals: readonly Original[];
  private readonly doubts = new Map<Wanted, string>();
  private readonly copies: [Wanted, Original][] = [];

  constructor(private readonly baseline: Baseline) {
    this.tree = baseline.tree;
    this.originals = baseline.originals;
  }

  read(foreign: object): Wanted {
    const { baseline, tree } = this;
    const { dialect } = baseline;
    this.findUntouched();
    const root = dialect.read(foreign, null, tree);
    baseline.link(root, this.originals[0], true);
    const parents = [root];
    for (let count = 0, next = 1 << 16; parents.length > 0; count++) {
      const parent = parents.pop() as Wanted;
      if (count === next) {
        checkNoCircle(parent, resolveLimits(tree.options.limits).depth);
        next *= 2;
      }
      this.readChildren(parent);
      for (let at = parent.children.length - 1; at >= 0; at--)
        if (parent.children[at].type === "element" && !parent.children[at].pristine)
          parents.push(parent.children[at]);
    }
    this.claimForCopies();
    return root;
  }

  knows(node: object): boolean {
    return this.baseline.knows(node);
  }

  parse(markup: string, { name }: Wanted, hasNeighbours: boolean): readonly object[] {
    const fragment = HTMLDocument.parseFragment(markup, {
      ...grammarOptions(this.tree),
      context: name === "" ? undefined : name,
    });
    const { tree } = fragment;
    if (hasNeighbours && fragment.diagnostics.some(({ code }) => UNBALANCED.has(code)))
      throw refusal(`the tags of ${JSON.stringify(markup.slice(0, 40))} are not balanced`);
    const originals = originalsOf(tree);
    mirror(originals, this.baseline.dialect, tree, null);
    return originals[0].children.map(({ foreign }) => foreign as object);
  }

  requireUnchanged(element: Wanted, why: string): void {
    this.doubts.set(element, why);
  }

  /** To be called once it is known which nodes are pristine. */
  checkDoubts(): void {
    for (const [element, why] of this.doubts)
      if (element.origin === null || !hasPristineContent(element, element.origin)) throw refusal(why);
  }

  private findUntouched(): void {
    const { originals } = this;
    const { dialect, trailing } = this.baseline;
    for (const original of originals) {
      const { foreign, parent, type } = original;
      original.keeper = null;
      original.isUntouched =
        foreign !== null &&
        parent !== null &&
        dialect.isUnchanged(foreign, original) &&
        !(type === "text" && trailing.has(foreign));
      for (let at = original.isUntouched ? null : parent; at?.isUntouched; at = at.parent)
        at.isUntouched = false;
    }
  }

  private readChildren(parent: Wanted): void {
    const { baseline, tree } = this;
    const { dialect, trailing } = baseline;
    const old = parent.origin?.children;
    parent.children = [];
    for (const foreign of dialect.childrenOf(parent.foreign as object, parent, this)) {
      const likely = old?.[parent.children.length];
      const same = likely?.foreign === foreign ? likely : baseline.originalOf(foreign);
      const whole = same?.isUntouched ? baseline.keepWhole(same, parent) : null;

      if (whole !== null) {
        parent.children.push(whole);
        continue;
      }
      const child = dialect.read(foreign, parent, tree);
      if (typeof child.name !== "string") throw invalid("an element's name", "a string", child.name);
      const origin = same ?? baseline.modelOf(foreign);
      parent.children.push(child);
      if (child.type === "text" && trailing.size > 0) baseline.trim(child, trailing.get(foreign));
      if (origin?.type === child.type) {
        baseline.link(child, origin, same !== undefined);
        if (same === undefined) this.copies.push([child, origin]);
      } else if (child.type === "element") child.attributes = dialect.attributesOf(foreign, child);
    }
  }

  /** Where the node itself is gone, one of its copies takes its place: one in the same parent, if there is one. */
  private claimForCopies(): void {
    const isHome = ({ parent }: Wanted, origin: Original): boolean =>
      parent?.origin === null || parent === origin.parent?.keeper;
    for (const [copy, origin] of this.copies) {
      const { keeper } = origin;
      const isBetter =
        keeper?.foreign !== origin.foreign && isHome(copy, origin) && !(keeper && isHome(keeper, origin));
      if (keeper === null || isBetter) origin.keeper = copy;
    }
  }
}

const UNBALANCED = new Set(["unclosed-element", "stray-end-tag", "eof-in-tag", "eof-in-comment"]);

function checkNoCircle(node: Wanted, limit: number): void {
  const ancestors = new Set<object | null>();
  for (let at: Wanted | null = node; at !== null && ancestors.size <= limit; at = at.parent) {
    if (ancestors.has(at.foreign)) throw invalid("the tree", "without a node that holds itself", at.foreign);
    ancestors.add(at.foreign);
  }
}
