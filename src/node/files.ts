import { readFile } from "node:fs/promises";
import { HTMLDocument } from "../document/index.js";
import { UsageError } from "../errors.js";
import { kindOf } from "../parser/input.js";
import { writeAtomically } from "./atomic-write.js";

/** Reads a file as bytes and parses it, so that the document knows its encoding. */
export async function readDocument(
  path: string,
  options?: Parameters<typeof HTMLDocument.parse>[1],
): Promise<HTMLDocument> {
  return HTMLDocument.parse(await readFile(checkPath(path)), options);
}

/**
 * Writes `document.toBytes()` to a file in one step: a reader sees the old bytes or the new, and a failure
 * leaves the old. The file keeps its mode, and a symbolic link is followed.
 */
export async function writeDocument(path: string, document: HTMLDocument): Promise<void> {
  if (!(document instanceof HTMLDocument)) {
    throw new UsageError("invalid-argument", `expected an HTMLDocument, not ${kindOf(document)}`);
  }
  await writeAtomically(checkPath(path), document.toBytes());
}

function checkPath(path: string): string {
  if (typeof path === "string") return path;
  throw new UsageError("invalid-argument", `the path must be a string, not ${kindOf(path)}`);
}
