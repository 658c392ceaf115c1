import type { MarkupElement } from "../document/index.js";
import { library, type Syntax, type Value } from "./library.js";
import { inherited, localNameOf, nameOf, namespaceOf } from "./names.js";
import { EVERY_TEMPLATE, type Node, parentOf } from "./nodes.js";
import { inDocumentOrder } from "./order.js";
import { type Compile, expectNodes, type Scope } from "./scope.js";
import { fault } from "./syntax.js";
import {
  type Context,
  derived,
  type Expression,
  NodeSet,
  spellNumber,
  type Type,
  valueFor,
} from "./values.js";

/** Our one extension: it gives its nodes back, and the steps after it see the content of templates. */
export const INTO_TEMPLATES = "into-templates";

interface Signature {
  readonly gives: Type;
  /** The last one repeats, up to `most`. */
  readonly takes: readonly (Type | "any")[];
  readonly least?: number;
  readonly most?: number;
  /** For a function that looks at nodes. The others are the library's. */
  readonly make?: (scope: Scope) => (value: Value, context: Context) => Value;
}

const ofFirstNode = (read: (node: Node) => string): Signature => ({
  gives: "string",
  takes: ["node set"],
  least: 0,
  make: () => (value) => {
    const node = (value as NodeSet).first();
    return valueFor(node === null ? "" : read(node));
  },
});

const SIGNATURES: ReadonlyMap<string, Signature> = new Map<string, Signature>([
  ["last", { gives: "number", takes: [] }],
  ["position", { gives: "number", takes: [] }],
  ["count", { gives: "number", takes: ["node set"] }],
  ["id", { gives: "node set", takes: ["any"], make: byId }],
  ["local-name", ofFirstNode(localNameOf)],
  ["namespace-uri", ofFirstNode(namespaceOf)],
  ["name", ofFirstNode(nameOf)],
  ["string", { gives: "string", takes: ["string"], least: 0 }],
  ["concat", { gives: "string", takes: ["string", "string"], most: Number.POSITIVE_INFINITY }],
  ["starts-with", { gives: "boolean", takes: ["string", "string"] }],
  ["contains", { gives: "boolean", takes: ["string", "string"] }],
  ["substring-before", { gives: "string", takes: ["string", "string"] }],
  ["substring-after", { gives: "string", takes: ["string", "string"] }],
  ["substring", { gives: "string", takes: ["string", "number", "number"], least: 2 }],
  ["string-length", { gives: "number", takes: ["string"], least: 0 }],
  ["normalize-space", { gives: "string", takes: ["string"], least: 0 }],
  ["translate", { gives: "string", takes: ["string", "string", "string"] }],
  ["boolean", { gives: "boolean", takes: ["boolean"] }],
  ["not", { gives: "boolean", takes: ["boolean"] }],
  ["true", { gives: "boolean", takes: [] }],
  ["false", { gives: "boolean", takes: [] }],
  ["lang", { gives: "boolean", takes: ["string"], make: inLanguage }],
  ["number", { gives: "number", takes: ["number"], least: 0 }],
  ["sum", { gives: "number", takes: ["node set"], make: () => sum }],
  ["floor", { gives: "number", takes: ["number"] }],
  ["ceiling", { gives: "number", takes: ["number"] }],
  ["round", { gives: "number", takes: ["number"] }],
  [INTO_TEMPLATES, { gives: "node set", takes: ["node set"], make: () => intoTemplates }],
]);

const CORE = new library.FunctionResolver();

export function compileCall(
  name: string,
  given: readonly Syntax[],
  scope: Scope,
  compile: Compile,
): Expression {
  const signature = SIGNATURES.get(name);
  if (signature === undefined) throw fault(`XPath 1.0 has no function ${name}()`);
  const { gives, takes, least = takes.length, most = takes.length, make } = signature;
  if (given.length < least || given.length > most) {
    const range = most === least ? "" : most > takes.length ? " or more" : ` or ${most}`;
    throw fault(`${name}() takes ${least}${range} argument${most === 1 ? "" : "s"}, not ${given.length}`);
  }
  if (name === "position" || name === "last") {
    const evaluate = ({ position, size }: Context): Value => valueFor(name === "last" ? size : position);
    return { type: gives, readsNode: false, readsPosition: true, evaluate };
  }
  const operands = given.map((syntax, index) => {
    const wanted = takes[Math.min(index, takes.length - 1)];
    const operand = compile(syntax, scope, wanted === "boolean");
    if (wanted === "node set") return expectNodes(operand, `${name}()`);
    return wanted === "string" && operand.type === "number" ? spelled(operand) : operand;
  });
  if (operands.length === 0 && takes.length > 0) operands.push(contextNode(scope));
  const [own, core] = [make?.(scope), CORE.getFunction(name, "")];
  const call = derived(gives, operands, (context) =>
    own ? own(operands[0].evaluate(context), context) : core(context, ...operands),
  );
  return name === "lang" ? { ...call, readsNode: true } : call;
}

function spelled(number: Expression): Expression {
  return derived("string", [number], (context) =>
    valueFor(spellNumber(number.evaluate(context).numberValue())),
  );
}

function contextNode({ enters }: Scope): Expression {
  const evaluate = ({ node }: Context): Value => new NodeSet([node], enters);
  return { type: "node set", readsNode: true, readsPosition: false, evaluate };
}

function byId({ asked, enters }: Scope): (value: Value) => Value {
  return (value) => {
    const lists = value instanceof NodeSet ? [...value.strings] : [value.stringValue()];
    const ids = lists.flatMap((list) => list.match(/[^ \t\r\n]+/g) ?? []);
    const elements = ids.flatMap((id) => asked.document.getElement(id) ?? []);
    return new NodeSet(inDocumentOrder(elements, asked), enters);
  };
}

/** As in a browser, this reads `xml:lang` and not HTML's `lang`. */
function inLanguage(): (value: Value, context: Context) => Value {
  const known = new Map<MarkupElement, string>();
  return (value, { node }) => {
    const language = inherited(node.type === "element" ? node : parentOf(node), "xml:lang", known);
    return valueFor(
      language !== "" && `${language}-`.toLowerCase().startsWith(`${value.stringValue().toLowerCase()}-`),
    );
  };
}

function sum(value: Value): Value {
  const set = value as NodeSet;
  return valueFor(
    set.nodes.reduce((total, node) => total + valueFor(set.stringForNode(node)).numberValue(), 0),
  );
}

function intoTemplates(value: Value): Value {
  return new NodeSet((value as NodeSet).nodes, EVERY_TEMPLATE);
}
