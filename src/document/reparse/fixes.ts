import { escaperOf } from "../../markup/escaping.js";
import { sealed } from "../../markup/seams.js";
import { closesItself, hasIdleSlash, opened, spellEndTag } from "../../markup/tags.js";
import { isBlank } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import type { MarkupNode, TextNode } from "../nodes/node.js";
import { endTagIndexOf } from "../source/edges.js";
import { isOuterElement, lateEndTagOf, lateStartTagOf } from "../source/late-tags.js";
import { safeRemark, safeTag, safeText } from "../source/markup.js";
import { isImpliedLeaf } from "../source/shorthand.js";
import { closesNoscript, endOfTag, strayName, tagNameIn } from "../source/strays.js";
import {
  Flag,
  has,
  isWritten,
  newToken,
  Role,
  readSpelling,
  type Token,
  textOfToken,
} from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Excerpt } from "./excerpt.js";
import { omittedTagsOf } from "./omitted-tags.js";

export interface Fix {
  readonly type: "drop" | "respell" | "start" | "end";
  /** The index in the window of the token that is dropped or respelled, or before which the tag goes. */
  readonly index: number;
  readonly token: Token | null;
}

/** Every fix that might help. `exact` edits may also drop white space that the parser had ignored. */
export function fixesFor(tree: Tree, intended: Excerpt, exact: boolean): Fix[] {
  // A second `<body>` or `</head>` beside the author's own is too high a price, unless the edit would be refused.
  const fixes = omittedTagsOf(intended).filter((fix) => exact || !repeatsOuterTag(fix));
  /** The new elements that are open at the token at hand. */
  const newElements = new Set<MarkupElement>();
  const names = new Set<string>();
  for (const [index, token] of intended.tokens.entries()) {
    const { owner, role } = token;
    if (owner?.type === "element" && isNewStartTag(token)) {
      for (const { name } of owner.kind.type.relations.endsAnyOf ?? [owner])
        names.add(`/${name.toLowerCase()}`);
      if (endTagIndexOf(owner) !== undefined) newElements.add(owner);
    } else if (owner?.type === "element" && role === Role.End) newElements.delete(owner);
    if (owner === null) {
      const name = strayName(token);
      // In a `noscript` of the head most tags are ignored. One that counts again in the body is content.
      const isInNew = newElements.size > 0 && !has(token, Flag.InNoscript);
      const mayEnd = name !== null && !closesNoscript(token, tree.grammar);
      const endsNew = mayEnd && (names.has(name) || (isInNew && !actsUnseen(name, tree)));
      if (
        endsNew ||
        !has(token, Flag.Parsed) ||
        mayGo(tree, token, exact, isBesideEdit(intended.tokens, index))
      )
        fixes.push({ type: "drop", index, token: null });
    } else if ((isWritten(token) || isImpliedLeaf(token, tree)) && role !== Role.Trailing) {
      const spelling = safeSpellingOf(owner, token);
      // Escaping a `</noscript>` in raw text would take away the end that a browser with scripts finds there.
      const isAnEnd = has(token, Flag.Parsed) && owner.type === "text" && closesNoscript(token, tree.grammar);
      if (spelling !== token.passage.text && !isAnEnd)
        fixes.push({ type: "respell", index, token: respelled(token, spelling) });
    }
  }
  return tree.grammar.language === null ? fixes : fixes.filter((fix) => suitsTemplate(fix, intended.tokens));
}

/** The tokens with some fixes made. Tags that go before the same token keep the order that they have in `fixes`. */
export function withFixes(tokens: readonly Token[], fixes: readonly Fix[]): Token[] {
  const inserted = new Map<number, Token[]>();
  const replaced = new Map<number, Token | null>();
  for (const { type, index, token } of fixes) {
    if (type === "drop" || type === "respell") replaced.set(index, token);
    else if (token !== null) inserted.set(index, [...(inserted.get(index) ?? []), token]);
  }
  const result: Token[] = [];
  for (let index = 0; index <= tokens.length; index++) {
    for (const token of inserted.get(index) ?? []) result.push(token);
    const token = replaced.has(index) ? replaced.get(index) : tokens[index];
    if (token) result.push(token);
  }
  return result;
}

/** Whether the edit has written or moved this start tag. */
export function isNewStartTag(token: Token): boolean {
  return token.role === Role.Start && isWritten(token) && !has(token, Flag.Parsed | Flag.Supplied);
}

export function repeatsOuterTag({ type, token }: Fix): boolean {
  const owner = token?.owner;
  if (owner?.type !== "element" || !isOuterElement(owner)) return false;
  return (type === "start" ? lateStartTagOf(owner) : lateEndTagOf(owner)) !== null;
}

/** What would swallow new markup wherever it stands: a tag that the input's end cut short, or a section's brackets. */
function mayGo({ syntax, grammar }: Tree, token: Token, exact: boolean, isAtEdit: boolean): boolean {
  const { text } = token.passage;
  if (isBlank(text)) return exact || !syntax.recoversLikeBrowser;
  if (!syntax.recoversLikeBrowser) return strayName(token) === null || text.includes("]]>");
  return (
    (tagNameIn(text) !== null && endOfTag(text, 0, grammar) < 0) ||
    ((exact || isAtEdit) && /^\]\]>|<!\[CDATA\[$/.test(text))
  );
}

/** Whether such a tag counts though no node has it: `<body>` has attributes for the page, and `</form>` frees the form. */
export function actsUnseen(name: string, { grammar }: Tree): boolean {
  const isEnd = name[0] === "/";
  const { merges, unnested } = grammar.typeOf(isEnd ? name.slice(1) : name);
  return merges || (isEnd && unnested);
}

function isBesideEdit(tokens: readonly Token[], index: number): boolean {
  return [tokens[index - 1], tokens[index + 1]].some(
    (token) => token !== undefined && !has(token, Flag.Parsed),
  );
}

function safeSpellingOf(owner: MarkupNode, token: Token): string {
  if (owner.type === "text") return safeSpellingOfText(owner, token);
  if (owner.type !== "element") return safeRemark(owner, token);
  const { type } = owner.kind;
  if (type.syntax.hasShortTags) return safeTag(owner, token);
  // If a repair takes a new `<a/>` into an svg, its slash would begin to count.
  if (isNewStartTag(token) && hasIdleSlash(token.passage.text, type)) return opened(token.passage).text;
  // If a repair takes a new `<g/>` out of its svg, only an end tag still closes it.
  const opens = isNewStartTag(token) && type.foreign && closesItself(token.passage.text, type);
  return opens ? opened(token.passage).text + spellEndTag(type, token.passage.text) : token.passage.text;
}

/** The characters at the ends of a text that can make a template's delimiter with what stands beside them. */
const JOINS_CODE = /^[}>]|[{\\$]$/g;

const BARE_AMPERSAND = /&(?![^\s&;<]+;)/g;
/** A `>` that may come to end a `]]>`. */
const ENDS_SECTION = /(?<=^\]?|\]\])>/g;

/** Where only the end of a text could join what follows, only that end is spelled anew. */
function safeSpellingOfText(node: TextNode, token: Token): string {
  const { tree, up } = node;
  const { dtd } = tree;
  const reference = (character: string): string => escaperOf(dtd).referenceTo(character);
  if (up === null || tree.isRaw(up)) return safeText(node, token);
  if (!tree.syntax.recoversLikeBrowser) {
    const safe = safeText(node, token).replace(ENDS_SECTION, reference);
    return tree.syntax.requiresEscaping ? safe.replace(BARE_AMPERSAND, reference) : safe;
  }
  // In SVG and MathML U+0000 is read as U+FFFD, and elsewhere it is dropped.
  const { text } = token.passage;
  const kept =
    text.includes("\0") && node.ownText.includes("\ufffd") ? text.replaceAll("\0", "\ufffd") : text;
  const escapeHalf = (half: string): string => reference("&") + half.slice(1);
  const closed = sealed(kept.replace(/<(?=\/?$)/, reference), tree.syntax, escapeHalf);
  const spelling = tree.grammar.language === null ? closed : closed.replace(JOINS_CODE, reference);
  const hasMarkup = /<(?:[!?A-Za-z]|\/[^>])/.test(spelling) && up.kind.type.rawText === null;
  const endsElement = up.kind.type.rawText !== null && spelling.includes("</");
  const read = readSpelling(spelling, Role.Encoded, dtd);
  const readsAlike = [read, read.replaceAll("\0", "")].includes(textOfToken(token, dtd));
  return readsAlike && !hasMarkup && !endsElement ? spelling : safeText(node, token);
}

function respelled({ owner, role, passage, flags }: Token, spelling: string): Token {
  return { ...newToken(owner, role, passage.respell(0, passage.text.length, spelling)), flags };
}

/**
 * A template may be one part of a page. It gets no `html`, `head` or `body` tags, and keeps its stray tags, which
 * may belong to another file or another branch.
 */
function suitsTemplate({ type, index, token }: Fix, tokens: readonly Token[]): boolean {
  if (type === "drop") return !has(tokens[index], Flag.Parsed) || strayName(tokens[index]) === null;
  return type === "respell" || token?.owner?.type !== "element" || !isOuterElement(token.owner);
}
