import type { HTMLDocument } from "../document.js";

/** Makes a reading of a whole document last until the document changes. */
export function untilEdited<Value>(
  read: (document: HTMLDocument) => Value,
): (document: HTMLDocument) => Value {
  const readings = new WeakMap<HTMLDocument, { readonly version: number; readonly value: Value }>();
  return (document) => {
    const { version } = document;
    let reading = readings.get(document);
    if (reading?.version !== version) {
      reading = { version, value: read(document) };
      readings.set(document, reading);
    }
    return reading.value;
  };
}
