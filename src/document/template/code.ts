// The template code in a document's tokens.

import { UsageError } from "../../errors.js";
import { codesOf, effectOfCodes, type Holder, openersAmong } from "../../markup/blocks.js";
import { type Code, combine, type Effect, type Language } from "../../parser/internal.js";
import type { Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";

/** The code that a token is, or that it holds. Text holds none. */
export function codesIn(token: Token, language: Language): Code[] {
  const { owner, passage } = token;
  return owner?.type === "text" || passage.text === ""
    ? []
    : codesOf(passage.text, holderOf(token), language);
}

/** What the code in a token does to the blocks of its document. A verbatim block counts as one. */
export function effectOfToken(token: Token, tree: Tree): Effect {
  const { language } = tree.grammar;
  if (language === null) return "";
  const holder = holderOf(token);
  if (holder === "code" && language.verbatimEnds.test(token.passage.text)) return ")";
  return effectOfCodes(codesIn(token, language), holder, openersOf(tree, []));
}

function holderOf({ owner }: Token): Holder {
  return owner?.type === "instruction" ? "code" : owner?.type === "comment" ? "comments" : "tags";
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
  if (language?.pairsBlocks && added.length > 0)
    for (const opener of openersAmong(added.flatMap((token) => codesIn(token, language))))
      openers.add(opener);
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
