import { UsageError } from "../../errors.js";
import type { MarkupElement } from "../elements/element.js";
import { checkString } from "../model/arguments.js";
import { isHTMLDocument, isHTMLElement, wordsOf } from "../model/html.js";
import { untilMetadataChanges } from "../model/snapshot.js";
import { findElement, findElements } from "../model/traversal.js";
import type { HTMLDocument } from "../public/document.js";
import { absolute } from "./urls.js";

export function titleOf(document: HTMLDocument): string | null {
  const title = findElement(document, (element) => {
    const { name, type } = element.kind;
    if (type.syntax.declaresNamespaces && isHTMLDocument(document)) return isHTMLElement(element, "title");
    return type.titles || (name === "title" && !type.foreign);
  });
  return title === null ? null : wordsOf(title.textContent).join(" ");
}

export function baseOf(document: HTMLDocument): string | null {
  const written = baseAttribute(document, "href");
  const url = written === null ? null : absolute(written, document.baseURL);
  return url === null || /^(?:data|javascript):/.test(url) ? document.baseURL : url;
}

export function resolveURL(document: HTMLDocument, reference: string): string | null {
  return absolute(checkString(reference, "the URL"), baseOf(document), document.encoding);
}

/** The `baseURL` option as an absolute URL. */
export function checkBaseURL(value: unknown): string {
  const text = value instanceof URL ? value.href : checkString(value, "baseURL");
  const url = absolute(text, null);
  if (url !== null) return url;
  throw new UsageError("invalid-argument", `baseURL must be an absolute URL, not ${JSON.stringify(text)}`);
}

/** Of several `<base>` elements, the first that has the attribute counts. */
export function baseAttribute(document: HTMLDocument, name: "href" | "target"): string | null {
  const base = baseElementsOf(document).find(({ attributes }) => attributes.has(name));
  return base?.getAttribute(name) ?? null;
}

const baseElementsOf = untilMetadataChanges((document): MarkupElement[] =>
  findElements(document, (element) => isHTMLElement(element, "base")),
);
