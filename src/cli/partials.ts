// A site holds partials beside its pages. The parser gives each an `html`, a `head` and a `body`, but the real ones are
// in another file. A script that is added to the body of every file would then be on each page many times.
import { HTMLDocument, type MarkupElement } from "../document/index.js";
import { hasWrittenEnd, hasWrittenStart, isOuterElement } from "../document/internal.js";
import { UsageError } from "../errors.js";
import type { ParserOptions } from "../parser/index.js";
import type { Source } from "./session.js";

const MAY_PAIR_ELSEWHERE = ["unclosed-element", "stray-end-tag", "misplaced-tag"];

/** Which ends of an element a command line's edits need. */
export interface Edges {
  readonly start: boolean;
  readonly end: boolean;
}

/** A file that the user names alone is taken for a page, and so is any named file without template code. */
export function mayBePartial(document: HTMLDocument, source: Source): boolean {
  return source.wasFound || (source.oneOfMany && isTemplate(document));
}

/** A partial as a fragment, so that a format writes no page around it. A page is given back as it is. */
export function forFormatting(document: HTMLDocument, options: ParserOptions): HTMLDocument {
  if (options.fragment || isTemplate(document) || beginsPage(document)) return document;
  const { dtd, encoding } = document;
  const fragment = HTMLDocument.parse(document.toBytes(), {
    ...options,
    dtd,
    encoding: encoding ?? undefined,
    fragment: true,
  });
  const loose = fragment.diagnostics.find(({ code }) => MAY_PAIR_ELSEWHERE.includes(code));
  if (loose === undefined) return fragment;
  throw new UsageError(
    "inexpressible-format",
    `may be a partial, and another file may need its tags as they are: ${loose.message}; name it to format it as a page`,
  );
}

/** Whether the file shows that it holds a page from its beginning. */
export function beginsPage({ doctype, root, head, body }: HTMLDocument): boolean {
  const isWritten = (element: MarkupElement | null): boolean => element !== null && hasWrittenStart(element);
  return doctype !== null || !isOuterElement(root) || isWritten(root) || (isWritten(head) && isWritten(body));
}

/** Whether the element is an `html`, a `head` or a `body` that has one of these edges in another file. */
export function isElsewhere(document: HTMLDocument, element: MarkupElement, edges: Edges): boolean {
  if (!isOuterElement(element)) return false;
  const [hasStart, hasEnd] = [hasWrittenStart(element), hasWrittenEnd(element)];
  if (hasStart) return edges.end && !hasEnd && isTemplate(document) && runsOut(document, element);
  const isMissing = !beginsPage(document) || (isTemplate(document) && !hasEnd && element.firstChild === null);
  return isMissing && (edges.start || !hasEnd);
}

/** Whether the file ends inside the element, as a header does that leaves `</body>` to the footer. */
function runsOut({ root, head, body }: HTMLDocument, element: MarkupElement): boolean {
  if (hasWrittenEnd(root)) return false;
  return element !== head || body === null || (!hasWrittenStart(body) && body.firstChild === null);
}

function isTemplate({ dtd }: HTMLDocument): boolean {
  return dtd.rules.some(({ name }) => name === "delimiters");
}
