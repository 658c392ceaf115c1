import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type {
  CompiledAttribute,
  CompiledDTD,
  CompiledElement,
  CompiledFile,
  CompiledModel,
  Pools,
  Runs,
} from "../../src/dtd/compiled.js";
import type { AttributeDeclaration, ContentModel, ElementDeclaration } from "../../src/dtd/declarations.js";
import { resolveDTDLimits } from "../../src/dtd/limits.js";
import { load } from "../../src/dtd/loader/load.js";
import type { Resolver } from "../../src/dtd/resolver.js";
import type { Tables } from "../../src/dtd/tables.js";

/** Gives equal entries one index. */
class Pool<Entry> {
  readonly entries: Entry[] = [];
  readonly #indexes = new Map<string, number>();

  add(entry: Entry): number {
    const key = JSON.stringify(entry);
    const index = this.#indexes.get(key) ?? this.entries.push(entry) - 1;
    this.#indexes.set(key, index);
    return index;
  }

  addAll(entries: readonly Entry[]): Runs {
    const runs: number[] = [];
    for (const index of entries.map((entry) => this.add(entry))) {
      const last = runs.length - 2;
      if (last >= 0 && runs[last] + runs[last + 1] === index) runs[last + 1]++;
      else runs.push(index, 1);
    }
    return runs;
  }
}

/** Comments and layout inside a parameter entity mean nothing where it is used. Literals are left alone. */
export function condense(text: string): string {
  return text.replace(
    /("[^"]*"|'[^']*')|(?:<!--.*?--\s*>|(?<![\w-])--.*?--|\s)+/gs,
    (_, literal) => literal ?? " ",
  );
}

class Compiler {
  readonly #models = new Pool<CompiledModel>();
  readonly #attributes = new Pool<CompiledAttribute>();
  readonly #entities = new Pool<readonly [string, string]>();
  readonly #phrases = new Pool<string>();

  get pools(): Pools {
    return {
      models: JSON.stringify(this.#models.entries),
      attributes: JSON.stringify(this.#attributes.entries),
      entities: JSON.stringify(this.#entities.entries.flat()),
      phrases: JSON.stringify(this.#phrases.entries),
    };
  }

  dtd(name: string, tables: Tables): CompiledDTD {
    const lacking = [...tables.warnings, ...tables.notations.values(), ...tables.spareAttributes][0];
    if (lacking)
      throw new Error(`${name}: the compiled form has no room for ${JSON.stringify(lacking).slice(0, 200)}`);
    const elements = tables.elementNames.flatMap((element) => tables.element(element) ?? []);
    // An external parameter entity has been read where it was needed, and is of no use to an extension.
    const parameters = [...tables.parameters].flatMap(([key, { text }]) =>
      text === undefined
        ? []
        : [[key, this.#phrases.addAll(condense(text).split(/(?<=\| ?|#IMPLIED ?)(?! )/))]],
    );
    return {
      syntax: tables.syntax,
      root: tables.root,
      rules: JSON.stringify(
        tables.rules.map((rule) => [
          rule.name,
          rule.subjects,
          ...(rule.values.length > 0 ? [rule.values] : []),
        ]),
      ),
      elements: JSON.stringify(
        Object.fromEntries(elements.map((element) => [element.name, this.#element(element)])),
      ),
      entities: this.entities(tables),
      parameters: JSON.stringify(Object.fromEntries(parameters)),
    };
  }

  entities(tables: Tables): Runs {
    return this.#entities.addAll(
      [...tables.entities.values()].map(({ name, type, text }) => {
        if (type !== "cdata" || text === undefined)
          throw new Error(`the bundled entity ${name} must be CDATA`);
        return [name, text];
      }),
    );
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
    const model = typeof content === "string" ? content : this.#models.add(this.#model(content));
    const runs = this.#attributes.addAll([...attributes.values()].map(compileAttribute));
    return inclusions.length + exclusions.length > 0
      ? [omission, model, runs, inclusions, exclusions]
      : [omission, model, runs];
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

function loadText(text: string, source: string, resolve: Resolver): Tables {
  const nothing = (): undefined => undefined;
  const limits = resolveDTDLimits(undefined);
  return load(text, {
    source,
    resolve,
    limits,
    builtIn: nothing,
    isoCharacters: nothing,
    inherited: undefined,
  });
}

/** The source of the module that holds every DTD in `folder`, compiled. */
export function compileFolder(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), "utf8");
  const compiler = new Compiler();
  const dtds: Record<string, CompiledDTD> = {};
  const files: Record<string, CompiledFile> = {};
  // The default DTD goes first, so that its lists lie in the pools unbroken.
  const names = readdirSync(folder)
    .filter((file) => file.endsWith(".dtd"))
    .map((file) => basename(file, ".dtd"))
    .sort((a, b) => Number(b === "html5") - Number(a === "html5") || (a < b ? -1 : 1));

  for (const name of names) {
    const included = new Map<string, string>();
    const resolve: Resolver = (publicId, systemId) => {
      if (systemId === undefined) return undefined;
      included.set(publicId ?? systemId, read(systemId));
      return { text: read(systemId), location: `dtds/${systemId}` };
    };
    dtds[name] = compiler.dtd(name, loadText(read(`${name}.dtd`), `dtds/${name}.dtd`, resolve));
    for (const [id, text] of included) {
      const isEntitySet = /^(?: ?<!ENTITY \w+ CDATA "[^"]*" ?>| ?<\?tagwright unterminated[^>]*>)* ?$/.test(
        condense(text),
      );
      const set = isEntitySet ? loadText(text, id, resolve) : undefined;
      files[id] ??= set
        ? { dtd: name, entities: compiler.entities(set), hasRule: set.rules.length > 0 }
        : condense(text);
    }
  }

  return `// Written by "npm run generate" from dtds/. Do not edit.
import type { CompiledDTD, CompiledFile, Pools } from "../compiled.js";

export const POOLS: Pools = ${literal(compiler.pools)};

export const DTDS: Readonly<Record<string, CompiledDTD>> = ${literal(dtds)};

export const FILES: Readonly<Record<string, CompiledFile>> = ${literal(files)};
`;
}

/** JavaScript for a value, in ASCII, which engines scan fastest. Single quotes spare JSON text its escapes. */
function literal(value: unknown): string {
  if (typeof value === "string") {
    const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return `'${value.replace(/['\\]/g, "\\$&").replace(/[^ -~]/g, escapeUnit)}'`;
  }
  if (typeof value !== "object" || value === null || Array.isArray(value))
    return JSON.stringify(value) ?? "undefined";
  return `{\n${Object.entries(value)
    .map(([key, item]) => `${literal(key)}: ${literal(item)},\n`)
    .join("")}}`;
}
