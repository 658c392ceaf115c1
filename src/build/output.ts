import { HTMLDocument } from "../document/index.js";
import type { DTD } from "../dtd/dtd.js";
import { UsageError } from "../errors.js";
import { type Content, lazy } from "./content.js";
import { piecesOf } from "./source.js";

/** Renders in strings of about `size` characters, which can each be encoded on their own. */
export function chunks(content: Content, size = 16_384): Generator<string, void> {
  if (!Number.isInteger(size) || size < 1) {
    throw new UsageError(
      "invalid-argument",
      `the size of a chunk is a positive integer, not ${String(size)}`,
    );
  }
  return cut(piecesOf(lazy(() => content).source), size);
}

function* cut(pieces: Iterable<string>, size: number): Generator<string, void> {
  let held = "";
  for (const piece of pieces) {
    held += piece;
    let start = 0;
    while (held.length - start > size) {
      const splitsPair = (held.codePointAt(start + size - 1) ?? 0) > 0xffff;
      const end = start + size + (splitsPair ? 1 : 0);
      yield held.slice(start, end);
      start = end;
    }
    if (start > 0) held = held.slice(start);
  }
  if (held !== "") yield held;
}

const WHOLE_PAGE = /^\s*(?:<!--.*?-->\s*)?<(?:!doctype|html)[\s>]/is;

/** Renders with line breaks and indentation, placed only where they do not change what a reader sees. */
export function indent(content: Content, options: { readonly dtd?: DTD | string } = {}): string {
  const source = String(lazy(() => content));
  const document = WHOLE_PAGE.test(source)
    ? HTMLDocument.parse(source, options)
    : HTMLDocument.parseFragment(source, options);
  return document.toHTML({ format: "pretty" });
}
