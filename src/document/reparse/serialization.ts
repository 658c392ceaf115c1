import { Passage } from "../../markup/passage.js";
import { closesItself, opened, spellEndTag, spellStartTag } from "../../markup/tags.js";
import type { MarkupNode } from "../nodes/node.js";
import { losesNewline, safeEndTag, safeRemark, safeStartTag, safeText } from "../source/markup.js";
import { firstTokenOf, tokensOf } from "../source/source.js";
import { strayName } from "../source/strays.js";
import { newToken, Role, type Token } from "../source/token.js";
import type { Excerpt } from "./excerpt.js";
import { inheritedCopiesOf } from "./inherited.js";

/**
 * The intended tree as a browser would write it, with every tag. This never goes into the document: parsing it only
 * tells what a reload makes of a tree that markup cannot express.
 */
export function serialize(intended: Excerpt): Token[] {
  const { steps, outline, left, right } = intended;
  const inherited = inheritedCopiesOf(intended);
  const merged = new Map(outline.flatMap(({ node, merged }) => (merged ? [[node, merged] as const] : [])));
  const released = releasedIn(intended);
  const startTags = new Map<MarkupNode, string>();
  const tokens: Token[] = [];
  // Inside an element that no tag can end, any end tag would be text.
  let endless = left?.open.some(({ kind }) => kind.type.endless) === true;
  if (left?.leaving === false && losesNewline(left.node)) tokens.push(newlineIn(left.node));
  for (const [at, { node, leaving }] of steps.entries()) {
    const isAnchor = right !== null && at === steps.length - 1;
    if (node.type === "text") {
      const own = tokensOf(node).filter(({ role }) => role !== Role.Trailing);
      for (const token of own) tokens.push(newToken(node, token.role, safeText(node, token)));
    } else if (node.type !== "element")
      tokens.push(newToken(node, Role.Literal, safeRemark(node, firstTokenOf(node))));
    else if (leaving) {
      const startTag = startTags.get(node) ?? safeStartTag(node, firstTokenOf(node));
      if (!endless) tokens.push(newToken(node, Role.End, safeEndTag(node, startTag, undefined)));
    } else if (!(inherited.has(node) && node.implied)) {
      const { type } = node.kind;
      const attributes = merged.get(node);
      let tag = attributes ? spellStartTag(type, attributes) : safeStartTag(node, firstTokenOf(node));
      // If a repair takes `<g/>` out of its svg, only an end tag still closes it.
      if (!isAnchor && type.foreign && closesItself(tag, type)) tag = opened(new Passage(tag)).text;
      if (released.has(node)) tokens.push(newToken(null, Role.Gap, spellEndTag(type)));
      startTags.set(node, tag);
      tokens.push(newToken(node, Role.Start, tag));
      endless ||= type.endless;
      if (!isAnchor && losesNewline(node)) tokens.push(newlineIn(node));
    }
  }
  return tokens;
}

/**
 * After `<table><form>` no other form can begin until a `</form>`, which makes no node. If that first form lies before
 * the window, this gives the form that such a tag lets in: the serialization has no other way to end the first.
 */
function releasedIn({ tokens, left }: Excerpt): Set<MarkupNode> {
  const index = tokens.findIndex(({ owner }) => owner?.type === "element" && owner.kind.type.unnested);
  const form = tokens[index]?.owner;
  if (left === null || form?.type !== "element") return new Set();
  return new Set(tokens.slice(0, index).some((token) => strayName(token) === `/${form.name}`) ? [form] : []);
}

function newlineIn({ tree }: MarkupNode): Token {
  return newToken(null, Role.Gap, tree.source.lineEnds.spell("\n"));
}
