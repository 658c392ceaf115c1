import { realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, join, sep } from "node:path";
import type { ResolvedEntity, Resolver } from "../dtd/resolver.js";
import { UsageError } from "../errors.js";
import { checkLimit, type SchemaLimits } from "../schema/limits.js";
import { catalogResolver } from "./catalog.js";
import { type FilePath, isFile, localPath, pathOf, readText } from "./entity-files.js";
import { XMLCatalogs } from "./xml-catalog.js";

/** The most bytes that a character takes in any encoding. */
const WIDEST = 4;

/** A file that is far past the limit is refused before it is read. */
export function readSchemaFile(location: string, limits: SchemaLimits): ResolvedEntity {
  if (isFile(location)) checkLimit(limits, "schemaSize", statSync(location).size / WIDEST);
  return { text: readText(location, "schema", { dtd: "xml" }), location };
}

/** A location is a URL, but is often written as a path, and on Windows. */
function spellingsOf(location: string): string[] {
  const slashed = location.replaceAll("\\", "/");
  try {
    return [location, slashed, decodeURIComponent(slashed)];
  } catch {
    return [location, slashed];
  }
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
 * Finds the files that schemas name. Besides what a catalog maps, a schema gets only files in the folders of `given`
 * or below them, and `.xsd` files elsewhere. Links are followed before that is judged.
 */
export function schemaResolver(
  given: readonly string[],
  catalogs: readonly FilePath[],
  limits: SchemaLimits,
): Resolver {
  const inCatalogs = catalogSearch(catalogs, limits);
  const homesOf = (file: string | undefined): string[] =>
    file && isFile(file) ? [file, realpathSync(file)] : [];
  const homes = given.flatMap(homesOf);
  const folders = homes.map((home) => join(realpathSync(dirname(home)), sep));
  const isAllowed = (path: string | undefined): path is string => {
    if (path === undefined || !isFile(path)) return false;
    const real = realpathSync(path);
    return extname(real).toLowerCase() === ".xsd" || folders.some((folder) => real.startsWith(folder));
  };
  const beside = (files: readonly string[], location: string | undefined): ResolvedEntity | undefined => {
    const names = location ? spellingsOf(location) : [];
    const path = files.flatMap((file) => names.map((name) => localPath(name, file))).find(isAllowed);
    // The real folder, so that a link to a folder above cannot give one file ever longer names.
    return path === undefined ? undefined : readSchemaFile(inRealFolder(path), limits);
  };

  return (namespace, location, base) => {
    const lastPart = location
      ?.replace(/[?#].*/s, "")
      .split(/[/\\]|%2f|%5c/i)
      .at(-1);
    return (
      inCatalogs(location) ??
      beside(homesOf(base), location) ??
      inCatalogs(namespace) ??
      beside([...homesOf(base), ...homes], lastPart)
    );
  };
}

function inRealFolder(path: string): string {
  return join(realpathSync(dirname(path)), basename(path));
}
