import { Decoder } from "./compiled.js";
import { DTDS, FILES, POOLS } from "./generated/compiled.js";
import { isoCharacters } from "./iso-characters.js";
import { resolveDTDLimits } from "./limits.js";
import { load } from "./loader/load.js";
import type { Environment } from "./loader/scanner.js";
import { internalParameters, type Tables } from "./tables.js";
import { entityToString, tablesToString } from "./writer.js";

const decoder = new Decoder(POOLS);
const decoded = new Map<string, Tables>();

export const BUNDLED_NAMES: readonly string[] = Object.keys(DTDS);

/** The tables of the bundled DTD of one of `BUNDLED_NAMES`. */
export function bundledTables(name: string): Tables {
  const dtd = DTDS[name];
  const tables = decoded.get(name) ?? (typeof dtd === "string" ? loadText(dtd, name) : decoder.tables(dtd));
  decoded.set(name, tables);
  return tables;
}

function loadText(text: string, source: string): Tables {
  const limits = resolveDTDLimits(undefined);
  const tables = load(text, { ...BUILT_INS, source, limits, resolve: undefined, inherited: undefined });
  return { ...tables, parameters: internalParameters(tables) };
}

/** What the package itself supplies to the loader. */
export const BUILT_INS: Pick<Environment, "builtIn" | "isoCharacters"> = {
  builtIn(id) {
    if (id === "html5.dtd") return tablesToString(bundledTables("html5"));
    if (!Object.hasOwn(FILES, id)) return undefined;
    const set = FILES[id];
    if (typeof set === "string") return set;
    return [...decoder.entities(set.entities).map(entityToString), set.rules].join("\n");
  },
  isoCharacters: (name) => isoCharacters(name, bundledTables("html5").entities),
};
