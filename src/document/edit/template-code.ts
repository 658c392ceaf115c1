// What may bring code into a template: markup that is given as a string or as `raw()`, and nothing else.

import { UsageError } from "../../errors.js";
import { CodeReader } from "../../parser/internal.js";
import { isRaw, type MarkupInput, markupOf } from "../model/arguments.js";
import type { MarkupNode } from "../nodes/node.js";
import { refusal } from "../reparse/terms.js";
import { firstTokenOf } from "../source/source.js";
import { newToken, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { codesIn } from "../template/code.js";
import type { Editor } from "./editor.js";

/** The source of markup to insert. The builder knows no template language, so it cannot keep text from being code. */
export function markupFor({ grammar: { language } }: Tree, input: MarkupInput): string {
  const markup = markupOf(input);
  if (language === null || typeof input === "string" || isRaw(input)) return markup;
  const places = ["text", "tags"] as const;
  if (places.every((place) => language.kindsOpenedIn(markup, place).length === 0)) return markup;
  throw new UsageError(
    "inexpressible-edit",
    "this built markup has what would be read as template code; put text in with setText, and code as a string",
  );
}

/** Replaces a piece of code with another, which is given with its delimiters. */
export function setCode(editor: Editor, node: MarkupNode, text: string): void {
  const { source, grammar } = editor.tree;
  if (node.type === "instruction" && node.text === text) return;
  const code = grammar.language && new CodeReader(grammar.language, text, true).at(0, "text");
  if (code?.end !== text.length) throw refusal("the text must be one piece of code, with its delimiters");
  editor.splice(source.firstIndexOf(node), 1, [newToken(node, Role.Literal, text, text)]);
  editor.checkExactly();
}

/** Nothing can be escaped in a comment, so its new text may have only the code that the old had. */
export function checkNoNewCode(comment: MarkupNode, token: Token): void {
  const { language } = comment.tree.grammar;
  if (language === null) return;
  const old = firstTokenOf(comment);
  const rest = codesIn(old, language).reduce(
    (text, { start, end }) => text.replaceAll(old.passage.text.slice(start, end), " "),
    token.passage.text,
  );
  if (language.kindsOpenedIn(rest, "comments").length > 0)
    throw refusal("text would be read as template code");
}
