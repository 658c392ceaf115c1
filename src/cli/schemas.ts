import { readFileSync } from "node:fs";
import { basename, resolve, sep } from "node:path";
import { buffer } from "node:stream/consumers";
import type { Command } from "commander";
import type { DTD } from "../dtd/index.js";
import { UsageError } from "../errors.js";
import { isFile } from "../node/entity-files.js";
import { readSchemaFile, schemaResolver } from "../node/schema-files.js";
import { decodeBytes } from "../parser/internal.js";
import { Schema } from "../schema/index.js";
import { resolveSchemaLimits } from "../schema/limits.js";
import { STANDARD_INPUT } from "./files/inputs.js";
import { grammarFrom } from "./grammars.js";
import { collect, type GrammarFlags } from "./options.js";
import type { Session } from "./session.js";

export interface SchemaFlags extends GrammarFlags {
  readonly with?: string[];
}

export function withSchemas(command: Command): Command {
  return command
    .optionsGroup("Input:")
    .option("--with <file>", "a further XML Schema to load with the first; may be repeated", collect)
    .optionsGroup("Options:");
}

/** Whether the first thing after the comments and instructions is a `schema` element, or a DOCTYPE for one. */
function readsAsSchema(text: string): boolean {
  const prolog = /\s+|<\?.*?>|<!--.*?-->/sy;
  let start = 0;
  while (prolog.test(text)) start = prolog.lastIndex;
  const rest = text.slice(start);
  const root = /^<(!DOCTYPE\s+)?(?:[^\s<>:]+:)?schema[\s/>[]/.exec(rest);
  return root !== null && (root[1] === undefined || /<(?:[^\s<>:]+:)?schema[\s/>]/.test(rest));
}

/** The grammar of a subcommand that takes an XML Schema as well as a DTD. A schema is known by its name or its root. */
export async function grammarOrSchemaFrom(flags: SchemaFlags, session: Session): Promise<DTD | Schema> {
  const { dtd: name = "", catalog = [], encoding } = flags;
  const piped = name === STANDARD_INPUT ? await buffer(session.terminal.host.stdin) : undefined;
  const isNamedSo = /\.xsd$/i.test(name);
  const bytes = piped ?? (isNamedSo || isFile(name) ? readFileSync(name) : undefined);
  const text = bytes === undefined ? "" : decodeBytes(bytes, { encoding, dtd: "xml" }).text;
  if (!isNamedSo && !readsAsSchema(text)) {
    if (flags.with) throw new UsageError("conflicting-options", "--with adds to an XML Schema, not to a DTD");
    return grammarFrom(flags, session, piped);
  }

  const limits = resolveSchemaLimits(undefined);
  const others = (flags.with ?? []).map((file) => readSchemaFile(resolve(file), limits));
  // A schema from standard input has no folder, so it gets only what the catalogs map.
  const first = { text, location: piped ? "<stdin>" : resolve(name) };
  const files = [...(piped ? [] : [first]), ...others].map(({ location }) => location);
  const schema = Schema.parse([first, ...others], {
    name: basename(first.location),
    resolve: schemaResolver(files, catalog, limits),
  });
  report(schema, session);
  return schema;
}

function report({ name, elements, warnings, unresolved }: Schema, { terminal }: Session): void {
  const say = (
    kind: string,
    { source, line, column, message }: Omit<Schema["warnings"][number], "code">,
  ): void => terminal.say(`${source.replace(resolve(".") + sep, "")}:${line}:${column}: ${kind}: ${message}`);
  for (const warning of warnings) say("warning", warning);
  for (const reference of unresolved) say("unresolved", reference);
  if (unresolved.some(({ kind }) => kind === "import")) {
    terminal.say("put the missing files beside the schema, or name them with --with or --catalog");
  }
  if (elements.length === 0) terminal.say(`${name}: warning: the schema declares no elements`);
}
