import type {
  CompiledAttribute,
  CompiledDTD,
  CompiledElement,
  CompiledModel,
  CompiledRule,
  Pools,
} from "../../src/dtd/compiled.js";
import type { AttributeDeclaration, ContentModel, ElementDeclaration } from "../../src/dtd/declarations.js";
import { internalParameters, type Tables } from "../../src/dtd/tables.js";
import { condense } from "./condense.js";
import { EntityPool } from "./entity-pool.js";
import { Pool } from "./pool.js";

/** Turns loaded DTDs into the form that `src/dtd/compiled.ts` decodes. */
export class Compiler {
  readonly entities = new EntityPool();
  readonly #models = new Pool<CompiledModel>();
  readonly #elements = new Pool<CompiledElement>();
  readonly #rules = new Pool<CompiledRule>();
  readonly #attributes = new Pool<CompiledAttribute>();
  readonly #phrases = new Pool<string>();
  readonly #parameters = new Pool<readonly [string, ...number[]]>();

  /** Pools with the same words are neighbours, since gzip looks back only 32 kB. */
  get pools(): Pools {
    return {
      ...this.entities.pools,
      parameters: JSON.stringify(this.#parameters.entries),
      attributes: JSON.stringify(this.#attributes.entries),
      phrases: JSON.stringify(this.#phrases.entries),
      rules: JSON.stringify(this.#rules.entries),
      elements: JSON.stringify(this.#elements.entries),
      models: JSON.stringify(this.#models.entries),
    };
  }

  dtd(name: string, tables: Tables): CompiledDTD {
    const lacking = [...tables.warnings, ...tables.notations.values(), ...tables.spareAttributes][0];
    if (lacking)
      throw new Error(`${name}: the compiled form has no room for ${JSON.stringify(lacking).slice(0, 200)}`);
    const elements = tables.elementNames.flatMap((element) => tables.element(element) ?? []);
    const parameters = [...internalParameters(tables)].map(
      ([key, { text = "" }]) =>
        [key, ...this.#phrases.addAll(condense(text).split(/(?<=\| ?|#IMPLIED ?)(?! )/))] as const,
    );
    return {
      syntax: tables.syntax,
      root: tables.root,
      upperCaseTags: tables.upperCaseTags,
      rules: this.#rules.addAll(
        tables.rules.map(({ name, subjects, values }) =>
          values.length > 0 ? [name, subjects, values] : [name, subjects],
        ),
      ),
      elements: this.#elements.addAll(elements.map((element) => this.#element(element))),
      entities: this.entities.add(tables),
      parameters: this.#parameters.addAll(parameters),
    };
  }

  #element({
    name,
    omitStart,
    omitEnd,
    content,
    attributes,
    inclusions,
    exclusions,
  }: ElementDeclaration): CompiledElement {
    const omission = (omitStart ? 2 : 0) + (omitEnd ? 1 : 0);
    const model = typeof content === "string" ? content : this.#models.add(this.#model(content));
    const runs = this.#attributes.addAll([...attributes.values()].map(compileAttribute));
    return inclusions.length + exclusions.length > 0
      ? [name, omission, model, runs, inclusions, exclusions]
      : [name, omission, model, runs];
  }

  #model(model: ContentModel): CompiledModel {
    if (model.type === "text") return "#PCDATA";
    if (model.type === "element") return model.name + model.occurrence;
    return [
      model.type,
      model.occurrence,
      ...this.#models.addAll(model.items.map((item) => this.#model(item))),
    ];
  }
}

function compileAttribute({
  name,
  type,
  values,
  presence,
  defaultValue,
}: AttributeDeclaration): CompiledAttribute {
  if (defaultValue !== undefined) return [name, type, values, presence, defaultValue];
  if (presence !== "implied") return [name, type, values, presence];
  if (values.length > 0) return [name, type, values];
  return type === "CDATA" ? [name] : [name, type];
}
