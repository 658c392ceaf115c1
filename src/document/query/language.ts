// https://html.spec.whatwg.org/multipage/dom.html#language

import { lowerAscii } from "../../dtd/naming.js";
import type { MarkupElement } from "../elements/element.js";
import { htmlNameOf, isHTMLElement, keywordOf } from "../model/html.js";
import type { Test } from "../model/memory.js";
import { untilMetadataChanges } from "../model/snapshot.js";
import { findElements, parentElement } from "../model/traversal.js";

/** On an HTML element in HTML's syntax, `xml:lang` is an attribute like any other. */
function ownLanguage(element: MarkupElement): string | null {
  const ignoresPrefix = htmlNameOf(element) !== "" && element.tree.syntax.foldsCase;
  return (ignoresPrefix ? null : element.getAttribute("xml:lang")) ?? element.getAttribute("lang");
}

const hasLanguage: Test = (element) => ownLanguage(element) !== null;

const declaresLanguage = (element: MarkupElement): boolean =>
  isHTMLElement(element, "meta") &&
  keywordOf(element, "http-equiv") === "content-language" &&
  element.hasAttribute("content");

const defaultLanguageOf = untilMetadataChanges(
  (document) => findElements(document, declaresLanguage).at(-1)?.getAttribute("content") ?? "",
);

/** The test for `:lang()` with this argument. */
export function compileLanguage(argument: string): Test {
  const ranges = argument.split(",").map((range) => compileRange(lowerAscii(range.trim())));
  return (element, memory) => {
    const source = memory.nearest(element, parentElement, hasLanguage);
    const tag = lowerAscii(
      source === null ? defaultLanguageOf(element.document) : (ownLanguage(source) ?? ""),
    );
    return ranges.some((accepts) => accepts(tag));
  };
}

const LANGUAGE_TAG = /^[a-z]{1,8}(?:-[a-z\d]{1,8})*$/;

/** A plain name asks for the start of a tag. With quotes or `*`, other subtags may lie between its own. */
function compileRange(range: string): (tag: string) => boolean {
  if (!/["'*]/.test(range)) return (tag) => `${tag}-`.startsWith(`${range}-`) && LANGUAGE_TAG.test(tag);
  const [first, ...others] = range.replace(/["']/g, "").split("-");
  const wanted = others.filter((subtag) => subtag !== "*");
  return (tag) => {
    const [language, ...subtags] = tag.split("-");
    let found = 0;
    for (const subtag of subtags) {
      if (subtag === wanted[found]) found++;
      else if (subtag.length === 1) break;
    }
    return (first === "*" ? language !== "" : first === language) && found === wanted.length;
  };
}
