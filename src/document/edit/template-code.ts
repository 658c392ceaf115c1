// What may bring code into a template: markup that is given as a string or as `raw()`, and nothing else.

import { UsageError } from "../../errors.js";
import { looksDerived } from "../../markup/derived-text.js";
import type { Passage } from "../../markup/passage.js";
import { CodeReader, type Language } from "../../parser/internal.js";
import { commit } from "../gate/gate.js";
import type { Plan } from "../gate/plan.js";
import { isRaw, type MarkupInput, markupOf } from "../model/arguments.js";
import { subtreeOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { firstTokenOf } from "../source/source.js";
import { newToken, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { inTheWay } from "../template/code.js";
import type { Editor } from "./editor.js";

/** The source of markup to insert. The builder knows no template language, so it cannot keep text from being code. */
export function markupFor({ grammar: { language }, plainText }: Tree, input: MarkupInput): string {
  const markup = markupOf(input);
  if (typeof input === "string" || isRaw(input))
    return language === null ? markup : checkClosed(markup, language);
  if (plainText.isIn(markup)) return markup;
  throw new UsageError(
    "inexpressible-edit",
    "this built markup has what would be read as template code; put text in with setText, and code as a string",
  );
}

/** A delimiter that is not closed reads as text here, but stops the engine. */
function checkClosed(markup: string, language: Language): string {
  const reader = new CodeReader(language, markup, true);
  reader.all(0, markup.length, "text");
  if (reader.unclosed.length === 0) return markup;
  throw refusal("it opens template code that it does not close; put plain text in with setText");
}

/** The new spelling of a text, escaped if it has gained a delimiter. In raw text nothing can be escaped. */
export function withoutNewDelimiters(tree: Tree, old: string, passage: Passage, isRaw: boolean): Passage {
  const kept = tree.plainText.keep(passage.text, old, isRaw ? "scripts" : "text");
  return kept === passage.text ? passage : passage.respell(0, passage.text.length, kept);
}

/** Replaces a piece of code with another, which is given with its delimiters. */
export function setCode(editor: Editor, node: MarkupNode, text: string): void {
  const { grammar } = editor.tree;
  if (node.type === "instruction" && node.text === text) return;
  const code = grammar.language && new CodeReader(grammar.language, text, true).at(0, "text");
  if (code?.end !== text.length) throw refusal("the text must be one piece of code, with its delimiters");
  commit(editor, respellingOf(node, newToken(node, Role.Literal, text, text)));
}

/** The plan that gives a comment or an instruction another token. */
export function respellingOf(node: MarkupNode, token: Token): Plan {
  const index = node.tree.source.firstIndexOf(node);
  return {
    meaning: "text",
    takes: [{ start: index, end: index + 1 }],
    make: (editor) => editor.splice(index, 1, [token]),
  };
}

/** Nothing can be escaped in a comment, so its new text may have only the code that the old had. */
export function checkNoNewCode(comment: MarkupNode, token: Token): void {
  comment.tree.plainText.keep(token.passage.text, firstTokenOf(comment).passage.text, "comments");
}

/** `textContent` does not show code, so a text that was made from it would take the code away unnoticed. */
export function checkCodeNotOverlooked(node: MarkupNode, text: string): void {
  if (node.type !== "element" || node.tree.grammar.language === null) return;
  const code = subtreeOf(node).find(({ type }) => type === "instruction");
  if (code === undefined || !looksDerived(node.textContent, text)) return;
  const why =
    "it seems that the element's text was read without this code and set again; change its text nodes, or use setInnerHTML";
  throw inTheWay(node.tree, node.tree.source.firstIndexOf(code), why);
}
