import { UsageError } from "../../errors.js";
import { Lazy } from "../content.js";
import { escapeAttribute } from "../escaping.js";
import type { Source } from "../source.js";
import type { TypeDefinition, ValueTrait } from "./definition.js";
import { childrenIn, type Draft, type DraftChild, DraftMarkup, declaredBy, XML } from "./draft.js";
import type { Vocabulary } from "./vocabulary.js";

/** Namespaces by prefix. */
type Scope = ReadonlyMap<string, string>;

/** The inside of an element. */
interface Place {
  readonly vocabulary: Vocabulary | undefined;
  readonly types: readonly TypeDefinition[];
  /** The prefixes that the user has declared, or that were declared outside the current writer's part. */
  readonly scope: Scope;
}

const OUTSIDE: Place = { vocabulary: undefined, types: [], scope: new Map([["", ""]]) };

function hasTrait(
  definitions: readonly { readonly value?: readonly ValueTrait[] }[],
  trait: ValueTrait,
): boolean {
  return definitions.some(({ value }) => value?.includes(trait));
}

/** The source of an element. Its start tag declares what it and all inside it need, lazy parts aside. */
export function sourceOfDraft(draft: Draft, outer = OUTSIDE): Source {
  return () => new Writer(draft.vocabulary, outer).write(draft);
}

class Writer {
  readonly #sources: Source[] = [];
  #text = "";
  /** What the outermost start tag has to declare. */
  readonly #needed = new Map<string, string>();

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly outer: Place,
  ) {}

  write(top: Draft): Source[] {
    const first = this.#open(top, this.outer);
    const open = [first];
    this.#text = first.rest;
    for (let element = open.at(-1); element; element = open.at(-1)) {
      const { done, value: child } = element.children.next();
      if (done) {
        this.#text += element.endTag;
        open.pop();
      } else if (typeof child === "string") this.#text += child;
      else if (child instanceof DraftMarkup && child.draft.vocabulary === this.vocabulary) {
        const inner = this.#open(child.draft, element.place);
        this.#text += `<${inner.name}${inner.rest}`;
        open.push(inner);
      } else {
        this.#sources.push(this.#text, this.#later(child, element.place));
        this.#text = "";
      }
    }
    const declarations = [...this.#needed].map(
      ([prefix, namespace]) => ` xmlns${prefix && ":"}${prefix}="${escapeAttribute(namespace, XML)}"`,
    );
    return [`<${first.name}${declarations.join("")}`, ...this.#sources, this.#text];
  }

  #open(draft: Draft, parent: Place) {
    const { vocabulary } = this;
    const elements = vocabulary.place(draft.namesakes, parent.vocabulary === vocabulary ? parent.types : []);
    const prefix = vocabulary.writtenPrefixOf(elements[0]);
    const name = prefix === "" ? elements[0].name : `${prefix}:${elements[0].name}`;
    this.#need(prefix);
    const xsiType = draft.attributes.find(({ key }) => key === "xsi:type")?.text;
    const place = {
      vocabulary,
      types: vocabulary.typesOf(elements, xsiType),
      scope: this.#scopeIn(draft, parent),
    };
    const children = [...valuesOf(draft.children, place)];
    if (hasTrait(place.types, "qname"))
      this.#needPrefixesIn(children.filter((child) => typeof child === "string").join(""), place.scope);
    const isEmpty = children.length === 0;
    const rest = this.#attributes(draft, place) + (isEmpty ? "/>" : ">");
    return { name, rest, place, children: children.values(), endTag: isEmpty ? "" : `</${name}>` };
  }

  #scopeIn({ attributes }: Draft, { scope }: Place): Scope {
    const declared = attributes.flatMap(({ key, text, isFalse }): [string, string][] => {
      const prefix = isFalse ? undefined : declaredBy(key);
      return prefix === undefined || this.vocabulary.namespaces.has(prefix) ? [] : [[prefix, text]];
    });
    return declared.length === 0 ? scope : new Map([...scope, ...declared]);
  }

  #attributes({ attributes }: Draft, { types, scope }: Place): string {
    const written = new Map<string, string>();
    for (const { key, text, source, isFalse } of attributes) {
      const known = types.flatMap(
        (type) => type.attributes?.filter((each) => each.key === key || each.name === key) ?? [],
      );
      if (isFalse && !hasTrait(known, "boolean")) continue;
      const name = known[0]?.name ?? key;
      const declared = declaredBy(name);
      if (declared !== undefined && this.#need(declared)) continue;
      if (declared === undefined && name.includes(":")) this.#needPrefixesIn(name, scope);
      if (written.has(name))
        throw new UsageError("invalid-name", `${name} is given both with and without its prefix`);
      if (name === "xsi:type" || hasTrait(known, "qname")) this.#needPrefixesIn(text, scope);
      written.set(name, ` ${name}${source}`);
    }
    return [...written.values()].join("");
  }

  /** Sees to it that a prefix is declared, and tells whether it is one of the schema's. */
  #need(prefix: string): boolean {
    const namespace = this.vocabulary.namespaces.get(prefix);
    if (namespace === undefined) return false;
    if (prefix !== "xml" && this.outer.scope.get(prefix) !== namespace) this.#needed.set(prefix, namespace);
    return true;
  }

  #needPrefixesIn(names: string, scope: Scope): void {
    for (const name of names.match(/\S+/g) ?? []) {
      const prefix = name.slice(0, Math.max(name.indexOf(":"), 0));
      if (this.#need(prefix) || scope.has(prefix)) continue;
      throw new UsageError(
        "invalid-name",
        `the prefix of ${name} is not the schema's; declare it with "xmlns:${prefix}"`,
      );
    }
  }

  /** The source of a child that is written only once this writer's declarations are known. */
  #later(child: Exclude<DraftChild, false>, place: Place): Source {
    if (!(child instanceof DraftMarkup || child instanceof Lazy)) return child;
    return () => sourcesOf([child], { ...place, scope: new Map([...place.scope, ...this.#needed]) });
  }
}

function* sourcesOf(children: Iterable<DraftChild>, place: Place): Generator<Source, void> {
  for (const child of valuesOf(children, place)) {
    if (child instanceof DraftMarkup) yield sourceOfDraft(child.draft, place);
    else yield child instanceof Lazy ? () => sourcesOf(childrenIn([child.produce()]), place) : child;
  }
}

/** The children as the parent's type reads them. */
function* valuesOf(
  children: Iterable<DraftChild>,
  { types }: Place,
): Generator<Exclude<DraftChild, false>, void> {
  const isList = hasTrait(types, "list");
  let isFirst = true;
  for (const child of children) {
    if (child === false && !hasTrait(types, "boolean")) continue;
    if (isList && !isFirst) yield " ";
    yield child === false ? "false" : child;
    isFirst = false;
  }
}
