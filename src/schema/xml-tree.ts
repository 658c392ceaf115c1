import { bundledTables } from "../dtd/bundled.js";
import { DTD } from "../dtd/dtd.js";
import type { Place } from "../dtd/error.js";
import { type Diagnostic, Lines, type ParserOptions, parse } from "../parser/internal.js";
import { XML } from "./namespaces.js";

export interface XMLElement {
  /** Without its prefix. */
  readonly name: string;
  readonly prefix: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly parent: XMLElement | undefined;
  readonly children: XMLElement[];
  readonly offset: number;
  /** Which of the file's texts lie inside it. */
  readonly texts: { readonly from: number; to: number };
}

export function splitName(written: string): [prefix: string, name: string] {
  const colon = written.indexOf(":");
  return [written.slice(0, Math.max(colon, 0)), written.slice(colon + 1)];
}

/** What a prefix stands for in an element, or `undefined` if it is not declared there. */
export function namespaceAt(element: XMLElement, prefix: string): string | undefined {
  if (prefix === "xml") return XML;
  const attribute = prefix === "" ? "xmlns" : `xmlns:${prefix}`;
  for (let at: XMLElement | undefined = element; at; at = at.parent) {
    const namespace = at.attributes.get(attribute);
    if (namespace !== undefined) return namespace.trim();
  }
  return prefix === "" ? "" : undefined;
}

/** The bundled grammar, whatever a user has registered under its name. */
let grammar: DTD | undefined;

/** The elements of a schema or catalog file. No external entity or DTD is read. */
export class XMLTree {
  /** In a sound file there is one. */
  readonly roots: XMLElement[] = [];
  readonly faults: Diagnostic[] = [];
  /** Each prefix and its namespace, wherever it is declared. */
  readonly bindings: [prefix: string, namespace: string][] = [];
  readonly #texts: string[] = [];
  #lines: Lines | undefined;

  constructor(
    readonly text: string,
    readonly source: string,
    limits?: ParserOptions["limits"],
  ) {
    grammar ??= DTD.from("xml", bundledTables("xml"));
    const texts = this.#texts;
    let open: XMLElement | undefined;
    parse(
      text,
      {
        handleStartTag: (tag) => {
          const [prefix, name] = splitName(tag.name);
          const attributes = new Map(tag.attributes);
          for (const [key, value] of attributes) {
            if (key.startsWith("xmlns:")) this.bindings.push([key.slice(6), value.trim()]);
          }
          const span = { from: texts.length, to: texts.length };
          const element = {
            name,
            prefix,
            attributes,
            parent: open,
            children: [],
            offset: tag.start,
            texts: span,
          };
          (open?.children ?? this.roots).push(element);
          open = element;
        },
        handleEndTag: () => {
          if (open) open.texts.to = texts.length;
          open = open?.parent;
        },
        handleText: (text) => void texts.push(text),
        handleError: (fault) => void this.faults.push(fault),
      },
      { dtd: grammar, limits },
    );
  }

  textIn({ texts }: XMLElement): string {
    return this.#texts.slice(texts.from, texts.to).join("");
  }

  placeOf(element: XMLElement | undefined): Place {
    if (this.#lines === undefined) {
      this.#lines = new Lines();
      this.#lines.add(this.text);
    }
    return { source: this.source, ...this.#lines.placeOf(element?.offset ?? 0) };
  }
}
