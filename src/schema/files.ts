import { DTDError, placeIn } from "../dtd/error.js";
import { askResolver, normalizeText } from "../dtd/loader/scanner.js";
import type { Resolver } from "../dtd/resolver.js";
import type { Findings } from "./findings.js";
import { checkLimit, type SchemaLimits } from "./limits.js";
import { isXSD, XML, XSI } from "./namespaces.js";
import type { SchemaNode } from "./node.js";
import { isSchemaRoot, readNodes } from "./vocabulary.js";
import { type XMLElement, XMLTree } from "./xml-tree.js";

export interface SchemaText {
  readonly text: string;
  /** What messages call it. */
  readonly source: string;
  /** What the locations in it are relative to, if that is known. */
  readonly location: string | undefined;
}

interface Parsed {
  readonly tree: XMLTree;
  readonly root: XMLElement | undefined;
}

interface Reading {
  readonly root: SchemaNode;
  readonly locations: Set<string | undefined>;
}

const REFERENCES = ["include", "import", "redefine", "override"];
const REMOTE = /^(?!file:)[a-z][a-z\d+.-]+:/i;

/** The files of a schema: those that were given, and all that they include and import. */
export class Files {
  /** The `schema` element of each, nearest first. One that is included into two namespaces is here twice. */
  readonly roots: SchemaNode[] = [];
  readonly #given = new Set<SchemaNode>();
  readonly #parsed = new Map<string, Parsed>();
  /** For each text, the node that it has in each namespace, and the locations that it was found at. */
  readonly #read = new Map<Parsed, Map<string, Reading>>();
  readonly #pending: { root: SchemaNode; location: string | undefined }[] = [];
  readonly #targets = new Map<SchemaNode, SchemaNode[]>();
  #size = 0;

  constructor(
    texts: readonly SchemaText[],
    private readonly resolve: Resolver | undefined,
    private readonly limits: SchemaLimits,
    private readonly findings: Findings,
  ) {
    for (const given of texts) {
      const parsed = this.#parse({ ...given, text: normalizeText(given.text) });
      if (parsed.root === undefined) {
        const [first] = parsed.tree.roots;
        const reason = first
          ? `its root is <${first.name}>, not XML Schema's <schema>`
          : "it has no elements";
        throw new DTDError(
          "not-a-schema",
          `this is not an XML Schema: ${reason}`,
          parsed.tree.placeOf(first),
        );
      }
      this.#given.add(this.#add(parsed, parsed.root, given.location, ""));
    }
    const missing = new Map<SchemaNode, string>();
    for (const { root, location } of this.#pending) {
      for (const reference of root.children.filter(({ tag }) => REFERENCES.includes(tag))) {
        const reason = this.#follow(reference, location);
        if (reason !== undefined) missing.set(reference, reason);
      }
    }
    this.#report(missing);
  }

  /** The given files and those that they include, then those that these import, and so on. */
  *circles(): Generator<SchemaNode[], undefined> {
    const seen = new Set(this.#given);
    for (let circle = [...seen]; circle.length > 0; ) {
      const imported: SchemaNode[] = [];
      for (const root of circle) {
        for (const reference of root.children) {
          for (const target of this.#targets.get(reference) ?? []) {
            if (!seen.has(target)) (reference.tag === "import" ? imported : circle).push(target);
            seen.add(target);
          }
        }
      }
      yield circle;
      circle = imported;
    }
  }

  #parse({ text, source }: SchemaText): Parsed {
    let parsed = this.#parsed.get(text);
    if (parsed === undefined) {
      checkLimit(this.limits, "schemaSize", this.#size + text.length);
      const { depth, entityExpansion } = this.limits;
      const tree = new XMLTree(text, source, { depth, entityExpansion });
      parsed = { tree, root: tree.roots.slice(0, 1).find(isSchemaRoot) };
      this.#parsed.set(text, parsed);
    }
    return parsed;
  }

  /** A text is known by what it says, so a circle ends whatever its members call one another. */
  #add(parsed: Parsed, xml: XMLElement, location: string | undefined, adopted: string): SchemaNode {
    const { tree } = parsed;
    const own = targetOf(xml);
    const namespace = own || adopted;
    const readings = this.#read.get(parsed) ?? new Map<string, Reading>();
    this.#read.set(parsed, readings);
    let reading = readings.get(namespace);
    if (reading === undefined) {
      this.#size += tree.text.length;
      checkLimit(this.limits, "schemaSize", this.#size);
      const { findings } = this;
      reportFaults(tree, findings);
      const root = readNodes(xml, { tree, findings, namespace, adoptsNamespace: own === "" });
      this.roots.push(root);
      reading = { root, locations: new Set() };
      readings.set(namespace, reading);
    }
    // A copy in another folder declares nothing new, but its relative locations may name other files.
    if (!reading.locations.has(location)) {
      reading.locations.add(location);
      checkLimit(this.limits, "files", this.#pending.push({ root: reading.root, location }));
    }
    return reading.root;
  }

  /** Reads the file that `reference` names, or says why it can't. */
  #follow(reference: SchemaNode, base: string | undefined): string | undefined {
    const isImport = reference.tag === "import";
    const namespace = namespaceOf(reference);
    const systemId = reference.get("schemaLocation") || undefined;
    const publicId = (isImport && namespace) || undefined;
    if (reference.tag === "override") {
      reference.warn("unsupported-feature", "<override> needs XSD 1.1; its file is included unchanged");
    }
    const found = (systemId ?? publicId) && askResolver(this.resolve, { publicId, systemId, base });
    if (!found)
      return REMOTE.test(systemId ?? "") ? "is not found, and nothing is downloaded" : "is not found";
    const parsed = this.#parse({ ...found, source: found.location ?? systemId ?? namespace });
    if (parsed.root === undefined) return "is not an XML Schema";
    const own = targetOf(parsed.root);
    if (own !== namespace && (isImport || own !== "")) {
      const fault = `is for ${own ? `the namespace ${own}` : "no namespace"}, not for ${namespace || "none"}`;
      // What stands in for a URL may be a namesake of the file that is meant.
      if (systemId === undefined || REMOTE.test(systemId)) return `leads to a file that ${fault}`;
      reference.warn("wrong-namespace", `${systemId} ${fault}`);
    }
    const target = this.#add(parsed, parsed.root, found.location, namespace);
    this.#targets.set(reference, [...(this.#targets.get(reference) ?? []), target]);
    return undefined;
  }

  /** An import only hints at a location, so any file for its namespace will do. Some namespaces are built in. */
  #report(missing: ReadonlyMap<SchemaNode, string>): void {
    const known = new Set([XML, XSI, ...this.roots.map(({ file }) => file.namespace)]);
    for (const [reference, reason] of missing) {
      const kind = reference.tag === "import" ? "import" : "include";
      const namespace = namespaceOf(reference);
      const name = reference.get("schemaLocation") || (kind === "import" ? namespace : "");
      const isOwn = namespace === reference.file.namespace;
      if (kind === "import" && !isOwn && (known.has(namespace) || isXSD(namespace))) continue;
      const message = `the ${reference.tag} "${name}" ${reason}`;
      this.findings.miss(reference.place, { kind, name, namespace, message });
    }
  }
}

function reportFaults({ faults, text, source }: XMLTree, findings: Findings): void {
  for (const { code, message, line, column } of faults)
    findings.warn({ source, line, column }, code, message);
  const lost = text.indexOf("\uFFFD");
  if (lost < 0) return;
  const message = "U+FFFD stands for bytes that could not be read; the file may need to declare its encoding";
  findings.warn(placeIn(source, text, lost), "lost-character", message);
}

function targetOf(root: XMLElement): string {
  return root.attributes.get("targetNamespace")?.trim() ?? "";
}

function namespaceOf(reference: SchemaNode): string {
  return reference.tag === "import" ? (reference.get("namespace") ?? "") : reference.file.namespace;
}
