// Tags that the parser ignored. Each is a gap token of its own, so that an edit can be made beside it.

import { lowerAscii } from "../../dtd/naming.js";
import { type ElementType, type Grammar, tagScanner, templateTagOf } from "../../parser/internal.js";
import { Flag, has, Role, type Token } from "./token.js";

const MARKUP_START = /<(?:\/?[A-Za-z]|![Dd])/g;
const TAG_NAME = /^<(\/?[A-Za-z][^\s/>]*)/;

/** Cuts HTML that made no node into its tags and what lies between them. It gives where each piece ends. */
export function cutAtTags(text: string, grammar: Grammar): number[] {
  const ends: number[] = [];
  let done = 0;
  for (MARKUP_START.lastIndex = 0; done < text.length; MARKUP_START.lastIndex = done) {
    const found = MARKUP_START.exec(text);
    if (found === null) return [...ends, text.length];
    if (found.index > done) ends.push(found.index);
    const isDoctype = found[0][1] === "!";
    const end = isDoctype ? text.indexOf(">", found.index) + 1 : endOfTag(text, found.index, grammar);
    done = end > 0 ? end : text.length;
    ends.push(done);
  }
  return ends;
}

/** The offset after the tag that begins at `start`, or -1 if the text ends first. */
export function endOfTag(text: string, start: number, grammar: Grammar): number {
  if (grammar.language === null) return tagScanner.scan(text, start + (text[start + 1] === "/" ? 2 : 1));
  const tag = templateTagOf(text.slice(start), grammar);
  return tag === null ? -1 : start + tag.end;
}

/** `"b"` for `<B id=x>`, `"/b"` for `</b>`, and null for what is no tag. */
export function tagNameIn(text: string): string | null {
  const name = TAG_NAME.exec(text)?.[1];
  return name === undefined ? null : lowerAscii(name);
}

/** The name of an ignored tag, as `tagNameIn` gives it, or null for any other token. */
export function strayName({ role, passage }: Token): string | null {
  return role === Role.Gap && passage.text.endsWith(">") ? tagNameIn(passage.text) : null;
}

/** Whether a name, as `tagNameIn` gives it, is that of the end tag of `html`, `head` or `body`. */
export function isOuterEndTag(name: string, grammar: Grammar): boolean {
  return name[0] === "/" && isOuterType(grammar.typeOf(name.slice(1)));
}

/** Whether every page has such an element, as it has a head, with tags or without. */
export function isOuterType({ outer, declaration }: ElementType): boolean {
  return outer && declaration?.omitStart === true;
}

const noscriptEnds = new WeakMap<Grammar, RegExp>();

/** Whether a browser that runs scripts, and is reading a `noscript` as text, finds its end in this source. */
export function endsNoscript(source: string, grammar: Grammar): boolean {
  if (!source.includes("</")) return false;
  let pattern = noscriptEnds.get(grammar);
  if (pattern === undefined) {
    const names = [...grammar.rules.subjectsOf("raw-when-scripting")].map((name) =>
      name.replaceAll(".", "\\."),
    );
    pattern = new RegExp(`</(?:${names.join("|")})[\\t\\n\\f\\r />]`, "i");
    noscriptEnds.set(grammar, pattern);
  }
  return pattern.test(source);
}

/** Whether such a browser is reading a `noscript` just after this token. */
export function leavesNoscriptOpen(token: Token, grammar: Grammar): boolean {
  return has(token, Flag.InNoscript) && (beginsNoscript(token) || !endsNoscript(token.passage.text, grammar));
}

/** Whether this is the token in which such a browser finds the end of a `noscript`. */
export function closesNoscript(token: Token, grammar: Grammar): boolean {
  return has(token, Flag.InNoscript) && !leavesNoscriptOpen(token, grammar);
}

export function beginsNoscript({ role, owner }: Token): boolean {
  return role === Role.Start && owner?.type === "element" && owner.kind.type.rawWhenScripting;
}
