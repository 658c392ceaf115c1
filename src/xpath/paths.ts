import { AXES } from "./axes.js";
import { INTO_TEMPLATES } from "./functions.js";
import { library, type OperationSyntax, type PathSyntax, type StepSyntax, type Syntax } from "./library.js";
import { EVERY_TEMPLATE, isElement, isXMLDeclaration, type Node, type NodeTest, partsOf } from "./nodes.js";
import { inDocumentOrder } from "./order.js";
import { type Compile, expectNodes, type Scope } from "./scope.js";
import { counts, filter, type Predicate, Step } from "./step.js";
import { fault } from "./syntax.js";
import { type Context, type Expression, NodeSet, nodesOf } from "./values.js";

const { NodeTest: TESTS } = library;

/** From origins of which none holds another, these find nodes in order, of which again none holds another. */
const DOWNWARD = new Set(["child", "attribute", "self"]);

export function compilePath(syntax: PathSyntax, outer: Scope, asTest: boolean, compile: Compile): Expression {
  const { filter: head, filterPredicates = [], locationPath } = syntax;
  if (head && !locationPath && filterPredicates.length === 0) return compile(head, outer, asTest);
  const source = head && expectNodes(compile(head, outer), locationPath ? "`/`" : "a predicate");
  const scope: Scope = {
    ...outer,
    enters: head && isCallOf(INTO_TEMPLATES, head) ? EVERY_TEMPLATE : outer.enters,
  };
  const predicates = filterPredicates.map((predicate) => compilePredicate(predicate, scope, compile));
  const steps = compileSteps(locationPath?.steps ?? [], scope, compile);
  const originsIn = (context: Context): readonly Node[] => {
    if (source) return filter(nodesOf(source, context), predicates);
    return [locationPath?.absolute ? scope.top : context.node];
  };
  return {
    type: "node set",
    readsNode: source?.readsNode ?? !locationPath?.absolute,
    readsPosition: source?.readsPosition ?? false,
    evaluate: (context) => new NodeSet(follow(steps, originsIn(context), scope, asTest), scope.enters),
  };
}

function follow(
  steps: readonly Step[],
  origins: readonly Node[],
  scope: Scope,
  asTest: boolean,
): readonly Node[] {
  let nodes = origins;
  let apart = false;
  for (const [index, step] of steps.entries()) {
    const { axisName } = step;
    const any = asTest && index === steps.length - 1;
    const single = nodes.length < 2;
    apart = (apart || single) && DOWNWARD.has(axisName);
    const found = step.from(nodes, any);
    const ordered = any || single || apart || axisName === "attribute" || axisName === "self";
    nodes = ordered ? found : inDocumentOrder(found, scope.asked);
  }
  return nodes;
}

function compileSteps(syntaxes: readonly StepSyntax[], scope: Scope, compile: Compile): Step[] {
  const steps: Step[] = [];
  let afterSlashes = false;
  for (const syntax of syntaxes) {
    let axis = library.Step.STEPNAMES[syntax.axis];
    if (axis === undefined) throw fault(`the axes are attribute, ${[...AXES.keys()].join(", ")}`);
    if (axis === "namespace") throw fault("the namespace axis is not supported; use namespace-uri()");
    const predicates = syntax.predicates.map((predicate) => compilePredicate(predicate, scope, compile));
    const slashes =
      axis === "descendant-or-self" && syntax.nodeTest.type === TESTS.NODE && predicates.length === 0;
    // `//a` is `descendant::a`, which is one walk and needs no sorting. `//a[1]` is not `descendant::a[1]`.
    if (afterSlashes && axis === "child" && !predicates.some(counts)) {
      steps.pop();
      axis = "descendant";
    }
    afterSlashes = slashes;
    steps.push(new Step(axis, compileTest(syntax, axis, scope), predicates, scope.enters));
  }
  return steps;
}

function compileTest({ nodeTest }: StepSyntax, axis: string, { names }: Scope): NodeTest {
  const { type, prefix, localName = null, name: target } = nodeTest;
  if (type === TESTS.TEXT) return (node) => node.type === "text";
  if (type === TESTS.COMMENT) return (node) => node.type === "comment";
  if (type === TESTS.NODE) return axis === "self" ? () => true : (node) => !isXMLDeclaration(node);
  if (type === TESTS.PI) {
    return (node) =>
      node.type === "instruction" &&
      (target === undefined ? !isXMLDeclaration(node) : partsOf(node).target === target);
  }
  const kind = axis === "attribute" ? "attribute" : "element";
  const isNamed = type === TESTS.NAMETESTANY ? () => true : names.testFor(kind, prefix ?? "", localName);
  if (kind === "element") return (node) => isElement(node) && isNamed(node);
  return (node) => node.type === "attribute" && isNamed(node);
}

function compilePredicate(syntax: Syntax, scope: Scope, compile: Compile): Predicate {
  return { expression: compile(syntax, scope, true), reach: reachOf(syntax) };
}

/** `[3]`, `[position() = 3]` and `[position() < 3]` need no node past the third. */
function reachOf(syntax: Syntax): number {
  const { lhs, rhs, constructor: operator } = syntax as OperationSyntax;
  const bounds = [library.EqualsOperation, library.LessThanOperation, library.LessThanOrEqualOperation];
  const bound = bare(lhs && bounds.includes(operator) && isCallOf("position", lhs) ? rhs : syntax);
  return bound instanceof library.XNumber ? bound.numberValue() : Number.POSITIVE_INFINITY;
}

function isCallOf(name: string, syntax: Syntax): boolean {
  const call = bare(syntax);
  return call instanceof library.FunctionCall && call.functionName === name;
}

/** The parser wraps every literal, call and bracket in a path without steps. */
function bare(syntax: Syntax): Syntax {
  let inner = syntax;
  while (
    inner instanceof library.PathExpr &&
    inner.filter &&
    !inner.locationPath &&
    !inner.filterPredicates?.length
  ) {
    inner = inner.filter;
  }
  return inner;
}
