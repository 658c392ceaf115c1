import type { Paint } from "../terminal.js";

/** What `tagwright dtd` says of a grammar or an element. */
export type Facts = Record<string, string | number | boolean | readonly string[] | undefined>;

const WIDTH = 100;
const LABEL_WIDTH = 12;

const LABELS: Readonly<Record<string, string>> = {
  start: "start tag",
  end: "end tag",
  documentation: "about",
};
const ONE_TO_A_LINE = ["attributes", "namespaces", "facets"];

export function* factLines(facts: Facts, paint: Paint): Generator<string> {
  for (const [key, value] of Object.entries(facts)) {
    if (value === undefined) continue;
    const items = typeof value === "object" ? value : [String(value)];
    const lines = ONE_TO_A_LINE.includes(key) ? items.flatMap(wrap) : wrap(items.join(", "));
    const label = LABELS[key] ?? key;
    for (const [index, line] of lines.entries()) {
      yield (index === 0 ? paint("bold", label.padEnd(LABEL_WIDTH)) : " ".repeat(LABEL_WIDTH)) + line;
    }
  }
}

function wrap(text: string): string[] {
  return text.match(new RegExp(`\\S.{0,${WIDTH - LABEL_WIDTH - 1}}(?= |$)|\\S+`, "gm")) ?? [];
}
