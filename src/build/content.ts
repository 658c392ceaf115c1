import { UsageError } from "../errors.js";
import { type Dialect, HTML } from "./dialect.js";
import { escapeText } from "./escaping.js";
import { describe, isMarkup, Markup, needsRaw, plainText, Raw } from "./markup.js";
import { join, type Source } from "./source.js";

/** Anything that can be a child. Text is escaped; `null`, `undefined` and `false` are skipped. */
export type Content = string | number | bigint | Markup | null | undefined | false | Iterable<Content>;

export function isSkipped(value: unknown): value is null | undefined | false {
  return value === null || value === undefined || value === false;
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

/** The source of a child of an element that holds markup. */
export function sourceOf(child: unknown, dialect: Dialect): Source {
  if (typeof child === "string") return escapeText(child, dialect);
  if (child instanceof Markup) return child instanceof Lazy ? child.sourceIn(dialect) : child.source;
  if (isSkipped(child)) return "";
  if (!isIterable(child)) return isMarkup(child) ? String(child) : textOf(child);
  let source: Source = "";
  for (const item of child) source = join(source, sourceOf(item, dialect));
  return source;
}

/** How an element that holds no tags is read: with references, as it stands, or as a script. */
export type TextKind = "text" | "literal" | "code";

// Any tag is refused, not only the element's own end tag: inside `svg` or `noscript` a parser may read
// `style` as markup. A final `<` could begin one together with the next child.
const NOT_LITERAL = /<(?:[a-z/!?]|$)|[\r\0]/i;

/** The source of a child of the element `name`, which holds no tags. */
export function textSourceOf(child: unknown, name: string, kind: TextKind, dialect: Dialect): string {
  if (isSkipped(child)) return "";
  if (child instanceof Raw) return String(child);
  if (isIterable(child)) return Array.from(child, (item) => textSourceOf(item, name, kind, dialect)).join("");
  if (kind === "code") throw needsRaw(`<${name}>`);
  if (isMarkup(child)) {
    const source = String(child);
    if (kind === "text" && !source.includes("<")) return source;
    throw new UsageError("invalid-value", `<${name}> holds only text, not markup`);
  }
  const text = textOf(child);
  if (kind === "text") return escapeText(text, dialect);
  const found = NOT_LITERAL.exec(text)?.[0];
  if (found === undefined) return text;
  throw new UsageError(
    "unwritable-text",
    `${JSON.stringify(found)} cannot be escaped in <${name}>; wrap the text in raw() if you trust it`,
  );
}

function textOf(child: unknown): string {
  const text = plainText(child);
  if (text !== null) return text;
  throw new UsageError(
    "invalid-value",
    `a child is text, a number, markup or an iterable, not ${describe(child)}`,
  );
}

/**
 * Content that is made when it is rendered, each time. Under `chunks()`, the items of an iterable are made
 * one by one and then let go, so a page can be larger than memory.
 */
export function lazy(produce: () => Content): Markup {
  if (typeof produce !== "function") {
    throw new UsageError("invalid-argument", `lazy() takes a function, not ${describe(produce)}`);
  }
  return new Lazy(produce);
}

export class Lazy extends Markup {
  constructor(readonly produce: () => Content) {
    super(() => sourcesOf(produce(), HTML));
  }

  /** Its text is escaped as the text of its parent is. */
  sourceIn(dialect: Dialect): Source {
    return () => sourcesOf(this.produce(), dialect);
  }
}

function* sourcesOf(content: unknown, dialect: Dialect): Generator<Source, void> {
  for (const item of isIterable(content) ? content : [content]) {
    yield isIterable(item) ? () => sourcesOf(item, dialect) : sourceOf(item, dialect);
  }
}
