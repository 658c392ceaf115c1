export const XSD = "http://www.w3.org/2001/XMLSchema";
export const XSI = "http://www.w3.org/2001/XMLSchema-instance";
export const XML = "http://www.w3.org/XML/1998/namespace";

/** The namespaces of XML Schema's drafts, which old files still have. */
const DRAFTS = ["http://www.w3.org/1999/XMLSchema", "http://www.w3.org/2000/10/XMLSchema"];

export function isXSD(namespace: string): boolean {
  return namespace === XSD || DRAFTS.includes(namespace);
}

const NAME = /^[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{M}_.\u00b7\u203f\u2040-]*$/u;

/** Whether this can be a prefix, or a name without one. */
export function isName(text: string): boolean {
  return NAME.test(text);
}

/** One prefix for each namespace: the first that a file gives it and that no other has, or else a new one. */
export function choosePrefixes(
  namespaces: Iterable<string>,
  bindings: Iterable<readonly [prefix: string, namespace: string]>,
): Map<string, string> {
  const wanted = new Set(namespaces);
  wanted.delete("");
  const prefixes = new Map([
    [XML, "xml"],
    [XSI, "xsi"],
    [XSD, "xs"],
  ]);
  const taken = new Set([...prefixes.values(), "xmlns"]);
  for (const [prefix, namespace] of bindings) {
    if (!wanted.has(namespace) || prefixes.has(namespace) || taken.has(prefix) || !isName(prefix)) continue;
    prefixes.set(namespace, prefix);
    taken.add(prefix);
  }
  let count = 0;
  for (const namespace of wanted) {
    while (!prefixes.has(namespace)) if (!taken.has(`ns${++count}`)) prefixes.set(namespace, `ns${count}`);
  }
  return prefixes;
}
