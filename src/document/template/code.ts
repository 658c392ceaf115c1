// The template code in a document's tokens.

import { UsageError } from "../../errors.js";
import {
  type Code,
  type CodePlace,
  CodeReader,
  combine,
  type Effect,
  effectOf,
  type Language,
  nameIn,
} from "../../parser/internal.js";
import type { Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";

/** The code that a token is, or that it holds. Text holds none. */
export function codesIn({ owner, passage: { text } }: Token, language: Language): Code[] {
  if (owner?.type === "text" || text === "") return [];
  const reader = new CodeReader(language, text, true);
  const place: CodePlace = owner?.type === "comment" ? "comments" : "tags";
  if (owner?.type !== "instruction") return reader.all(0, text.length, place);
  const code = reader.at(0, "text") ?? reader.at(0, "scripts");
  return code === null ? [] : [code];
}

/** What the code in a token does to the blocks of its document. A verbatim block counts as one. */
export function effectOfToken(token: Token, tree: Tree): Effect {
  const { language } = tree.grammar;
  if (language === null) return "";
  const stands = token.owner?.type === "instruction";
  if (stands && endsVerbatim(token.passage.text, language)) return ")";
  const paired = pairedNamesOf(tree, language);
  return codesIn(token, language)
    .map((code) => (stands && code.kind.verbatim ? "(" : effectOf(code, paired)))
    .reduce(combine, "");
}

export function effectOfTokens(tokens: readonly Token[], tree: Tree): Effect {
  return tokens.map((token) => effectOfToken(token, tree)).reduce(combine, "");
}

/** Whether the token opens a block only by the rule `code-pairs`, as `{% block body %}` does. */
export function opensNamedBlock(token: Token, language: Language): boolean {
  return codesIn(token, language).every((code) => effectOf(code) === "");
}

function endsVerbatim(text: string, language: Language): boolean {
  return language.verbatimEnds.test(text);
}

const pairedNames = new WeakMap<Tree, ReadonlySet<string>>();

/** The names that the document has closing code for. No edit takes one half of a pair, so they are found once. */
function pairedNamesOf(tree: Tree, language: Language): ReadonlySet<string> {
  let names = pairedNames.get(tree);
  if (names === undefined) {
    const tokens = language.pairsBlocks ? tree.source.slice(0, tree.source.count) : [];
    const codes = tokens.flatMap((token) => codesIn(token, language));
    names = new Set(codes.flatMap((code) => nameIn(code, "closing") ?? []));
    pairedNames.set(tree, names);
  }
  return names;
}

/** The refusal of an edit because of what stands `offset` characters into the token at `index`. */
export function inTheWay(tree: Tree, index: number, why: string, offset = 0): UsageError {
  const { source } = tree;
  const at = Math.min(index, source.count - 1);
  const line = source
    .toString()
    .slice(0, source.offsetOf(at) + offset)
    .split(/\r\n?|\n/).length;
  const rest = source.at(at).passage.text.slice(offset).replace(/\s+/g, " ");
  const shown = rest.length > 40 ? `${rest.slice(0, 40)}…` : rest;
  return new UsageError("inexpressible-edit", `this edit is refused at line ${line}, \`${shown}\`: ${why}`);
}
