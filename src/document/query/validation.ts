import {
  type Child,
  Children,
  type Diagnostic,
  insertable,
  isBlank,
  typeOfContext,
  validate,
} from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Tree } from "../state/tree.js";

/** What is written reads back as the same tree, so the faults of a document are those of its source. */
export function validateDocument(tree: Tree, obsolete: boolean | undefined): Diagnostic[] {
  const { context, fragment, scripting, limits, resolve } = tree.options;
  return validate(tree.document.toHTML(), {
    dtd: tree.dtd,
    context,
    fragment,
    scripting,
    limits,
    resolve,
    obsolete,
  });
}

/** The names that the DTD allows in `parent`, in front of `before` or else at the end. */
export function insertableIn(tree: Tree, parent: MarkupElement, before: MarkupNode | null): string[] {
  const ancestors: MarkupElement[] = [];
  for (let at: MarkupElement | null = parent; at !== null && !at.kind.container; at = at.up)
    ancestors.push(at);
  const children = ancestors.reduceRight((outer, { kind }) => outer.inside(kind.type), topLevelOf(tree));
  return insertable(tree.grammar, children, childrenFrom(parent.first, before), childrenFrom(before, null));
}

export function topLevelOf({ grammar, options, isFragment, doctype }: Tree): Children {
  const context = options.context === undefined ? null : typeOfContext(grammar, options.context);
  if (isFragment) return Children.ofFragment(grammar, context);
  const named = grammar.syntax.recoversLikeBrowser ? undefined : grammar.dtd.getElement(doctype?.name ?? "");
  return Children.ofDocument(grammar, named?.name);
}

function childrenFrom(first: MarkupNode | null, stop: MarkupNode | null): Child[] {
  const children: Child[] = [];
  for (let node = first; node !== null && node !== stop; node = node.next) {
    if (node.type === "element") children.push(node.kind.type);
    else if (node.type === "text" && !isBlank(node.text)) children.push(null);
  }
  return children;
}
