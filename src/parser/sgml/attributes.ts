// From the attributes that a tag spells to those that its element has: ISO 8879, 7.9 and 11.3.

import type { AttributeDeclaration } from "../../dtd/declarations.js";
import type { SyntaxTraits } from "../../dtd/syntax.js";
import type { ElementType } from "../grammar/element-type.js";
import { isSpace, normalizeName } from "../input/characters.js";
import { resolveLimits } from "../input/limits.js";
import type { Attributes } from "../output/callback.js";
import { ListedAttributes, NO_ATTRIBUTES } from "../tokenizer/attributes.js";
import type { AttributeSpan, SourceTag } from "../tokenizer/tag.js";
import type { FaultHandler } from "./faults.js";
import { isNameToken } from "./names.js";
import { References } from "./references.js";
import { scanTag, tagSyntaxOf } from "./tag.js";

/** The attributes of one element, arranged for reading its tags. */
class AttributeList {
  readonly defaultValues = new Map<string, string>();
  readonly defaults: Attributes;
  /** The attribute that each enumerated value stands for, where only the value is written. */
  readonly owners = new Map<string, string>();
  readonly current: readonly AttributeDeclaration[];
  readonly contentReferences: readonly string[];

  constructor(readonly declared: ReadonlyMap<string, AttributeDeclaration>) {
    const all = [...declared.values()];
    const defaults = this.defaultValues;
    for (const { name, values, defaultValue } of all) {
      if (defaultValue !== undefined) defaults.set(name, defaultValue);
      for (const value of values) if (value === name || !this.owners.has(value)) this.owners.set(value, name);
    }
    this.defaults = defaults.size === 0 ? NO_ATTRIBUTES : new ListedAttributes(defaults);
    this.current = all.filter(({ presence }) => presence === "current");
    this.contentReferences = all.filter(({ presence }) => presence === "conref").map(({ name }) => name);
  }
}

const lists = new WeakMap<ElementType, AttributeList>();

function listOf(type: ElementType): AttributeList {
  let list = lists.get(type);
  if (list === undefined) {
    list = new AttributeList(type.declaration?.attributes ?? new Map());
    lists.set(type, list);
  }
  return list;
}

/** The attributes of a tag that spells none. */
export function defaultsOf(type: ElementType): Attributes {
  return listOf(type).defaults;
}

/** Whether a #CONREF attribute takes the place of the element's content. */
export function replacesContent(type: ElementType, attributes: Attributes): boolean {
  return attributes.size > 0 && listOf(type).contentReferences.some((name) => attributes.has(name));
}

/**
 * Gives a span the attribute name that the DTD uses. A value written alone, as in `<ul compact>`, gets the name of
 * the attribute that it belongs to, with an empty range.
 */
function named(span: AttributeSpan, type: ElementType, list: AttributeList): AttributeSpan {
  const name = type.syntax.foldsCase ? normalizeName(span.name) : span.name;
  const owner = span.valueStart < 0 ? list.owners.get(name) : undefined;
  if (owner === undefined) return name === span.name ? span : { ...span, name };
  return { ...span, name: owner, nameEnd: span.start, valueStart: span.start, valueEnd: span.end };
}

const spaced = (text: string): string => text.replace(/\r\n?|[\t\n]/g, " ").replaceAll("\0", "\uFFFD");

/** Reads the attributes of one document's tags. */
export class AttributeReader {
  /** The last value of each #CURRENT attribute. */
  readonly #current = new Map<AttributeDeclaration, string>();
  readonly #references: References;
  readonly #fault: FaultHandler;

  constructor(references: References, fault: FaultHandler) {
    this.#references = references;
    this.#fault = fault;
  }

  /** Whether an earlier tag's value may stand in for a later one's. */
  get remembers(): boolean {
    return this.#current.size > 0;
  }

  /** What the tag spells, in its order, and then the defaults. */
  read(source: string, spans: readonly AttributeSpan[], type: ElementType): Attributes {
    const list = listOf(type);
    if (spans.length === 0 && list.current.length === 0) return list.defaults;
    const { syntax } = type;
    const values = new Map<string, string | null>();
    for (const written of spans) {
      const span = named(written, type, list);
      if (values.has(span.name)) this.#fault("duplicateAttribute", span.start, span.end);
      else {
        this.#checkSpelling(source, span, type);
        const value = span.valueStart < 0 ? null : this.#expand(source, span, syntax);
        values.set(span.name, value && normalize(value, list.declared.get(span.name), syntax));
      }
    }
    for (const attribute of list.current) {
      const value = values.get(attribute.name) ?? this.#current.get(attribute);
      if (value === undefined) continue;
      values.set(attribute.name, value);
      this.#current.set(attribute, value);
    }
    this.#references.chargeDefaults(list.defaultValues.size);
    for (const [name, value] of list.defaultValues) if (!values.has(name)) values.set(name, value);
    return new ListedAttributes(values);
  }

  #checkSpelling(source: string, span: AttributeSpan, { syntax, grammar }: ElementType): void {
    const { start, end, valueStart, valueEnd } = span;
    if (syntax.requiresAttributeSpacing && !isSpace(source.charCodeAt(start - 1)))
      this.#fault("unspaced", start, end);
    if (span.quote !== "") return;
    if (valueStart === valueEnd || (!syntax.hasShortTags && valueStart === start))
      this.#fault("missingValue", start, end);
    else if (!syntax.hasShortTags || !isNameToken(source.slice(valueStart, valueEnd), grammar.features.names))
      this.#fault("unquotedValue", start, end);
  }

  /** The value with its references replaced, and a space for each tab or line end that is not a reference. */
  #expand(source: string, { valueStart, valueEnd, start, end }: AttributeSpan, syntax: SyntaxTraits): string {
    const literal = source.slice(valueStart, valueEnd);
    if (!/[&<\t\n\r\0]/.test(literal)) return literal;
    const references = this.#references;
    const open = [{ name: "", text: literal, at: 0 }];
    let value = "";
    while (open.length > 0) {
      const part = open[open.length - 1];
      const ampersand = part.text.indexOf("&", part.at);
      const plain = part.text.slice(part.at, ampersand < 0 ? undefined : ampersand);
      if (syntax.requiresEscaping && plain.includes("<")) this.#fault("unescaped", start, end);
      value += spaced(open.length > 1 ? plain.replaceAll("\r", " ") : plain);
      if (ampersand < 0) {
        references.leave(part.name);
        open.pop();
        continue;
      }
      const reference = references.read(part.text, ampersand, true);
      part.at = reference?.end ?? ampersand + 1;
      const fault = reference === null && syntax.requiresEscaping ? "unescaped" : reference?.fault;
      if (fault && open.length > 1) this.#fault(fault, start, end);
      else if (fault) this.#fault(fault, valueStart + ampersand, valueStart + part.at);
      if (reference !== null) references.charge(reference, ampersand);
      if (reference?.type === "markup") {
        references.enter(reference.name);
        open.push({ name: reference.name, text: reference.text, at: 0 });
      } else value += reference?.text ?? "&";
    }
    return value;
  }
}

/** In all types but CDATA, spaces only separate tokens. An enumerated value is spelled as the DTD has it. */
function normalize(value: string, attribute: AttributeDeclaration | undefined, syntax: SyntaxTraits): string {
  if (attribute === undefined || attribute.type === "CDATA") return value;
  const tokens = value.includes(" ") ? value.split(" ").filter(Boolean).join(" ") : value;
  if (!syntax.foldsCase || attribute.values.length === 0) return tokens;
  const folded = normalizeName(tokens);
  return attribute.values.includes(folded) ? folded : tokens;
}

/** Reads again a start tag, given alone, that a parse found to be an element of `type`. */
export function readSGMLTag(text: string, type: ElementType): SourceTag {
  const { skip, slash } = tagSyntaxOf(type.grammar);
  const nameEnd = skip(text, 1);
  // A tag may have been ended by the `<` of the next one.
  const source = `${text}<`;
  const tag = scanTag(source, nameEnd, skip, slash);
  const spans = tag?.spans ?? [];
  const references = new References(type.dtd, undefined, resolveLimits(undefined).entityExpansion);
  const attributes = new AttributeReader(references, () => {}).read(source, spans, type);
  return {
    attributes,
    spans: spans.map((span) => named(span, type, listOf(type))),
    nameEnd,
    end: tag?.end ?? text.length,
    selfClosing: tag?.close === "/>" || replacesContent(type, attributes),
  };
}
