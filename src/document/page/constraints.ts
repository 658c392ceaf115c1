// What a control's value must be for its form to be sent. Lengths are left out: they bind only what a user types.
// https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#constraints

import { UsageError } from "../../errors.js";
import { isHTMLElement } from "../model/html.js";
import type { Memory, Test } from "../model/memory.js";
import { parentElement } from "../model/traversal.js";
import { dropsDown, type FormControl, isRequired } from "./controls.js";
import { addressesIn, isAddress } from "./input-values.js";
import { hasScale, limitsOf, quantityOf, stepsTo } from "./quantities.js";
import { absolute } from "./urls.js";

const isDatalist: Test = (element) => isHTMLElement(element, "datalist");

export function isValidated({ element, type, disabled }: FormControl, memory: Memory): boolean {
  if (disabled || /^(?:hidden|image|reset|button|output)$/.test(type)) return false;
  if (element.hasAttribute("readonly") && /^(?:input|textarea)$/.test(element.name)) return false;
  return memory.nearest(element, parentElement, isDatalist) === null;
}

/** A radio button passes, since it is its group that may lack a value. */
export function isValid(control: FormControl): boolean {
  if (control.type === "color") return true;
  const { element, type, value } = control;
  if (isRequired(element) && isMissing(control)) return false;
  if (value === "") return true;
  if (hasScale(type)) {
    const steps = stepsTo(quantityOf(value, type), limitsOf(element, type));
    return isInRange(control) !== false && !(Math.abs(steps % 1) > 0);
  }
  if (!/^(?:text|search|tel|password|url|email)$/.test(type)) return true;
  const values = type === "email" ? addressesIn(value, element) : [value];
  if (type === "email" && !values.every(isAddress)) return false;
  if (type === "url" && absolute(value, null) === null) return false;
  const pattern = element.getAttribute("pattern");
  return pattern === null || values.every((text) => fitsPattern(text, pattern));
}

/** `null` if there is no range to be in. */
export function isInRange(control: FormControl): boolean | null {
  if (!hasScale(control.type)) return null;
  const { element, type, value } = control;
  if (value === "") return true;
  const { min, max } = limitsOf(element, type);
  if (Number.isNaN(min) && Number.isNaN(max)) return null;
  const quantity = quantityOf(value, type);
  // A range of times may run past midnight.
  if (type === "time" && min > max) return quantity >= min || quantity <= max;
  return !(quantity < min || quantity > max);
}

function isMissing({ element, type, value, checked, options }: FormControl): boolean {
  if (type === "checkbox" || type === "radio") return type === "checkbox" && !checked;
  if (element.name !== "select") return value === "";
  const [first] = options;
  const isPrompt = dropsDown(element) && first?.value === "" && first.group === null;
  return !options.some((option) => option.selected && !(isPrompt && option === first));
}

const MOST_STEPS = 1e7;

/** A pattern that is malformed binds nothing. One that could take for ever is refused, since no answer is known. */
function fitsPattern(text: string, pattern: string): boolean {
  let whole: RegExp;
  try {
    whole = new RegExp(`^(?:${new RegExp(pattern, "v").source})$`, "v");
  } catch {
    return true;
  }
  const shape = pattern.replace(/\\.|\[(?:\\.|[^\\[\]])*\]|\(\?/gs, "x");
  const count = (syntax: RegExp): number => shape.match(syntax)?.length ?? 0;
  const steps = (text.length + 1) ** count(/[*+]|,\d*\}/g) * 2 ** count(/[?|]/g) * pattern.length;
  if (steps <= MOST_STEPS && !/\)[*+{]/.test(shape)) return whole.test(text);
  throw new UsageError(
    "costly-pattern",
    `:valid and :invalid would have to try the pattern ${JSON.stringify(pattern)}, which could take very long`,
  );
}
