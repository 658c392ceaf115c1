import { Decoder } from "./compiled.js";
import { DTDS, FILES, POOLS } from "./generated/compiled.js";
import { isoCharacters } from "./iso-characters.js";
import type { Environment } from "./loader/scanner.js";
import { ruleToString } from "./rules.js";
import type { Tables } from "./tables.js";
import { entityToString } from "./writer.js";

const decoder = new Decoder(POOLS);
const decoded = new Map<string, Tables>();

export const BUNDLED_NAMES: readonly string[] = Object.keys(DTDS);

/** The tables of the bundled DTD of one of `BUNDLED_NAMES`. */
export function bundledTables(name: string): Tables {
  const tables = decoded.get(name) ?? decoder.tables(DTDS[name]);
  decoded.set(name, tables);
  return tables;
}

/** What the package itself supplies to the loader. */
export const BUILT_INS: Pick<Environment, "builtIn" | "isoCharacters"> = {
  builtIn(id) {
    if (!Object.hasOwn(FILES, id)) return undefined;
    const set = FILES[id];
    if (typeof set === "string") return set;
    const rules = bundledTables(set.dtd).rules.filter(({ name }) => set.hasRule && name === "unterminated");
    return [...decoder.entities(set.entities).map(entityToString), ...rules.map(ruleToString)].join("\n");
  },
  isoCharacters: (name) => isoCharacters(name, bundledTables("html5").entities),
};
