import type { SchemaType } from "../../schema/components.js";
import type { ValueTrait } from "../schema/definition.js";

const NUMERIC = new Set(["decimal", "float", "double"]);

/** The type, and the types of its items and members, and of theirs. */
function partsOf(type: SchemaType): SchemaType[] {
  const parts = new Set([type]);
  for (const { itemType, memberTypes = [] } of parts) {
    for (const part of itemType ? [itemType] : memberTypes) parts.add(part);
  }
  return [...parts];
}

export function traitsOfValue(type: SchemaType): ValueTrait[] {
  const parts = partsOf(type);
  const has = (...names: string[]): boolean => parts.some(({ builtIn = "" }) => names.includes(builtIn));
  return [
    ...(has("boolean") ? (["boolean"] as const) : []),
    ...(parts.some(({ itemType }) => itemType) ? (["list"] as const) : []),
    ...(has("QName", "NOTATION") ? (["qname"] as const) : []),
  ];
}

function isNumeric(type: SchemaType | undefined): boolean {
  return type !== undefined && (NUMERIC.has(type.builtIn ?? "") || isNumeric(type.base));
}

/** The values as literal types, and as the numbers or booleans that are written the same. */
export function literalsOf(values: readonly string[], type: SchemaType): string {
  const isBoolean = traitsOfValue(type).includes("boolean");
  const numeric = isNumeric(type);
  const others = values.flatMap((value) => {
    if (isBoolean && /^(?:true|false|1|0)$/.test(value)) return [String(value === "true" || value === "1")];
    const number = Number(value);
    const isSame = numeric ? value.trim() !== "" : String(number) === value && !value.includes("e");
    return Number.isFinite(number) && isSame ? [String(number)] : [];
  });
  return [...new Set([...values.map((value) => JSON.stringify(value)), ...others])].join(" | ");
}
