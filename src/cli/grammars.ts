import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { DTD, isForHTML } from "../dtd/dtd.js";
import { finderOf } from "../dtd/resolver.js";
import { UsageError } from "../errors.js";
import { catalogResolver, loadDTD } from "../node/index.js";
import { decodeBytes } from "../parser/internal.js";
import { STANDARD_INPUT } from "./files/inputs.js";
import type { GrammarFlags } from "./options.js";
import type { Session } from "./session.js";

/** As `namedDTD`, or "auto" if each document is to choose its own. */
export function dtdOption(flags: GrammarFlags, session: Session): DTD | "auto" {
  const { dtd: name } = flags;
  return name === undefined || (name === "auto" && !isFile(name)) ? "auto" : namedDTD(flags, session);
}

function isFile(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory();
}

/** The DTD that `--dtd` names, for parsing documents with. */
export function namedDTD({ dtd: name = "html5", catalog }: GrammarFlags, session: Session): DTD {
  const known = DTD.names().find((each) => each.toLowerCase() === name.toLowerCase());
  // A file of the user's own comes first, except under the names of HTML's DTDs.
  if (known !== undefined && (!isFile(name) || (known === name && isForHTML(name)))) return DTD.get(known);
  if (!existsSync(name)) {
    throw new UsageError(
      "unknown-dtd",
      `the DTD "${name}" is not a file, nor one of ${DTD.names().join(", ")}`,
    );
  }
  if (/\.xsd$/i.test(name)) {
    const message = `${name} is an XML Schema, which only \`dtd\` and \`types\` take; documents are not read or validated by one`;
    throw new UsageError("unknown-dtd", message);
  }
  return withWarnings(loadDTD(name, { catalogs: catalog }), session);
}

/** The DTD of a subcommand whose input is the DTD itself: standard input and `--encoding` apply to it. */
export async function grammarFrom(flags: GrammarFlags, session: Session, input?: Uint8Array): Promise<DTD> {
  const { dtd: name = "html5", catalog, encoding } = flags;
  const piped = name === STANDARD_INPUT;
  if (!piped && (encoding === undefined || !existsSync(name))) return namedDTD(flags, session);
  const bytes = piped ? (input ?? (await buffer(session.terminal.host.stdin))) : readFileSync(name);
  const { text } = decodeBytes(bytes, { encoding });
  const origin = piped
    ? { name: "<stdin>" }
    : { name: basename(name), source: name, location: resolve(name) };
  const resolver = catalogResolver(catalog);
  const declaration = finderOf(resolver)?.declaration(undefined);
  return withWarnings(DTD.parse(text, { ...origin, resolve: resolver, declaration }), session);
}

function withWarnings(dtd: DTD, session: Session): DTD {
  if (dtd.root === undefined) session.terminal.say(`${dtd.name}: warning: the DTD declares no elements`);
  for (const { source, line, column, message } of dtd.warnings) {
    session.terminal.say(`${source}:${line}:${column}: warning: ${message}`);
  }
  return dtd;
}
