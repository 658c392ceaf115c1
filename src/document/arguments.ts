import { UsageError } from "../errors.js";
import { kindOf } from "../parser/internal.js";
import type { HTMLDocument } from "./document.js";
import { BaseNode, type MarkupNode } from "./node.js";
import { RunElement } from "./run.js";
import type { Tree } from "./tree.js";

/** What `tagwright/build` makes. */
export interface BuiltMarkup {
  toString(): string;
}

/** Markup to insert: a string of it, or what the builder made. */
export type MarkupInput = string | BuiltMarkup;

/**
 * What an edit is aimed at: a node of either view, or the document for its top level. A run stands for the text
 * or the object that it shows.
 */
export type EditTarget = MarkupNode | RunElement | HTMLDocument;

const BUILT = Symbol.for("tagwright.markup");

export function markupOf(input: MarkupInput): string {
  if (typeof input === "string") return input;
  if (typeof input === "object" && input !== null && Reflect.get(input, BUILT) === true) return String(input);
  throw invalid("the markup", "a string or built markup", input);
}

export function checkString(value: unknown, what: string): string {
  if (typeof value !== "string") throw invalid(what, "a string", value);
  return value;
}

export function checkFunction(value: unknown, what: string): void {
  if (typeof value !== "function") throw invalid(what, "a function", value);
}

/** Checks that `length` characters at `offset` lie within `total`. */
export function checkRange(offset: number, length: number, total: number): void {
  if (!Number.isInteger(offset)) throw invalid("the offset", "a whole number", offset);
  if (!Number.isInteger(length)) throw invalid("the length", "a whole number", length);
  if (offset >= 0 && length >= 0 && offset + length <= total) return;
  const what = length === 0 ? `offset ${offset}` : `the range of length ${length} at offset ${offset}`;
  throw new UsageError("offset-out-of-range", `${what} is outside the text, whose length is ${total}`);
}

export function checkNode(target: EditTarget, tree: Tree): MarkupNode {
  if (target === null || target === undefined) {
    throw new UsageError(
      "missing-node",
      `there is nothing to edit: the element is ${target}, as after a look-up that found none`,
    );
  }
  if (target === tree.document) return tree.container;
  const node = target instanceof RunElement ? target.node : target;
  if (!(node instanceof BaseNode))
    throw invalid("the target", "a node, or a run other than a newline", target);
  if (node.tree !== tree) throw new UsageError("foreign-node", "this node belongs to another document");
  return checkConnected(node);
}

export function checkConnected<Node extends MarkupNode>(node: Node): Node {
  if (node.isConnected) return node;
  const what = node.type === "element" ? `<${node.name}> element` : node.type;
  const joined = node.type === "text" ? " or joined to the text beside it" : "";
  throw new UsageError(
    "removed-node",
    `this ${what} has been removed from its document${joined}, as isConnected tells`,
  );
}

export function invalid(what: string, expected: string, value: unknown): UsageError {
  return new UsageError("invalid-argument", `${what} must be ${expected}, not ${kindOf(value)}`);
}
