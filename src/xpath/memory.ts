import type { HTMLDocument } from "../document/index.js";

/** Makes a place for what is worked out from a document, which is forgotten when the document changes. */
export function memory<Kept>(make: () => Kept): (document: HTMLDocument) => Kept {
  const entries = new WeakMap<HTMLDocument, { version: number; kept: Kept }>();
  return (document) => {
    let entry = entries.get(document);
    if (entry?.version !== document.version) {
      entry = { version: document.version, kept: make() };
      entries.set(document, entry);
    }
    return entry.kept;
  };
}

/** The value of a key, which is made when it is first asked for. */
export function recall<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}
