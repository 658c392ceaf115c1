import { UsageError } from "../../errors.js";
import type { Mode } from "../../markup/selectors/prefixes.js";
import {
  blamesSelector,
  compoundsOf,
  parseSelectors,
  shorthandOf,
  specificityOf,
} from "../../markup/selectors/syntax.js";
import type { Selector } from "../../markup/selectors/tokens.js";
import { isHTMLDocument } from "../model/html.js";
import type { Test } from "../model/memory.js";
import type { HTMLDocument } from "../public/document.js";
import { Compiler, some } from "./compiler.js";
import { forgive } from "./forgiving.js";
import { NO_PREFIXES, type Prefixes } from "./prefixes.js";
import { checkForSheet } from "./sheet-syntax.js";

/** One selector of a list. */
export interface Branch {
  readonly test: Test;
  readonly specificity: number;
  /** An `#id`, `.class` or name that every match has, or else `*`. */
  readonly key: string;
}

export interface CompiledSelector {
  readonly test: Test;
  readonly branches: readonly Branch[];
  readonly usesScope: boolean;
  /** The id, if the selector is nothing but `#id` and letter case counts. */
  readonly id: string | null;
}

const MOST_CACHED = 256;
const cache = new Map<string, CompiledSelector>();

/** As `compileSelector`, for selectors that are likely to come again. */
export function selectorFor(text: string, document: HTMLDocument, prefixes = NO_PREFIXES): CompiledSelector {
  const { xml, html, quirks } = modeOf(document, prefixes);
  const bound = prefixes.size === 0 ? "" : JSON.stringify([...prefixes]);
  const key = `${bound}${Number(xml) + 2 * Number(html) + 4 * Number(quirks)}${text}`;
  let selector = cache.get(key);
  if (selector === undefined) {
    selector = compileSelector(text, document, "query", prefixes);
    if (cache.size === MOST_CACHED) cache.clear();
    cache.set(key, selector);
  }
  return selector;
}

export function compileSelector(
  text: string,
  document: HTMLDocument,
  use: "query" | "sheet",
  prefixes = NO_PREFIXES,
): CompiledSelector {
  const mode = modeOf(document, prefixes);
  const read = (selectors: string, inside: readonly string[]): CompiledSelector => {
    const compiled = compileList(parseSelectors(selectors), mode);
    if (use === "sheet") checkForSheet(selectors, inside);
    return compiled;
  };
  try {
    try {
      return read(text, []);
    } catch (error) {
      if (!blamesSelector(error)) throw error;
      return read(forgive(text, read), []);
    }
  } catch (cause) {
    if (!blamesSelector(cause)) throw cause;
    const reason = cause.message;
    throw new UsageError("invalid-selector", `${JSON.stringify(text)} is not a valid selector: ${reason}`, {
      cause,
    });
  }
}

function compileList(list: readonly Selector[][], mode: Mode): CompiledSelector {
  const compiler = new Compiler(mode);
  const branches = list.map((tokens) => ({
    test: compiler.selector(tokens),
    specificity: specificityOf(tokens),
    key: keyOf(tokens),
  }));
  const [{ key }] = branches;
  const id = list.flat().length === 1 && key.startsWith("#") && !mode.quirks ? key.slice(1) : null;
  return { test: some(branches.map(({ test }) => test)), branches, usesScope: compiler.usesScope, id };
}

function modeOf(document: HTMLDocument, prefixes: Prefixes): Mode {
  const { foldsCase } = document.tree.syntax;
  const html = isHTMLDocument(document);
  return { xml: !foldsCase, html, quirks: html && foldsCase && document.quirks, prefixes };
}

function keyOf(tokens: readonly Selector[]): string {
  const parts = compoundsOf(tokens, false).at(-1)?.parts ?? [];
  const shorthands = parts.flatMap((token) => shorthandOf(token) ?? []);
  const [first] = parts;
  const name = first.type === "tag" && first.namespace === null ? first.name : "*";
  return shorthands.find((shorthand) => shorthand.startsWith("#")) ?? shorthands[0] ?? name;
}
