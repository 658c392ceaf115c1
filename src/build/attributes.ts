import { traitsOf } from "../dtd/syntax.js";
import { UsageError } from "../errors.js";
import { type AttributeKind, kindOfAttribute } from "./attribute-kinds.js";
import type { Dialect } from "./dialect.js";
import { escapeAttribute, escapeQuotes } from "./escaping.js";
import { describe, isMarkup, needsRaw, plainText, Raw } from "./markup.js";
import { scriptSchemeIn } from "./script-urls.js";

/** Writes the attribute of one name, with whatever value it is given. */
export class AttributeWriter {
  private readonly kind: AttributeKind;
  private readonly opening: string;

  constructor(
    private readonly name: string,
    private readonly dialect: Dialect,
  ) {
    if (!traitsOf(dialect).attributeName.test(name)) {
      throw new UsageError("invalid-name", `${JSON.stringify(name)} cannot be the name of an attribute`);
    }
    this.kind = kindOfAttribute(name, dialect);
    this.opening = ` ${name}="`;
  }

  /** The attribute with a space before it, or `""` if `value` leaves it out. */
  write(value: unknown, element: string): string {
    if (value === null || value === undefined) return "";
    if (typeof value === "boolean") return this.writeBoolean(value);
    if (this.kind === "page" && isMarkup(value)) {
      return this.quote(escapeAttribute(String(value), this.dialect));
    }
    const source = this.sourceOf(value);
    if (typeof value === "string") this.checkURL(value, element);
    return this.quote(source);
  }

  /** The whole attribute around the source of its value. */
  quote(source: string): string {
    return `${this.opening}${source}"`;
  }

  /** The source of a value or of a part of one. Whether the whole is a safe URL is left to `checkURL`. */
  sourceOf(value: unknown): string {
    const { name, kind, dialect } = this;
    if (value instanceof Raw) return escapeQuotes(String(value), dialect);
    const text = plainText(value);
    if (text === null) {
      throw new UsageError(
        "invalid-value",
        `the attribute ${name} takes text or a number, not ${describe(value)}`,
      );
    }
    if (kind === "code") throw needsRaw(`the event handler ${name}`);
    if (kind === "page") {
      throw new UsageError("unsafe-place", `${name} is read as a page, so its whole value must be markup`);
    }
    return escapeAttribute(text, dialect);
  }

  /** Refuses a value, as a browser will read it, that runs a script when it is followed. */
  checkURL(value: string, element: string): void {
    const scheme = scriptSchemeIn(value, this.kind, this.name, element);
    if (scheme === null) return;
    throw new UsageError(
      "unsafe-url",
      `a ${scheme} URL in ${this.name} could run a script; wrap it in raw() if you trust it`,
    );
  }

  private writeBoolean(value: boolean): string {
    if (this.kind === "spelled") return this.quote(String(value));
    if (!value) return "";
    return traitsOf(this.dialect).hasBooleanAttributes ? ` ${this.name}` : this.quote(this.name);
  }
}

/** Names can come from data, so only this many are remembered. */
const MOST_NAMES = 1024;

/** Makes the function that writes an object's own properties as attributes. */
export function attributeListWriter(
  dialect: Dialect,
): (attributes: Record<string, unknown>, element: string) => string {
  const writers = new Map<string, AttributeWriter>();
  return (attributes, element) => {
    let source = "";
    for (const name of Object.keys(attributes)) {
      let writer = writers.get(name);
      if (writer === undefined) {
        writer = new AttributeWriter(name, dialect);
        if (writers.size < MOST_NAMES) writers.set(name, writer);
      }
      source += writer.write(attributes[name], element);
    }
    return source;
  };
}
