import { realpathSync } from "node:fs";
import { delimiter, join } from "node:path";
import { normalizePublicId } from "../dtd/loader/entities.js";
import { isDocuments, type Request, type Resolver, resolverFor } from "../dtd/resolver.js";
import { UsageError } from "../errors.js";
import { allowingFiles } from "./allowed-files.js";
import { type MappingType, parseCatalog } from "./catalog-entries.js";
import { type FilePath, fileNamed, isFile, localPath, pathOf, readText } from "./entity-files.js";

interface Mapping {
  readonly type: MappingType;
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

  /** The mappings of each catalog, and then those of the catalogs that it names. */
  *from(paths: readonly string[]): Generator<readonly Mapping[]> {
    const pending = paths.toReversed();
    const seen = new Set<string>();
    for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
      if (!isFile(path) || seen.has(realpathSync(path))) continue;
      seen.add(realpathSync(path));
      const { mappings, next } = this.get(path);
      yield mappings;
      pending.push(...next.toReversed());
    }
  }

  /**
   * The file for a request, as OpenSP finds it: the first catalog that has an entry decides. That gives null if it
   * delegates to one that has none, which ends the search.
   */
  find(
    paths: readonly string[],
    { publicId, systemId, name, isDTD }: Request,
    overridesOnly: boolean,
    delegated: readonly string[] = [],
  ): string | null | undefined {
    for (const all of this.from(paths)) {
      const mappings = overridesOnly
        ? all.filter(({ type, override }) => override || type === "SYSTEM")
        : all;
      const direct =
        fileFor(mappings, "SYSTEM", (id) => id === systemId) ??
        fileFor(mappings, "PUBLIC", (id) => id === publicId);
      if (direct !== undefined) return direct;
      const longestFirst = mappings
        .filter(({ type }) => type === "DELEGATE")
        .sort((a, b) => b.id.length - a.id.length);
      const delegate = fileFor(longestFirst, "DELEGATE", (id) => publicId?.startsWith(id) === true);
      if (delegate !== undefined) {
        if (delegated.includes(realpathSync(delegate))) return null;
        return this.find([delegate], { publicId }, false, [...delegated, realpathSync(delegate)]) ?? null;
      }
      const named = isDTD
        ? fileFor(mappings, "DOCTYPE", (id) => id.toLowerCase() === name?.toLowerCase())
        : fileFor(mappings, "ENTITY", (id) => id === name);
      if (named !== undefined) return named;
    }
    return undefined;
  }

  /** The file of the first entry of a type, with this identifier. */
  first(paths: readonly string[], type: MappingType, wanted: string): string | undefined {
    for (const mappings of this.from(paths)) {
      const file = fileFor(mappings, type, (id) => id === wanted);
      if (file !== undefined) return file;
    }
    return undefined;
  }
}

/** An entry whose file is missing is passed over. */
function fileFor(
  mappings: readonly Mapping[],
  wanted: MappingType,
  matches: (id: string) => boolean,
): string | undefined {
  return mappings.find(({ type, id, path }) => type === wanted && matches(id) && isFile(path))?.path;
}

/**
 * A resolver for SGML Open catalogs: these, and then those in `SGML_CATALOG_FILES`. A file that it supplies may
 * name further files. An identifier that a document wrote gets only what a catalog maps it to, or a file below the
 * folder `allowFiles`, which it is then relative to. Nothing is ever fetched from the network.
 */
export function catalogResolver(
  catalogs: readonly FilePath[] = [],
  options: { readonly allowFiles?: FilePath | undefined } = {},
): Resolver {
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

  const locate = (written: Request): string | null | undefined => {
    const { publicId, systemId, base, hasFile } = written;
    const request = { ...written, publicId: publicId && normalizePublicId(publicId) };
    const mapped = known.find(paths, request, systemId !== undefined);
    if (mapped !== undefined || systemId === undefined || hasFile) return mapped;
    const isTrusted = base !== undefined && !isDocuments(base) && isFile(base);
    // Where OpenSP would fail to open the system identifier, the entries that yield to one get their turn.
    return (isTrusted ? fileNamed(systemId, base) : undefined) ?? known.find(paths, request, false);
  };

  const resolve = resolverFor({
    find(request) {
      const location = locate(request);
      return location ? { text: readText(location, "entity"), location, base: location } : undefined;
    },
    declaration(publicId) {
      const own =
        publicId === undefined ? undefined : known.first(paths, "DTDDECL", normalizePublicId(publicId));
      const location = own ?? known.first(paths, "SGMLDECL", "");
      if (location === undefined) return undefined;
      return { text: readText(location, "SGML declaration"), location, isOwn: own !== undefined };
    },
  });
  return options?.allowFiles === undefined ? resolve : allowingFiles(resolve, options.allowFiles);
}
