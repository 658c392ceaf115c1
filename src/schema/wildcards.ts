import type { Wildcard } from "./components.js";
import { type SchemaNode, wordsOf } from "./node.js";

function wildcard(
  namespaces: Iterable<string>,
  except: boolean,
  processContents: Wildcard["processContents"],
): Wildcard {
  return Object.freeze({ namespaces: Object.freeze([...new Set(namespaces)]), except, processContents });
}

/** The wildcard of an `any` or `anyAttribute`. */
export function wildcardOf(node: SchemaNode): Wildcard {
  const processContents = node.keyword("processContents", ["strict", "lax", "skip"]) ?? "strict";
  const words = wordsOf(node.get("namespace") ?? "##any");
  const target = node.file.namespace;
  if (words.includes("##any")) return wildcard([], true, processContents);
  if (words.includes("##other")) return wildcard([target, ""], true, processContents);
  const namespaces = words.map((word) =>
    word === "##targetNamespace" ? target : word === "##local" ? "" : word,
  );
  return wildcard(namespaces, false, processContents);
}

export function allows({ namespaces, except }: Wildcard, namespace: string): boolean {
  return namespaces.includes(namespace) !== except;
}

/** What either allows, or what both do. A missing one leaves the other as it is. */
export function combine(
  first: Wildcard | undefined,
  second: Wildcard | undefined,
  by: "either" | "both",
): Wildcard | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  const join = (a: boolean, b: boolean): boolean => (by === "either" ? a || b : a && b);
  const except = join(first.except, second.except);
  const [inFirst, inSecond] = [new Set(first.namespaces), new Set(second.namespaces)];
  const namespaces = [...inFirst, ...inSecond].filter(
    (each) => join(inFirst.has(each) !== first.except, inSecond.has(each) !== second.except) !== except,
  );
  return wildcard(namespaces, except, first.processContents);
}
