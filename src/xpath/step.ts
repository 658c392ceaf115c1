import { AXES, type Axis } from "./axes.js";
import { attributesOf } from "./names.js";
import { ancestorsOf, type Enters, isElement, type Node, type NodeTest } from "./nodes.js";
import type { Expression } from "./values.js";

export interface Predicate {
  readonly expression: Expression;
  /** No node past this position can pass. */
  readonly reach: number;
}

/** Whether a predicate's verdict on a node depends on the node's place among the others. */
export function counts({ expression }: Predicate): boolean {
  return expression.type === "number" || expression.readsPosition;
}

export function filter(nodes: readonly Node[], predicates: readonly Predicate[]): readonly Node[] {
  let kept = nodes;
  for (const { expression } of predicates) {
    const size = kept.length;
    kept = kept.filter((node, index) => {
      const value = expression.evaluate({ node, position: index + 1, size });
      return expression.type === "number" ? value.numberValue() === index + 1 : value.booleanValue();
    });
  }
  return kept;
}

/** One step of a path. It serves one query, during which the document does not change. */
export class Step {
  /** Undefined for attributes. */
  private readonly axis: Axis | undefined;
  /** The node test, and the predicates before the first that counts. */
  private readonly accepts: NodeTest;
  private readonly counting: readonly Predicate[];
  /** On an axis whose walks join: the first accepted node at or after each node that has been passed. */
  private readonly ahead = new Map<Node, Node | null>();

  constructor(
    readonly axisName: string,
    test: NodeTest,
    predicates: readonly Predicate[],
    private readonly enters: Enters,
  ) {
    this.axis = AXES.get(axisName);
    const first = predicates.findIndex(counts);
    const plain = first < 0 ? predicates : predicates.slice(0, first);
    this.counting = predicates.slice(plain.length);
    const passes: NodeTest = (node) =>
      plain.every(({ expression }) => expression.evaluate({ node, position: 1, size: 1 }).booleanValue());
    this.accepts = plain.length === 0 ? test : (node) => test(node) && passes(node);
  }

  /**
   * What the step finds from each of `origins` in turn, which are in document order. With `any` it may stop at the
   * first. From several origins, a node may be found twice.
   */
  from(origins: readonly Node[], any: boolean): Node[] {
    const { axis, axisName, counting } = this;
    const uncounted = counting.length === 0;
    const reach = uncounted ? (any ? 1 : Number.POSITIVE_INFINITY) : counting[0].reach;
    // Unless nodes are counted, a walk can end where an earlier one has been, and the last has all that precedes.
    const overlap = uncounted && origins.length > 1 && (axis?.joins || axisName.startsWith("descendant"));
    const seen = overlap ? new Set<Node>() : null;
    const found: Node[] = [];
    for (const origin of overlap && axisName === "preceding" ? origins.slice(-1) : origins) {
      const kept = filter(this.walk(origin, reach, seen), counting);
      for (const node of axis?.backward ? kept.toReversed() : kept) found.push(node);
      if (any && found.length > 0) break;
    }
    return found;
  }

  private walk(origin: Node, reach: number, seen: Set<Node> | null): Node[] {
    const { axis, accepts, enters } = this;
    if (axis === undefined) return isElement(origin) ? attributesOf(origin).filter(accepts) : [];
    let ancestors: Set<Node> | undefined;
    const isBarred = (node: Node): boolean => {
      if (this.axisName !== "preceding") return false;
      ancestors ??= new Set(ancestorsOf(origin));
      return ancestors.has(node);
    };
    const found: Node[] = [];
    let node = axis.first(origin, enters);
    for (; node !== null && found.length < reach; node = axis.next(node, enters, origin)) {
      if (axis.joins) node = this.firstAccepted(node, axis);
      if (node === null || seen?.has(node)) break;
      seen?.add(node);
      if (axis.joins ? !isBarred(node) : accepts(node)) found.push(node);
    }
    return found;
  }

  /** It remembers, so that `//p[preceding-sibling::h2]` does not pass the same siblings for every `p`. */
  private firstAccepted(start: Node, axis: Axis): Node | null {
    const { ahead, accepts, enters } = this;
    const passed: Node[] = [];
    let node: Node | null = start;
    for (; node !== null && !ahead.has(node); node = axis.next(node, enters, start)) {
      if (accepts(node)) {
        ahead.set(node, node);
        break;
      }
      passed.push(node);
    }
    const found = node && (ahead.get(node) ?? null);
    for (const rejected of passed) ahead.set(rejected, found);
    return found;
  }
}
