import { checkString } from "../arguments.js";
import type { MarkupElement } from "../element.js";
import type { ParentNode } from "../node.js";
import { Memory, memoryOf } from "./memory.js";
import { type CompiledSelector, selectorFor } from "./selector.js";
import { documentOf, findElement, findElements, parentElement } from "./traversal.js";

export function querySelector(root: ParentNode, text: string): MarkupElement | null {
  const { test, id } = selectorAt(root, text);
  if (id !== null && root.type === "document") return root.getElement(id);
  const memory = new Memory(root);
  return findElement(root, (element) => test(element, memory));
}

export function querySelectorAll(root: ParentNode, text: string): MarkupElement[] {
  const { test } = selectorAt(root, text);
  const memory = new Memory(root);
  return findElements(root, (element) => test(element, memory));
}

export function matches(element: MarkupElement, text: string): boolean {
  const selector = selectorAt(element, text);
  return selector.test(element, memoryFor(element, selector));
}

export function closest(element: MarkupElement, text: string): MarkupElement | null {
  const selector = selectorAt(element, text);
  return memoryFor(element, selector).nearest(element, parentElement, selector.test);
}

function selectorAt(root: ParentNode, text: string): CompiledSelector {
  return selectorFor(checkString(text, "the selector"), documentOf(root));
}

function memoryFor(element: MarkupElement, { usesScope }: CompiledSelector): Memory {
  return usesScope ? new Memory(element) : memoryOf(element.document);
}
