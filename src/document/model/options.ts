import { UsageError } from "../../errors.js";
import {
  checkOptions,
  type Input,
  type ParserCallback,
  type ParserOptions,
  refuseOption,
} from "../../parser/internal.js";
import type { Format } from "../format/format.js";
import type { Content } from "../layout/content.js";

/** Anything that can stand in for `parse`: it reads all of the input and makes its calls. */
export type Parser = (input: Input, callback: ParserCallback, options: ParserOptions) => void;

export interface DocumentOptions extends ParserOptions {
  /** The address of the page, against which `<base>` and other URLs are resolved. */
  readonly baseURL?: string | { readonly href: string };
  /** How many steps can be undone: a number, or false for none. By default there is no limit. */
  readonly history?: number | boolean;
  /** If false, the tags of elements that the DTD does not declare are dropped. Their content stays. */
  readonly preservesUnknownTags?: boolean;
  /** While a stream loads, the document grows after this many tags and texts. Default 1,000. */
  readonly tokenThreshold?: number;
  /** Reads the document, and markup that is inserted into it. */
  readonly parser?: Parser;
  /** An empty store for the text, in place of a `GapBuffer`. */
  readonly content?: Content;
}

export function checkDocumentOptions(options: DocumentOptions): void {
  checkOptions(options);
  const { history, preservesUnknownTags, tokenThreshold, parser, content } = options;
  if (history !== undefined && typeof history !== "boolean" && !isCount(history, 0)) {
    refuseOption("history", "a number of steps, true or false", history);
  }
  if (preservesUnknownTags !== undefined && typeof preservesUnknownTags !== "boolean") {
    refuseOption("preservesUnknownTags", "true or false", preservesUnknownTags);
  }
  if (tokenThreshold !== undefined && !isCount(tokenThreshold, 1)) {
    refuseOption("tokenThreshold", "a positive whole number", tokenThreshold);
  }
  if (parser !== undefined && typeof parser !== "function")
    refuseOption("parser", "a function like parse", parser);
  if (content !== undefined && !isEmptyContent(content)) {
    refuseOption("content", "an empty Content, with getString, insertString and remove", content);
  }
}

export function historyLimit({ history = true }: DocumentOptions): number {
  return history === true ? Number.POSITIVE_INFINITY : Number(history);
}

function isCount(value: number, least: number): boolean {
  return (Number.isInteger(value) || value === Number.POSITIVE_INFINITY) && value >= least;
}

function isEmptyContent(content: Content): boolean {
  const methods = [content?.getString, content?.insertString, content?.remove];
  return methods.every((method) => typeof method === "function") && content.length === 0;
}

export interface WriteOptions {
  /** Without it, the source's own spelling is kept. */
  readonly format?: Format | undefined;
}

export function formatOf(
  options: WriteOptions | undefined,
  known: readonly string[] = ["format"],
): Format | null {
  if (options !== undefined && (typeof options !== "object" || options === null)) {
    refuseOption("the options", 'an object such as { format: "pretty" }', options);
  }
  const unknown = Object.keys(options ?? {}).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(
      "invalid-option",
      `there is no option ${unknown} for writing; ${known.length > 1 ? "the only ones are" : "the only one is"} ${known.join(" and ")}`,
    );
  }
  return options?.format ?? null;
}
