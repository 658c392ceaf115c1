import type { GrammarPath } from "../../dtd/index.js";
import type { SchemaPath, SchemaStep } from "../../schema/index.js";
import type { Terminal } from "../terminal.js";
import { facetTexts, typeText } from "./schema-facts.js";

/** A path of a DTD has only some of what a schema's has. */
type Path = GrammarPath | SchemaPath;

const SHOWN_VALUES = 8;
const COLUMNS = ["path", "min", "max", "recursive"];
const SCHEMA_COLUMNS = [
  ...["qualifiedPath", "namespace", "typeName", "builtIn", "enumeration", "facets"],
  ...["nillable", "defaultValue", "fixedValue", "onlyIn", "documentation"],
];

function schemaStepOf(path: Path): SchemaStep | undefined {
  return "qualifiedPath" in path ? path.steps.at(-1) : undefined;
}

function recordOf(entry: Path): Record<string, unknown> {
  const { min, max } = entry.steps[entry.steps.length - 1];
  const common = { path: entry.path, min, max, recursive: entry.recursive };
  if (!("qualifiedPath" in entry)) return common;
  const { type, name, schemaType, ...details } = entry.steps[entry.steps.length - 1];
  return { ...common, qualifiedPath: entry.qualifiedPath, ...details };
}

export function* textLines(paths: Iterable<Path>, { paint }: Terminal): Generator<string> {
  for (const entry of paths) {
    const { min, max } = entry.steps[entry.steps.length - 1];
    const step = schemaStepOf(entry);
    const notes = [
      `${min}..${max === Infinity ? "*" : max}`,
      step && typeText(step),
      step?.enumeration && valuesText(step.enumeration),
      step?.onlyIn && `(only in ${step.onlyIn.join(", ")})`,
      entry.recursive && "(recursive)",
    ];
    yield `${entry.path} ${paint("dim", notes.filter(Boolean).join(" "))}`;
  }
}

function valuesText(values: readonly string[]): string {
  const more = values.length > SHOWN_VALUES ? [`${values.length - SHOWN_VALUES} more`] : [];
  return `{${[...values.slice(0, SHOWN_VALUES), ...more].join(" | ").replace(/\s+/g, " ")}}`;
}

export function* jsonLines(paths: Iterable<Path>, terminal: Terminal): Generator<string> {
  for (const entry of paths) yield terminal.json(recordOf(entry));
}

export function* csvLines(paths: Iterable<Path>, ofSchema: boolean): Generator<string> {
  const columns = ofSchema ? [...COLUMNS, ...SCHEMA_COLUMNS] : COLUMNS;
  yield columns.join();
  for (const entry of paths) {
    const step = schemaStepOf(entry);
    const record: Record<string, unknown> = { ...recordOf(entry), facets: step && facetTexts(step) };
    yield columns.map((column) => cellOf(record[column])).join();
  }
}

function cellOf(value: unknown): string {
  const text =
    value === Infinity ? "unbounded" : Array.isArray(value) ? value.join(" | ") : String(value ?? "");
  // A spreadsheet would run such a cell as a formula.
  const safe = /^\s*[=+@-]/.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
