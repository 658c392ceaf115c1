import { UsageError } from "../../errors.js";
import { describe, type Markup } from "../markup.js";
import { Plan } from "./plan.js";

const PLACEHOLDER = /\{\{\s*([\p{L}\p{N}_$-]+(?:\.[\p{L}\p{N}_$-]+)*)\s*\}\}/u;

/** Renders a compiled template with a value for each of its placeholders. */
export interface Template {
  (values?: object): Markup;
  /** The names of the placeholders, each once, in the order of their first use. */
  readonly names: readonly string[];
}

/** Compiles HTML with `{{name}}` placeholders, whose values are treated as those of `html` are. */
export function compileTemplate(source: string): Template {
  if (typeof source !== "string") {
    throw new UsageError(
      "invalid-argument",
      `a template is a string, not ${describe(source)}; read a file as "utf8"`,
    );
  }
  // The names come out between the fixed strings. A byte-order mark belongs to the file, not to the page.
  const pieces = source.replace(/^\ufeff/, "").split(PLACEHOLDER);
  const strings = pieces.filter((_, index) => index % 2 === 0);
  const names = pieces.filter((_, index) => index % 2 === 1);
  let line = 1;
  const labels = names.map((name, index) => {
    line += strings[index].split("\n").length - 1;
    return `{{${name}}} on line ${line}`;
  });
  const plan = new Plan(strings, labels);
  const paths = names.map((name) => name.split("."));
  const render = (values: object = {}): Markup => {
    const found = paths.map((path) => path.reduce<unknown>(propertyOf, values));
    const missing = labels.filter((_, index) => found[index] === undefined);
    if (missing.length > 0)
      throw new UsageError("missing-value", `there is no value for ${missing.join(", ")}`);
    return plan.render(found);
  };
  return Object.assign(render, { names: Object.freeze([...new Set(names)]) });
}

/** A getter of a class counts as a value; what every object inherits, such as `constructor`, does not. */
function propertyOf(holder: unknown, name: string): unknown {
  if (typeof holder !== "object" || holder === null) return undefined;
  return name in Object.prototype && !Object.hasOwn(holder, name) ? undefined : Reflect.get(holder, name);
}
