import { namesIn } from "../../dtd/automaton.js";
import { escaperOf } from "../../markup/escaping.js";
import { sealed } from "../../markup/seams.js";
import { isStartTag, spellEndTag, spellStartTag, takesEndTag } from "../../markup/tags.js";
import type { MarkupElement } from "../elements/element.js";
import { type NodeReader, traverseNode } from "../model/traversal.js";
import type { MarkupNode, TextNode } from "../nodes/node.js";
import { apartFromPrevious, opensNull, spelledFirstIn, spelledIn } from "./shorthand.js";
import { firstTokenOf, sourceOf, tokensOf } from "./source.js";
import { Flag, has, Role, readSpelling, type Token, textOfToken } from "./token.js";
import { attributesOfToken } from "./values.js";

// Spellings that mean the same wherever they stand. The source's own is kept if it is one.

export function safeStartTag(element: MarkupElement, token: Token): string {
  const { text } = token.passage;
  if (opensNull(text) && element.kind.type.syntax.hasShortTags) return `${text.slice(0, -1)}>`;
  return isStartTag(text) ? text : spellStartTag(element.kind.type, attributesOfToken(token, element));
}

export function safeEndTag(element: MarkupElement, startTag: string, token: Token | undefined): string {
  const { type } = element.kind;
  if (!takesEndTag(type, startTag)) return "";
  const written = token?.passage.text ?? "";
  const usual = spellEndTag(type, startTag);
  return written.toLowerCase().startsWith(usual.slice(0, -1).toLowerCase()) ? written : usual;
}

/** For a written tag of SGML: `<tt/`, `/`, `<>`, `</>` and short references are spelled out. An entity stays. */
export function safeTag(element: MarkupElement, token: Token): string {
  const { text } = token.passage;
  if (/^&./.test(text)) return text;
  if (token.role === Role.Start) return safeStartTag(element, token);
  return safeEndTag(element, firstTokenOf(element).passage.text, token);
}

export function safeText(node: TextNode, token: Token): string {
  const { tree, up } = node;
  const { dtd } = tree;
  const text = textOfToken(token, dtd);
  const spelling = token.passage.text;
  if (up !== null && tree.isRaw(up)) {
    return readSpelling(spelling, Role.Raw, dtd) === text && !spelling.endsWith("\r") ? spelling : text;
  }
  const escaped = escapedText(node, text, spelling);
  const isNewFirst = up?.first === node && !has(token, Flag.Parsed);
  return isNewFirst
    ? spelledFirstIn(up, escaped, true)
    : apartFromPrevious(node, spelledIn(up, escaped, true));
}

function escapedText(node: TextNode, text: string, spelling: string): string {
  const { tree } = node;
  const { dtd } = tree;
  const anew = (): string => tree.source.lineEnds.spell(escaperOf(dtd).text(text));
  // Outside its section, a bare `&` would read the same but be a fault.
  if (tree.syntax.hasMarkedSections && spelling === text && hasSection(node)) return anew();
  if (tree.syntax.dropsEdgeLineEnds && hasLooseLineEnd(node, text)) return anew();
  // What could join the next token is defused: a lone `<`, the start of a reference, or half a line end.
  const reference = (character: string): string => escaperOf(dtd).referenceTo(character);
  const defused = sealed(spelling.replace(/</g, reference), tree.syntax, (half) =>
    half.replace("&", reference),
  );
  return readSpelling(defused, Role.Encoded, dtd) === text ? defused : anew();
}

/** SGML ignores a line end at the edge of a text, unless a child that the model names stands on that side. */
function hasLooseLineEnd(node: TextNode, text: string): boolean {
  const declaration = node.up?.kind.type.declaration;
  const holds = (sibling: MarkupNode | null): boolean =>
    sibling?.type === "element" &&
    declaration !== undefined &&
    namesIn(declaration).has(sibling.kind.type.key);
  return (
    (text.startsWith("\n") && !holds(node.previousSibling)) || (text.endsWith("\n") && !holds(node.next))
  );
}

function hasSection(node: TextNode): boolean {
  const source = sourceOf(node);
  return source.indexesOf(node).some((index) => source.isInSection(index));
}

/** A comment or a doctype that the end of the input cut short is closed. */
export function safeRemark(node: MarkupNode, { passage: { text } }: Token): string {
  const closed = text.startsWith("<!--") ? /--!?>$/.test(text) : text.endsWith(">");
  if (closed || (node.type === "instruction" && node.tree.grammar.language !== null)) return text;
  if (node.type === "comment") return `<!--${node.text}-->`;
  return node.type === "instruction" ? `<?${node.text}${node.tree.syntax.instructionEnd}` : `${text}>`;
}

/** Whether the element's text begins with a newline that a parser would drop. */
export function losesNewline(element: MarkupElement): boolean {
  return (
    element.kind.type.dropsNewline && element.first?.type === "text" && element.first.ownText[0] === "\n"
  );
}

export function markupOfNodes(roots: readonly MarkupNode[]): string {
  let markup = "";
  const writer: NodeReader = {
    enter(node) {
      markup += spell(node, false);
      return true;
    },
    leave(element) {
      markup += spell(element, true);
    },
  };
  for (const root of roots) traverseNode(root, writer);
  return markup;
}

function spell(node: MarkupNode, leaving: boolean): string {
  const tokens = tokensOf(node);
  if (node.type === "text") return tokens.map((token) => safeText(node, token)).join("");
  if (node.type !== "element") return safeRemark(node, tokens[0]);
  const { type } = node.kind;
  const repeated = tokens.some(({ role }) => role === Role.Repeat);
  const startTag = repeated ? spellStartTag(type, node.attributes) : safeStartTag(node, tokens[0]);
  if (!leaving) return losesNewline(node) ? `${startTag}\n` : startTag;
  return safeEndTag(
    node,
    startTag,
    tokens.find(({ role }) => role === Role.End),
  );
}
