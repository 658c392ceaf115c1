// Most readers of XML give up at the first fault, so an edit must not add one. For namespaces, see `namespaces.ts`.

import type { DTD } from "../dtd/dtd.js";
import type { Diagnostic, Grammar } from "../parser/internal.js";

/** The codes of faults that well-formed XML can have. A missing root is one, so that it can be replaced. */
const TOLERATED =
  /^(?:missing-content|undeclared-element|invalid-d|unresolved-|unsupported-|undecodable-)|encoding$/;

/** Finds the references to entities that need a declaration. Its other matches, with no group, hide what looks like one. */
export const DECLARED_REFERENCES =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|&(?!(?:amp|lt|gt|quot|apos);)([^\s#&;<]+);/gs;

export const OUTSIDE_ROOT = illFormed("it has only one root element, and no text outside the root");

export function illFormed(why: string): string {
  return `the XML would not be well-formed: ${why.replace(/ (?:at|from) \d+:\d+/g, "")}`;
}

/** Whether a file that begins so is for readers of XML. A bank statement with an XML declaration is, though SGML reads it. */
export function isReadByXML({ syntax, features }: Grammar, head: () => string): boolean {
  return syntax.tokenizer === "xml" || (features.records && /^\s*<\?xml\s/.test(head()));
}

export function breaksWellFormedness({ code }: Diagnostic, { takesAnyElement }: Grammar): boolean {
  return !TOLERATED.test(code) && (code !== "misplaced-content" || takesAnyElement);
}

/** Whether a DOCTYPE may declare anything. `<!DOCTYPE a>` does not. */
export function mayDeclare(doctype: string): boolean {
  return /["']/.test(doctype);
}

/** Why a source cannot do without the DOCTYPE that it was read with, or null if it can. */
export function needOfDoctype(doctype: string, source: string): string | null {
  if (/<!ATTLIST[^>]*["']/.test(doctype)) return "the DOCTYPE gives attributes their defaults";
  const reference = undeclaredReferenceIn(source, "");
  return reference && `${reference} needs the DOCTYPE`;
}

/** The first reference to an entity that the DOCTYPE does not declare, or null. */
export function undeclaredReferenceIn(source: string, doctype: string): string | null {
  for (const [reference, name] of source.includes("&") ? source.matchAll(DECLARED_REFERENCES) : [])
    if (name !== undefined && !mayDeclareEntity(doctype, name)) return reference;
  return null;
}

/** Our grammars know entities that other readers do not, such as `&nbsp;`. This writes those by number. */
export function withoutOurEntities(markup: string, doctype: string, dtd: DTD): string {
  if (!markup.includes("&")) return markup;
  return markup.replace(DECLARED_REFERENCES, (reference, name: string | undefined) => {
    const entity = name === undefined || mayDeclareEntity(doctype, name) ? undefined : dtd.getEntity(name);
    if (entity?.text === undefined || entity.type !== "cdata") return reference;
    return [...entity.text].map((character) => `&#${character.codePointAt(0)};`).join("");
  });
}

/** A DOCTYPE that names a file, or refers to a parameter entity, may declare anything. */
function mayDeclareEntity(doctype: string, name: string): boolean {
  if (/^[^["']*["']|[[>]\s*%/.test(doctype)) return true;
  return doctype.match(/(?<=<!ENTITY\s)\s*\S+/g)?.some((each) => each.trim() === name) === true;
}
