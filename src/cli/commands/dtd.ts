import { type Command, InvalidArgumentError } from "commander";
import { DTDExplorer, type ElementDeclaration, type GrammarPath } from "../../dtd/index.js";
import { attributeToString, contentToString } from "../../dtd/writer.js";
import { UsageError } from "../../errors.js";
import { grammarFrom } from "../grammars.js";
import { type GrammarFlags, subcommand } from "../options.js";
import type { Session } from "../session.js";
import type { Paint } from "../terminal.js";

interface Flags extends GrammarFlags {
  readonly paths?: boolean;
  readonly depth?: number;
  readonly attributes: boolean;
  readonly json?: boolean;
}

type Facts = Record<string, string | number | boolean | readonly string[] | undefined>;

const WIDTH = 100;
const LABEL_WIDTH = 12;

export function addDTD(program: Command, session: Session): void {
  subcommand(program, "dtd", {
    summary: "describe a DTD, or an element's model, children, attributes and paths",
    examples: ["dtd table", "dtd --dtd html401-strict table --paths --depth 3", "dtd --dtd - < my.dtd"],
  })
    .argument("[element]", "the element to describe; without one, the whole DTD")
    .option("--paths", "list the paths below the element, or the root, with how often each may occur")
    .option("--depth <number>", "the most elements in a path (default: 3); implies --paths", depth)
    .option("--no-attributes", "leave attributes out")
    .option("--json", "print JSON, and paths as JSON Lines")
    .action(async (name: string | undefined, flags: Flags) => {
      const { terminal } = session;
      const explorer = new DTDExplorer(await grammarFrom(flags, session));
      if (flags.paths || flags.depth !== undefined) {
        const paths = explorer.paths({
          from: name,
          maxDepth: flags.depth ?? 3,
          attributes: flags.attributes,
        });
        return terminal.writeLines(pathLines(paths, flags.json === true, terminal.paint));
      }
      const facts =
        name === undefined ? grammarFacts(explorer) : elementFacts(explorer, name, flags.attributes);
      await terminal.writeLines(flags.json ? [terminal.json(facts, 2)] : factLines(facts, terminal.paint));
    });
}

function depth(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a whole number, 1 or more.");
  return Number(text);
}

function grammarFacts({ dtd, nonLeafElements, leafElements }: DTDExplorer): Facts {
  const { name, syntax, root, entities } = dtd;
  return { name, syntax, root, entities: entities.length, containers: nonLeafElements, leaves: leafElements };
}

function elementFacts(explorer: DTDExplorer, name: string, attributes: boolean): Facts {
  const element = explorer.dtd.getElement(name);
  if (element === undefined) {
    const hint = /[./]/.test(name) ? "; to describe a DTD file, name it with --dtd" : "";
    throw new UsageError("undeclared-element", `${explorer.dtd.name} declares no element "${name}"${hint}`);
  }
  return {
    element: element.name,
    ...tagFacts(element),
    model: contentToString(element.content),
    inclusions: element.inclusions,
    exclusions: element.exclusions,
    children: explorer.childrenOf(name),
    parents: explorer.parentsOf(name),
    attributes: attributes ? explorer.attributesOf(name).map(attributeToString) : undefined,
  };
}

function tagFacts({ omitStart, omitEnd, content }: ElementDeclaration): Facts {
  const end = omitEnd ? "optional" : "required";
  return { start: omitStart ? "optional" : "required", end: content === "EMPTY" ? "none" : end };
}

function* factLines(facts: Facts, paint: Paint): Generator<string> {
  for (const [key, value] of Object.entries(facts)) {
    if (value === undefined) continue;
    const items = typeof value === "object" ? value : [String(value)];
    const lines = key === "attributes" ? items.flatMap(wrap) : wrap(items.join(", "));
    const label = key === "start" || key === "end" ? `${key} tag` : key;
    for (const [index, line] of lines.entries()) {
      yield (index === 0 ? paint("bold", label.padEnd(LABEL_WIDTH)) : " ".repeat(LABEL_WIDTH)) + line;
    }
  }
}

function wrap(text: string): string[] {
  return text.match(new RegExp(`\\S.{0,${WIDTH - LABEL_WIDTH - 1}}(?= |$)|\\S+`, "g")) ?? [];
}

function* pathLines(paths: Iterable<GrammarPath>, json: boolean, paint: Paint): Generator<string> {
  for (const { path, steps, recursive } of paths) {
    const { min, max } = steps[steps.length - 1];
    if (json) yield JSON.stringify({ path, min, max, recursive });
    else
      yield `${path} ${paint("dim", `${min}..${max === Infinity ? "*" : max}${recursive ? " (recursive)" : ""}`)}`;
  }
}
