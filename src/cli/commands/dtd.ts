import { type Command, InvalidArgumentError, Option } from "commander";
import { DTD, DTDExplorer, type GrammarPath } from "../../dtd/index.js";
import { UsageError } from "../../errors.js";
import type { Schema } from "../../schema/index.js";
import { elementFacts, grammarFacts } from "../describing/dtd-facts.js";
import { type Facts, factLines } from "../describing/facts.js";
import { csvLines, jsonLines, textLines } from "../describing/path-lines.js";
import { schemaElementFacts, schemaFacts } from "../describing/schema-facts.js";
import { subcommand } from "../options.js";
import { grammarOrSchemaFrom, type SchemaFlags, withSchemas } from "../schemas.js";
import type { Session } from "../session.js";

interface Flags extends SchemaFlags {
  readonly paths?: boolean;
  readonly depth?: number;
  readonly derivedTypes?: boolean;
  readonly attributes: boolean;
  readonly json?: boolean;
  readonly csv?: boolean;
}

const DEFAULT_DEPTH = 3;
/** A schema for messages has fewer paths than this, and one for prose has no end of them. */
const MOST_PATHS = 100_000;

export function addDTD(program: Command, session: Session): void {
  const command = subcommand(program, "dtd", {
    summary: "describe a DTD or XML Schema, or an element's model, children, attributes and paths",
    examples: [
      "dtd table",
      "dtd --dtd html401-strict table --paths --depth 3",
      "dtd --dtd - < my.dtd",
      "dtd --dtd invoice.xsd --csv > paths.csv",
    ],
  });
  withSchemas(command)
    .argument(
      "[element]",
      "the element to describe, or in a schema a path to it; without one, the whole grammar",
    )
    .option("--paths", "list the paths below the element, or the root, with how often each may occur")
    .option(
      "--depth <number>",
      "the most elements in a path (default: 3, or all of a schema); implies --paths",
      depth,
    )
    .option("--derived-types", "also list what a schema allows under xsi:type; implies --paths")
    .option("--no-attributes", "leave attributes out")
    .option("--json", "print JSON, and paths as JSON Lines")
    .addOption(new Option("--csv", "print the paths as CSV; implies --paths").conflicts("json"))
    .action(async (name: string | undefined, flags: Flags) => {
      const { terminal } = session;
      const grammar = await grammarOrSchemaFrom(flags, session);
      if (!flags.paths && !flags.csv && !flags.derivedTypes && flags.depth === undefined) {
        const facts = factsOf(grammar, name, flags.attributes);
        return terminal.writeLines(flags.json ? [terminal.json(facts, 2)] : factLines(facts, terminal.paint));
      }
      const isDTD = grammar instanceof DTD;
      const paths = isDTD ? pathsOfDTD(grammar, name, flags) : pathsOfSchema(grammar, name, flags, session);
      await terminal.writeLines(
        flags.csv ? csvLines(paths, !isDTD) : (flags.json ? jsonLines : textLines)(paths, terminal),
      );
    });
}

function depth(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a whole number, 1 or more.");
  return Number(text);
}

function factsOf(grammar: DTD | Schema, name: string | undefined, attributes: boolean): Facts {
  if (!(grammar instanceof DTD)) {
    return name === undefined ? schemaFacts(grammar) : schemaElementFacts(grammar, name, attributes);
  }
  const explorer = new DTDExplorer(grammar);
  return name === undefined ? grammarFacts(explorer) : elementFacts(explorer, name, attributes);
}

function pathsOfDTD(dtd: DTD, from: string | undefined, flags: Flags): Iterable<GrammarPath> {
  if (flags.derivedTypes)
    throw new UsageError("conflicting-options", "--derived-types is for an XML Schema, not a DTD");
  return new DTDExplorer(dtd).paths({
    from,
    maxDepth: flags.depth ?? DEFAULT_DEPTH,
    attributes: flags.attributes,
  });
}

function pathsOfSchema(
  schema: Schema,
  from: string | undefined,
  flags: Flags,
  session: Session,
): Iterable<GrammarPath> {
  const { attributes, derivedTypes, depth } = flags;
  const list = (maxDepth: number | undefined): Iterable<GrammarPath> =>
    schema.paths({ from, attributes, derivedTypes, maxDepth });
  if (depth !== undefined) return list(depth);
  let count = 0;
  for (const _ of list(undefined)) {
    if (++count <= MOST_PATHS) continue;
    session.terminal.say(
      `${schema.name} has over ${MOST_PATHS.toLocaleString("en")} paths, so they are listed to a depth of ${DEFAULT_DEPTH}; --depth sets another`,
    );
    return list(DEFAULT_DEPTH);
  }
  return list(undefined);
}
