import type { MarkupElement } from "../elements/element.js";
import { checkString } from "../model/arguments.js";
import { Memory, memoryOf } from "../model/memory.js";
import {
  documentOf,
  elementAround,
  findElement,
  findElements,
  isImpliedParagraph,
  parentElement,
} from "../model/traversal.js";
import type { ParentNode } from "../nodes/node.js";
import type { HTMLDocument } from "../public/document.js";
import { prefixesOf, type SelectorOptions } from "./prefixes.js";
import { type CompiledSelector, selectorFor } from "./selector.js";

export function querySelector(
  root: ParentNode,
  text: string,
  options?: SelectorOptions,
): MarkupElement | null {
  const { test, id } = selectorAt(root, text, options);
  if (id !== null && root.type === "document") return root.getElement(id);
  const memory = new Memory(root);
  return findElement(root, (element) => test(element, memory));
}

export function querySelectorAll(root: ParentNode, text: string, options?: SelectorOptions): MarkupElement[] {
  const { test } = selectorAt(root, text, options);
  const memory = new Memory(root);
  return findElements(root, (element) => test(element, memory));
}

export function matches(element: MarkupElement, text: string, options?: SelectorOptions): boolean {
  const selector = selectorAt(element, text, options);
  return hasTags(element) && selector.test(element, memoryFor(element, selector));
}

export function closest(
  element: MarkupElement,
  text: string,
  options?: SelectorOptions,
): MarkupElement | null {
  const selector = selectorAt(element, text, options);
  const start = hasTags(element) ? element : elementAround(element);
  return start?.kind.container
    ? null
    : memoryFor(element, selector).nearest(start, parentElement, selector.test);
}

/** An implied paragraph and the root of a fragment belong to the block/run view only, and match nothing. */
function hasTags(element: MarkupElement): boolean {
  return !element.kind.container && !isImpliedParagraph(element);
}

function selectorAt(root: ParentNode, text: string, options?: SelectorOptions): CompiledSelector {
  return selectorFor(checkString(text, "the selector"), documentOf(root), prefixesOf(options));
}

function memoryFor(element: MarkupElement, { usesScope }: CompiledSelector): Memory {
  return usesScope ? new Memory(element) : memoryOf(element.document);
}

/** Goes through the elements of a name as they are now, and passes over those that are removed meanwhile. */
export function iterateNamed(document: HTMLDocument, name: string): IterableIterator<MarkupElement> {
  const { dtd } = document;
  const folded = document.tree.grammar.language?.isComponent(name) ? name : dtd.normalizeName(name);
  const isNamed = ({ kind }: MarkupElement): boolean =>
    kind.name === folded || (kind.type.foreign && dtd.normalizeName(kind.name) === folded);
  return stillThere(findElements(document, isNamed));
}

function* stillThere(elements: readonly MarkupElement[]): Generator<MarkupElement> {
  for (const element of elements) if (element.isConnected) yield element;
}
