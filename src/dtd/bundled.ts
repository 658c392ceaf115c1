import { Decoder } from "./compiled.js";
import { DTDS, FILES, POOLS } from "./generated/compiled.js";
import { isoCharacters } from "./iso-characters.js";
import { resolveDTDLimits } from "./limits.js";
import { load } from "./loader/load.js";
import type { Environment } from "./loader/scanner.js";
import { ruleToString } from "./rules.js";
import { internalParameters, type Tables } from "./tables.js";
import { entityToString, tablesToString } from "./writer.js";

const decoder = new Decoder(POOLS);
const decoded = new Map<string, Tables>();

export const BUNDLED_NAMES: readonly string[] = Object.keys(DTDS);

/** The tables of the bundled DTD of one of `BUNDLED_NAMES`. */
export function bundledTables(name: string): Tables {
  const dtd = DTDS[name];
  const tables =
    decoded.get(name) ?? (typeof dtd === "number" ? loadLazily(POOLS.texts[dtd], name) : decoder.tables(dtd));
  decoded.set(name, tables);
  return tables;
}

/** `dtd: "auto"` asks every DTD for its rules. Where those come first and name the root, the rest can wait. */
function loadLazily(text: string, source: string): Tables {
  const head = text.slice(0, text.indexOf(">", text.lastIndexOf("<?tagwright")) + 1);
  if (head.includes("<!") || !head.includes("<?tagwright root")) return loadText(text, source);
  let whole: Tables | undefined;
  return new Proxy(loadText(head, source), {
    get(first, key: keyof Tables) {
      if (key === "syntax" || key === "root" || key === "rules") return first[key];
      whole ??= loadText(text, source);
      return whole[key];
    },
  });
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
    if (typeof set === "number") return POOLS.texts[set];
    return [
      ...decoder.entities(set.entities).map(entityToString),
      ...decoder.rules(set.rules).map(ruleToString),
    ].join("\n");
  },
  isoCharacters: (name) => isoCharacters(name, bundledTables("html5").entities),
};
