import { type Command, InvalidArgumentError } from "commander";
import { DTD } from "../dtd/index.js";
import { allowedFolder } from "../node/allowed-files.js";
import { catalogResolver } from "../node/index.js";
import type { Limits, ParserOptions } from "../parser/index.js";
import { checkOptions, resolveLimits } from "../parser/internal.js";
import { dtdOption } from "./grammars.js";
import type { Session } from "./session.js";

export interface GrammarFlags {
  readonly dtd?: string;
  readonly catalog?: string[];
  readonly encoding?: string;
}

export interface InputFlags extends GrammarFlags {
  readonly dtdFromDoctype?: boolean;
  readonly allowFiles?: string;
  readonly fragment?: boolean;
  /** False under `--no-ignore`. */
  readonly ignore?: boolean;
  readonly limit?: Partial<Limits>;
}

/** The parser's options, and what `withDocumentFiles` makes into those of each document. */
export interface CommandOptions extends ParserOptions {
  readonly allowFiles?: string | undefined;
  /** Whether `--dtd` leaves the grammar to each document. */
  readonly choosesDTD?: boolean;
}

interface Help {
  readonly summary: string;
  /** Command lines, without the leading `tagwright`. */
  readonly examples: readonly string[];
}

/** Adds a subcommand with the options that all of them take. */
export function subcommand(program: Command, name: string, { summary, examples }: Help): Command {
  const lines = examples.map((example) => `  $ tagwright ${example}`);
  return program
    .command(name)
    .description(summary)
    .optionsGroup("Input:")
    .option(
      "--dtd <name|file>",
      `the grammar: a file, auto, or one of ${DTD.names().join(", ")} (default: auto for documents, else html5)`,
    )
    .option("--catalog <file>", "an SGML Open catalog for external entities; may be repeated", collect)
    .option("--encoding <name>", "the encoding of the input, unless it has a byte-order mark")
    .optionsGroup("Options:")
    .addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}

/** Adds what a subcommand that parses any number of documents takes besides. */
export function withDocuments(command: Command): Command {
  command
    .argument("[files...]", 'files, folders or quoted globs; "-" or nothing is standard input')
    .optionsGroup("Input:")
    .option("--no-ignore", "in folders and globs, also take what .gitignore names");
  return withParsing(command);
}

/** Adds the options that say how a document is parsed. */
export function withParsing(command: Command): Command {
  return command
    .optionsGroup("Input:")
    .option("--dtd-from-doctype", "let each document's DOCTYPE pick its DTD; --dtd is the fallback")
    .option(
      "--allow-files <folder>",
      "let documents read the DTDs and entities that they name, from below this folder",
    )
    .option("--fragment", "parse a fragment: imply no html, head or body")
    .option("--limit <name=number>", "set one of the parser's limits; may be repeated", addLimit)
    .optionsGroup("Options:");
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Splits `name=value` at its first `=`. */
export function assignment(text: string): [name: string, value: string] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Expected name=value.");
  return [text.slice(0, equals), text.slice(equals + 1)];
}

function addLimit(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [name, value] = assignment(text);
  return { ...earlier, [name]: Number(value) };
}

/** The parser's options, checked now so that a mistake is reported once and not for every file. */
export function parserOptions(flags: InputFlags, session: Session): CommandOptions {
  const dtd = dtdOption(flags, session);
  const options: CommandOptions = {
    dtd,
    choosesDTD: dtd === "auto",
    allowFiles: flags.allowFiles === undefined ? undefined : allowedFolder(flags.allowFiles),
    dtdFromDoctype: flags.dtdFromDoctype,
    resolve: catalogResolver(flags.catalog),
    encoding: flags.encoding,
    fragment: flags.fragment,
    limits: flags.limit,
  };
  checkOptions(options);
  resolveLimits(options.limits);
  return options;
}
