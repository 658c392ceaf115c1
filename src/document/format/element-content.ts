import { namesIn, TEXT } from "../../dtd/automaton.js";
import type { MarkupElement } from "../elements/element.js";
import { siblings } from "../model/cursor.js";
import { findElements } from "../model/traversal.js";
import type { HTMLDocument } from "../public/document.js";

/** Tells which elements of an SGML or XML document hold only elements, so that white space in them is mere layout. */
export class ElementContent {
  private namesWithText: ReadonlySet<string> | null = null;

  constructor(private readonly document: HTMLDocument) {}

  /** Where no model tells, the document does: no element of this name has text, or a space between two children. */
  isOf(element: MarkupElement): boolean {
    const { declaration, rawText, grammar } = element.kind.type;
    if (rawText !== null || hasText(element)) return false;
    const hasChild = siblings(element.first).some(({ type }) => type === "element");
    if (declaration !== undefined && declaration.content !== "ANY")
      return !namesIn(declaration).has(TEXT) && (hasChild || !grammar.takesAnyElement);
    if (!grammar.takesAnyElement || !hasChild) return false;
    this.namesWithText ??= new Set(findElements(this.document, hasWords).map(({ name }) => name));
    return !this.namesWithText.has(element.name);
  }
}

export function hasText(element: MarkupElement): boolean {
  return siblings(element.first).some((node) => node.type === "text" && /[^ \t\n\r]/.test(node.text));
}

function hasWords(element: MarkupElement): boolean {
  const spaced = siblings(element.first).some(
    (node) =>
      node.type === "text" && node.previousSibling !== null && node.next !== null && node.text === " ",
  );
  return spaced || hasText(element);
}

/** Tells the elements that stand apart from the text around them. In plain XML, those among words do not. */
export class BlockTest {
  private readonly running = new Map<MarkupElement, boolean>();

  isBlock({ kind, up, first }: MarkupElement): boolean {
    if (!kind.block || up === null || !kind.type.grammar.hasOnlyBlocks) return kind.block;
    const isRunning = this.running.get(up) ?? hasText(up);
    this.running.set(up, isRunning);
    return !isRunning || first === null;
  }
}
