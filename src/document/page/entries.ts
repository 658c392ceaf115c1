// https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#constructing-the-form-data-set

import { lowerAscii, upperCase } from "../../dtd/naming.js";
import { encodingNamed } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { integerOf, keywordOf, wordsOf } from "../model/html.js";
import type { Memory } from "../model/memory.js";
import { untilEdited } from "../model/snapshot.js";
import type { FormControl } from "./controls.js";
import { directionOf, hasDirectedValue } from "./direction.js";
import { unknownValue } from "./unknown-values.js";
import { outputEncoding } from "./urls.js";

type Entry = [name: string, value: string];

export function entriesOf(form: MarkupElement, controls: readonly FormControl[], memory: Memory): Entry[] {
  const charset = charsetOf(form);
  return controls.flatMap((control): Entry[] => {
    const { element, type, name, disabled } = control;
    if (name === "" || disabled || /^(?:submit|image|reset|button|file|output)$/.test(type)) return [];
    if (type === "hidden" && lowerAscii(name) === "_charset_") return [[name, charset]];
    const entries = valuesSentBy(control).map((value): Entry => [name, value]);
    const dirname = element.getAttribute("dirname");
    if (dirname !== null && hasDirectedValue(element)) entries.push([dirname, directionOf(element, memory)]);
    return entries;
  });
}

function valuesSentBy({ element, type, value, checked, options }: FormControl): string[] {
  if (element.name === "select") {
    return options.filter((option) => option.selected && !option.disabled).map((option) => option.value);
  }
  if (type === "textarea" && mayWrap(element, value))
    throw unknownValue(
      "a textarea with wrap=hard sends a line end wherever its text wraps, which depends on layout",
    );
  return checked || (type !== "checkbox" && type !== "radio") ? [value] : [];
}

const hasStyles = untilEdited(
  (document) => document.querySelector("style, [style], link[rel~=stylesheet]") !== null,
);

/** A line surely fits if it has no more Latin letters than `cols`, and no style can change the box or the font. */
function mayWrap(textarea: MarkupElement, text: string): boolean {
  // Chromium still takes two older words for `hard`.
  if (!/^(?:hard|physical|on)$/.test(keywordOf(textarea, "wrap"))) return false;
  const room = hasStyles(textarea.document) ? 1 : integerOf(textarea, "cols") || 20;
  return text.split("\n").some((line) => line.length > room || /[^ -\u024f]/.test(line));
}

/** The encoding that the form is sent in, as the Encoding Standard spells it. */
function charsetOf(form: MarkupElement): string {
  const labels = wordsOf(form.getAttribute("accept-charset")?.replaceAll(",", " ") ?? null);
  const accepted = labels.map((label) => encodingNamed(label)).find((name) => name !== null);
  const name = outputEncoding(accepted ?? form.document.encoding);
  if (name === "shift_jis") return "Shift_JIS";
  if (name === "big5") return "Big5";
  return /^(?:utf|iso|ibm|koi|euc|gbk)/.test(name) ? upperCase(name) : name;
}
