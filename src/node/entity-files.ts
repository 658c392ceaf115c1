import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { TagwrightError, UsageError } from "../errors.js";
import { decodeBytes } from "../parser/internal.js";

/** A path, or a `file:` URL. The URL is known by its shape, so that the types need neither Node's nor the DOM's. */
export type FilePath = string | { readonly href: string };

/** The absolute path for a path or `file:` URL that a caller gave. */
export function pathOf(file: FilePath): string {
  if (typeof file === "string") return resolve(file);
  if (file instanceof URL && file.protocol === "file:") return fileURLToPath(file);
  throw new UsageError("invalid-argument", `expected a path or a file: URL, not ${String(file)}`);
}

/** The file that a system identifier in the file `base` names. Nothing on another host has one. */
export function localPath(systemId: string, base: string): string | undefined {
  if (/^file:\/(?:\/\/|(?!\/))/i.test(systemId)) {
    try {
      return fileURLToPath(systemId);
    } catch {
      return undefined;
    }
  }
  const isRemote = /^(?:[a-z][a-z\d+.-]+:|[/\\]{2})/i.test(systemId);
  return isRemote ? undefined : resolve(dirname(base), systemId);
}

/**
 * The file that a system identifier names, beside `base` or beside the file that `base` is a link to. XML's
 * identifiers are URLs, so `%20` is a space unless a file has that very name.
 */
export function fileNamed(systemId: string, base: string): string | undefined {
  const bases = isFile(base) ? [base, realpathSync(base)] : [base];
  return [systemId, unescaped(systemId)]
    .flatMap((name) => bases.map((file) => localPath(name, file)))
    .find((path) => path !== undefined && isFile(path));
}

function unescaped(url: string): string {
  try {
    return /^file:/i.test(url) ? url : decodeURIComponent(url);
  } catch {
    return url;
  }
}

/** Devices and pipes do not count: reading one might never end. */
export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The text of a DTD, entity or catalog. */
export function readText(path: string, what: string, options?: { readonly dtd: string }): string {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    const reason =
      cause instanceof Error ? cause.message.replace(/^\w+: |, \w+(?: '.*)?$/g, "") : String(cause);
    throw new TagwrightError("unreadable-file", `cannot read the ${what} ${path}: ${reason}`, { cause });
  }
  return decodeBytes(bytes, options).text;
}
