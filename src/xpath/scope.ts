import type { MarkupNode } from "../document/index.js";
import type { Syntax } from "./library.js";
import type { NameTests } from "./name-tests.js";
import type { Enters } from "./nodes.js";
import { fault } from "./syntax.js";
import type { Expression } from "./values.js";

/** What a part of an expression is compiled in. */
export interface Scope {
  /** The node that the query begins at. */
  readonly asked: MarkupNode;
  /** What `/` stands for. */
  readonly top: MarkupNode;
  readonly names: NameTests;
  readonly variables: ReadonlyMap<string, Expression>;
  readonly enters: Enters;
  /** How many expressions are around this one. */
  readonly depth: number;
}

/** With `asTest`, only the truth of the value is wanted, so a node set may be cut short and out of order. */
export type Compile = (syntax: Syntax, scope: Scope, asTest?: boolean) => Expression;

export function expectNodes(expression: Expression, user: string): Expression {
  if (expression.type === "node set") return expression;
  throw fault(`${user} needs nodes, not a ${expression.type}`);
}
