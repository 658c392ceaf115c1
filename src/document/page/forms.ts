import type { MarkupElement } from "../elements/element.js";
import { contains } from "../model/cursor.js";
import { htmlNameOf, isHTMLElement, keywordOf } from "../model/html.js";
import { Memory } from "../model/memory.js";
import { untilEdited } from "../model/snapshot.js";
import { findElement, findElements } from "../model/traversal.js";
import type { HTMLDocument } from "../public/document.js";
import { type FormControl, inputTypeOf, isControl, readControl } from "./controls.js";
import { entriesOf } from "./entries.js";
import { FormOwners } from "./form-owners.js";
import { resolveURL } from "./head.js";
import { withValue } from "./unknown-values.js";

export type { FormControl, FormOption } from "./controls.js";

/** A form as it is when the page has loaded. */
export interface Form {
  readonly element: MarkupElement;
  readonly name: string;
  /** Where it is sent: an absolute URL if that can be known, and otherwise as written. */
  readonly action: string;
  readonly method: "get" | "post" | "dialog";
  readonly controls: readonly FormControl[];
  readonly radioGroups: readonly RadioGroup[];
  /** The names and values that it would send, without buttons and files. Throws if one depends on the browser. */
  readonly entries: readonly [name: string, value: string][];
}

/** The radio buttons of one form that share a name. */
export interface RadioGroup {
  readonly name: string;
  readonly buttons: readonly FormControl[];
  /** The value of the button that is checked. */
  readonly value: string | null;
}

interface Reading {
  readonly forms: readonly Form[];
  readonly controls: readonly FormControl[];
  /** Whether each control is checked, and each option selected. */
  readonly states: ReadonlyMap<MarkupElement, boolean>;
}

const readingOf = untilEdited((document): Reading => {
  const memory = new Memory(document);
  const forms = findElements(document, (element) => isHTMLElement(element, "form"));
  const owners = new FormOwners(document, forms, memory);
  const controls = settleRadios(
    findElements(document, isControl).map((element) => readControl(element, owners.of(element), memory)),
  );
  const byForm = groupBy(controls, ({ form }) => form);
  const states = new Map<MarkupElement, boolean>();
  for (const { element, checked, options } of controls) {
    states.set(element, checked);
    for (const option of options) states.set(option.element, option.selected);
  }
  return { forms: forms.map((form) => readForm(form, byForm.get(form) ?? [], memory)), controls, states };
});

export function formsOf(document: HTMLDocument): readonly Form[] {
  return readingOf(document).forms;
}

export function controlsOf(document: HTMLDocument): readonly FormControl[] {
  return readingOf(document).controls;
}

/** The forms that have controls outside them through broken nesting, each with the last of its controls. */
export function formsCutShort(document: HTMLDocument): Map<MarkupElement, MarkupElement> {
  const lastControls = new Map<MarkupElement, MarkupElement>();
  for (const { element: form, controls } of formsOf(document)) {
    const last = controls.findLast(({ element }) => !element.hasAttribute("form"))?.element;
    if (last !== undefined && !contains(form, last)) lastControls.set(form, last);
  }
  return lastControls;
}

/** Whether a control was moved out of a table to before its own form, where no tags can join the two. */
export function hasControlBeforeForm(document: HTMLDocument): boolean {
  const owners = new Map(controlsOf(document).map(({ element, form }) => [element, form]));
  const passed = new Set<MarkupElement>();
  const early = findElement(document, (element) => {
    if (element.name === "form") passed.add(element);
    const form = owners.get(element) ?? null;
    return form !== null && !passed.has(form) && !element.hasAttribute("form");
  });
  return early !== null;
}

/** Whether the element matches `:checked`. */
export function isChecked(element: MarkupElement): boolean {
  const name = htmlNameOf(element);
  if (name !== "input" && name !== "option") return false;
  const written = element.hasAttribute(name === "input" ? "checked" : "selected");
  if (name === "input" && (!written || inputTypeOf(element) !== "radio")) {
    return written && inputTypeOf(element) === "checkbox";
  }
  return readingOf(element.document).states.get(element) ?? written;
}

/** Of several buttons in a group that say `checked`, the last one is. */
function settleRadios(controls: readonly FormControl[]): FormControl[] {
  const outvoted = new Set<FormControl>();
  for (const buttons of radioGroupsIn(controls)) {
    for (const button of buttons.filter(({ checked }) => checked).slice(0, -1)) outvoted.add(button);
  }
  return controls.map((control) => (outvoted.has(control) ? { ...control, checked: false } : control));
}

/** The groups of every form, and those outside any. */
export function radioGroupsIn(controls: readonly FormControl[]): FormControl[][] {
  return [...groupBy(controls, ({ form }) => form).values()].flatMap((ofForm) => [
    ...radiosByName(ofForm).values(),
  ]);
}

function radiosByName(controls: readonly FormControl[]): Map<string, FormControl[]> {
  const radios = controls.filter(({ type, name }) => type === "radio" && name !== "");
  return groupBy(radios, ({ name }) => name);
}

function readForm(element: MarkupElement, controls: readonly FormControl[], memory: Memory): Form {
  const { document } = element;
  const action = element.getAttribute("action") ?? "";
  const method = keywordOf(element, "method");
  const form: Form = {
    element,
    name: element.getAttribute("name") ?? "",
    action: (action === "" ? document.baseURL : resolveURL(document, action)) ?? action,
    method: method === "post" || method === "dialog" ? method : "get",
    controls,
    radioGroups: [...radiosByName(controls)].map(([name, buttons]) => ({
      name,
      buttons,
      value: buttons.find(({ checked }) => checked)?.value ?? null,
    })),
    entries: [],
  };
  return withValue(form, "entries", () => entriesOf(element, controls, memory));
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [item]);
    else group.push(item);
  }
  return groups;
}
