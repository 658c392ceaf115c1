import { readFile } from "node:fs/promises";
import { type DocumentOptions, HTMLDocument } from "../document/index.js";
import { UsageError } from "../errors.js";
import { checkOptions, kindOf } from "../parser/internal.js";
import { allowingFiles } from "./allowed-files.js";
import { writeAtomically } from "./atomic-write.js";
import { type FilePath, pathOf } from "./entity-files.js";

/**
 * Reads a file as bytes and parses it, so that the document knows its encoding. With `allowFiles`, it may name DTDs
 * and entities in the files below that folder.
 */
export async function readDocument(
  path: FilePath,
  options?: DocumentOptions & { readonly allowFiles?: FilePath | undefined },
): Promise<HTMLDocument> {
  const fileName = pathOf(path);
  let own = options;
  if (options?.dtd === "auto") own = { fileName, ...own };
  if (options?.allowFiles !== undefined) {
    checkOptions(options);
    own = { ...own, resolve: allowingFiles(options.resolve, options.allowFiles, fileName) };
  }
  return HTMLDocument.parse(await readFile(fileName), own);
}

/**
 * Writes `document.toBytes()` to a file in one step: a reader sees the old bytes or the new, and a failure
 * leaves the old. The file keeps its mode, and a symbolic link is followed.
 */
export async function writeDocument(path: FilePath, document: HTMLDocument): Promise<void> {
  if (!(document instanceof HTMLDocument)) {
    throw new UsageError("invalid-argument", `expected an HTMLDocument, not ${kindOf(document)}`);
  }
  await writeAtomically(pathOf(path), document.toBytes());
}
