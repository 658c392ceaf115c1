import type { CompiledDTD, CompiledElement, CompiledParameter, Pools, Runs } from "../../src/dtd/compiled.js";
import type { AttributeDeclaration, ElementDeclaration } from "../../src/dtd/declarations.js";
import { type Rule, ruleToString } from "../../src/dtd/rules.js";
import { internalParameters, type Tables } from "../../src/dtd/tables.js";
import { attributeToString, contentToString } from "../../src/dtd/writer.js";
import { condense } from "./condense.js";
import { EntityPool } from "./entity-pool.js";
import { Pool, runsOf } from "./pool.js";

/** Turns loaded DTDs into the form that `src/dtd/compiled.ts` decodes. */
export class Compiler {
  readonly entities = new EntityPool();
  readonly texts = new Pool<string>();
  readonly #models = new Pool<string>();
  readonly #elements = new Pool<readonly [name: string, element: CompiledElement]>();
  readonly #rules = new Pool<string>();
  readonly #attributes = new Pool<string>();
  readonly #parameters = new Pool<CompiledParameter>();
  /** The attributes in the pool, by the way that an ATTLIST declares them. */
  readonly #declared = new Map<string, number>();

  /** Pools with the same words are neighbours, since gzip looks back only 32 kB. */
  get pools(): Pools {
    return {
      ...this.entities.pools,
      elements: JSON.stringify(this.#elements.entries.map(([, element]) => element)),
      parameters: JSON.stringify(this.#parameters.entries),
      models: this.#models.entries.join("\n"),
      attributes: this.#attributes.entries.join("\n"),
      elementNames: this.#elements.entries.map(([name]) => name).join(" "),
      texts: this.texts.entries,
      rules: this.#rules.entries.join("\n"),
    };
  }

  dtd(name: string, tables: Tables): CompiledDTD {
    const lacking = [...tables.warnings, ...tables.notations.values(), ...tables.spareAttributes][0];
    if (lacking)
      throw new Error(`${name}: the compiled form has no room for ${JSON.stringify(lacking).slice(0, 200)}`);
    const elements = tables.elementNames.flatMap((element) => tables.element(element) ?? []);
    return {
      syntax: tables.syntax,
      root: tables.root,
      upperCaseTags: tables.upperCaseTags,
      rules: this.rules(tables.rules),
      elements: this.#elements.addAll(elements.map((element) => [element.name, this.#element(element)])),
      entities: this.entities.add(tables),
      parameters: this.#parameters.addAll(
        [...internalParameters(tables)].map(([key, { text = "" }]) => [key, this.#parameter(text)]),
      ),
    };
  }

  rules(rules: readonly Rule[]): Runs {
    return this.#rules.addAll(
      rules.map((rule) => oneLine(ruleToString(rule).slice("<?tagwright ".length, -1))),
    );
  }

  /** The text, or the attributes that it declares if the pool has them all. */
  #parameter(written: string): string | Runs {
    const text = condense(written);
    const declarations = tight(text)
      .trim()
      .split(/(?<=#IMPLIED) /);
    const indexes = declarations.map((declaration) => this.#declared.get(declaration) ?? -1);
    return indexes.includes(-1) ? text : runsOf(indexes);
  }

  #attribute(attribute: AttributeDeclaration): number {
    const { name, type, values, presence, defaultValue } = attribute;
    const words = [name];
    if (type !== "CDATA" && type !== "ENUMERATION") words.push(type);
    if (values.length > 0) words.push(values.join("|") === name ? "()" : `(${values.join("|")})`);
    if (presence !== "implied" && presence !== "default") words.push(`#${presence.toUpperCase()}`);
    if (defaultValue !== undefined) words.push(`"${defaultValue}"`);
    const index = this.#attributes.add(oneLine(words.join(" ")));
    this.#declared.set(tight(attributeToString(attribute)), index);
    return index;
  }

  #element({
    omitStart,
    omitEnd,
    content,
    attributes,
    inclusions,
    exclusions,
  }: ElementDeclaration): CompiledElement {
    const omission = (omitStart ? 2 : 0) + (omitEnd ? 1 : 0);
    const model =
      typeof content === "string" ? content : this.#models.add(contentToString(content).replaceAll(" ", ""));
    const runs = runsOf([...attributes.values()].map((attribute) => this.#attribute(attribute)));
    return inclusions.length + exclusions.length > 0
      ? [omission, model, runs, inclusions, exclusions]
      : [omission, model, runs];
  }
}

function tight(text: string): string {
  return text.replace(/ ?\| ?/g, "|");
}

function oneLine(text: string): string {
  if (text.includes("\n")) throw new Error(`the compiled form has no room for the line break in ${text}`);
  return text;
}
