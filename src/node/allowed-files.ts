import { existsSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { askResolver } from "../dtd/loader/scanner.js";
import { DOCUMENT_BASE, finderOf, isDocuments, type Resolver, resolverFor } from "../dtd/resolver.js";
import { UsageError } from "../errors.js";
import { type FilePath, fileNamed, pathOf, readText } from "./entity-files.js";

/** The real path of the folder that a caller allows documents to read from. */
export function allowedFolder(folder: FilePath): string {
  const path = folder === "" ? "" : pathOf(folder);
  if (existsSync(path) && statSync(path).isDirectory()) return realpathSync(path);
  throw new UsageError(
    "invalid-option",
    `the folder whose files are allowed must exist, and "${path}" is none`,
  );
}

/**
 * Adds the files below a folder to what `resolve` gives a document. They count as part of the document, so what they
 * name in turn must lie there too. `document` is the file that identifiers are relative to, if there is one.
 */
export function allowingFiles(resolve: Resolver | undefined, folder: FilePath, document?: string): Resolver {
  const allowed = allowedFolder(folder);
  const home = document ?? join(allowed, "document");
  return resolverFor({
    declaration: (publicId) => finderOf(resolve)?.declaration(publicId),
    find(request) {
      const { systemId, base } = request;
      if (!isDocuments(base)) return askResolver(resolve, request);
      const named = systemId && fileNamed(systemId, base?.slice(DOCUMENT_BASE.length) ?? home);
      // Links are followed first, so that none leads out of the folder.
      const location = named ? realpathSync(named) : undefined;
      const hasFile = location !== undefined && isBelow(allowed, location);
      const found = askResolver(resolve, { ...request, base: undefined, hasFile });
      if (found !== undefined || !hasFile) return found;
      return { text: readText(location, "entity"), location, base: DOCUMENT_BASE + named };
    },
  });
}

function isBelow(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return !path.startsWith(`..${sep}`) && !isAbsolute(path);
}
