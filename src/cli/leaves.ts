// What `edit` does with the matches of an XPath that are not elements.
import type { HTMLDocument, MarkupElement, MarkupNode, SourceRange } from "../document/index.js";
import { TagwrightError, UsageError } from "../errors.js";
import type { Attribute } from "../xpath/nodes.js";
import type { Found } from "../xpath/query.js";

/** The edits that need no element. */
export interface LeafFlags {
  readonly setText?: string;
  readonly insertBeforeStart?: string;
  readonly insertAfterEnd?: string;
  readonly setOuterHtml?: string;
  readonly remove?: boolean;
}

type Leaf = Exclude<MarkupNode, MarkupElement> | Attribute;

/** An attribute that no tag spells, such as a DTD's default, has the place of its element. */
export function placeOf(match: MarkupNode | Attribute): SourceRange {
  if (match.type !== "attribute") return match.sourceRange;
  return match.element.getAttributeRange(match.name) ?? match.element.sourceRange;
}

/**
 * Edits the matches that are not elements, and gives the others. Texts come first, because any other edit can join a
 * text to its neighbour, which was not meant. `editCount` is how many edits were asked for in all.
 */
export function editLeaves(
  document: HTMLDocument,
  matches: readonly Found[],
  flags: LeafFlags,
  editCount: number,
): MarkupElement[] {
  const elements: MarkupElement[] = [];
  const leaves: { leaf: Leaf; place: SourceRange }[] = [];
  for (const match of matches) {
    if (typeof match !== "object" || match.type === "document") {
      throw new UsageError("top-level", "the XPath finds the document itself; /* is its root element");
    }
    if (match.type === "element") elements.push(match);
    else leaves.push({ leaf: match, place: placeOf(match) });
  }
  leaves.reverse().sort((a, b) => Number(b.leaf.type === "text") - Number(a.leaf.type === "text"));
  for (const { leaf, place } of leaves) {
    try {
      if (editCount === 1 && editLeaf(document, leaf, flags)) continue;
      const others =
        leaf.type === "attribute" ? "" : ", --set-outer-html, --insert-before-start, --insert-after-end";
      throw new UsageError(
        "invalid-argument",
        `it is no element, and takes just one of --set-text${others} and --remove`,
      );
    } catch (error) {
      if (!(error instanceof TagwrightError)) throw error;
      const what = leaf.type === "attribute" ? `attribute ${leaf.name}` : leaf.type;
      throw new UsageError(error.code, `the ${what} at ${place.line}:${place.column}: ${error.message}`, {
        cause: error,
      });
    }
  }
  return elements;
}

/** Tells whether the flags hold an edit for this kind of leaf. */
function editLeaf(document: HTMLDocument, leaf: Leaf, flags: LeafFlags): boolean {
  if (leaf.type === "attribute") {
    if (flags.remove) document.removeAttribute(leaf.element, leaf.name);
    else if (flags.setText !== undefined) document.setAttribute(leaf.element, leaf.name, flags.setText);
    else return false;
  } else if (flags.remove) document.removeElement(leaf);
  else if (flags.setText !== undefined) document.setText(leaf, flags.setText);
  else if (flags.setOuterHtml !== undefined) document.setOuterHTML(leaf, flags.setOuterHtml);
  else if (flags.insertBeforeStart !== undefined) document.insertBeforeStart(leaf, flags.insertBeforeStart);
  else if (flags.insertAfterEnd !== undefined) document.insertAfterEnd(leaf, flags.insertAfterEnd);
  else return false;
  return true;
}
