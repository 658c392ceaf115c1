import type { HTMLDocument } from "../public/document.js";

type Reading<Value> = (document: HTMLDocument) => Value;

interface Kept<Value> {
  readonly version: number;
  /** A reading may hold resolved URLs, and `setBase` makes no new version. */
  readonly baseURL: string | null;
  readonly value: Value;
}

/** Makes a reading of a whole document last until the document changes. */
export function untilEdited<Value>(read: Reading<Value>): Reading<Value> {
  return whileSame(({ version }) => version, read);
}

/** Makes a reading of the base URL, the language or the style sheets last until one of those may have changed. */
export function untilMetadataChanges<Value>(read: Reading<Value>): Reading<Value> {
  return whileSame(({ tree }) => tree.lookups.metadataVersion, read);
}

function whileSame<Value>(versionOf: Reading<number>, read: Reading<Value>): Reading<Value> {
  const readings = new WeakMap<HTMLDocument, Kept<Value>>();
  return (document) => {
    const version = versionOf(document);
    const { baseURL } = document;
    let reading = readings.get(document);
    if (reading?.version !== version || reading.baseURL !== baseURL) {
      reading = { version, baseURL, value: read(document) };
      readings.set(document, reading);
    }
    return reading.value;
  };
}
