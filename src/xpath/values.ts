import { type Evaluator, library, type Value } from "./library.js";
import { type Enters, type Node, stringOf } from "./nodes.js";

export interface Context {
  readonly node: Node;
  readonly position: number;
  readonly size: number;
}

export type Type = "node set" | "string" | "number" | "boolean";

/** A compiled expression. In XPath 1.0 its type is known before it is evaluated. */
export interface Expression extends Evaluator<Context> {
  readonly type: Type;
  readonly readsNode: boolean;
  /** Whether it calls `position()` or `last()`, outside its own predicates. */
  readonly readsPosition: boolean;
}

/** The library's operators work on these. Its own sets take quadratic time to fill, and recurse on depth. */
export class NodeSet extends library.XNodeSet {
  /** The library follows this to tell a value's class. */
  static readonly superclass: Value = library.XNodeSet.prototype;
  readonly size: number;
  #strings: ReadonlySet<string> | undefined;

  constructor(
    /** In document order, each once. */
    readonly nodes: readonly Node[],
    private readonly enters: Enters,
  ) {
    super();
    this.size = nodes.length;
  }

  get strings(): ReadonlySet<string> {
    this.#strings ??= new Set(this.nodes.map((node) => this.stringForNode(node)));
    return this.#strings;
  }

  first(): Node | null {
    return this.nodes[0] ?? null;
  }

  stringForNode(node: Node): string {
    return stringOf(node, this.enters);
  }
}

export function nodesOf(expression: Expression, context: Context): readonly Node[] {
  return (expression.evaluate(context) as NodeSet).nodes;
}

export function valueFor(plain: string | number | boolean): Value {
  if (typeof plain === "string") return new library.XString(plain);
  return typeof plain === "number" ? new library.XNumber(plain) : new library.XBoolean(plain);
}

/** XPath's spelling, which has no exponent. The library misplaces the sign of a very small or large number. */
export function spellNumber(number: number): string {
  return (number < 0 ? "-" : "") + valueFor(Math.abs(number)).stringValue();
}

export function constant(type: Type, value: Value): Expression {
  return { type, readsNode: false, readsPosition: false, evaluate: () => value };
}

/** An expression that reads of its context what its operands do. */
export function derived(
  type: Type,
  operands: readonly Expression[],
  evaluate: (context: Context) => Value,
): Expression {
  return {
    type,
    readsNode: operands.some(({ readsNode }) => readsNode),
    readsPosition: operands.some(({ readsPosition }) => readsPosition),
    evaluate,
  };
}

/** What reads nothing of its context is evaluated once, however many nodes a predicate is tried on. */
export function evaluatedOnce(expression: Expression): Expression {
  if (expression.readsNode || expression.readsPosition) return expression;
  let value: Value | undefined;
  return derived(expression.type, [], (context) => {
    value ??= expression.evaluate(context);
    return value;
  });
}
