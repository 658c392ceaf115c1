import { type ParserOptions, parse } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { Source } from "../source/source.js";
import type { Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { Builder } from "./builder.js";

/** Nodes that were parsed for a document, and are not in it. */
export interface Fragment {
  readonly container: MarkupElement;
  readonly tokens: Token[];
}

/** The options under which markup means what it would mean in the document. */
export function grammarOptions({ dtd, options }: Tree): ParserOptions {
  return { dtd, resolve: options.resolve, scripting: options.scripting, limits: options.limits };
}

export function parseApart(tree: Tree, markup: string, options: ParserOptions): Fragment {
  const source = new Source(tree);
  const container = tree.createContainer(source);
  parse(markup, new Builder(container, source), options);
  return { container, tokens: source.slice(0, source.count) };
}
