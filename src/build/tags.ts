import { traitsOf } from "../dtd/syntax.js";
import { UsageError } from "../errors.js";
import { attributeListWriter } from "./attributes.js";
import { isIterable, sourceOf, type TextKind, textSourceOf } from "./content.js";
import type { Dialect } from "./dialect.js";
import { isMarkup, Markup } from "./markup.js";
import { join, keepLeadingNewline, type Source } from "./source.js";

export interface TagDefinition {
  readonly name: string;
  /** The function's name, if that is not `name`: `svg:a`, or `ofx` for `OFX`. */
  readonly key?: string;
  /** What the element holds, if not markup. An "endless" one takes the rest of the page as its text. */
  readonly holds?: TextKind | "nothing" | "endless";
  readonly dropsNewline?: boolean;
}

/** All that tag functions need of a DTD at run time. */
export interface TagSetDefinition extends Dialect {
  /** Whether any name with a hyphen is an element. */
  readonly custom: boolean;
  readonly elements: readonly TagDefinition[];
}

type Tag = (...children: unknown[]) => Markup;
export type ListWriter = ReturnType<typeof attributeListWriter>;

const CUSTOM_NAME = /^[a-z][^\s"'<>/=A-Z\p{Cc}]*$/u;

/** Makes the tag functions of a DTD. It is called by the module that `generateTags` writes. */
export function defineTags<Tags>(definition: TagSetDefinition): Tags {
  const writeAttributes = attributeListWriter(definition);
  const define = (element: TagDefinition): Tag => defineTag(element, definition, writeAttributes);
  // As a prototype, the proxy is asked only for names that are not declared, so the others stay fast.
  const customTags = new Proxy(Object.create(null), {
    get: (_, name) => (isCustomName(name) ? define({ name }) : undefined),
  });
  const tags = Object.create(definition.custom ? customTags : null);
  for (const element of definition.elements) {
    Object.defineProperty(tags, element.key ?? element.name, { value: define(element), enumerable: true });
  }
  return Object.freeze(tags);
}

function isCustomName(name: string | symbol): name is string {
  if (typeof name !== "string" || !name.includes("-")) return false;
  if (CUSTOM_NAME.test(name)) return true;
  throw new UsageError("invalid-name", `${JSON.stringify(name)} cannot be the name of a custom element`);
}

export function isAttributes(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || value instanceof Markup) return false;
  // Only a plain object, of whatever realm. A promise or a date is a mistake, and is reported as a child.
  const prototype = Object.getPrototypeOf(value);
  const plain =
    prototype === null || prototype === Object.prototype || Object.getPrototypeOf(prototype) === null;
  return plain && !isIterable(value) && !isMarkup(value);
}

function defineTag(element: TagDefinition, dialect: Dialect, writeAttributes: ListWriter): Tag {
  const { name, holds, dropsNewline = false } = element;
  const opening = `<${name}`;
  const closing = holds === "nothing" && traitsOf(dialect).closesEmptyTags ? "/>" : ">";
  const bareStartTag = opening + closing;
  const endTag = holds === "nothing" ? "" : `</${name}>`;
  const writeChild = childWriter(element, dialect);
  return (...children) => {
    if (holds === "endless") {
      throw new UsageError(
        "unwritable-element",
        `nothing can end <${name}>, so it would swallow all that follows`,
      );
    }
    const first = children[0];
    const hasAttributes = isAttributes(first);
    const startTag = hasAttributes ? opening + writeAttributes(first, name) + closing : bareStartTag;
    let content: Source = "";
    for (let index = hasAttributes ? 1 : 0; index < children.length; index++) {
      content = join(content, writeChild(children[index]));
    }
    return new Markup(join(join(startTag, dropsNewline ? keepLeadingNewline(content) : content), endTag));
  };
}

function childWriter({ name, holds }: TagDefinition, dialect: Dialect): (child: unknown) => Source {
  if (holds === undefined) return (child) => sourceOf(child, dialect);
  if (holds !== "nothing" && holds !== "endless") return (child) => textSourceOf(child, name, holds, dialect);
  return (child) => {
    if (sourceOf(child, dialect) === "") return "";
    throw new UsageError("empty-element", `<${name}> is an empty element, and takes no children`);
  };
}
