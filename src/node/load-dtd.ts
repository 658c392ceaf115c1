import { basename } from "node:path";
import { DTD, type DTDOptions } from "../dtd/dtd.js";
import { finderOf } from "../dtd/resolver.js";
import { catalogResolver } from "./catalog.js";
import { type FilePath, pathOf, readText } from "./entity-files.js";

export interface LoadDTDOptions extends Omit<DTDOptions, "resolve"> {
  /** SGML Open catalogs, which are searched before those in `SGML_CATALOG_FILES`. */
  readonly catalogs?: readonly FilePath[] | undefined;
}

/** Loads a DTD file, with the files that it names and those that the catalogs map its identifiers to. */
export function loadDTD(path: FilePath, options: LoadDTDOptions = {}): DTD {
  const location = pathOf(path);
  const { catalogs, name = basename(location), ...rest } = options;
  const source = typeof path === "string" ? path : location;
  const resolve = catalogResolver(catalogs);
  return DTD.parse(readText(location, "DTD"), {
    ...rest,
    name,
    source,
    location,
    resolve,
    declaration: finderOf(resolve)?.declaration(undefined),
  });
}
