import type {
  AttributeDeclaration,
  AttributeType,
  ContentModel,
  DeclaredContent,
  ElementDeclaration,
  EntityDeclaration,
  Occurrence,
  Syntax,
} from "./declarations.js";
import { Naming } from "./naming.js";
import type { Rule, RuleName } from "./rules.js";
import { elementDeclaration, internalEntity, type ParameterEntity, type Tables } from "./tables.js";

/** A value as JSON text, which costs next to nothing until it is parsed. */
export type Packed<Value> = string & { readonly packs?: Value };

/** Indexes into a pool, as pairs of a first index and a count. Lists that DTDs share become a few runs. */
export type Runs = readonly number[];

/** A name with its occurrence (`"li+"`, `"#PCDATA"`), or a group whose items are runs of `Pools.models`. */
export type CompiledModel = string | readonly [type: "sequence" | "choice" | "all", Occurrence, ...Runs];

export type CompiledAttribute = readonly [
  name: string,
  type?: AttributeType,
  values?: readonly string[],
  presence?: AttributeDeclaration["presence"],
  defaultValue?: string,
];

export type CompiledElement = readonly [
  /** 2 if the start tag may be omitted, plus 1 if the end tag may. */
  omission: number,
  content: DeclaredContent | number,
  attributes: Runs,
  inclusions?: readonly string[],
  exclusions?: readonly string[],
];

/** The parts that all the bundled DTDs draw on. */
export interface Pools {
  readonly models: Packed<readonly CompiledModel[]>;
  readonly attributes: Packed<readonly CompiledAttribute[]>;
  /** Names and texts of CDATA entities, in turn. */
  readonly entities: Packed<readonly string[]>;
  /** Pieces of the texts of parameter entities, which repeat one another at length. */
  readonly phrases: Packed<readonly string[]>;
}

/** A bundled DTD, as `npm run generate` writes it. */
export interface CompiledDTD {
  readonly syntax: Syntax;
  readonly root: string | undefined;
  readonly rules: Packed<readonly (readonly [name: RuleName, subjects: string[], values?: string[]])[]>;
  readonly elements: Packed<Readonly<Record<string, CompiledElement>>>;
  readonly entities: Runs;
  readonly parameters: Packed<Readonly<Record<string, Runs>>>;
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

const unpack = <Value>(packed: Packed<Value>): Value => JSON.parse(packed);

function mapRuns<Item>(runs: Runs, item: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let run = 0; run < runs.length; run += 2) {
    for (let step = 0; step < runs[run + 1]; step++) items.push(item(runs[run] + step));
  }
  return items;
}

/** Decodes each entry of a pool when it is first needed. */
function pool<Entry, Item>(
  packed: Packed<readonly Entry[]>,
  decode: (entry: Entry) => Item,
): (index: number) => Item {
  const entries = once(() => unpack(packed));
  return cached((index) => Object.freeze(decode(entries()[index])));
}

function cached<Item>(make: (index: number) => Item): (index: number) => Item {
  const items = new Map<number, Item>();
  return (index) => {
    let item = items.get(index);
    if (item === undefined) {
      item = make(index);
      items.set(index, item);
    }
    return item;
  };
}

/** Turns compiled DTDs back into tables, each part only when it is asked for. */
export class Decoder {
  readonly #model: (index: number) => ContentModel;
  readonly #attribute: (index: number) => AttributeDeclaration;
  readonly #entity: (index: number) => EntityDeclaration;
  readonly #entityWords: () => readonly string[];
  readonly #phrases: () => readonly string[];

  constructor(pools: Pools) {
    this.#model = pool(pools.models, (model): ContentModel => {
      if (typeof model !== "string") {
        const [type, occurrence, ...runs] = model;
        return { type, items: Object.freeze(mapRuns(runs, this.#model)), occurrence };
      }
      if (model === "#PCDATA") return { type: "text" };
      const last = model[model.length - 1];
      return last === "?" || last === "*" || last === "+"
        ? { type: "element", name: model.slice(0, -1), occurrence: last }
        : { type: "element", name: model, occurrence: "" };
    });
    this.#attribute = pool(
      pools.attributes,
      ([name, type = "CDATA", values = [], presence = "implied", defaultValue]) => ({
        name,
        type,
        values: Object.freeze(values),
        presence,
        defaultValue,
      }),
    );
    this.#entityWords = once(() => unpack(pools.entities));
    this.#entity = cached((index) => {
      const words = this.#entityWords();
      return internalEntity(words[2 * index], "cdata", words[2 * index + 1]);
    });
    this.#phrases = once(() => unpack(pools.phrases));
  }

  entities(runs: Runs): EntityDeclaration[] {
    return mapRuns(runs, this.#entity);
  }

  tables(compiled: CompiledDTD): Tables {
    const rules = unpack(compiled.rules).map(
      ([name, subjects, values = []]): Rule => ({ name, subjects, values }),
    );
    const naming = new Naming(compiled.syntax, rules);
    const records = unpack(compiled.elements);
    const elements = new Map<string, ElementDeclaration>();
    const entities = once(
      () => new Map(this.entities(compiled.entities).map((entity) => [entity.name, entity])),
    );
    const entityIndexes = once(() => this.#entityIndexes(compiled.entities));
    const parameters = once(() => this.#parameters(compiled));
    return {
      syntax: compiled.syntax,
      root: compiled.root,
      upperCaseTags: false,
      rules,
      warnings: Object.freeze([]),
      elementNames: Object.keys(records),
      element: (name) => {
        let element = elements.get(name);
        if (element === undefined && Object.hasOwn(records, name)) {
          element = this.#element(name, records[name], naming);
          elements.set(name, element);
        }
        return element;
      },
      spareAttributes: [],
      entity: (name) => {
        const index = entityIndexes().get(name);
        return index === undefined ? undefined : this.#entity(index);
      },
      get entities() {
        return entities();
      },
      entityBases: new Map(),
      get parameters() {
        return parameters();
      },
      notations: new Map(),
    };
  }

  #element(name: string, record: CompiledElement, naming: Naming): ElementDeclaration {
    const [omission, content, attributes, inclusions = [], exclusions = []] = record;
    return elementDeclaration(
      {
        name,
        ...naming.split(name),
        omitStart: omission >= 2,
        omitEnd: omission % 2 === 1,
        content: typeof content === "string" ? content : this.#model(content),
        inclusions,
        exclusions,
      },
      () => mapRuns(attributes, this.#attribute),
    );
  }

  #entityIndexes(runs: Runs): Map<string, number> {
    const words = this.#entityWords();
    const indexes = new Map<string, number>();
    for (const index of mapRuns(runs, Number)) indexes.set(words[2 * index], index);
    return indexes;
  }

  #parameters(compiled: CompiledDTD): Map<string, ParameterEntity> {
    const phrases = this.#phrases();
    return new Map(
      Object.entries(unpack(compiled.parameters)).map(([name, runs]) => [
        name,
        { text: mapRuns(runs, (index) => phrases[index]).join("") },
      ]),
    );
  }
}

/**
 * A file that a bundled DTD includes. One that holds only CDATA entities, and perhaps that DTD's
 * `unterminated` rule, is written out again from the pool; any other is kept as text.
 */
export type CompiledFile =
  string | { readonly dtd: string; readonly entities: Runs; readonly hasRule: boolean };
