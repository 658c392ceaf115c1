import type { MarkupElement } from "../elements/element.js";
import { htmlNameOf, integerOf, isHTMLElement, keywordOf, wordsOf } from "../model/html.js";
import type { Memory, Test } from "../model/memory.js";
import { parentElement, previousElement, traverse } from "../model/traversal.js";
import { inputValue } from "./input-values.js";
import { withValue } from "./unknown-values.js";

/** An `input`, `select`, `textarea`, `button` or `output`, as it is when the page has loaded. */
export interface FormControl {
  readonly element: MarkupElement;
  /** The `form` element that it belongs to. */
  readonly form: MarkupElement | null;
  /** As in a browser: `"text"`, `"radio"`, `"submit"`, `"textarea"`, `"select-one"` and so on. */
  readonly type: string;
  readonly name: string;
  /** For a `select`, the value of its first selected option. A colour that only a browser can work out throws. */
  readonly value: string;
  /** True for a ticked checkbox, and for the one chosen radio button of a group. */
  readonly checked: boolean;
  /** By its own attribute or that of a `fieldset` around it. */
  readonly disabled: boolean;
  /** Empty unless it is a `select`. */
  readonly options: readonly FormOption[];
}

export interface FormOption {
  readonly element: MarkupElement;
  readonly value: string;
  readonly label: string;
  /** The label of its `optgroup`. */
  readonly group: string | null;
  readonly selected: boolean;
  readonly disabled: boolean;
}

const INPUT_TYPES =
  /^(?:hidden|search|tel|url|email|password|date|month|week|time|datetime-local|number|range|color|checkbox|radio|file|submit|image|reset|button)$/;

export function isControl(element: MarkupElement): boolean {
  return /^(?:input|select|textarea|button|output)$/.test(htmlNameOf(element));
}

/** Reads a control on its own. Which radio button of a group stays checked is for the caller to settle. */
export function readControl(element: MarkupElement, form: MarkupElement | null, memory: Memory): FormControl {
  const type = typeOf(element);
  const options = element.name === "select" ? optionsOf(element, memory) : [];
  const control: FormControl = {
    element,
    form,
    type,
    name: element.getAttribute("name") ?? "",
    value: "",
    checked: (type === "checkbox" || type === "radio") && element.hasAttribute("checked"),
    disabled: type !== "output" && isDisabled(element, memory),
    options,
  };
  return withValue(
    control,
    "value",
    () => options.find(({ selected }) => selected)?.value ?? ownValue(element, type),
  );
}

export function inputTypeOf(input: MarkupElement): string {
  const type = keywordOf(input, "type");
  return INPUT_TYPES.test(type) ? type : "text";
}

export function typeOf(element: MarkupElement): string {
  const { name } = element;
  if (name === "input") return inputTypeOf(element);
  if (name === "select") return element.hasAttribute("multiple") ? "select-multiple" : "select-one";
  if (name !== "button") return name;
  const type = keywordOf(element, "type");
  if (/^(?:submit|reset|button)$/.test(type)) return type;
  const hasOtherJob =
    element.hasAttribute("command") ||
    element.hasAttribute("commandfor") ||
    isHTMLElement(parentElement(element), "select");
  return hasOtherJob ? "button" : "submit";
}

/** Whether the element is a control that `required` applies to, and has that attribute. */
export function isRequired(element: MarkupElement): boolean {
  if (!element.hasAttribute("required") || !isControl(element)) return false;
  return !/^(?:hidden|range|color|submit|image|reset|button|output)$/.test(typeOf(element));
}

export function ownValue(element: MarkupElement, type: string): string {
  if (type === "textarea" || type === "output") return element.textContent;
  return element.name === "select" ? "" : inputValue(element, type);
}

const isOptionHolder: Test = (element) => /^(?:select|optgroup|option|datalist)$/.test(htmlNameOf(element));

function holderOf(element: MarkupElement, memory: Memory): MarkupElement | null {
  return memory.nearest(parentElement(element), parentElement, isOptionHolder);
}

export function optionsOf(select: MarkupElement, memory: Memory): FormOption[] {
  const options: FormOption[] = [];
  traverse(select, {
    enter(element) {
      if (element.type !== "element" || element.kind.inert) return false;
      const name = htmlNameOf(element);
      if (name === "option") options.push(readOption(element, memory));
      return element === select || !/^(?:select|option|datalist)$/.test(name);
    },
    leave() {},
  });
  if (select.hasAttribute("multiple")) return options;
  const needsOne = dropsDown(select);
  const chosen =
    options.findLast(({ selected }) => selected) ?? options.find(({ disabled }) => needsOne && !disabled);
  return options.map((option) => ({ ...option, selected: option === chosen }));
}

export function dropsDown(select: MarkupElement): boolean {
  return !select.hasAttribute("multiple") && (integerOf(select, "size") ?? 1) <= 1;
}

function readOption(element: MarkupElement, memory: Memory): FormOption {
  const text = wordsOf(textOutsideScripts(element)).join(" ");
  const holder = holderOf(element, memory);
  return {
    element,
    value: element.getAttribute("value") ?? text,
    label: element.getAttribute("label") || text,
    group: holder?.name === "optgroup" ? (holder.getAttribute("label") ?? "") : null,
    selected: element.hasAttribute("selected"),
    disabled: cannotBeChosen(element, memory),
  };
}

function textOutsideScripts(element: MarkupElement): string {
  let text = "";
  traverse(element, {
    enter(node) {
      if (node.type === "text") text += node.text;
      return node.type === "element" && node.name !== "script" && !node.kind.inert;
    },
    leave() {},
  });
  return text;
}

const isSelect: Test = (element) => isHTMLElement(element, "select");
const isLegend: Test = (element) => isHTMLElement(element, "legend");

/** A child of a disabled `fieldset`, other than its first `legend`. */
const isShutOff: Test = (element, memory) => {
  const parent = parentElement(element);
  if (!isHTMLElement(parent, "fieldset") || !parent?.hasAttribute("disabled")) return false;
  return (
    !isLegend(element, memory) || memory.nearest(previousElement(element), previousElement, isLegend) !== null
  );
};

/** Whether the element matches `:disabled`. Options and their groups do if their `select` does. */
export function isDisabled(element: MarkupElement, memory: Memory): boolean {
  if (element.name !== "option" && element.name !== "optgroup") {
    return element.hasAttribute("disabled") || memory.nearest(element, parentElement, isShutOff) !== null;
  }
  const select = memory.nearest(element, parentElement, isSelect);
  return cannotBeChosen(element, memory) || (select !== null && isDisabled(select, memory));
}

function cannotBeChosen(option: MarkupElement, memory: Memory): boolean {
  const holder = holderOf(option, memory);
  return option.hasAttribute("disabled") || (holder?.name === "optgroup" && holder.hasAttribute("disabled"));
}
