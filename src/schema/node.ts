import type { Place } from "../dtd/error.js";
import type { Findings } from "./findings.js";
import type { XMLElement, XMLTree } from "./xml-tree.js";

export interface SchemaFile {
  readonly tree: XMLTree;
  readonly findings: Findings;
  /** Its target namespace, or that of the file that includes it if it has none. */
  readonly namespace: string;
  readonly adoptsNamespace: boolean;
}

export function wordsOf(text: string | undefined): string[] {
  return text?.match(/\S+/g) ?? [];
}

/** An element of a schema file that we know, such as `sequence`. */
export class SchemaNode {
  readonly children: SchemaNode[] = [];
  /** The file's `schema` element. */
  readonly root: SchemaNode;
  documentation: string | undefined;

  constructor(
    readonly xml: XMLElement,
    readonly file: SchemaFile,
    readonly parent: SchemaNode | undefined,
  ) {
    this.root = parent?.root ?? this;
  }

  get tag(): string {
    return this.xml.name;
  }

  get place(): Place {
    return this.file.tree.placeOf(this.xml);
  }

  get isGlobal(): boolean {
    return this.parent === this.root || this.parent?.tag === "redefine";
  }

  /** An attribute's value, without the white space around it. */
  get(attribute: string): string | undefined {
    return this.literal(attribute)?.trim();
  }

  literal(attribute: string): string | undefined {
    return this.xml.attributes.get(attribute);
  }

  /** An attribute that takes one of a few words. Any other is reported, and counts as missing. */
  keyword<const Word extends string>(attribute: string, words: readonly Word[]): Word | undefined {
    const value = this.get(attribute);
    const word = words.find((each) => each === value);
    if (value !== word) this.warnOfValue(attribute, `one of ${words.join(", ")}`);
    return word;
  }

  flag(attribute: string): boolean | undefined {
    const word = this.keyword(attribute, ["true", "false", "1", "0"]);
    return word === undefined ? undefined : word === "true" || word === "1";
  }

  count(attribute: string): number | undefined {
    const value = this.get(attribute);
    if (value === undefined) return undefined;
    if (/^\+?\d+$/.test(value)) return Math.min(Number(value), Number.MAX_SAFE_INTEGER);
    this.warnOfValue(attribute, "a whole number");
    return undefined;
  }

  child(...tags: string[]): SchemaNode | undefined {
    return this.children.find(({ tag }) => tags.includes(tag));
  }

  warn(code: string, message: string): void {
    this.file.findings.warn(this.place, code, message);
  }

  private warnOfValue(attribute: string, expected: string): void {
    this.warn(
      "invalid-value",
      `${attribute}="${this.get(attribute)}" is not ${expected}, and is passed over`,
    );
  }
}
