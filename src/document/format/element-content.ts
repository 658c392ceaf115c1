import { namesIn, TEXT } from "../../dtd/automaton.js";
import type { Children } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { siblings } from "../model/cursor.js";
import { findElements } from "../model/traversal.js";
import type { HTMLDocument } from "../public/document.js";
import { topLevelOf } from "../query/validation.js";
import { hasSection } from "./sections.js";

/** Tells which elements of an SGML or XML document hold only elements, so that white space in them is mere layout. */
export class ElementContent {
  #namesWithText: ReadonlySet<string> | null = null;
  readonly #models = new Map<MarkupElement, Children>();
  readonly #document: HTMLDocument;

  constructor(document: HTMLDocument) {
    this.#document = document;
  }

  /** Where no model tells, the document does: no element of this name has text, or a space between two children. */
  isOf(element: MarkupElement): boolean {
    const { declaration, rawText, grammar } = element.kind.type;
    if (rawText !== null || hasText(element)) return false;
    const hasChild = siblings(element.first).some(({ type }) => type === "element");
    if (declaration !== undefined && declaration.content !== "ANY")
      return (
        !namesIn(declaration).has(TEXT) &&
        (grammar.takesAnyElement ? hasChild : !this.#hasStrayInline(element))
      );
    if (!grammar.takesAnyElement || !hasChild || showsSpaces(element)) return false;
    // In an indented file, `<source><pc>Save</pc></source>` is on one line for a reason.
    if (element.up !== null && !element.up.kind.container && isIndented(element.up) && !isIndented(element))
      return false;
    this.#namesWithText ??= new Set(findElements(this.#document, hasWords).map(({ name }) => name));
    return !this.#namesWithText.has(element.name);
  }

  /** After an inline child that does not fit, the parser reads white space as text. */
  #hasStrayInline(element: MarkupElement): boolean {
    const model = this.#modelOf(element);
    let { state } = model;
    for (const node of siblings(element.first)) {
      if (node.type !== "element") continue;
      const { key, declaration, block } = node.kind.type;
      if (declaration !== undefined && !block && model.misfit(key, state) !== null) return true;
      state = model.after(key, state);
    }
    return false;
  }

  #modelOf(element: MarkupElement): Children {
    const unknown: MarkupElement[] = [];
    let at: MarkupElement | null = element;
    for (; at !== null && !at.kind.container && !this.#models.has(at); at = at.up) unknown.push(at);
    let model = (at && this.#models.get(at)) ?? topLevelOf(this.#document.tree);
    for (const inner of unknown.reverse()) {
      model = model.inside(inner.kind.type);
      this.#models.set(inner, model);
    }
    return model;
  }
}

/** Whether it has text of its own besides white space for layout, which a CDATA section never is. */
export function hasText(element: MarkupElement): boolean {
  return siblings(element.first).some(
    (node) => node.type === "text" && (/[^ \t\n\r]/.test(node.text) || hasSection(node)),
  );
}

function isIndented({ first }: MarkupElement): boolean {
  return first?.type === "text" && first.text.includes("\n");
}

function hasWords(element: MarkupElement): boolean {
  const spaced = siblings(element.first).some(
    (node) =>
      node.type === "text" && node.previousSibling !== null && node.next !== null && node.text === " ",
  );
  return spaced || hasText(element);
}

/**
 * The web's vocabularies turn up in any XML, and a browser draws a space between two `tspan`s or two `b`s.
 * A space in one of XLIFF's segments is part of the translation.
 */
function showsSpaces({ name, namespace }: MarkupElement): boolean {
  if (namespace === "http://www.w3.org/1999/xhtml") return true;
  if (namespace.startsWith("urn:oasis:names:tc:xliff:")) return /(?:^|[:-])(?:source|target)$/.test(name);
  return namespace === "http://www.w3.org/2000/svg" && /(?:^|:)(?:text|flowPara|foreignObject)$/.test(name);
}

/** Tells the elements that stand apart from the text around them. In plain XML, those among words do not. */
export class BlockTest {
  readonly #running = new Map<MarkupElement, boolean>();

  isBlock({ kind, up, first }: MarkupElement): boolean {
    if (!kind.block || up === null || !kind.type.grammar.hasOnlyBlocks) return kind.block;
    const isRunning = this.#running.get(up) ?? hasText(up);
    this.#running.set(up, isRunning);
    return !isRunning || first === null;
  }
}
