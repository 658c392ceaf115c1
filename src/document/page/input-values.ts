// https://html.spec.whatwg.org/multipage/input.html#value-sanitization-algorithm

import type { MarkupElement } from "../elements/element.js";
import { simpleColor } from "./colors.js";
import { hasScale, quantityOf, sliderValue } from "./quantities.js";
import { absolute } from "./urls.js";

/** The value that a browser makes of the `value` attribute of an input or a button. */
export function inputValue(input: MarkupElement, type: string): string {
  const written = input.getAttribute("value");
  if (type === "checkbox" || type === "radio") return written ?? "on";
  if (type === "range") return String(sliderValue(input));
  const value = written ?? "";
  if (type === "file") return "";
  if (type === "color") return simpleColor(value);
  if (hasScale(type)) {
    if (Number.isNaN(quantityOf(value, type))) return "";
    return type === "datetime-local" ? shortestDateAndTime(value) : value;
  }
  if (!/^(?:text|search|tel|password|url|email)$/.test(type)) return value;
  const line = value.replace(/[\r\n]/g, "");
  if (type !== "email") return type === "url" ? trim(line) : line;
  return addressesIn(line, input).map(trim).map(withAsciiDomain).join(",");
}

export function addressesIn(value: string, input: MarkupElement): string[] {
  return input.hasAttribute("multiple") ? value.split(",") : [value];
}

export function isAddress(text: string): boolean {
  const domain = /^[\w.!#$%&'*+/=?^`{|}~-]+@(.+)$/.exec(text)?.[1];
  return domain?.split(".").every((label) => /^(?!-)[a-z\d-]{1,63}(?<!-)$/i.test(label)) ?? false;
}

function withAsciiDomain(address: string): string {
  const at = address.indexOf("@") + 1;
  const domain = address.slice(at);
  if (!/[^\0-\x7f]/.test(domain) || /[/\\?#:@%\t]/.test(domain)) return address;
  const ascii = address.slice(0, at) + (absolute(`http://${domain}`, null)?.slice(7, -1) ?? "");
  return isAddress(ascii) ? ascii : address;
}

function shortestDateAndTime(value: string): string {
  return value
    .replace(" ", "T")
    .replace(/^0+(?=\d{4})/, "")
    .replace(/\.0+$|(?<=\.\d+)0+$/, "")
    .replace(/(?<=:\d\d):00$/, "");
}

/** Unlike `String.trim`, it leaves a no-break space. */
function trim(text: string): string {
  return /[^ \t\f](?:.*[^ \t\f])?/s.exec(text)?.[0] ?? "";
}
