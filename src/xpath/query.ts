import type { MarkupElement, MarkupNode } from "../document/index.js";
import { UsageError } from "../errors.js";
import { checkExpression, checkNode, readOptions, type XPathNode, type XPathOptions } from "./arguments.js";
import { compile } from "./compiler.js";
import { NameTests } from "./name-tests.js";
import { type Attribute, ancestorsOf, type Enters, type Node, topOf } from "./nodes.js";
import { inDocumentOrder } from "./order.js";
import { faultIn, parseExpression } from "./syntax.js";
import { constant, type Expression, NodeSet, type Type, valueFor } from "./values.js";

/** One thing that a query finds. Unlike `xpath`, a query tells which attribute a value is from. */
export type Found = XPathNode | Attribute | string | number | boolean;

/** An expression, ready to be evaluated at a node. Every fault but an unknown prefix is thrown when it is made. */
export class Query {
  readonly type: Type;
  private readonly asked: MarkupNode;
  private readonly names: NameTests;
  private readonly compiled: Expression;

  constructor(
    node: XPathNode,
    private readonly expression: string,
    options: XPathOptions,
  ) {
    const asked = checkNode(node, "the node to ask");
    checkExpression(expression);
    const { namespaces, localNames, variables: given } = readOptions(options);
    const top = topOf(asked);
    const held = [asked];
    const enters = templatesAround(held);
    const variables = new Map(given.map(([name, value]) => [name, variableOf(name, value, held, enters)]));
    const names = new NameTests(top, namespaces, localNames);
    try {
      const scope = { asked, top, names, variables, enters, depth: 0 };
      this.compiled = compile(parseExpression(expression), scope);
    } catch (error) {
      throw error instanceof UsageError ? faultIn(expression, error) : error;
    }
    this.type = this.compiled.type;
    this.asked = asked;
    this.names = names;
  }

  evaluate(): Found[] {
    const prefix = this.names.unknownPrefix;
    if (prefix !== null) {
      const reason = `the document does not have the prefix ${prefix}, and no namespace has been given for it`;
      throw faultIn(this.expression, new UsageError("unknown-prefix", reason));
    }
    const value = this.compiled.evaluate({ node: this.asked, position: 1, size: 1 });
    if (value instanceof NodeSet) return value.nodes.map(foundFor);
    if (this.type === "string") return [value.stringValue()];
    return [this.type === "number" ? value.numberValue() : value.booleanValue()];
  }
}

function foundFor(node: Node): Found {
  return node.type === "element" && node.kind.container ? node.document : node;
}

/** A query enters the templates that are, or hold, a node that the caller gave. */
function templatesAround(held: readonly MarkupNode[]): Enters {
  let open: Set<MarkupNode> | undefined;
  return (template: MarkupElement) => {
    open ??= new Set(held.flatMap((node) => [node, ...ancestorsOf(node)]));
    return open.has(template);
  };
}

/** Adds the variable's nodes to `held`, whose first is the node asked. */
function variableOf(name: string, value: unknown, held: MarkupNode[], enters: Enters): Expression {
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean") {
    return constant(typeof value as Type, valueFor(value));
  }
  const [asked] = held;
  const nodes = (Array.isArray(value) ? value : [value]).map((item) => {
    const node = Array.isArray(value)
      ? checkNode(item, `an item of $${name}`, "a node")
      : checkNode(item, `$${name}`, "a string, a number, a boolean or nodes");
    if (node.tree !== asked.tree)
      throw new UsageError("foreign-node", `$${name} has a node of another document`);
    held.push(node);
    return node;
  });
  return constant("node set", new NodeSet(inDocumentOrder(nodes, asked), enters));
}
