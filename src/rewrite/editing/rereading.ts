// Content passes as it is written. Under a new name, or without its element, the same source can mean something else.

import type { ElementType, Grammar } from "../../parser/internal.js";
import type { ElementEdit } from "../handlers/element.js";
import type { Token } from "../input/token.js";
import type { Work } from "../pause.js";
import type { Session } from "./session.js";

/** Refuses to rename or unwrap an element if text in it could become markup. */
export function* checkContentReadsAlike(session: Session, edit: ElementEdit, token: Token): Work {
  const { grammar, tokens, source } = session;
  const { frame, type, removed } = edit;
  if (grammar.syntax.tokenizer !== "html" || frame.type.rawText !== null) return;
  const becomesText = !removed && type.rawText === "rcdata";
  const isRoot = (name: string): boolean => grammar.namespaceOf(name) !== "";
  const isEdge = ({ name, foreign, relations }: ElementType): boolean =>
    isRoot(name) || (foreign && relations.integrations.length > 0);
  const crosses = isEdge(frame.type) || (!removed && isEdge(type));
  if (!becomesText && !(crosses && token.start >= session.readsAlikeUntil)) return;
  const end = yield* tokens.find(
    token.end,
    (next) => next.kind === "end" && next.tag.serial === frame.tag.serial,
  );
  const what = `${removed ? "unwrapped" : "renamed"} <${frame.name}>`;
  if (end === null) throw session.refusal(`the ${what} is too long to see how its content would be read`);
  const content = source.slice(token.end, end.start).toLowerCase();
  if (becomesText ? content.includes(`</${type.name}`) : dependsOnNamespace(content, grammar))
    throw session.refusal(`text and markup in the ${what} would be read otherwise than they are now`);
  if (!becomesText) session.readsAlikeUntil = end.start;
}

/** A CDATA section is text only in foreign content, and the content of a `style` only outside it. */
function dependsOnNamespace(content: string, grammar: Grammar): boolean {
  if (content.includes("<![cdata[")) return true;
  for (const { 1: name, index } of content.matchAll(/<([a-z]+)[\s/>]/g)) {
    if (grammar.typeOf(name).rawText === null) continue;
    const next = content.indexOf("<", index + 1);
    if (next < 0 || !content.startsWith(`</${name}>`, next)) return true;
  }
  return false;
}
