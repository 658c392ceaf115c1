import { existsSync, readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { DTD } from "../dtd/index.js";
import { UsageError } from "../errors.js";
import { catalogResolver, loadDTD } from "../node/index.js";
import { decodeBytes } from "../parser/internal.js";
import { STANDARD_INPUT } from "./files/inputs.js";
import type { GrammarFlags } from "./options.js";
import type { Session } from "./session.js";

/** The DTD that `--dtd` names, for parsing documents with. */
export function namedDTD({ dtd: name = "html5", catalog }: GrammarFlags, session: Session): DTD {
  if (DTD.names().includes(name)) return DTD.get(name);
  if (!existsSync(name)) {
    throw new UsageError(
      "unknown-dtd",
      `the DTD "${name}" is not a file, nor one of ${DTD.names().join(", ")}`,
    );
  }
  return withWarnings(loadDTD(name, { catalogs: catalog }), session);
}

/** The DTD of a subcommand whose input is the DTD itself: standard input and `--encoding` apply to it. */
export async function grammarFrom(flags: GrammarFlags, session: Session): Promise<DTD> {
  const { dtd: name = "html5", catalog, encoding } = flags;
  const piped = name === STANDARD_INPUT;
  if (!piped && (encoding === undefined || !existsSync(name))) return namedDTD(flags, session);
  const bytes = piped ? await buffer(session.terminal.host.stdin) : readFileSync(name);
  const { text } = decodeBytes(bytes, { encoding });
  const origin = piped
    ? { name: "<stdin>" }
    : { name: basename(name), source: name, location: resolve(name) };
  return withWarnings(DTD.parse(text, { ...origin, resolve: catalogResolver(catalog) }), session);
}

function withWarnings(dtd: DTD, session: Session): DTD {
  if (dtd.root === undefined) session.terminal.say(`${dtd.name}: warning: the DTD declares no elements`);
  for (const { source, line, column, message } of dtd.warnings) {
    session.terminal.say(`${source}:${line}:${column}: warning: ${message}`);
  }
  return dtd;
}
