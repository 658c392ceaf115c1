import { namesIn, TEXT } from "../../dtd/automaton.js";
import type { DTD } from "../../dtd/dtd.js";
import { type Features, featuresOf } from "../../dtd/features.js";
import { lowerAscii } from "../../dtd/naming.js";
import { type SyntaxTraits, traitsOf } from "../../dtd/syntax.js";
import { prefixOf, XML_NAMESPACE } from "../../dtd/xml-characters.js";
import { lowerCode, normalizeName } from "../input/characters.js";
import { COMPONENT, ElementType } from "./element-type.js";
import { ForeignSpace } from "./foreign-space.js";
import { Language } from "./language.js";
import { RuleIndex } from "./rule-index.js";

const RECENT_SLOTS = 1024;
/** Undeclared names are remembered only so far, since a page can make up any number of any length. */
const MOST_UNDECLARED = 2048;
const LONGEST_REMEMBERED = 100;
/** In plain XML no name is declared. This many are treated as if they were, which is quicker. */
const MOST_NUMBERED = 1024;

/** A DTD as the parser asks it: one `ElementType` for each name, made on first use and then shared. */
export class Grammar {
  readonly syntax: SyntaxTraits;
  readonly features: Features;
  /** Whether a tag that the DTD marks as optional may be left out. If not, it is implied all the same, as a repair. */
  readonly omitsTags: boolean;
  readonly hasEmptyStartTags: boolean;
  readonly rules: RuleIndex;
  readonly namespace: string;
  /** Empty under XML, where a prefix is part of an element's name. */
  readonly spaces: readonly ForeignSpace[];
  /** Under XML, whether the parser leaves the content models to validation. */
  readonly takesAnyElement: boolean;
  /** Where nothing is known of a vocabulary, every element is a block, so that the words of two stay apart. */
  readonly hasOnlyBlocks: boolean;
  /** The scope that blocks bound. Misnested formatting does not end a block, but has it moved out. */
  readonly specialScope: number;
  /** The scope of a search that no rule names one for. */
  readonly generalScope: number;
  /** The elements that take the content model which their first child calls for. */
  readonly adapting: readonly ElementType[];
  /** Null unless the DTD is for a template language. */
  readonly language: Language | null;
  readonly #declared = new Map<string, ElementType>();
  readonly #undeclared = new Map<string, ElementType>();
  readonly #recent: (ElementType | null)[] = new Array(RECENT_SLOTS).fill(null);
  #knownBlocks: ReadonlySet<string> | null = null;
  #typeCount = 0;

  constructor(readonly dtd: DTD) {
    this.rules = new RuleIndex(dtd.rules);
    this.syntax = traitsOf(dtd);
    this.features = featuresOf(dtd);
    this.omitsTags = !this.features.has("no-omittag");
    this.hasEmptyStartTags = this.syntax.hasShortTags && !this.features.has("no-empty-start");
    this.language = Language.of(dtd);
    this.specialScope = this.rules.scopeBit("special");
    const bindings = dtd.rules.filter((rule) => rule.name === "namespace");
    this.namespace = bindings.findLast(({ subjects }) => subjects.length === 0)?.values[0] ?? "";
    this.takesAnyElement = this.syntax.tokenizer === "xml" && this.rules.all("any-element").length > 0;
    this.hasOnlyBlocks = this.takesAnyElement && this.rules.all("block").length === 0;
    this.spaces = (this.syntax.declaresNamespaces ? [] : bindings).flatMap(({ subjects, values }) =>
      subjects.map((prefix) => new ForeignSpace(dtd, prefix, values[0] ?? "")),
    );
    this.generalScope = this.rules.scopeBit("general");
    this.adapting = [...this.rules.subjectsOf("adapts")].map((key) => this.typeOfKey(key));
  }

  /** The type of a name as a document has it. Without a namespace it is one of the DTD's own. */
  typeOf(name: string, namespace: string = this.namespace): ElementType {
    const space = namespace === this.namespace ? undefined : this.spaces.find(({ uri }) => uri === namespace);
    if (space !== undefined) return this.foreignType(name, space);
    if (!this.language?.isComponent(name)) return this.#ownType(name);
    return this.#undeclared.get(COMPONENT + name) ?? this.#makeType(COMPONENT + name, name, null);
  }

  /** An element's name as the document has it: in lower case under most syntaxes, unless it is a component's. */
  foldName(name: string): string {
    return this.syntax.foldsCase && !this.language?.isComponent(name) ? lowerAscii(name) : name;
  }

  /** The type of a name as a content model or a rule has it. */
  typeOfKey(key: string): ElementType {
    const space = this.#spaceOfKey(key);
    return space === undefined
      ? this.#ownType(key)
      : this.foreignType(key.slice(space.prefix.length + 1), space);
  }

  /**
   * The type of the tag name `source[start..end]`, in any case. A name seen recently is found without making a
   * string.
   */
  typeAt(source: string, start: number, end: number, hash: number): ElementType {
    const slot = hash & (RECENT_SLOTS - 1);
    const recent = this.#recent[slot];
    if (recent !== null && recent.name.length === end - start) {
      const { name } = recent;
      let at = start;
      while (at < end && lowerCode(source.charCodeAt(at)) === name.charCodeAt(at - start)) at++;
      if (at === end) return recent;
    }
    const type = this.#ownType(normalizeName(source.slice(start, end)));
    if (end - start <= LONGEST_REMEMBERED) this.#recent[slot] = type;
    return type;
  }

  foreignType(name: string, space: ForeignSpace): ElementType {
    const spelling = `${space.prefix}:${name}`;
    return (
      this.#declared.get(spelling) ?? this.#undeclared.get(spelling) ?? this.#makeType(spelling, name, space)
    );
  }

  /** Under XML, what a prefix stands for where the document does not say. `""` is the prefix of a name without one. */
  namespaceOf(prefix: string): string {
    if (prefix === "") return this.namespace;
    const rule = this.dtd.rules.findLast(
      ({ name, subjects }) => name === "namespace" && subjects[0] === prefix,
    );
    return rule?.values[0] ?? (prefix === "xml" ? XML_NAMESPACE : "");
  }

  /** The DTD's blocks. If it names none, they are the elements that most models keep apart from text. */
  get blocks(): ReadonlySet<string> {
    this.#knownBlocks ??=
      this.rules.all("block").length > 0 ? this.rules.subjectsOf("block") : this.#inferBlocks();
    return this.#knownBlocks;
  }

  #ownType(name: string): ElementType {
    // A page's own `<svg:title>` is an unknown element, and must not pass for the foreign one.
    const spelling = this.#spaceOfKey(name) === undefined ? name : ` ${name}`;
    return (
      this.#declared.get(spelling) ?? this.#undeclared.get(spelling) ?? this.#makeType(spelling, name, null)
    );
  }

  #spaceOfKey(key: string): ForeignSpace | undefined {
    const colon = key.indexOf(":");
    return colon < 0 ? undefined : this.spaces.find(({ prefix }) => prefix === key.slice(0, colon));
  }

  #makeType(spelling: string, name: string, space: ForeignSpace | null): ElementType {
    const keepsPrefix = this.syntax.declaresNamespaces;
    const namespace = keepsPrefix ? this.namespaceOf(prefixOf(name)) : (space?.uri ?? this.namespace);
    const found = spelling.startsWith(" ") ? undefined : this.dtd.getElement(spelling);
    const same = keepsPrefix
      ? found?.name === name
      : found?.namespace === namespace && lowerAscii(found.localName) === lowerAscii(name);
    const declaration = same ? found : undefined;
    const isNumbered =
      this.takesAnyElement && this.#typeCount < MOST_NUMBERED && name.length <= LONGEST_REMEMBERED;
    if (declaration !== undefined || isNumbered || this.rules.mentions(spelling)) {
      const key = declaration?.name ?? detached(spelling);
      const localName = keepsPrefix ? key : (declaration?.localName ?? detached(name));
      const type =
        this.#declared.get(key) ??
        new ElementType(this, this.#typeCount++, key, localName, namespace, space, declaration);
      this.#declared.set(key, type).set(detached(spelling), type);
      return type;
    }
    if (name.length > LONGEST_REMEMBERED)
      return new ElementType(this, -1, spelling, name, namespace, space, undefined);
    const type = new ElementType(this, -1, detached(spelling), detached(name), namespace, space, undefined);
    if (this.#undeclared.size === MOST_UNDECLARED) this.#undeclared.clear();
    this.#undeclared.set(type.key, type);
    return type;
  }

  #inferBlocks(): Set<string> {
    const { elements } = this.dtd;
    const leaning = new Map<string, number>();
    for (const element of elements) {
      const names = namesIn(element);
      for (const name of names) leaning.set(name, (leaning.get(name) ?? 0) + (names.has(TEXT) ? -1 : 1));
    }
    return new Set(elements.map(({ name }) => name).filter((name) => (leaning.get(name) ?? 1) > 0));
  }
}

/** A copy of a slice, which would otherwise keep the whole page alive for as long as the DTD. */
function detached(slice: string): string {
  return slice.split("").join("");
}

const grammars = new WeakMap<DTD, Grammar>();

export function grammarOf(dtd: DTD): Grammar {
  let grammar = grammars.get(dtd);
  if (grammar === undefined) {
    grammar = new Grammar(dtd);
    grammars.set(dtd, grammar);
  }
  return grammar;
}
