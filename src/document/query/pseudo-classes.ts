// The pseudo-classes that take no argument.

import type { MarkupElement } from "../elements/element.js";
import { htmlNameOf, isHTMLElement, keywordOf, wordsOf } from "../model/html.js";
import type { Grouping, Memory, Test } from "../model/memory.js";
import { nextElement, parentElement, previousElement } from "../model/traversal.js";
import { inputTypeOf, isDisabled, ownValue, typeOf } from "../page/controls.js";
import { isChecked } from "../page/forms.js";
import { FORM_STATES } from "./form-states.js";

export const never: Test = () => false;

export const byType: Grouping = ({ name, namespace }) => `${name} ${namespace}`;

/** States that only a user, a script, a shadow tree, a playing video or a scroll bar brings about. */
const LIVE_STATES = new Set(
  wordsOf(`active active-view-transition autofill corner-present current decrement double-button end focus
    focus-visible focus-within fullscreen future horizontal host hover increment interest-source interest-target
    modal navigation-source no-button past picture-in-picture popover-open single-button start target target-after
    target-before target-current user-invalid user-valid vertical visited window-inactive xr-overlay
    -webkit-autofill -webkit-drag -webkit-full-page-media -webkit-full-screen -webkit-full-screen-ancestor
    -internal-autofill-previewed -internal-autofill-selected -internal-dialog-in-top-layer
    -internal-menulist-popover-with-menulist-anchor -internal-popover-in-top-layer -internal-relative-anchor
    -internal-select-has-slotted-button -internal-text-field`),
);

/** Names that have a hyphen, but that no custom element may take. */
const RESERVED = /^(?:annotation-xml|color-profile|font-face(?:-src|-uri|-format|-name)?|missing-glyph)$/;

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
  ...FORM_STATES,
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
  "-webkit-any-link": isLink,
  checked: (element) => isChecked(element),
  selected: (element) => isHTMLElement(element, "option") && isChecked(element),
  disabled: (element, memory) => CAN_BE_DISABLED.test(htmlNameOf(element)) && isDisabled(element, memory),
  enabled: (element, memory) => CAN_BE_DISABLED.test(htmlNameOf(element)) && !isDisabled(element, memory),
  "read-write": isEditable,
  "read-only": (element, memory) => htmlNameOf(element) !== "" && !isEditable(element, memory),
  "placeholder-shown": (element) =>
    isTextField(element) &&
    element.hasAttribute("placeholder") &&
    !/date|time|month|week/.test(typeOf(element)) &&
    ownValue(element, typeOf(element)) === "",
  open: (element) => /^(?:details|dialog)$/.test(htmlNameOf(element)) && element.hasAttribute("open"),
  defined: (element) => {
    const name = htmlNameOf(element);
    return name === "" || ((!name.includes("-") || RESERVED.test(name)) && !element.hasAttribute("is"));
  },
};

export function pseudoClass(name: string): Test | null {
  if (Object.hasOwn(TESTS, name)) return TESTS[name];
  return LIVE_STATES.has(name) ? never : null;
}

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
  return host !== null && keywordOf(host, "contenteditable") !== "false";
}
