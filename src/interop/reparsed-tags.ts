// New markup comes through the other library's parser, which knows only plain HTML. It folds letter case, and markup that
// was read from the tree and is set again has lost the code between its attributes.

import { firstTokenOf, inTheWay, refusal } from "../document/internal.js";
import { lowerAscii } from "../dtd/naming.js";
import { templateTagOf } from "../parser/internal.js";
import type { Baseline } from "./baseline.js";
import type { Parsing } from "./dialect.js";
import type { Original, Wanted } from "./shapes.js";

const KEEP_CASE = "load the tree with { xml: true }, so that cheerio keeps letter case";

/** Refuses a new element of a template or of XML that looks like what such a parser has left of another. */
export function checkNotReparsed(changed: readonly Wanted[], baseline: Baseline): void {
  const { tree, dialect } = baseline;
  const { language } = tree.grammar;
  const isXML = tree.syntax.tokenizer === "xml" && tree.dtd.root !== "html";
  if (language === null && !isXML) return;
  const parsingOf = ({ foreign }: Wanted): Parsing =>
    foreign === null ? "exact" : dialect.parsingOf(foreign);
  const astray = changed.find((wanted) => wanted.type === "element" && parsingOf(wanted) === "astray");
  if (astray !== undefined) throw readAsHTML(astray);
  const fresh = changed.filter(({ type, origin }) => type === "element" && origin === null);
  if (fresh.length === 0) return;
  const folded = fresh.filter((wanted) => parsingOf(wanted) === "folded");
  if (isXML && folded.length > 0) throw readAsHTML(folded[0]);
  if (language === null) return;
  const gone = baseline.originals.filter(({ type, keeper }) => type === "element" && keeper === null);
  if (language.keepsCase) checkCase(folded, gone, baseline);
  const tags = new Set(fresh.map(keyOf));
  for (const old of gone) {
    if (
      tags.has(keyOf(old)) &&
      templateTagOf(firstTokenOf(old.node).passage.text, tree.grammar)?.loose.length
    ) {
      const why =
        "a new tag looks like this one without the code between its attributes; change the element itself";
      throw inTheWay(tree, tree.source.firstIndexOf(old.node), why);
    }
  }
}

function readAsHTML({ name }: Wanted): Error {
  return refusal(`the new <${name}> was read by a parser of plain HTML; ${KEEP_CASE}`);
}

function checkCase(
  folded: readonly Wanted[],
  gone: readonly Original[],
  { tree, originals }: Baseline,
): void {
  const namesIn = ({ name, attributes }: Wanted): string[] => [
    `<${name}`,
    ...attributes.map(([each]) => each),
  ];
  const names = new Set(folded.flatMap(namesIn));
  const isFolded = (name: string): boolean => name !== lowerAscii(name) && names.has(lowerAscii(name));
  const source = gone.find((old) => namesIn(old).some(isFolded));
  if (source !== undefined) {
    const why = `a new tag has one of its names in lower case; ${KEEP_CASE}`;
    throw inTheWay(tree, tree.source.firstIndexOf(source.node), why);
  }
  const used = new Set(originals.map(({ name }) => name));
  const isKnown = ({ name }: Wanted): boolean =>
    used.has(name) || tree.kinds.of(name).type.component || tree.dtd.getElement(name) !== undefined;
  const unknown = folded.find((wanted) => !isKnown(wanted));
  if (unknown !== undefined) throw refusal(`<${unknown.name}> is no element and no component; ${KEEP_CASE}`);
}

/** The same for a tag and its copy under another name. Without attributes, only the name is left to go by. */
function keyOf({ name, attributes }: Wanted): string {
  return lowerAscii(attributes.length === 0 ? name : attributes.map(([each]) => `${each}=`).join());
}
