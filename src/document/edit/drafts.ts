// The nodes of a tree that a caller has drawn up, and the source that each will have in the document.

import { escaperOf } from "../../markup/escaping.js";
import { Passage } from "../../markup/passage.js";
import { spellEndTag, takesEndTag } from "../../markup/tags.js";
import type { Doctype } from "../../parser/internal.js";
import { MarkupElement } from "../elements/element.js";
import { requireSure } from "../gate/edges.js";
import { subtreeOf } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import { DoctypeNode, link, type MarkupNode, RemarkNode, TextNode, unlink } from "../nodes/node.js";
import { grammarOptions, parseApart } from "../reading/fragment.js";
import { refusal } from "../reparse/terms.js";
import { isOnlyTrailing } from "../source/edges.js";
import { strayName } from "../source/strays.js";
import { newToken, Role, type Token, textToken } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { withoutNewDelimiters } from "./template-code.js";
import type { Spelling } from "./text-source.js";

/** A node as the caller wants it. */
export interface Draft {
  /** A node of the document, or one from `Sources`. An empty text has none. */
  readonly node: MarkupNode | null;
  readonly children: readonly Draft[];
  /** Its source need not move. */
  readonly stays: boolean;
  /** For a new element around nodes that stay, the first of those. */
  readonly lead: Draft | null;
}

/** Makes nodes that are in no tree yet, and keeps their tokens. */
export class Sources {
  /** The tokens of each new node. Its children go after the first. */
  readonly fresh = new Map<MarkupNode, readonly Token[]>();
  /** The tokens of each copy and of each node that was taken out, with those of all that it holds. */
  readonly whole = new Map<MarkupNode, readonly Token[]>();

  constructor(readonly tree: Tree) {}

  element(kind: Kind, tag: string): MarkupNode {
    const node = new MarkupElement(kind);
    const end = takesEndTag(kind.type, tag) ? [newToken(node, Role.End, spellEndTag(kind.type, tag))] : [];
    return this.#add(newToken(node, Role.Start, tag), ...end);
  }

  text(text: string, isRaw: boolean, spelling: Spelling | undefined): MarkupNode {
    const { tree } = this;
    const node = new TextNode();
    const borrowed =
      spelling?.isRaw === isRaw ? textToken(node, spelling.passage, text, isRaw, tree.dtd) : null;
    if (borrowed !== null && borrowed.value === undefined) return this.#add(borrowed);
    const passage = new Passage(tree.source.lineEnds.spell(isRaw ? text : escaperOf(tree.dtd).text(text)));
    return this.#add(textToken(node, withoutNewDelimiters(tree, "", passage, isRaw), text, isRaw, tree.dtd));
  }

  remark(type: "comment" | "instruction" | "doctype", given: string, text: string): MarkupNode {
    const { tree } = this;
    const markup = tree.source.lineEnds.spell(given);
    if (type !== "doctype")
      return this.#add(newToken(new RemarkNode(type) as MarkupNode, Role.Literal, markup, text));
    const [token] = parseApart(tree, markup, grammarOptions(tree)).tokens;
    if (token?.owner?.type !== "doctype" || token.passage.text !== markup)
      throw refusal(`${markup} is no doctype`);
    unlink(token.owner);
    return this.#add(token);
  }

  /** Copies a node as the source spells it, and gives the copy of each node in it. */
  copy(model: MarkupNode): ReadonlyMap<MarkupNode | null, MarkupNode> {
    requireSure(model, "whole");
    const { source, grammar } = this.tree;
    const nodes = subtreeOf(model).filter((node) => !isOnlyTrailing(node));
    const copies = new Map<MarkupNode | null, MarkupNode>(nodes.map((node) => [node, blankCopyOf(node)]));
    for (const node of nodes.slice(1))
      link(copies.get(node) as MarkupNode, copies.get(node.up) as MarkupElement, null);
    const indexes = nodes
      .flatMap((node) => source.indexesOf(node))
      .filter((index) => source.roleAt(index) !== Role.Trailing);
    const start = indexes.reduce((a, b) => Math.min(a, b));
    const last = indexes.reduce((a, b) => Math.max(a, b));
    const tokens = source.slice(start, last + 1).flatMap((token) => {
      const owner = copies.get(token.owner);
      if (owner !== undefined) return token.role === Role.Trailing ? [] : { ...token, owner };
      // Stray tags are not copied, except in a template, where they may count in another branch.
      return token.owner === null && (grammar.language !== null || strayName(token) === null) ? token : [];
    });
    this.whole.set(copies.get(model) as MarkupNode, tokens);
    return copies;
  }

  #add(...tokens: Token[]): MarkupNode {
    const node = tokens[0].owner as MarkupNode;
    this.fresh.set(node, tokens);
    return node;
  }
}

function blankCopyOf(node: MarkupNode): MarkupNode {
  if (node.type === "element") return new MarkupElement(node.kind);
  if (node.type === "doctype") return new DoctypeNode(node as unknown as Doctype);
  if (node.type === "text") return new TextNode();
  return node.type === "comment" ? new RemarkNode("comment") : new RemarkNode("instruction");
}
