// Tag soup can mean something that its tree, written with well-nested tags, would not. This keeps that meaning.
import type { MarkupElement } from "../elements/element.js";
import { findElement, findElements } from "../model/traversal.js";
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

  const { context, fragment, scripting, limits } = document.tree.options;
  // Without scripts, the image of `<head><noscript><img></noscript>` is in the body. Written there, it would
  // load for everyone. So such a page is written as it reads with scripts, and must still read the same without.
  if (findElement(document, isOpenNoscript) !== null) {
    if (scripting) return source;
    const read = (text: string, scripting: boolean): HTMLDocument =>
      document.parseAnother(text, { dtd: document.dtd, context, fragment, limits, scripting });
    const markup = writePage(read(source, true), encoding, write);
    return String(outlineOf(read(markup, false))) === String(outlineOf(document)) ? markup : source;
  }

  if (hasControlBeforeForm(document)) return source;
  // A form loses the controls outside it unless its end tag still comes after them.
  for (const [form, control] of formsCutShort(document)) serializer.postponeEnd(form, control);
  for (const element of findElements(document, hasGuessedEnd)) {
    // After `<script/>`, all the rest is its text. And `</form>` does not end what is open in the form.
    if (element.kind.type.rawText !== null || element.up?.name === "form") return source;
    serializer.leftOpen.add(element);
  }
  const markup = write(document, serializer);
  return expresses(markup, document, serializer.leftOpen) ? markup : source;
}

function isOpenNoscript(element: MarkupElement): boolean {
  return element.kind.type.rawWhenScripting && endTagIndexOf(element) === undefined;
}

/** A browser puts all that follows `<partial />` inside it, but its author, or a server, takes it for empty. */
function hasGuessedEnd(element: MarkupElement): boolean {
  return isLeftOpen(element) && !isOuterElement(element);
}
