// The pseudo-classes that tell how a form stands when the page has loaded.
// https://html.spec.whatwg.org/multipage/semantics-other.html#pseudo-classes

import type { MarkupElement } from "../elements/element.js";
import { htmlNameOf, isHTMLElement } from "../model/html.js";
import { Memory, type Test } from "../model/memory.js";
import { untilEdited } from "../model/snapshot.js";
import { isInRange, isValid, isValidated } from "../page/constraints.js";
import { type FormControl, isControl, isRequired, readControl, typeOf } from "../page/controls.js";
import { controlsOf, formsOf, radioGroupsIn } from "../page/forms.js";

/** What an element cannot tell on its own. */
const relationsOf = untilEdited((document) => {
  const controls = controlsOf(document);
  const groupStates = new Map<MarkupElement, { readonly chosen: boolean; readonly required: boolean }>();
  for (const buttons of radioGroupsIn(controls)) {
    const chosen = buttons.some(({ checked }) => checked);
    const required = buttons.some(({ element }) => isRequired(element));
    for (const { element } of buttons) groupStates.set(element, { chosen, required });
  }
  const submits = ({ type }: FormControl): boolean => type === "submit" || type === "image";
  const defaultButtons = new Set(formsOf(document).map((form) => form.controls.find(submits)?.element));
  return { groupStates, defaultButtons };
});

/** The control, if it is one whose value is checked before its form is sent. */
function validated(element: MarkupElement, memory: Memory): FormControl | null {
  const control = isControl(element) ? readControl(element, null, memory) : null;
  return control !== null && isValidated(control, memory) ? control : null;
}

const isInvalidControl: Test = (element, memory) => {
  const control = validated(element, memory);
  if (control?.type !== "radio") return control !== null && !isValid(control);
  const group = relationsOf(element.document).groupStates.get(element);
  return group?.required === true && !group.chosen;
};

const invalidForms = untilEdited((document) => {
  const memory = new Memory(document);
  const isFaulty = ({ element }: FormControl): boolean => isInvalidControl(element, memory);
  return new Set(
    formsOf(document).flatMap(({ element, controls }) => (controls.some(isFaulty) ? [element] : [])),
  );
});

const isInvalid: Test = (element, memory) => {
  if (isHTMLElement(element, "form")) return invalidForms(element.document).has(element);
  if (isHTMLElement(element, "fieldset")) return memory.holds(element, isInvalidControl);
  return isInvalidControl(element, memory);
};

function rangeTest(wanted: boolean): Test {
  return (element, memory) => {
    const control = validated(element, memory);
    return control !== null && isInRange(control) === wanted;
  };
}

export const FORM_STATES: Readonly<Record<string, Test>> = {
  required: isRequired,
  optional: (element) => isControl(element) && element.name !== "output" && !isRequired(element),
  invalid: isInvalid,
  valid: (element, memory) =>
    (/^(?:form|fieldset)$/.test(htmlNameOf(element)) || validated(element, memory) !== null) &&
    !isInvalid(element, memory),
  "in-range": rangeTest(true),
  "out-of-range": rangeTest(false),
  default: (element) => {
    if (!isControl(element)) return isHTMLElement(element, "option") && element.hasAttribute("selected");
    if (/^(?:checkbox|radio)$/.test(typeOf(element))) return element.hasAttribute("checked");
    return (
      /^(?:submit|image)$/.test(typeOf(element)) && relationsOf(element.document).defaultButtons.has(element)
    );
  },
  indeterminate: (element) => {
    if (!isControl(element)) return isHTMLElement(element, "progress") && !element.hasAttribute("value");
    if (typeOf(element) !== "radio") return false;
    return !(
      relationsOf(element.document).groupStates.get(element)?.chosen ?? element.hasAttribute("checked")
    );
  },
};
