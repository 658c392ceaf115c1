import { UsageError } from "../../errors.js";
import type { MarkupElement } from "../elements/element.js";
import { checkString, invalid } from "../model/arguments.js";
import { isHTMLElement } from "../model/html.js";
import { findElement, firstElement, parentElement } from "../model/traversal.js";
import { checkElement } from "../nodes/targets.js";
import type { HTMLDocument } from "../public/document.js";
import { baseAttribute, resolveURL } from "./head.js";

/** Where a link leads, and the frame that it opens in. */
export interface Link {
  readonly href: string;
  /** `_self` (the default), `_parent`, `_top` or the name of a frame. */
  readonly target?: string;
}

/**
 * Follows a link that was clicked in the frame `from`. Gives the frame that now shows its URL, or `null`, with
 * nothing changed, if the link opens somewhere that is no frame of this document.
 */
export function followLink(
  document: HTMLDocument,
  link: MarkupElement | Link,
  from?: MarkupElement,
): MarkupElement | null {
  const { href, target = "" } = readLink(link);
  if (from !== undefined && !isFrame(checkElement(from, document))) {
    throw new UsageError(
      "invalid-argument",
      `a link is followed from a frame or an iframe, not <${from.name}>`,
    );
  }
  if (/^javascript:/i.test(href.replace(/[\0- ]/g, ""))) return null;
  const frameset = framesetFor(document, target.toLowerCase(), from);
  const named = frameset === null ? frameFor(document, target, from) : null;
  return document.transaction(() => {
    const frame = frameset === null ? named : collapse(document, frameset);
    if (frame === null) return null;
    if (frame.hasAttribute("srcdoc")) document.removeAttribute(frame, "srcdoc");
    document.setAttribute(frame, "src", href);
    return frame;
  });
}

/** An element may be of another document: the one that the frame shows. Its base applies. */
function readLink(link: MarkupElement | Link): Link {
  if (typeof link !== "object" || link === null) {
    throw invalid("the link", "an element or { href, target }", link);
  }
  if (!("getAttribute" in link)) {
    return { href: checkString(link.href, "href"), target: checkString(link.target ?? "", "target") };
  }
  const href = link.getAttribute("href");
  if (href === null)
    throw new UsageError("invalid-argument", `this <${link.name}> element has no href to follow`);
  return {
    href: resolveURL(link.document, href) ?? href,
    target: link.getAttribute("target") ?? baseAttribute(link.document, "target") ?? "",
  };
}

function isFrame(element: MarkupElement): boolean {
  return isHTMLElement(element, "frame") || isHTMLElement(element, "iframe");
}

function frameFor(document: HTMLDocument, target: string, from?: MarkupElement): MarkupElement | null {
  if (/^(?:_self)?$/i.test(target)) return from ?? null;
  if (/^_(?:blank|parent|top)$/i.test(target)) return null;
  return findElement(document, (element) => isFrame(element) && element.getAttribute("name") === target);
}

/** The frameset whose whole room the link takes over, if it does. */
function framesetFor(document: HTMLDocument, target: string, from?: MarkupElement): MarkupElement | null {
  if (target === "_top") return findElement(document, (element) => isHTMLElement(element, "frameset"));
  const parent = target === "_parent" && from !== undefined ? parentElement(from) : null;
  return isHTMLElement(parent, "frameset") ? parent : null;
}

/** Leaves one new frame in the room of a frameset. The outermost frameset stays, since a frame needs one. */
function collapse(document: HTMLDocument, frameset: MarkupElement): MarkupElement | null {
  const nested = isHTMLElement(parentElement(frameset), "frameset");
  document.setInnerHTML(frameset, "<frame>");
  const frame = firstElement(frameset);
  if (nested) document.unwrapElement(frameset);
  else for (const name of ["rows", "cols"]) document.removeAttribute(frameset, name);
  return frame;
}
