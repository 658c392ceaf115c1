import { realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { ResolvedEntity, Resolver } from "../dtd/resolver.js";
import { UsageError } from "../errors.js";
import { Refusal } from "../schema/files.js";
import { checkLimit, type SchemaLimits } from "../schema/limits.js";
import { allowedFolder, isBelow } from "./allowed-files.js";
import { catalogResolver } from "./catalog.js";
import { type FilePath, fileNamed, isFile, localPath, pathOf, readText } from "./entity-files.js";
import type { LoadSchemaOptions } from "./load-schema.js";
import { XMLCatalogs } from "./xml-catalog.js";

/** The most bytes that a character takes in any encoding. */
const WIDEST = 4;

/** A file that is far past the limit is refused before it is read. */
export function readSchemaFile(location: string, limits: SchemaLimits): ResolvedEntity {
  if (isFile(location)) checkLimit(limits, "schemaSize", statSync(location).size / WIDEST);
  return { text: readText(location, "schema", { dtd: "xml" }), location };
}

/** Looks an identifier up in catalogs of both kinds: the given ones, and then those that the environment names. */
function catalogSearch(
  catalogs: readonly FilePath[],
  limits: SchemaLimits,
): (id?: string) => ResolvedEntity | undefined {
  if (!Array.isArray(catalogs))
    throw new UsageError("invalid-argument", "catalogs must be an array of paths");
  const xml = new XMLCatalogs();
  const given = catalogs.map(pathOf);
  const inXML = given.filter((path) => /^\s*</.test(readText(path, "catalog")));
  // A catalog that the caller names must be sound, and is read at once to say so.
  for (const path of inXML) xml.get(path);
  const sgml = catalogResolver(given.filter((path) => !inXML.includes(path)));
  const inEnvironment = (process.env.XML_CATALOG_FILES?.match(/\S+/g) ?? []).flatMap(
    (name) => localPath(name, pathOf("catalog")) ?? [],
  );
  return (id) => {
    if (id === undefined) return undefined;
    const inOneOf = (paths: readonly string[]): ResolvedEntity | undefined => {
      const path = xml.find(paths, id);
      return path === undefined ? undefined : readSchemaFile(path, limits);
    };
    const found = inOneOf(inXML) ?? sgml(id, id, undefined);
    return typeof found === "object" && found !== null ? found : inOneOf(inEnvironment);
  };
}

/**
 * Finds the files that schemas name. A schema gets what a catalog maps, and the files below `allowFiles` and the folders
 * of `given`. Links are followed before that is judged. `option` is what the caller knows `allowFiles` as.
 */
export function schemaResolver(
  given: readonly string[],
  { catalogs = [], allowFiles }: Pick<LoadSchemaOptions, "catalogs" | "allowFiles">,
  limits: SchemaLimits,
  option: string,
): Resolver {
  const search = catalogSearch(catalogs, limits);
  const allowed = allowFiles === undefined ? [] : [allowedFolder(allowFiles)];
  const folders = [...given.filter(isFile).flatMap(foldersOf), ...allowed];
  const isAllowed = (path: string): boolean => folders.some((folder) => isBelow(folder, path));
  /** As with DTDs, what a catalog supplies from elsewhere is the caller's own, and may name any file. */
  const trusted = new Set<string | undefined>();
  const inCatalogs = (id: string | undefined): ResolvedEntity | undefined => {
    const found = search(id);
    if (found !== undefined && !isAllowed(realpathSync(found.location))) trusted.add(found.location);
    return found;
  };

  return (namespace, written = "", base) => {
    const mapped = inCatalogs(written || undefined);
    if (mapped !== undefined) return mapped;
    // A schema that is in no file counts as one in the allowed folder.
    const asker =
      base !== undefined && isFile(base) ? base : allowed.map((folder) => join(folder, "schema"))[0];
    const read = (path: string | undefined): ResolvedEntity | undefined => {
      if (path === undefined) return undefined;
      // The real folder, so that a link to a folder above cannot give one file ever longer names.
      const location = inRealFolder(path);
      if (isAllowed(realpathSync(path))) return readSchemaFile(location, limits);
      if (!trusted.has(base)) return undefined;
      trusted.add(location);
      return readSchemaFile(location, limits);
    };
    // A location is a URL, but is often written as a path, and on Windows.
    const location = written.replaceAll("\\", "/");
    const named = asker && (fileNamed(written, asker) ?? fileNamed(location, asker));
    const found = read(named) ?? inCatalogs(namespace);
    if (found !== undefined) return found;

    // A namesake must not stand in for a file that is only out of reach, nor the asking file for another.
    const lastPart =
      location
        .replace(/[?#].*/s, "")
        .split(/\/|%2f|%5c/i)
        .at(-1) ?? "";
    for (const home of named ? [] : [asker, ...given]) {
      const path = home && fileNamed(lastPart, home);
      const namesake = path && !(asker && isSameFile(path, asker)) ? read(path) : undefined;
      if (namesake !== undefined) return namesake;
    }
    // The answer is the same whether or not there is a file at a place outside.
    const place = asker && location ? localPath(location, inRealFolder(asker)) : undefined;
    if (!named && (place === undefined || isAllowed(place) || trusted.has(base))) return undefined;
    throw new Refusal(`lies outside the schema's folder; to read it, give ${option} a folder that holds it`);
  };
}

/** The folder that a file is in, and that of the file that it is a link to. */
function foldersOf(file: string): string[] {
  return [realpathSync(dirname(file)), dirname(realpathSync(file))];
}

function isSameFile(one: string, other: string): boolean {
  return isFile(other) && realpathSync(one) === realpathSync(other);
}

function inRealFolder(path: string): string {
  return join(realpathSync(dirname(path)), basename(path));
}
