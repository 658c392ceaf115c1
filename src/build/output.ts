import { HTMLDocument } from "../document/index.js";
import { DTD } from "../dtd/dtd.js";
import { traitsOf } from "../dtd/syntax.js";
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

const FIRST_TAG = /^(?:\s|<!--(?:(?!-->).)*-->)*<(!doctype|[a-z]+)[\s>]/is;

/** Renders with line breaks and indentation, placed only where they do not change what a reader sees. */
export function indent(content: Content, { dtd }: { readonly dtd?: DTD | string } = {}): string {
  const source = String(lazy(() => content));
  const first = FIRST_TAG.exec(source)?.[1].toLowerCase();
  const pretty = { format: "pretty" } as const;
  if (first === "!doctype" || first === "html") return HTMLDocument.parse(source, { dtd }).toHTML(pretty);
  if (dtd !== undefined || (first !== "head" && first !== "body" && first !== "frameset")) {
    return HTMLDocument.parseFragment(source, { dtd, context: foreignContextOf(first, dtd) }).toHTML(pretty);
  }
  // These tags survive only inside `html`, where the parser adds whichever of them is missing.
  const text = HTMLDocument.parseFragment(source, { context: "html" }).toHTML(pretty);
  if (first !== "head") return text.replace(/^<head><\/head>\n/m, "");
  return /<body/i.test(source) ? text : text.replace(/<body><\/body>\n$/, "");
}

/** A shape needs `svg` around it to be read as one, and to keep the case of its names. */
function foreignContextOf(name = "", dtd: DTD | string = "html5"): string | undefined {
  const grammar = typeof dtd === "string" ? DTD.get(dtd) : dtd;
  const element =
    grammar instanceof DTD && traitsOf(grammar).recoversLikeBrowser ? grammar.getElement(name) : undefined;
  const [prefix, localName] = element?.name.split(":") ?? [];
  return element?.name === element?.localName || prefix === localName ? undefined : prefix;
}
