// A slot is a text or an attribute that has values in it. Its fixed parts are adjusted once, so that no
// value can join with a neighbour to make a reference or a tag.

import { DTD } from "../../dtd/dtd.js";
import { traitsOf } from "../../dtd/syntax.js";
import { sealed } from "../../markup/seams.js";
import { replaceReferences } from "../../parser/internal.js";
import { AttributeWriter } from "../attributes.js";
import { isSkipped, sourceOf, textSourceOf } from "../content.js";
import { HTML } from "../dialect.js";
import { escapeQuotes, escapeText } from "../escaping.js";
import { needsRaw, Raw } from "../markup.js";
import { join, type Source } from "../source.js";

/** Gives the source that `write` makes of one value, and says which value it was if that fails. */
export type Values = <Result>(index: number, write: (value: unknown) => Result) => Result;

export type Slot = (values: Values) => Source;

function decode(source: string, inAttribute: boolean): string {
  return replaceReferences(source, DTD.get("html5"), inAttribute);
}

/** Text that means the same as `source` alone does, whatever follows it. */
export function sealText(source: string): string {
  return sealed(source, traitsOf(HTML), (half) => escapeText(decode(half, false), HTML));
}

/** `parts` are the fixed texts around the values, of which the first has the index `first`. */
export function textSlot(parts: readonly string[], first: number, onlyTextOf: string | null): Slot {
  const write = (value: unknown): Source =>
    onlyTextOf === null ? sourceOf(value, HTML) : textSourceOf(value, onlyTextOf, "text", HTML);
  // In `title` a `<` is text, but not in SVG's `title`, and a template can be put inside either.
  const texts = onlyTextOf === null ? parts : parts.map((part) => part.replaceAll("<", "&lt;"));
  const fixed = texts.map((part, index) => (index < parts.length - 1 ? sealText(part) : part));
  return (values) => {
    let source: Source = fixed[0];
    for (let index = 1; index < fixed.length; index++) {
      source = join(join(source, values(first + index - 1, write)), fixed[index]);
    }
    return source;
  };
}

/** The attribute comes with a space before it, and in double quotes however the template has it. */
export function attributeSlot(
  parts: readonly string[],
  first: number,
  name: string,
  element: string,
): (values: Values) => string {
  const writer = new AttributeWriter(name, HTML);
  const isStyle = name.toLowerCase() === "style";
  const check = (value: unknown): unknown => {
    if (isStyle && typeof value === "string") throw needsRaw("a style attribute");
    return value;
  };
  if (parts.length === 2 && parts[0] === "" && parts[1] === "") {
    return (values) => values(first, (value) => writer.write(check(value), element));
  }
  const fixed = parts.map((part, index) => {
    const quoted = escapeQuotes(part, HTML);
    if (index === parts.length - 1) return quoted;
    return sealed(quoted, traitsOf(HTML), (half) => `&amp;${half.slice(1)}`);
  });
  return (values) => {
    let source = fixed[0];
    let untrusted = -1;
    for (let index = 1; index < fixed.length; index++) {
      source += values(first + index - 1, (value) => {
        if (isSkipped(value)) return "";
        if (untrusted < 0 && !(value instanceof Raw)) untrusted = first + index - 1;
        return writer.sourceOf(check(value));
      });
      source += fixed[index];
    }
    // Only the whole shows the scheme, which may be spread over fixed parts and values.
    if (untrusted >= 0) values(untrusted, () => writer.checkURL(decode(source, true), element));
    return writer.quote(source);
  };
}
