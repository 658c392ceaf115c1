// Most readers of XML give up at the first fault, so names and text must not bring one. Markup is its author's to get
// right, since one piece of it may begin what another ends.

import { prefixBoundBy, prefixOf } from "../../dtd/xml-characters.js";
import { isBlank } from "../../parser/internal.js";
import type { Insertion } from "../handlers/content.js";
import type { ElementEdit } from "../handlers/element.js";
import type { Frame } from "../matching/frame.js";
import type { Session } from "./session.js";

/** Refuses an edit that uses a prefix which is not declared, or that puts text beside the root. */
export function checkInXML(session: Session, edit: ElementEdit): void {
  const { grammar, tokens } = session;
  if (!grammar.takesAnyElement || tokens.isFragment) return;
  for (const name of edit.names) {
    const prefix = prefixOf(name);
    if (prefix === "" || prefixBoundBy(name) !== null || grammar.namespaceOf(prefix) !== "") continue;
    let at: Frame | null = edit.frame;
    while (at !== null && !declares(at, prefix)) at = at.outer;
    if (at === null) throw session.refusal(`the prefix of ${name} is not declared; set xmlns:${prefix} too`);
  }
  if (edit.frame.outer === null && [...edit.before, ...edit.replacement, ...edit.after].some(isWords)) {
    throw session.refusal("XML has no text outside its root element");
  }
}

function declares({ edit, attributes }: Frame, prefix: string): boolean {
  return !edit?.removed && (edit?.attributes ?? attributes).has(`xmlns:${prefix}`);
}

function isWords({ form, content }: Insertion): boolean {
  return form === "text" && (typeof content !== "string" || !isBlank(content));
}
