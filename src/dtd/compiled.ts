import type {
  AttributeDeclaration,
  ContentModel,
  DeclaredContent,
  ElementDeclaration,
  EntityDeclaration,
  Occurrence,
  Syntax,
} from "./declarations.js";
import { Naming } from "./naming.js";
import { parseRule, type Rule } from "./rules.js";
import { elementDeclaration, internalEntity, type ParameterEntity, type Tables } from "./tables.js";
import { attributeToString } from "./writer.js";

/** A value as JSON text, which costs next to nothing until it is parsed. */
export type Packed<Value> = string & { readonly packs?: Value };

/**
 * Indexes into a pool, as pairs of how many to skip and how many to take: `[3, 2, 1, 1]` is 3, 4 and 6.
 * Lists that DTDs share become a few runs.
 */
export type Runs = readonly number[];

export type CompiledElement = readonly [
  /** 2 if the start tag may be omitted, plus 1 if the end tag may. */
  omission: number,
  content: DeclaredContent | number,
  attributes: Runs,
  inclusions?: readonly string[],
  exclusions?: readonly string[],
];

/** A parameter entity with its text. One that is a list of attributes has runs of `Pools.attributes` instead. */
export type CompiledParameter = readonly [name: string, text: string | Runs];

/** How far an entity's first code point is from that of the entity before, and any further code points. */
export type EntityStep = number | readonly [step: number, ...further: number[]];

/** The parts that all the bundled DTDs draw on, so that a DTD costs only what the others lack. */
export interface Pools {
  /** One on each line, without spaces: `(dt+,dd)*`. */
  readonly models: string;
  readonly elements: Packed<readonly CompiledElement[]>;
  /** The name of each of the `elements`, with spaces between. Words compress better apart from numbers. */
  readonly elementNames: string;
  readonly parameters: Packed<readonly CompiledParameter[]>;
  /**
   * One on each line, as in an ATTLIST but without `CDATA` and `#IMPLIED`: `dir (ltr|rtl) #REQUIRED`.
   * `open ()` is short for `open (open)`.
   */
  readonly attributes: string;
  /** One on each line, as it stands after `<?tagwright`. */
  readonly rules: string;
  /** The names of CDATA entities, with spaces between. They go by code point, which compresses best. */
  readonly entityNames: string;
  readonly entitySteps: Packed<readonly EntityStep[]>;
  /** The DTDs, and the files that they include, that are not compiled. */
  readonly texts: readonly string[];
}

/** Entities of the pool. The first `sorted` of them were declared in the order of `byName`. */
export interface EntityList {
  readonly runs: Runs;
  readonly sorted: number;
}

/** The order of the HTML standard's table of references, in which a name ends with its semicolon. */
export function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  return `${a.name};` < `${b.name};` ? -1 : 1;
}

/** A bundled DTD that needs no loading, as `npm run generate` writes it. */
export interface CompiledDTD {
  readonly syntax: Syntax;
  readonly root: string | undefined;
  readonly upperCaseTags: boolean;
  readonly rules: Runs;
  readonly elements: Runs;
  readonly entities: EntityList;
  readonly parameters: Runs;
}

/** A file that a bundled DTD includes: an index of `Pools.texts`, or a set of CDATA entities. */
export type CompiledFile = number | { readonly entities: EntityList; readonly rules: Runs };

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

const unpack = <Value>(packed: Packed<Value>): Value => JSON.parse(packed);

function mapRuns<Item>(runs: Runs, item: (index: number) => Item): Item[] {
  const items: Item[] = [];
  for (let run = 0, index = 0; run < runs.length; run += 2) {
    index += runs[run];
    for (let step = 0; step < runs[run + 1]; step++) items.push(item(index++));
  }
  return items;
}

/** Decodes each line of a pool when it is first needed. */
function pool<Item>(text: string, decode: (line: string) => Item): (index: number) => Item {
  const lines = once(() => text.split("\n"));
  return cached((index) => Object.freeze(decode(lines()[index])));
}

function decodeModel(line: string): ContentModel {
  const words = line.match(/[^(),|&?*+]+|./g) ?? [];
  let at = 0;
  const readOccurrence = (): Occurrence => ("?*+".includes(words[at]) ? (words[at++] as Occurrence) : "");
  const readItem = (): ContentModel => {
    const name = words[at++];
    if (name === "#PCDATA") return { type: "text" };
    if (name !== "(") return { type: "element", name, occurrence: readOccurrence() };
    const items = [Object.freeze(readItem())];
    const type = words[at] === "|" ? "choice" : words[at] === "&" ? "all" : "sequence";
    while (words[at++] !== ")") items.push(Object.freeze(readItem()));
    return { type, items: Object.freeze(items), occurrence: readOccurrence() };
  };
  return readItem();
}

const ATTRIBUTE = /^(\S+)(?: ([A-Z]+))?(?: \((.*?)\))?(?: #(\w+))?(?: "(.*)")?$/;

function decodeAttribute(line: string): AttributeDeclaration {
  const [, name, type, values, presence, defaultValue] = ATTRIBUTE.exec(line) ?? [];
  return {
    name,
    type: type ?? (values === undefined ? "CDATA" : "ENUMERATION"),
    values: Object.freeze(values === "" ? [name] : (values?.split("|") ?? [])),
    presence: presence?.toLowerCase() ?? (defaultValue === undefined ? "implied" : "default"),
    defaultValue,
  } as AttributeDeclaration;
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

/** The first code point of each entity. */
function firstPoints(steps: readonly EntityStep[]): number[] {
  const points: number[] = [];
  for (let index = 0, point = 0; index < steps.length; index++) {
    const step = steps[index];
    point += typeof step === "number" ? step : step[0];
    points.push(point);
  }
  return points;
}

function inRuns(runs: Runs, index: number): boolean {
  for (let run = 0, end = 0; run < runs.length; run += 2) {
    end += runs[run] + runs[run + 1];
    if (index < end && index >= end - runs[run + 1]) return true;
  }
  return false;
}

/** An index of all entities takes longer to make than a small page takes to parse, so this many are searched for. */
const SEARCHED_ENTITIES = 32;

/** Turns compiled DTDs back into tables, each part only when it is asked for. */
export class Decoder {
  readonly #pools: Pools;
  readonly #model: (index: number) => ContentModel;
  readonly #attribute: (index: number) => AttributeDeclaration;
  readonly #rule: (index: number) => Rule;
  readonly #records: () => readonly CompiledElement[];
  readonly #elementNames: () => readonly string[];
  readonly #entity: (index: number) => EntityDeclaration;
  readonly #entityNames: () => readonly string[];

  constructor(pools: Pools) {
    this.#pools = pools;
    this.#model = pool(pools.models, decodeModel);
    this.#attribute = pool(pools.attributes, decodeAttribute);
    this.#rule = pool(pools.rules, parseRule);
    this.#records = once(() => unpack(pools.elements));
    this.#elementNames = once(() => pools.elementNames.split(" "));
    this.#entityNames = once(() => pools.entityNames.split(" "));
    const steps = once(() => unpack(pools.entitySteps));
    const points = once(() => firstPoints(steps()));
    this.#entity = cached((index) => {
      const step = steps()[index];
      const text = String.fromCodePoint(points()[index], ...(typeof step === "number" ? [] : step.slice(1)));
      return internalEntity(this.#entityNames()[index], "cdata", text);
    });
  }

  entities({ runs, sorted }: EntityList): EntityDeclaration[] {
    const entities = mapRuns(runs, this.#entity);
    return [...entities.slice(0, sorted).sort(byName), ...entities.slice(sorted)];
  }

  rules(runs: Runs): Rule[] {
    return mapRuns(runs, this.#rule);
  }

  tables(compiled: CompiledDTD): Tables {
    const rules = this.rules(compiled.rules);
    const naming = new Naming(compiled.syntax, rules);
    const records = new Map<string, CompiledElement>();
    for (const index of mapRuns(compiled.elements, Number))
      records.set(this.#elementNames()[index], this.#records()[index]);
    const elements = new Map<string, ElementDeclaration>();
    const entities = once(
      () => new Map(this.entities(compiled.entities).map((entity) => [entity.name, entity])),
    );
    const entityIndexes = once(() => this.#entityIndexes(compiled.entities.runs));
    let searches = 0;
    const parameters = once(() => this.#parameters(compiled));
    return {
      syntax: compiled.syntax,
      root: compiled.root,
      upperCaseTags: compiled.upperCaseTags,
      rules,
      warnings: Object.freeze([]),
      elementNames: [...records.keys()],
      element: (name) => {
        let element = elements.get(name);
        const record = element === undefined ? records.get(name) : undefined;
        if (record !== undefined) {
          element = this.#element(name, record, naming);
          elements.set(name, element);
        }
        return element;
      },
      spareAttributes: [],
      entity: (name) => {
        searches = Math.min(searches + 1, SEARCHED_ENTITIES);
        const index =
          searches < SEARCHED_ENTITIES
            ? this.#findEntity(compiled.entities.runs, name)
            : entityIndexes().get(name);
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

  #findEntity(runs: Runs, name: string): number | undefined {
    const names = this.#entityNames();
    for (let index = names.indexOf(name); index >= 0; index = names.indexOf(name, index + 1)) {
      if (inRuns(runs, index)) return index;
    }
    return undefined;
  }

  #entityIndexes(runs: Runs): Map<string, number> {
    const names = this.#entityNames();
    const indexes = new Map<string, number>();
    for (const index of mapRuns(runs, Number)) indexes.set(names[index], index);
    return indexes;
  }

  #parameters(compiled: CompiledDTD): Map<string, ParameterEntity> {
    const entries = unpack(this.#pools.parameters);
    const attributes = (runs: Runs): string =>
      mapRuns(runs, this.#attribute).map(attributeToString).join(" ");
    return new Map(
      mapRuns(compiled.parameters, (index) => {
        const [name, text] = entries[index];
        return [name, { text: typeof text === "string" ? text : attributes(text) }];
      }),
    );
  }
}
