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
  if (stands && language.verbatimEnds.test(token.passage.text)) return ")";
  const openers = openersOf(tree, []);
  return codesIn(token, language)
    .map((code) => (stands && code.kind.verbatim ? "(" : effectOf(code, openers)))
    .reduce(combine, "");
}

/** The tokens may be new to the document. */
export function effectOfTokens(tokens: readonly Token[], tree: Tree): Effect {
  openersOf(tree, tokens);
  return tokens.map((token) => effectOfToken(token, tree)).reduce(combine, "");
}

const knownOpeners = new WeakMap<Tree, Set<string>>();

/**
 * The code that opens a block by the rule `code-pairs`, as it is spelled between its delimiters. No edit takes one
 * half of a pair, so the document is searched once, and after that only `added` tokens are.
 */
function openersOf(tree: Tree, added: readonly Token[]): ReadonlySet<string> {
  const {
    source,
    grammar: { language },
  } = tree;
  let openers = knownOpeners.get(tree);
  if (openers === undefined) {
    openers = new Set();
    knownOpeners.set(tree, openers);
    if (language?.pairsBlocks) openersOf(tree, source.slice(0, source.count));
  }
  const waiting = new Map<string | undefined, string[]>();
  for (const code of language?.pairsBlocks ? added.flatMap((token) => codesIn(token, language)) : []) {
    const closed = nameIn(code, "closing");
    const name = closed ?? nameIn(code, "opening");
    const stack = waiting.get(name) ?? [];
    waiting.set(name, stack);
    if (closed === undefined) stack.push(code.inner);
    else for (const opener of stack.splice(-1)) openers.add(opener);
  }
  return openers;
}

/** The refusal of an edit because of what stands `offset` characters into the token at `index`. */
export function inTheWay(tree: Tree, index: number, why: string, offset = 0): UsageError {
  const { source } = tree;
  const at = Math.min(index, source.count - 1);
  return refusalAt(source.toString().slice(0, source.offsetOf(at + 1)), source.offsetOf(at) + offset, why);
}

/** The refusal of an edit because of what stands at an offset of a source. */
export function refusalAt(source: string, offset: number, why: string): UsageError {
  const line = source.slice(0, offset).split(/\r\n?|\n/).length;
  const rest = source.slice(offset, offset + 400).replace(/\s+/g, " ");
  const shown = rest.length > 40 ? `${rest.slice(0, 40)}…` : rest;
  return new UsageError("inexpressible-edit", `this edit is refused at line ${line}, \`${shown}\`: ${why}`);
}
