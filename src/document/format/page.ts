// Tag soup can mean something that its tree, written with well-nested tags, would not. This keeps that meaning.
import type { MarkupElement } from "../elements/element.js";
import { traverse } from "../model/traversal.js";
import { formsCutShort, hasControlBeforeForm } from "../page/forms.js";
import type { HTMLDocument } from "../public/document.js";
import { endTagIndexOf } from "../source/edges.js";
import { isOuterElement } from "../source/late-tags.js";
import { isLeftOpen } from "../source/slashes.js";
import { expresses, outlineOf } from "./expressible.js";
import { Serializer } from "./serializer.js";

/** Writes a whole document with `write`. If a browser would build another page from that, it gives the source. */
export function writePage(
  document: HTMLDocument,
  encoding: string | undefined,
  write: (document: HTMLDocument, serializer: Serializer) => string,
): string {
  const serializer = new Serializer(document, true, encoding);
  if (!document.tree.syntax.recoversLikeBrowser) return write(document, serializer);
  const source = document.toHTML();

  const elements = elementsOf(document);
  const { context, fragment, scripting, limits } = document.tree.options;
  // Without scripts, the image of `<head><noscript><img></noscript>` is in the body. Written there, it would
  // load for everyone. So such a page is written as it reads with scripts, and must still read the same without.
  if (elements.some(isOpenNoscript)) {
    if (scripting) return source;
    const read = (text: string, scripting: boolean): HTMLDocument =>
      document.parseAnother(text, { dtd: document.dtd, context, fragment, limits, scripting });
    const markup = writePage(read(source, true), encoding, write);
    const again = read(markup, false);
    const isSame = outlineOf(again) + again.toText() === outlineOf(document) + document.toText();
    // If the `noscript` has now got an end, a second pass would write the page in another way.
    return isSame && elementsOf(again).some(isOpenNoscript) ? markup : source;
  }

  if (hasControlBeforeForm(document)) return source;
  for (const element of elements.filter(hasGuessedEnd)) {
    // After `<script/>`, all the rest is its text. And `</form>` does not end what is open in the form.
    if (element.kind.type.rawText !== null || element.up?.name === "form") return source;
    serializer.leftOpen.add(element);
  }
  // A form loses the controls outside it unless its end tag still comes after them.
  for (const [form, control] of formsCutShort(document)) {
    if (serializer.leftOpen.has(form)) return source;
    serializer.postponeEnd(form, control);
  }
  const markup = write(document, serializer);
  return expresses(markup, document, serializer.leftOpen) ? markup : source;
}

/** With those in templates, which `findElements` passes over. */
function elementsOf(document: HTMLDocument): MarkupElement[] {
  const elements: MarkupElement[] = [];
  traverse(document, { enter: () => true, leave: (element) => elements.push(element) });
  return elements;
}

function isOpenNoscript(element: MarkupElement): boolean {
  return element.kind.type.rawWhenScripting && endTagIndexOf(element) === undefined;
}

/** A browser puts all that follows `<partial />` inside it, but its author, or a server, takes it for empty. */
function hasGuessedEnd(element: MarkupElement): boolean {
  return isLeftOpen(element) && !isOuterElement(element);
}
