import type { DTD } from "../../dtd/dtd.js";
import { traitsOf } from "../../dtd/syntax.js";
import { grammarOf } from "../grammar/grammar.js";
import type { Limits } from "../input/limits.js";
import { type ParserOptions, VALIDATING } from "../input/options.js";
import type { Prolog } from "../sgml/prolog.js";
import { XMLDoctype } from "../xml/doctype.js";
import { type Choice, chooseDTD } from "./dtd-choice.js";

export interface XMLChoice extends Choice {
  readonly hasUnreadDeclarations?: boolean;
}

/** What made each DTD. Every edit parses the DOCTYPE again, and must come to the same DTD without loading it. */
const origins = new WeakMap<DTD, { readonly text: string; readonly choice: XMLChoice }>();

/** As `chooseDTD`, for a document that is XML or says so. */
export function chooseXMLDTD(prolog: Prolog, given: DTD, limits: Limits, options: ParserOptions): XMLChoice {
  if (prolog.doctype === null) return chooseDTD(prolog, given, limits, options);
  const { text, start } = prolog.doctype;
  const origin = options[VALIDATING] || options.dtdFromDoctype ? undefined : origins.get(given);
  const choice = origin?.text === text ? origin.choice : load(text, prolog, given, limits, options);
  if (choice.dtd !== given) origins.set(choice.dtd, { text, choice });
  return { ...choice, faults: choice.faults.map((fault) => ({ ...fault, start, end: start + text.length })) };
}

function load(text: string, prolog: Prolog, given: DTD, limits: Limits, options: ParserOptions): XMLChoice {
  const { takesAnyElement } = grammarOf(given);
  const choose = (doctype: XMLDoctype): Choice => {
    // Validation holds a document to its own declarations, if it has them all.
    const isWhole = doctype.elements.size > 0 && !doctype.isExternal && !doctype.includesFile;
    const dtdFromDoctype = options.dtdFromDoctype || (takesAnyElement && options[VALIDATING] && isWhole);
    // Only a declared element gets the defaults of its attributes.
    const undeclared = [...doctype.listed].filter(
      (name) => !doctype.elements.has(name) && !given.getElement(name),
    );
    const more = takesAnyElement && !dtdFromDoctype ? undeclared.map((name) => `<!ELEMENT ${name} ANY>`) : [];
    const loaded = { text: doctype.malformed === null ? doctype.toText(more.join("")) : text, start: 0 };
    return chooseDTD({ ...prolog, declaresXML: true, doctype: loaded }, given, limits, {
      ...options,
      dtdFromDoctype,
    });
  };
  const read = (readsFiles: boolean): XMLDoctype => new XMLDoctype(text, readsFiles, limits.entityExpansion);
  let doctype = read(true);
  let choice = choose(doctype);
  const lacksFile = doctype.includesFile && choice.dtd === given;
  if (lacksFile && takesAnyElement && !options.dtdFromDoctype) {
    doctype = read(false);
    choice = choose(doctype);
  }
  const { dtd } = choice;
  if (traitsOf(dtd).tokenizer !== "xml") return choice;
  const isJudged = !grammarOf(dtd).takesAnyElement;
  const faults = choice.faults.filter(({ message }) => isJudged || !message.startsWith("names the root"));
  const add = (code: string, message: string): number => faults.push({ code, message, start: 0, end: 0 });
  if (doctype.malformed !== null) add("malformed-doctype", doctype.malformed);
  if (isJudged) for (const message of doctype.invalid) add("invalid-declaration", message);
  const hasUnreadDeclarations =
    !isJudged && !prolog.standalone && (doctype.isExternal || doctype.hasParameters);
  return { ...choice, faults, hasUnreadDeclarations };
}
