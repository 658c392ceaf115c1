import { prefixBoundBy } from "../../dtd/xml-characters.js";
import type { MarkupElement } from "../elements/element.js";
import { attributesOf } from "../source/values.js";
import type { Tree } from "./tree.js";

/**
 * What prefixes stand for in an XML document as it is now. That is worked out from the `xmlns` attributes when it is
 * asked for, so no edit can leave it stale.
 */
export class Namespaces {
  /** For each prefix that was asked for, its namespace at the elements on the way up. Null where none is declared. */
  readonly #known = new Map<string, WeakMap<MarkupElement, string | null>>();
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** The namespace of a prefix at an element, or `""`. The default namespace has the prefix `""`. */
  of(prefix: string, element: MarkupElement): string {
    const { grammar, options, container } = this.#tree;
    const context = typeof options.context === "object" ? options.context.namespace : undefined;
    const isContexts = context !== undefined && this.#tree.contentTypeOf(container).prefix === prefix;
    return this.#declared(prefix, element) ?? (isContexts ? context : grammar.namespaceOf(prefix));
  }

  /** The prefixes that the element and its ancestors declare. */
  inScope(element: MarkupElement): Map<string, string> {
    const scope = new Map<string, string>();
    for (let at: MarkupElement | null = element; at !== null && !at.kind.container; at = at.up) {
      for (const [name, value] of attributesOf(at)) {
        const prefix = prefixBoundBy(name);
        if (prefix !== null && !scope.has(prefix)) scope.set(prefix, value);
      }
    }
    return scope;
  }

  #declared(prefix: string, element: MarkupElement): string | null {
    const known = this.#known.get(prefix) ?? new WeakMap<MarkupElement, string | null>();
    this.#known.set(prefix, known);
    const attribute = prefix === "" ? "xmlns" : `xmlns:${prefix}`;
    const passed: MarkupElement[] = [];
    let found: string | null | undefined;
    for (let at: MarkupElement | null = element; found === undefined; at = at.up) {
      if (at === null || at.kind.container) break;
      found = known.has(at) ? known.get(at) : (at.getAttribute(attribute) ?? undefined);
      passed.push(at);
    }
    for (const each of passed) known.set(each, found ?? null);
    return found ?? null;
  }
}
