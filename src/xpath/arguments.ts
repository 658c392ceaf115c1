import { HTMLDocument, type MarkupNode, RunElement } from "../document/index.js";
import { UsageError } from "../errors.js";
import { kindOf, refuseOption } from "../parser/internal.js";

/** A node of the markup view, or the document. */
export type XPathNode = MarkupNode | HTMLDocument;

export interface XPathOptions {
  /** Namespace URIs by prefix. The key `""` gives the namespace of element names that have no prefix. */
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
  /** Whether a name without a prefix finds that local name in any namespace, as a schema's paths need. Default false. */
  readonly localNames?: boolean | undefined;
  /** The values of `$name`, by name. */
  readonly variables?:
    | Readonly<Record<string, string | number | boolean | XPathNode | readonly XPathNode[]>>
    | undefined;
}

/** The node that XPath has for what a caller gave. */
export function checkNode(
  node: unknown,
  what: string,
  expected = "a document or one of its nodes",
): MarkupNode {
  if (node instanceof HTMLDocument) return node.tree.container;
  if (node === null || node === undefined) {
    throw new UsageError("missing-node", `${what} is ${node}, as after a look-up that found none`);
  }
  const given = node as MarkupNode;
  const isNode = given.document instanceof HTMLDocument && given.up !== undefined;
  const isImpliedParagraph =
    isNode && given.up === null && given.isConnected && given !== given.tree.container;
  if (isNode && !isImpliedParagraph) return given;
  const kind = isImpliedParagraph
    ? "an implied paragraph"
    : node instanceof RunElement
      ? "a run"
      : kindOf(node);
  throw new UsageError("invalid-argument", `${what} must be ${expected}, not ${kind}`);
}

export function checkExpression(expression: unknown): void {
  if (typeof expression === "string") return;
  throw new UsageError("invalid-argument", `the expression must be a string, not ${kindOf(expression)}`);
}

/** The options, checked, with the entries of those that are records. */
export function readOptions(options: XPathOptions): {
  namespaces: Map<string, string>;
  localNames: boolean;
  variables: [string, unknown][];
} {
  const unknown = entriesOf(options, "the options").find(
    ([name]) => !["namespaces", "localNames", "variables"].includes(name),
  );
  if (unknown !== undefined) {
    throw new UsageError(
      "invalid-option",
      `there is no option ${unknown[0]}; the only ones are namespaces, localNames and variables`,
    );
  }
  const namespaces = new Map<string, string>();
  for (const [prefix, uri] of entriesOf(options.namespaces ?? {}, "namespaces")) {
    if (typeof uri === "string") namespaces.set(prefix, uri);
    else refuseOption(`the namespace for "${prefix}"`, "a string", uri);
  }
  const { localNames = false } = options;
  if (typeof localNames !== "boolean") refuseOption("localNames", "true or false", localNames);
  if (localNames && namespaces.has("")) {
    throw new UsageError(
      "conflicting-options",
      "a name without a prefix is either a local name or in the namespace that is given for it, not both",
    );
  }
  return { namespaces, localNames, variables: entriesOf(options.variables ?? {}, "variables") };
}

/** A map or an array would seem to be empty, and so be passed over in silence. */
function entriesOf(record: unknown, what: string): [string, unknown][] {
  if (typeof record !== "object" || record === null || Symbol.iterator in record) {
    refuseOption(what, "a plain object", record);
  }
  return Object.entries(record as object);
}
