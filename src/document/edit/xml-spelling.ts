// Our grammars read more than other readers of XML do: HTML's entities without a DTD, and SGML in a bank statement.
import { closesItself } from "../../markup/tags.js";
import { illFormed, withoutOurEntities } from "../../markup/well-formed.js";
import { type Diagnostic, type ParserOptions, parse } from "../../parser/internal.js";
import { Serializer } from "../format/serializer.js";
import { siblings } from "../model/cursor.js";
import { parseApart } from "../reading/fragment.js";
import { refusal } from "../reparse/terms.js";
import { doctypeTextOf } from "../reparse/well-formed.js";
import { Role, type Token } from "../source/token.js";
import { isForXMLReaders } from "../source/xml-readers.js";
import type { Tree } from "../state/tree.js";

/** New markup, in a spelling that any reader of the document will take. */
export function spelledForXML(tree: Tree, markup: string, options: ParserOptions): string {
  if (tree.grammar.takesAnyElement) return withKnownEntities(tree, markup);
  if (tree.syntax.tokenizer === "xml" || !isForXMLReaders(tree) || !faultIn(markup, options)) return markup;
  const serializer = new Serializer(tree.document, false);
  const nodes = siblings(parseApart(tree, markup, options).container.first);
  const parts = nodes.map((node) =>
    node.type === "element" ? serializer.write(node) : serializer.open(node),
  );
  const spelled = withKnownEntities(tree, parts.join(""));
  const fault = faultIn(spelled, options);
  if (fault) throw refusal(illFormed(fault.message));
  return spelled;
}

function faultIn(markup: string, { limits }: ParserOptions): Diagnostic | undefined {
  const faults: Diagnostic[] = [];
  parse(markup, { handleError: (fault) => void faults.push(fault) }, { dtd: "xml", fragment: true, limits });
  return faults[0];
}

function withKnownEntities(tree: Tree, markup: string): string {
  return tree.isFragment || !markup.includes("&")
    ? markup
    : withoutOurEntities(markup, doctypeTextOf(tree), tree.dtd);
}

/** In new markup, `<br>` without an end tag is written as XML wants it. */
export function closeEmptyTags(tokens: readonly Token[]): Token[] {
  const ended = new Set(tokens.flatMap(({ owner, role }) => (role === Role.End ? [owner] : [])));
  return tokens.map((token) => {
    const { owner, role, passage } = token;
    if (owner?.type !== "element" || role !== Role.Start || ended.has(owner)) return token;
    const { type } = owner.kind;
    const { length } = passage.text;
    const isOpen = type.empty && passage.text.endsWith(">") && !closesItself(passage.text, type);
    return isOpen ? { ...token, passage: passage.replace(length - 1, length, "/>") } : token;
  });
}
