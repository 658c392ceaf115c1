import { basename } from "node:path";
import { UsageError } from "../errors.js";
import { resolveSchemaLimits } from "../schema/limits.js";
import { Schema, type SchemaOptions } from "../schema/schema.js";
import { type FilePath, pathOf } from "./entity-files.js";
import { readSchemaFile, schemaResolver } from "./schema-files.js";

export interface LoadSchemaOptions extends Omit<SchemaOptions, "resolve"> {
  /** XML or SGML Open catalogs, which are searched before those in `SGML_CATALOG_FILES` and `XML_CATALOG_FILES`. */
  readonly catalogs?: readonly FilePath[] | undefined;
}

/** Loads an XML Schema file, or several as one, with the files that they include and import. */
export function loadSchema(path: FilePath | readonly FilePath[], options: LoadSchemaOptions = {}): Schema {
  const locations = [path].flat().map(pathOf);
  if (locations.length === 0) throw new UsageError("invalid-argument", "loadSchema needs at least one file");
  const { catalogs = [], name = basename(locations[0]) } = options;
  const limits = resolveSchemaLimits(options.limits);
  const texts = locations.map((location) => readSchemaFile(location, limits));
  return Schema.parse(texts, { name, limits, resolve: schemaResolver(locations, catalogs, limits) });
}
