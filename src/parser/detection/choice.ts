// `dtd: "auto"`. docs/parsing.md has the order in which the evidence counts.

import { BUNDLED_NAMES } from "../../dtd/bundled.js";
import { DTD } from "../../dtd/dtd.js";
import { otherLanguageNamed, otherLanguagesIn } from "../../dtd/other-languages.js";
import { traitsOf } from "../../dtd/syntax.js";
import { CHOSEN, type ParserOptions } from "../input/options.js";
import { claimantOfBeginning, claimantOfName, claimantOfSigns, endOfProlog } from "./claims.js";
import { shapeOf } from "./shape.js";

/** The choice goes by this many characters at most. */
export const SAMPLE_SIZE = 1_000_000;

const DECLARES_XML = /^\s*<\?xml[\s?]/;
const SGML_FILE = /\.sgml?$/i;
/** A DOCTYPE as only SGML writes it: in lower case, without a file's name, or with omission flags. */
const SGML_DOCTYPE =
  /<!doctype|<!SGML|<!DOCTYPE\s+\S+\s+(?:SYSTEM|PUBLIC\s+(?:"[^"]*"|'[^']*'))\s*[[>]|<!ELEMENT\s+\S+\s+[-Oo]\s+[-Oo]\s/;

/** Whether the DTD is to be chosen from the input. A user's own DTD of that name comes first. */
export function isAuto({ dtd }: ParserOptions): boolean {
  return dtd === "auto" && !DTD.names().includes(dtd);
}

/** Whether the DTD in use is a guess from the input. */
export function isGuessed(options: ParserOptions): boolean {
  return options[CHOSEN] === true || isAuto(options);
}

/** The DTD that the options name, or the default while the input is still to choose one. */
export function givenDTD(options: ParserOptions): DTD {
  const { dtd } = options;
  return dtd instanceof DTD ? dtd : DTD.get(isAuto(options) ? undefined : dtd);
}

export function detectDTD(text: string, fileName = ""): DTD {
  const sample = text.slice(0, SAMPLE_SIZE);
  return claimantOf(sample, fileName) ?? bySigns(sample) ?? byShape(sample, fileName) ?? DTD.get();
}

/** The braces of a language that has no DTD can look like a component's, but no component has that language's signs. */
function bySigns(text: string): DTD | undefined {
  const dtd = claimantOfSigns(text, true);
  const isComponent =
    dtd?.rules.some(({ name }) => name === "keeps-case") && BUNDLED_NAMES.includes(dtd.name);
  return isComponent && otherLanguagesIn(text).some(({ isBundled }) => !isBundled) ? DTD.get() : dtd;
}

/** Whether a text that begins like this will be read as XML, which has its own way to declare an encoding. */
export function isReadAsXML(text: string, options: ParserOptions): boolean {
  const sample = text.slice(0, SAMPLE_SIZE);
  const { fileName = "", dtdFromDoctype } = options;
  const dtd = isAuto(options)
    ? (claimantOf(sample, fileName) ?? byShape(sample, fileName))
    : givenDTD(options);
  return isXML(dtd) || (dtdFromDoctype === true && DECLARES_XML.test(sample) && hasOwnDoctype(sample));
}

/** Whether a file that no DTD has claimed is SGML of some other vocabulary, which only its DOCTYPE can tell. */
export function needsOwnDTD(text: string, fileName = ""): boolean {
  if ((claimantOfName(fileName) ?? otherLanguageNamed(fileName)) !== undefined) return false;
  return hasOwnDoctype(text) || (SGML_FILE.test(fileName) && !isPage(shapeOf(text).root));
}

/** Another DTD than the chosen one that the file may well be meant for, if there is one. */
export function rivalOf(chosen: DTD, text: string, fileName = ""): DTD | undefined {
  const sample = text.slice(0, SAMPLE_SIZE);
  const usual = DTD.get();
  if (!isXML(chosen) && (!traitsOf(chosen).targetsBrowsers || otherLanguageNamed(fileName))) return undefined;
  const { root, nests, names, selfClosed } = shapeOf(sample);
  if (isXML(chosen)) return claimantOfSigns(sample, false) ?? (nests ? undefined : usual);
  const claimant = claimantOfBeginning(sample);
  if (DECLARES_XML.test(sample) && root !== "" && usual.getElement(root)?.name !== root.toLowerCase())
    return claimant;
  if (!nests) return undefined;
  // The signs of a template may be mere text in XML.
  if (chosen !== usual) return byShape(sample, fileName);
  // A browser leaves `<a id="p8"/>` open.
  const left = [...selfClosed].filter((name) => !closesInHTML(name));
  if (left.length > 0 && claimant !== undefined) return claimant;
  if (claimantOfName(fileName) !== undefined) return undefined;
  const undeclared = [...names].filter((name) => usual.getElement(name) === undefined);
  const telling = undeclared.length * 2 >= names.size ? undeclared : left;
  return telling.some(isUnknownToHTML) ? DTD.get("xml") : undefined;
}

/** The DTD that a file's name or its beginning calls for. A page's name leaves the choice to the signs in it. */
function claimantOf(text: string, fileName: string): DTD | undefined {
  const named = claimantOfName(fileName);
  if (named === undefined && otherLanguageNamed(fileName) !== undefined) return DTD.get();
  if (named !== undefined && traitsOf(named).targetsBrowsers) return named === DTD.get() ? undefined : named;
  const begun = claimantOfBeginning(text);
  // Of two DTDs with one syntax, the one with a vocabulary knows more.
  if (named !== undefined) return begun && (begun.syntax !== named.syntax || begun.root) ? begun : named;
  if (!isXML(begun)) return begun;
  if (!DECLARES_XML.test(text)) return undefined;
  // Many web pages have an XML declaration, and are not XML.
  return isPage(begun?.root ?? "") && !shapeOf(text).nests ? undefined : begun;
}

/** XML that does not say so. */
function byShape(text: string, fileName: string): DTD | undefined {
  if (claimantOfName(fileName) !== undefined || SGML_FILE.test(fileName)) return undefined;
  if (SGML_DOCTYPE.test(text.slice(0, endOfProlog(text)))) return undefined;
  const { root, nests } = shapeOf(text);
  if (!nests || isPage(root)) return undefined;
  return (
    claimantOfBeginning(text) ?? (isUnknownToHTML(root) || hasOwnDoctype(text) ? DTD.get("xml") : undefined)
  );
}

/** Whether it has a DOCTYPE that is not that of a page. */
export function hasOwnDoctype(text: string): boolean {
  const doctype = /<!doctype\s[^[>]*/i.exec(text.slice(0, endOfProlog(text)))?.[0];
  return doctype !== undefined && !doctype.toLowerCase().includes(DTD.get().root ?? "");
}

function isXML(dtd: DTD | undefined): boolean {
  return dtd !== undefined && traitsOf(dtd).tokenizer === "xml";
}

function isPage(root: string): boolean {
  return root.toLowerCase() === DTD.get().root;
}

/** A name with a hyphen may be a custom element's. */
function isUnknownToHTML(name: string): boolean {
  return !name.includes("-") && DTD.get().getElement(name) === undefined;
}

function closesInHTML(name: string): boolean {
  const element = DTD.get().getElement(name);
  return element !== undefined && (element.content === "EMPTY" || element.name !== element.localName);
}
