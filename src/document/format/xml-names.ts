// Productions of "Extensible Markup Language 1.0" and "Namespaces in XML 1.0".

import {
  OUTSIDE_XML,
  XML_NAMESPACE as XML,
  XML_NAME_PART,
  XML_NAME_START,
  XMLNS_NAMESPACE,
} from "../../dtd/xml-characters.js";

const NAME_START = new RegExp(`^[${XML_NAME_START}]`, "u");
const OUTSIDE_NAMES = new RegExp(`[^${XML_NAME_PART}]`, "gu");

/** Replaces the characters that XML has no way to write, not even as references. */
export function legalText(text: string): string {
  return text.replace(OUTSIDE_XML, (character) => (character === "\f" ? " " : "\ufffd"));
}

/** A name without a colon, with `_` for what XML does not allow. */
export function legalName(name: string): string {
  const legal = name.replace(OUTSIDE_NAMES, "_");
  return NAME_START.test(legal) ? legal : `_${legal}`;
}

export interface QualifiedName {
  /** `""` if there is none. */
  readonly prefix: string;
  readonly local: string;
}

/** Only a colon between two legal names makes a prefix. */
export function qualify(name: string): QualifiedName {
  const colon = name.indexOf(":");
  const prefix = name.slice(0, Math.max(colon, 0));
  const local = name.slice(colon + 1);
  const prefixed = colon > 0 && prefix === legalName(prefix) && local === legalName(local);
  return prefixed ? { prefix, local } : { prefix: "", local: legalName(name) };
}

/** The prefixes in force at the element being written. The default namespace has the prefix `""`. */
export class Namespaces {
  readonly #bindings = new Map([
    ["", [""]],
    ["xml", [XML]],
  ]);
  readonly #declared: Map<string, string>[] = [];

  uriOf(prefix: string): string | undefined {
    return this.#bindings.get(prefix)?.at(-1);
  }

  /** What the element at hand declares. */
  get own(): Map<string, string> {
    return this.#declared[this.#declared.length - 1];
  }

  enter(): void {
    this.#declared.push(new Map());
  }

  /** Does nothing if XML forbids the declaration, or the element has one for the prefix. */
  declare(prefix: string, written: string): void {
    const uri = legalText(written).trim();
    if (prefix !== "" && prefix !== legalName(prefix)) return;
    const reserved = prefix === "xml" || prefix === "xmlns" || uri === XML || uri === XMLNS_NAMESPACE;
    if (reserved || (uri === "" && prefix !== "") || this.own.has(prefix)) return;
    this.own.set(prefix, uri);
    const uris = this.#bindings.get(prefix) ?? [];
    uris.push(uri);
    this.#bindings.set(prefix, uris);
  }

  /** Declares a prefix that the page uses without saying what it stands for. */
  require(prefix: string): void {
    if (this.uriOf(prefix) !== undefined) return;
    const made = `urn:x-prefix:${encodeURIComponent(prefix)}`;
    this.declare(prefix, prefix === "xlink" ? "http://www.w3.org/1999/xlink" : made);
  }

  leave(): void {
    for (const prefix of this.#declared.pop()?.keys() ?? []) this.#bindings.get(prefix)?.pop();
  }
}
