import type { AttributeDeclaration, ElementDeclaration } from "../../dtd/declarations.js";
import { lowerAscii } from "../../dtd/naming.js";
import { TemplateAttributes } from "../code/attributes.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Tag } from "../output/callback.js";
import { excerpt } from "../output/diagnostics.js";
import type { Findings } from "./findings.js";
import { expectedValue, tokensOf } from "./values.js";

/** One attribute of one tag. */
interface Use {
  readonly tag: Tag;
  readonly type: ElementType;
  readonly name: string;
}

/** The ids of a document, or of a part that is a document to itself, and the references to them. */
export class Identifiers {
  readonly defined = new Map<string, Tag>();
  readonly references: (Use & { readonly id: string })[] = [];
}

const requirements = new WeakMap<ElementDeclaration, readonly AttributeDeclaration[]>();

/** A #CURRENT attribute is required until it has had a value, which the parser supplies from then on. */
function requiredOf(declaration: ElementDeclaration): readonly AttributeDeclaration[] {
  let required = requirements.get(declaration);
  if (required === undefined) {
    required = [...declaration.attributes.values()].filter(
      ({ presence }) => presence === "required" || presence === "current",
    );
    requirements.set(declaration, required);
  }
  return required;
}

/** Checks the attributes of start tags against their declarations. */
export class AttributeCheck {
  /** Once a template has had code, an id may stand in each of several branches. */
  hasSeenCode = false;
  readonly #prefixes: readonly string[];
  readonly #grammar: Grammar;
  readonly #findings: Findings;

  constructor(grammar: Grammar, findings: Findings) {
    this.#grammar = grammar;
    this.#findings = findings;
    this.#prefixes = [...grammar.rules.subjectsOf("attribute-prefix")];
  }

  check(tag: Tag, type: ElementType, declaration: ElementDeclaration, ids: Identifiers): void {
    const findings = this.#findings;
    for (const { name } of requiredOf(declaration)) {
      if (tag.attributes.has(name) || this.#mayComeFromCode(tag, name)) continue;
      findings.report(
        "missing-attribute",
        findings.name(tag),
        tag,
        `lacks the required attribute \`${name}\``,
      );
    }
    this.checkValues(tag, type, declaration, ids);
  }

  /** Checks what a tag has, and not what it lacks. */
  checkValues(tag: Tag, type: ElementType, declaration: ElementDeclaration, ids: Identifiers): void {
    for (const [name, value] of tag.attributes) {
      if (tag.attributes instanceof TemplateAttributes && tag.attributes.dependsOnCode(name)) {
        this.hasSeenCode = true;
        continue;
      }
      const attribute = declaration.attributes.get(
        this.#grammar.language === null || type.foreign ? name : lowerAscii(name),
      );
      if (attribute !== undefined) this.#checkValue({ tag, type, name }, attribute, value, ids);
      else if (!this.#isFree(name, type, declaration)) {
        this.#report(
          "undeclared-attribute",
          { tag, type, name },
          `is not an attribute of ${this.#findings.name(tag)}`,
        );
      }
    }
  }

  /** Reports the references that no id of `ids` answers. */
  checkReferences(ids: Identifiers): void {
    for (const use of ids.references) {
      if (ids.defined.has(this.#fold(use.id))) continue;
      this.#report("dangling-idref", use, `refers to "${excerpt(use.id)}", which is no element's id`);
    }
  }

  #mayComeFromCode({ attributes }: Tag, name: string): boolean {
    if (!(attributes instanceof TemplateAttributes)) return false;
    return (
      attributes.isOpen ||
      this.#grammar.language?.bindingsOf(name).some((each) => attributes.has(each)) === true
    );
  }

  #isFree(name: string, type: ElementType, declaration: ElementDeclaration): boolean {
    if (this.#prefixes.some((prefix) => name.length > prefix.length && name.startsWith(prefix))) return true;
    // Editors sign their drawings with attributes of their own namespaces.
    return (type.foreign && name.includes(":")) || this.#grammar.rules.has("any-attribute", declaration.name);
  }

  #checkValue(use: Use, attribute: AttributeDeclaration, value: string, ids: Identifiers): void {
    const expected = expectedValue(attribute, value, this.#grammar.dtd);
    if (expected !== null) {
      this.#report("invalid-attribute-value", use, `has the value "${excerpt(value)}"; expected ${expected}`);
    } else if (attribute.type === "ID") {
      const first = ids.defined.get(this.#fold(value));
      if (first === undefined) ids.defined.set(this.#fold(value), use.tag);
      else if (!this.hasSeenCode) {
        const other = `${this.#findings.name(first)} at ${this.#findings.place(first.start)}`;
        this.#report(
          "duplicate-id",
          use,
          `has the value "${excerpt(value)}", which is already the id of ${other}`,
        );
      }
    } else if (attribute.type === "IDREF" || attribute.type === "IDREFS") {
      for (const id of tokensOf(value)) ids.references.push({ ...use, id });
    }
  }

  /** SGML's ids are names, whose case does not count. */
  #fold(id: string): string {
    return this.#grammar.syntax.foldsIds ? lowerAscii(id) : id;
  }

  #report(code: string, { tag, type, name }: Use, what: string): void {
    this.#findings.report(code, `\`${excerpt(name)}\``, this.#findings.rangeOf(tag, type, name), what);
  }
}
