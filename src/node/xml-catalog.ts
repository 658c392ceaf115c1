// OASIS XML Catalogs 1.1, as far as schemas need them. https://xmlcatalogs.org/catalogs-1.1.html
import { realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { DTDError } from "../dtd/error.js";
import { namespaceAt, type XMLElement, XMLTree } from "../schema/xml-tree.js";
import { isFile, localPath, readText } from "./entity-files.js";

const NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

type Method = "exact" | "rewrite" | "suffix" | "delegate" | "next";

/** Catalogs map a schema's locations now as URIs and now as system identifiers, so the two are not told apart. */
const ENTRIES = new Map<string, readonly [Method, key: string, target: string]>([
  ["system", ["exact", "systemId", "uri"]],
  ["uri", ["exact", "name", "uri"]],
  ["public", ["exact", "publicId", "uri"]],
  ["rewriteSystem", ["rewrite", "systemIdStartString", "rewritePrefix"]],
  ["rewriteURI", ["rewrite", "uriStartString", "rewritePrefix"]],
  ["systemSuffix", ["suffix", "systemIdSuffix", "uri"]],
  ["uriSuffix", ["suffix", "uriSuffix", "uri"]],
  ["delegateSystem", ["delegate", "systemIdStartString", "catalog"]],
  ["delegateURI", ["delegate", "uriStartString", "catalog"]],
  ["delegatePublic", ["delegate", "publicIdStartString", "catalog"]],
  ["nextCatalog", ["next", "", "catalog"]],
]);

interface Entry {
  readonly method: Method;
  readonly key: string;
  /** An absolute URL. */
  readonly target: string;
}

function absolute(reference: string, base: string): string | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base).href : undefined;
}

/** The entries, those with the longest keys first. */
function readCatalog(path: string): Entry[] {
  const tree = new XMLTree(readText(path, "catalog", { dtd: "xml" }), path);
  const [root] = tree.roots;
  if (root?.name !== "catalog" || namespaceAt(root, root.prefix) !== NAMESPACE) {
    throw new DTDError(
      "malformed-catalog",
      `an XML catalog's root is <catalog xmlns="${NAMESPACE}">`,
      tree.placeOf(root),
    );
  }
  const entries: Entry[] = [];
  const pending: [XMLElement, base: string][] = [[root, pathToFileURL(path).href]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [element, outer] = next;
    const { name, prefix, attributes, children } = element;
    if (namespaceAt(element, prefix) !== NAMESPACE) continue;
    const base = absolute(attributes.get("xml:base") ?? outer, outer) ?? outer;
    for (const child of children.toReversed()) pending.push([child, base]);
    const [method, keyName = "", targetName = ""] = ENTRIES.get(name) ?? [];
    const key = method === "next" ? "" : attributes.get(keyName);
    const written = attributes.get(targetName);
    const target = written && absolute(written, base);
    if (method && key !== undefined && target) entries.push({ method, key, target });
  }
  return entries.sort((a, b) => b.key.length - a.key.length);
}

function fileAt(url: string): string | undefined {
  const path = url.startsWith("file:") ? localPath(url, "") : undefined;
  return path !== undefined && isFile(path) ? path : undefined;
}

/** What is left of the identifier must not lead out of the folder that the catalog names. */
function rewritten({ key, target }: Entry, id: string): string {
  const url = absolute(target + id.slice(key.length), target) ?? "";
  return url.startsWith(target) ? url : "";
}

/** XML catalogs, each read when a search first gets to it. */
export class XMLCatalogs {
  readonly #read = new Map<string, Entry[]>();

  get(path: string): readonly Entry[] {
    const entries = this.#read.get(path) ?? readCatalog(path);
    this.#read.set(path, entries);
    return entries;
  }

  /** The first file that exists and that one of these catalogs, or one that they name, maps `id` to. */
  find(paths: readonly string[], id: string): string | undefined {
    const pending = paths.toReversed();
    const seen = new Set<string>();
    for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
      if (!isFile(path) || seen.has(realpathSync(path))) continue;
      seen.add(realpathSync(path));
      const entries = this.get(path);
      const matching = (method: Method, test: (key: string) => boolean): Entry[] =>
        entries.filter((entry) => entry.method === method && test(entry.key));
      const begins = (key: string): boolean => id.startsWith(key);
      const file = [
        ...matching("exact", (key) => key === id).map(({ target }) => target),
        ...matching("rewrite", begins).map((entry) => rewritten(entry, id)),
        ...matching("suffix", (key) => id.endsWith(key)).map(({ target }) => target),
      ]
        .map(fileAt)
        .find(Boolean);
      if (file !== undefined) return file;
      const further = [...matching("delegate", begins), ...matching("next", begins)];
      for (const { target } of further.reverse()) pending.push(fileAt(target) ?? "");
    }
    return undefined;
  }
}
