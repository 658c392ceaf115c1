import { realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { normalizePublicId } from "../dtd/loader/entities.js";
import type { Resolver } from "../dtd/resolver.js";
import { UsageError } from "../errors.js";
import { parseCatalog } from "./catalog-entries.js";
import { type FilePath, isFile, localPath, pathOf, readText } from "./entity-files.js";

interface Mapping {
  readonly type: "PUBLIC" | "SYSTEM" | "DELEGATE";
  readonly id: string;
  readonly path: string;
  /** Whether it wins over a system identifier that names a file. */
  readonly override: boolean;
}

interface Catalog {
  readonly mappings: readonly Mapping[];
  readonly next: readonly string[];
}

function readCatalog(path: string): Catalog {
  const mappings: Mapping[] = [];
  const next: string[] = [];
  let base: string | undefined = path;
  let override = false;
  for (const entry of parseCatalog(readText(path, "catalog"), path)) {
    if (entry.type === "OVERRIDE") {
      override = entry.override;
      continue;
    }
    const file: string | undefined = localPath(entry.file, base ?? path);
    if (entry.type === "BASE") base = file && entry.file.endsWith("/") ? join(file, "catalog") : file;
    else if (file === undefined || base === undefined) continue;
    else if ("id" in entry) mappings.push({ type: entry.type, id: entry.id, path: file, override });
    else next.push(file);
  }
  return { mappings, next };
}

/** Catalogs, each read when a search first gets to it. */
class Catalogs {
  readonly #read = new Map<string, Catalog>();

  get(path: string): Catalog {
    const catalog = this.#read.get(path) ?? readCatalog(path);
    this.#read.set(path, catalog);
    return catalog;
  }

  /** The first mapping to a file that exists. Each catalog comes before those that it names. */
  find(
    paths: readonly string[],
    publicId: string | undefined,
    systemId: string | undefined,
    overridesOnly: boolean,
  ): string | undefined {
    const pending = paths.toReversed();
    const seen = new Set<string>();
    for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
      if (!isFile(path) || seen.has(realpathSync(path))) continue;
      seen.add(realpathSync(path));
      const { mappings, next } = this.get(path);
      const found =
        mappings.find(({ type, id, path }) => type === "SYSTEM" && id === systemId && isFile(path)) ??
        mappings.find(
          ({ type, id, path, override }) =>
            type === "PUBLIC" && id === publicId && (override || !overridesOnly) && isFile(path),
        );
      if (found) return found.path;
      const delegates = mappings
        .filter(({ type, id }) => type === "DELEGATE" && publicId?.startsWith(id))
        .sort((a, b) => b.id.length - a.id.length);
      pending.push(...[...delegates.map((delegate) => delegate.path), ...next].reverse());
    }
    return undefined;
  }
}

/** The file that a system identifier names, beside `base` or beside the file that `base` is a link to. */
function namedFile(systemId: string, base: string): string | undefined {
  if (!isFile(base)) return undefined;
  return [base, realpathSync(base)]
    .map((file) => localPath(systemId, file))
    .find((path) => path !== undefined && isFile(path));
}

/**
 * A resolver for SGML Open catalogs: these, and then those in `SGML_CATALOG_FILES`. A file that it supplies may
 * name further files. An identifier that a document wrote gets only what a catalog maps it to, and nothing is
 * ever fetched from the network.
 */
export function catalogResolver(catalogs: readonly FilePath[] = []): Resolver {
  if (!Array.isArray(catalogs))
    throw new UsageError("invalid-argument", "catalogs must be an array of paths");
  const known = new Catalogs();
  const given = catalogs.map(pathOf);
  // A catalog that the caller names must be sound, and is read at once to say so.
  for (const path of given) known.get(path);
  const paths = [
    ...given,
    ...(process.env.SGML_CATALOG_FILES ?? "").split(delimiter).filter(Boolean).map(pathOf),
  ];

  return (publicId, systemId, base) => {
    const named = systemId === undefined || base === undefined ? undefined : namedFile(systemId, base);
    const location =
      known.find(paths, publicId && normalizePublicId(publicId), systemId, named !== undefined) ?? named;
    return location === undefined ? undefined : { text: readText(location, "entity"), location };
  };
}
