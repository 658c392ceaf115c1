// hast has properties where markup has attributes. The way there loses spelling, so the way back starts from the source.

import type { Properties } from "hast";
import { find, html, type Info, type Schema, svg } from "property-information";
import type { Attribute } from "./shapes.js";

type Value = Properties[string];

export function schemaOf(isSVG: boolean): Schema {
  return isSVG ? svg : html;
}

export function propertiesOf(attributes: readonly Attribute[], schema: Schema): Properties {
  const properties: Properties = {};
  for (const [name, value] of attributes) {
    const info = infoOf(schema, name);
    if (info !== null) properties[info.property] = parseValue(info, value);
  }
  return properties;
}

/** The names, in lower case, that no property stands for. Of `xlink:href` and `xlinkhref`, only the last has one. */
export function hiddenAmong(attributes: readonly Attribute[], schema: Schema): string[] {
  const shown = new Map(attributes.map(([name]) => [infoOf(schema, name)?.property, name]));
  shown.delete(undefined);
  const names = new Set(shown.values());
  return attributes.flatMap(([name]) => (names.has(name) ? [] : name.toLowerCase()));
}

/** The attributes for an element's properties. Those of `old` whose properties have not changed stay as they are. */
export function attributesFor(
  properties: Properties,
  schema: Schema,
  old: readonly Attribute[],
): Attribute[] {
  const shown = new Map<string | undefined, Attribute>(
    old.map((each) => [infoOf(schema, each[0])?.property, each]),
  );
  const attributes = new Map<string, string>();
  for (const attribute of old) {
    const [name, value] = attribute;
    const info = infoOf(schema, name);
    const now = info === null ? true : properties[info.property];
    // Of two attributes for one property only the last is shown. The other goes or stays with it.
    const isHidden = info === null || shown.get(info.property) !== attribute;
    const spelled = isHidden ? (now === undefined ? null : value) : respell(info, value, now);
    if (spelled !== null) attributes.set(name, spelled);
  }
  for (const [key, value] of Object.entries(properties)) {
    const info = infoOf(schema, key);
    const spelled = shown.has(key) ? null : spell(info, value);
    if (spelled !== null) attributes.set(info?.attribute ?? key, spelled);
  }
  return [...attributes];
}

/** Null for a name such as `constructor`, which rehype leaves out. */
function infoOf(schema: Schema, name: string): Info | null {
  return name in Object.prototype || name.toLowerCase() in Object.prototype ? null : find(schema, name);
}

function parseValue(info: Info, value: string): Value {
  const items = itemsOf(info, value);
  return items === null ? parseItem(info, value) : (items.map((item) => parseItem(info, item)) as string[]);
}

function itemsOf(info: Info, value: string): string[] | null {
  if (info.spaceSeparated) return value.trim().match(/[^ \t\n\r\f]+/g) ?? [];
  if (info.commaOrSpaceSeparated) return value.trim().match(/[^ \t\n\r\f,]+/g) ?? [];
  if (!info.commaSeparated) return null;
  const items = value.split(",").map((item) => item.trim());
  return items.at(-1) === "" ? items.slice(0, -1) : items;
}

function parseItem(info: Info, value: string): string | number | boolean {
  if (info.number && value !== "" && !Number.isNaN(Number(value))) return Number(value);
  const isOn = value === "" || value.toLowerCase() === info.property.toLowerCase();
  return (info.boolean || info.overloadedBoolean) && isOn ? true : value;
}

/** The value of an attribute that was `old`. A list that has only grown at its end keeps its white space. */
function respell(info: Info, old: string, now: Value): string | null {
  const was = parseValue(info, old);
  if (was === now) return old;
  if (!Array.isArray(was) || !Array.isArray(now) || !was.every((item, at) => item === now[at]))
    return spell(info, now);
  if (now.length === was.length) return old;
  if (was.length === 0 || info.commaSeparated) return spell(info, now);
  return `${old.trimEnd()} ${spell(info, now.slice(was.length))}`;
}

/** As rehype-stringify writes a value. Null if that leaves the attribute out. */
function spell(info: Info | null, value: Value): string | null {
  const isFlag = info?.boolean || info?.overloadedBoolean;
  if (value === null || value === undefined || value === false || Number.isNaN(value)) return null;
  if (value === true) return "";
  if (info?.boolean && typeof value !== "string") return value ? "" : null;
  if (isFlag && value === info.attribute) return "";
  return Array.isArray(value) ? value.join(info?.commaSeparated ? ", " : " ").trim() : String(value);
}
