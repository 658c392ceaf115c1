// The pseudo-classes that jQuery and cheerio have and browsers lack, such as `:header` and `:contains(text)`.

import { lowerAscii } from "../../dtd/naming.js";
import type { LetterCase } from "../../markup/selectors/simple.js";
import type { MarkupElement } from "../elements/element.js";
import type { Test } from "../model/memory.js";

/** Throws if there is no extension of this name, or if it does not take this argument. */
export function compileExtension(name: string, argument: string | null, mode: LetterCase): Test {
  if (name === "contains" || name === "icontains") {
    if (argument === null) throw new SyntaxError(`:${name} needs an argument`);
    const fold = (text: string): string => (name === "icontains" ? text.toLowerCase() : text);
    const wanted = fold(argument);
    return (element) => fold(element.textContent).includes(wanted);
  }
  const test = kindOfElement(name, mode);
  if (test === null) throw new SyntaxError(`there is no pseudo-class :${name}`);
  if (argument !== null) throw new SyntaxError(`:${name} takes no argument`);
  return test;
}

function kindOfElement(name: string, { html, xml }: LetterCase): Test | null {
  const typeOf = (element: MarkupElement): string => {
    const type = element.getAttribute("type") ?? "";
    return html && !xml ? lowerAscii(type) : type;
  };
  switch (name) {
    case "header":
      return (element) => /^h[1-6]$/.test(element.name);
    case "input":
      return (element) => /^(?:input|textarea|select|button)$/.test(element.name);
    case "button":
      return (element) =>
        element.name === "button" || (element.name === "input" && typeOf(element) === "button");
    case "text":
      return (element) => element.name === "input" && (typeOf(element) || "text") === "text";
    case "checkbox":
    case "file":
    case "image":
    case "password":
    case "radio":
    case "reset":
    case "submit":
      return (element) => typeOf(element) === name;
    default:
      return null;
  }
}
