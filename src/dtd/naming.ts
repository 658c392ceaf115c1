import type { Syntax } from "./declarations.js";
import type { Rule } from "./rules.js";
import { traitsOf } from "./syntax.js";

/** SGML and HTML both leave the case of letters outside ASCII alone. */
export function lowerAscii(name: string): string {
  const lower = name.toLowerCase();
  return lower === name ? name : name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function upperCase(name: string): string {
  return name.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

/** How one DTD spells names: which of them fold to lower case, and which prefixes stand for namespaces. */
export class Naming {
  readonly #folds: boolean;
  /** URIs by prefix; `""` is the key for names without one. */
  readonly #namespaces = new Map<string, string>();

  constructor(syntax: Syntax, rules: readonly Rule[]) {
    this.#folds = traitsOf({ syntax, rules }).foldsCase;
    for (const { name, subjects, values } of rules) {
      if (name === "namespace") this.#namespaces.set(this.fold(subjects[0] ?? ""), values[0] ?? "");
    }
  }

  fold(name: string): string {
    return this.#folds ? lowerAscii(name) : name;
  }

  /** The name or a token of an attribute. On a foreign element it keeps its case. */
  foldOn(element: string, word: string): string {
    return this.prefixOf(element) === "" ? this.fold(word) : word;
  }

  /** The prefix of a foreign element's name, or `""` if no rule binds one. */
  prefixOf(name: string): string {
    const colon = name.indexOf(":");
    if (colon <= 0) return "";
    const prefix = this.fold(name.slice(0, colon));
    return this.#namespaces.has(prefix) ? prefix : "";
  }

  /** An element's name as the DTD stores it. A foreign name keeps its case. */
  normalize(name: string): string {
    const prefix = this.prefixOf(name);
    return prefix === "" ? this.fold(name) : prefix + name.slice(prefix.length);
  }

  split(name: string): { localName: string; namespace: string } {
    const prefix = this.prefixOf(name);
    return {
      localName: prefix === "" ? name : name.slice(prefix.length + 1),
      namespace: this.#namespaces.get(prefix) ?? "",
    };
  }
}
