import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { CompiledDTD, CompiledFile } from "../../src/dtd/compiled.js";
import { resolveDTDLimits } from "../../src/dtd/limits.js";
import { load } from "../../src/dtd/loader/load.js";
import type { Resolver } from "../../src/dtd/resolver.js";
import type { Tables } from "../../src/dtd/tables.js";
import { Compiler } from "./compiler.js";
import { condenseFile } from "./condense.js";
import { literal } from "./literal.js";

const DEFAULT = "html5";
const ENTITY_SET = /^(?: ?<!ENTITY \w+ CDATA "[^"]+" ?>| ?<\?tagwright unterminated[^>]*>)+$/;

interface Loaded {
  readonly tables: Tables;
  /** The files that it includes, by the identifier that the loader asks for. */
  readonly included: ReadonlyMap<string, string>;
}

/**
 * The source of the module that holds every DTD in `folder`.
 *
 * The default DTD is compiled, so that it needs no loading. So is each DTD that shares a file with
 * it, and the pools then hold only what that one adds. Any other is smaller as text, and is loaded at its first use.
 */
export function compileFolder(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), "utf8");
  const condensed = (file: string): string => condenseFile(read(file));
  const compiler = new Compiler();
  const asText = (file: string): number => compiler.texts.add(condensed(file));
  const dtds: Record<string, CompiledDTD | number> = {};
  const files: Record<string, CompiledFile> = {};
  const compiledFiles = new Set([`${DEFAULT}.dtd`]);
  // The default DTD goes first, so that its lists lie in the pools unbroken.
  const names = readdirSync(folder)
    .filter((file) => file.endsWith(".dtd"))
    .map((file) => basename(file, ".dtd"))
    .sort((a, b) => Number(b === DEFAULT) - Number(a === DEFAULT) || (a < b ? -1 : 1));

  for (const name of names) {
    const own = `${name}.dtd`;
    const { tables, included } = loadFile(own, read);
    const compiles = [own, ...included.values()].some((file) => compiledFiles.has(file));
    dtds[name] = compiles ? compiler.dtd(name, tables) : asText(own);
    for (const [id, file] of included) {
      if (ENTITY_SET.test(condensed(file))) {
        const set = loadFile(file, read).tables;
        files[id] ??= { entities: compiler.entities.add(set), rules: compiler.rules(set.rules) };
      } else if (!compiles) files[id] ??= asText(file);
      if (name === DEFAULT) compiledFiles.add(file);
    }
  }

  return `// Written by "npm run generate" from dtds/. Do not edit.
import type { CompiledDTD, CompiledFile, Pools } from "../compiled.js";

export const POOLS: Pools = ${literal(compiler.pools)};

export const FILES: Readonly<Record<string, CompiledFile>> = ${literal(files)};

/** A number is an index of POOLS.texts. */
export const DTDS: Readonly<Record<string, CompiledDTD | number>> = ${literal(dtds)};
`;
}

function loadFile(file: string, read: (file: string) => string): Loaded {
  const included = new Map<string, string>();
  const resolve: Resolver = (publicId, systemId) => {
    if (systemId === undefined) return undefined;
    included.set(publicId ?? systemId, systemId);
    return { text: read(systemId), location: `dtds/${systemId}` };
  };
  const nothing = (): undefined => undefined;
  const tables = load(read(file), {
    source: `dtds/${file}`,
    resolve,
    limits: resolveDTDLimits(undefined),
    builtIn: nothing,
    isoCharacters: nothing,
    inherited: undefined,
  });
  return { tables, included };
}
