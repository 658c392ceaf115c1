import { UsageError } from "../../errors.js";
import type { Content } from "../content.js";
import type { Markup } from "../markup.js";
import { Plan } from "./plan.js";

const plans = new WeakMap<TemplateStringsArray, Plan>();

const LABEL_LENGTH = 24;

/** A tagged template that escapes each value for the place where it lands, or refuses it. */
export function html(strings: TemplateStringsArray, ...values: readonly (Content | boolean)[]): Markup {
  if (!Array.isArray(strings) || !("raw" in strings) || values.length !== strings.length - 1) {
    throw new UsageError(
      "invalid-argument",
      "html is a template tag: write html`<p>…</p>`, or use raw() for a string",
    );
  }
  let plan = plans.get(strings);
  if (plan === undefined) {
    // A string with a malformed escape, such as `C:\users`, has only its raw form.
    const texts = strings.map((text, index) => text ?? strings.raw[index]);
    plan = new Plan(texts, texts.slice(0, -1).map(labelAfter));
    plans.set(strings, plan);
  }
  return plan.render(values);
}

function labelAfter(text: string, index: number): string {
  const before = text.slice(-LABEL_LENGTH).replace(/\s+/g, " ").trimStart();
  return before === "" ? `value ${index + 1}` : `value ${index + 1}, after \`${before}\``;
}
