// The pseudo-classes that css-select lacks, answers unlike a browser, or answers by a search for each element.

import type { MarkupElement } from "../elements/element.js";
import { htmlNameOf, isHTMLElement } from "../model/html.js";
import type { Grouping, Memory, Test } from "../model/memory.js";
import { nextElement, parentElement, previousElement } from "../model/traversal.js";
import { inputTypeOf, isDisabled } from "../page/controls.js";
import { isChecked } from "../page/forms.js";

export const never: Test = () => false;

export const byType: Grouping = ({ name, namespace }) => `${name} ${namespace}`;

/** States that only a user, a script or a shadow tree brings about. */
const LIVE_STATES =
  /^(?:active|autofill|focus(?:-visible|-within)?|fullscreen|host(?:-context)?|hover|modal|popover-open|target|user-(?:in)?valid|visited)$/;

const CAN_BE_DISABLED = /^(?:button|fieldset|input|optgroup|option|select|textarea)$/;
const TYPED_INTO = /^(?:text|search|url|tel|email|password|date|month|week|time|datetime-local|number)$/;

const isRoot: Test = (element) => element.up?.kind.container === true && !element.document.isFragment;
const isLink: Test = (element) =>
  (element.name === "a" || element.name === "area") &&
  (element.hasAttribute("href") || (element.kind.type.foreign && element.hasAttribute("xlink:href")));
const isFirstOfType: Test = (element, memory) => memory.rank(element, byType)?.position === 1;
const isLastOfType: Test = (element, memory) => {
  const rank = memory.rank(element, byType);
  return rank?.position === rank?.group.size;
};

const TESTS: Readonly<Record<string, Test>> = {
  root: isRoot,
  scope: (element, memory) =>
    memory.scope.type === "document" ? isRoot(element, memory) : element === memory.scope,
  empty: isEmpty,
  parent: (element) => !isEmpty(element),
  "first-child": (element) => previousElement(element) === null,
  "last-child": (element) => nextElement(element) === null,
  "only-child": (element) => previousElement(element) === null && nextElement(element) === null,
  "first-of-type": isFirstOfType,
  "last-of-type": isLastOfType,
  "only-of-type": (element, memory) => memory.rank(element, byType)?.group.size === 1,
  link: isLink,
  "any-link": isLink,
  checked: (element) => isChecked(element),
  selected: (element) => isHTMLElement(element, "option") && isChecked(element),
  disabled: (element, memory) => CAN_BE_DISABLED.test(htmlNameOf(element)) && isDisabled(element, memory),
  enabled: (element, memory) => CAN_BE_DISABLED.test(htmlNameOf(element)) && !isDisabled(element, memory),
  "read-write": isEditable,
  "read-only": (element, memory) => htmlNameOf(element) !== "" && !isEditable(element, memory),
  "placeholder-shown": (element) =>
    isTextField(element) &&
    element.hasAttribute("placeholder") &&
    !(element.name === "input" ? element.getAttribute("value") : element.textContent),
  open: (element) => /^(?:details|dialog)$/.test(htmlNameOf(element)) && element.hasAttribute("open"),
  defined: (element) => !htmlNameOf(element).includes("-"),
};

export function pseudoClass(name: string): Test | null {
  if (Object.hasOwn(TESTS, name)) return TESTS[name];
  return LIVE_STATES.test(name) ? never : null;
}

export const hasLanguage: Test = ({ attributes }) => attributes.has("lang") || attributes.has("xml:lang");

function isEmpty(element: MarkupElement): boolean {
  if (element.kind.inert) return true;
  for (let node = element.firstChild; node !== null; node = node.nextSibling) {
    if (node.type === "element" || node.type === "text") return false;
  }
  return true;
}

function isTextField(element: MarkupElement): boolean {
  const name = htmlNameOf(element);
  return name === "textarea" || (name === "input" && TYPED_INTO.test(inputTypeOf(element)));
}

const setsEditing: Test = (element) =>
  /^(?:|true|false|plaintext-only)$/i.test(element.getAttribute("contenteditable") ?? "inherit");

function isEditable(element: MarkupElement, memory: Memory): boolean {
  if (isTextField(element)) return !element.hasAttribute("readonly") && !isDisabled(element, memory);
  if (element.kind.type.foreign || element.name === "input") return false;
  const host = memory.nearest(element, parentElement, setsEditing);
  return host !== null && host.getAttribute("contenteditable")?.toLowerCase() !== "false";
}
