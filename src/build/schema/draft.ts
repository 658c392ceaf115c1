import { UsageError } from "../../errors.js";
import { attributeListWriter } from "../attributes.js";
import { isIterable, Lazy, sourceOf, textSourceOf } from "../content.js";
import type { Dialect } from "../dialect.js";
import { Markup } from "../markup.js";
import type { Source } from "../source.js";
import { isAttributes } from "../tags.js";
import type { ElementDefinition } from "./definition.js";
import type { Vocabulary } from "./vocabulary.js";

export const XML: Dialect = { syntax: "xml", scripted: false, namedReferences: true };

/** A browser runs scripts in these, whatever document they stand in. */
const SCRIPTED = ["http://www.w3.org/1999/xhtml", "http://www.w3.org/2000/svg"];

const writePlain = attributeListWriter(XML);
const writeScripted = attributeListWriter({ ...XML, scripted: true });

export interface DraftAttribute {
  readonly key: string;
  readonly text: string;
  /** From the `=` on. */
  readonly source: string;
  /** It is then left out, unless its type is boolean. */
  readonly isFalse: boolean;
}

/** `false` is skipped, unless the parent's type is boolean. */
export type DraftChild = DraftMarkup | Lazy | Source | false;

/** An element whose values are checked and escaped, but whose namespace and type wait for its parent. */
export interface Draft {
  readonly vocabulary: Vocabulary;
  readonly namesakes: readonly ElementDefinition[];
  readonly attributes: readonly DraftAttribute[];
  readonly children: readonly DraftChild[];
}

export class DraftMarkup extends Markup {
  constructor(
    readonly draft: Draft,
    source: Source,
  ) {
    super(source);
  }
}

/** Makes the function that turns the arguments of a tag into a draft. */
export function drafter(
  vocabulary: Vocabulary,
  namesakes: readonly ElementDefinition[],
): (given: unknown[]) => Draft {
  const [{ name }] = namesakes;
  const scripted = namesakes.some(
    ({ prefix }) => prefix && SCRIPTED.includes(vocabulary.namespaces.get(prefix) ?? ""),
  );
  const write = scripted ? writeScripted : writePlain;
  const attributeOf = ([key, given]: [string, unknown]): DraftAttribute[] => {
    if (given === null || given === undefined) return [];
    const value = isIterable(given) ? listOf(given, key) : spelled(given);
    const text = String(value);
    const source = write({ [key]: value }, name).slice(key.length + 1);
    if (given !== false) checkPrefix(key, text, vocabulary);
    return [{ key, text, source, isFalse: given === false }];
  };
  return (given) => {
    const [first] = given;
    const hasAttributes = isAttributes(first);
    const content = hasAttributes ? given.slice(1) : given;
    return {
      vocabulary,
      namesakes,
      attributes: hasAttributes ? Object.entries(first).flatMap(attributeOf) : [],
      children:
        scripted && name === "script" ? [textSourceOf(content, name, "code", XML)] : [...childrenIn(content)],
    };
  };
}

export function* childrenIn(content: Iterable<unknown>): Generator<DraftChild, void> {
  for (const child of content) {
    if (child === false || child instanceof DraftMarkup || child instanceof Lazy) yield child;
    else if (isIterable(child)) yield* childrenIn(child);
    else if (child !== null && child !== undefined && child !== "") yield sourceOf(spelled(child), XML);
  }
}

/** A boolean or number as XML Schema spells it. A decimal cannot have an exponent. */
function spelled(value: unknown): unknown {
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (typeof value !== "number") return value;
  const parts = /^(-?)(\d)\.?(\d*)e(.+)$/.exec(String(value));
  if (parts === null) return String(value).replace("Infinity", "INF");
  const [, sign, first, rest] = parts;
  const exponent = Number(parts[4]);
  return (
    sign +
    (exponent > 0 ? first + rest.padEnd(exponent, "0") : `0.${"0".repeat(-exponent - 1)}${first}${rest}`)
  );
}

function listOf(items: Iterable<unknown>, key: string): string {
  const texts = Array.from(items, spelled);
  if (texts.every((text) => typeof text === "string")) return texts.join(" ");
  throw new UsageError(
    "invalid-value",
    `the items of the attribute ${key} must be text, numbers or booleans`,
  );
}

/** The prefix that an attribute declares, if it does. */
export function declaredBy(key: string): string | undefined {
  return key === "xmlns" ? "" : key.startsWith("xmlns:") ? key.slice(6) : undefined;
}

function checkPrefix(key: string, value: string, { namespaces }: Vocabulary): void {
  if (!/^[^:]+(?::[^:]+)?$/.test(key)) {
    throw new UsageError("invalid-name", `${JSON.stringify(key)} cannot be the name of an attribute`);
  }
  const prefix = declaredBy(key);
  if (prefix === undefined) return;
  const known = namespaces.get(prefix);
  if (known !== undefined && known !== value) {
    throw new UsageError(
      "invalid-value",
      `${key} must stay "${known}", or the schema's elements would change their namespace`,
    );
  }
  if (known === undefined && (value === "" || prefix === "xmlns")) {
    throw new UsageError("invalid-value", `${key}="${value}" cannot be declared`);
  }
}
