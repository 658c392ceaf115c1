// Turns the library's syntax tree into expressions that read our nodes.
import { compileCall } from "./functions.js";
import { library, type OperationSyntax, type Syntax } from "./library.js";
import { inDocumentOrder } from "./order.js";
import { compilePath } from "./paths.js";
import { expectNodes, type Scope } from "./scope.js";
import { fault, variableName } from "./syntax.js";
import { constant, derived, type Expression, evaluatedOnce, NodeSet, nodesOf, valueFor } from "./values.js";

/** Compiling and evaluating recurse on the expression. In `a or b or c`, each operator is one level. */
const DEEPEST = 500;

const LOGICAL = [library.OrOperation, library.AndOperation];
const COMPARISONS = [
  ...[library.EqualsOperation, library.NotEqualOperation],
  ...[library.LessThanOperation, library.LessThanOrEqualOperation],
  ...[library.GreaterThanOperation, library.GreaterThanOrEqualOperation],
];

export function compile(syntax: Syntax, outer: Scope, asTest = false): Expression {
  if (outer.depth > DEEPEST) throw fault(`it has more than ${DEEPEST} levels of brackets and operators`);
  const scope = { ...outer, depth: outer.depth + 1 };
  if (syntax instanceof library.XString) return constant("string", syntax);
  if (syntax instanceof library.XNumber) return constant("number", syntax);
  if (syntax instanceof library.VariableReference) return variable(variableName(syntax), scope);
  if (syntax instanceof library.FunctionCall) {
    return evaluatedOnce(compileCall(syntax.functionName, syntax.arguments, scope, compile));
  }
  if (syntax instanceof library.PathExpr) return evaluatedOnce(compilePath(syntax, scope, asTest, compile));
  return evaluatedOnce(compileOperation(syntax as OperationSyntax, scope, asTest));
}

function variable(name: string, { variables }: Scope): Expression {
  const value = variables.get(name);
  if (value === undefined) throw fault(`the variable $${name} has not been given`);
  return value;
}

function compileOperation(syntax: OperationSyntax, scope: Scope, asTest: boolean): Expression {
  const { lhs, rhs, constructor: Operator } = syntax;
  const isUnion = Operator === library.BarOperation;
  const isLogical = LOGICAL.includes(Operator);
  let operands = (lhs ? [lhs, rhs] : [rhs]).map((side) =>
    compile(side, scope, isLogical || (isUnion && asTest)),
  );
  if (isUnion) return union(operands, scope, asTest);
  const compares = COMPARISONS.includes(Operator);
  const types = operands.map(({ type }) => type);
  if (compares && types.includes("node set")) {
    // The library would make a number of the boolean in `true() > //a`, where section 3.4 makes a boolean of the nodes.
    if (types.includes("boolean")) operands = operands.map(truthOf);
    else if (Operator === library.EqualsOperation && !types.includes("number")) return shareString(operands);
  }
  const operation = new Operator(...operands);
  return derived(compares || isLogical ? "boolean" : "number", operands, (context) =>
    operation.evaluate(context),
  );
}

function truthOf(operand: Expression): Expression {
  return derived("boolean", [operand], (context) => valueFor(operand.evaluate(context).booleanValue()));
}

function union(operands: readonly Expression[], { asked, enters }: Scope, asTest: boolean): Expression {
  const [left, right] = operands.map((operand) => expectNodes(operand, "`|`"));
  return derived("node set", operands, (context) => {
    const nodes = nodesOf(left, context).concat(nodesOf(right, context));
    return new NodeSet(asTest ? nodes : inDocumentOrder(nodes, asked), enters);
  });
}

/** `=` on nodes, by look-up. Comparing every pair would make `//a[@href = //link/@href]` quadratic. */
function shareString(operands: readonly Expression[]): Expression {
  return derived("boolean", operands, (context) => {
    const [left, right] = operands.map((operand) => {
      const value = operand.evaluate(context);
      return value instanceof NodeSet ? value.strings : new Set([value.stringValue()]);
    });
    const [few, many] = left.size <= right.size ? [left, right] : [right, left];
    for (const string of few) if (many.has(string)) return valueFor(true);
    return valueFor(false);
  });
}
