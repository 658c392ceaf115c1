import { MarkupElement, type MarkupNode } from "../document/index.js";
import {
  type Editor,
  grammarOptions,
  type Loose,
  newToken,
  type Place,
  parseApart,
  RemarkNode,
  Role,
  refusal,
  TextNode,
  type Token,
  type Tree,
  textToken,
  unlink,
  withoutNewDelimiters,
} from "../document/internal.js";
import { escaperOf } from "../markup/escaping.js";
import { Passage } from "../markup/passage.js";
import { spellEndTag, takesEndTag } from "../markup/tags.js";
import { kindOf, remarkOf, startTagOf } from "./markup.js";
import { flatten, isEmptyText, type Wanted } from "./shapes.js";
import type { Spelling } from "./spellings.js";

/** The source that is at hand for wanted nodes, and the writing of those that have none. */
export class Pieces {
  /** Nodes that have been taken out to move, and copies. */
  readonly loose = new Map<Wanted, Loose>();
  readonly fresh: MarkupNode[] = [];

  constructor(
    private readonly tree: Tree,
    private readonly spellings: ReadonlyMap<Wanted, Spelling>,
  ) {}

  /** Whether none of these nodes has any source yet. */
  areNew(nodes: readonly Wanted[]): boolean {
    const isNew = (node: Wanted): boolean =>
      node.origin === null && node.type !== "doctype" && !this.spellings.has(node);
    return flatten(nodes, isNew).every(isNew);
  }

  /** Puts nodes into the document in one splice, and gives the first. */
  insert(editor: Editor, wanted: readonly Wanted[], place: Place): MarkupNode | null {
    const tokens: Token[] = [];
    const nodes: MarkupNode[] = [];
    const nested: [MarkupNode, MarkupElement][] = [];
    const stack: (Token | [Wanted, MarkupElement])[] = wanted
      .toReversed()
      .map((node) => [node, place.parent]);
    for (let step = stack.pop(); step !== undefined; step = stack.pop()) {
      if (!Array.isArray(step)) {
        tokens.push(step);
        continue;
      }
      const [each, parent] = step;
      if (isEmptyText(each)) continue;
      const given = this.loose.get(each);
      const own = given?.tokens ?? [this.write(each, parent)];
      const node = given?.nodes[0] ?? (own[0].owner as MarkupNode);
      for (const token of own) tokens.push(token);
      if (parent === place.parent) nodes.push(node);
      else nested.push([node, parent]);
      if (given !== undefined) continue;
      each.node = node;
      this.fresh.push(node);
      if (node.type !== "element") continue;
      const { type } = node.kind;
      const tag = own[0].passage.text;
      if (takesEndTag(type, tag)) stack.push(newToken(node, Role.End, spellEndTag(type, tag)));
      for (const child of each.children.toReversed()) stack.push([child, node]);
    }
    editor.insert({ nodes, tokens }, place);
    for (const [node, parent] of nested) this.tree.attach(node, { parent, next: null });
    return nodes[0] ?? null;
  }

  /** The first token of a new node. */
  private write(wanted: Wanted, parent: MarkupElement): Token {
    const { tree } = this;
    const { type, text } = wanted;
    if (type === "text") return this.writeText(wanted, tree.isRaw(parent));
    if (type === "element") {
      const kind = kindOf(wanted, parent.kind, tree);
      return newToken(new MarkupElement(kind), Role.Start, startTagOf(wanted, kind, tree));
    }
    const markup = tree.source.lineEnds.spell(remarkOf(wanted, tree));
    if (type !== "doctype") return newToken(new RemarkNode(type) as MarkupNode, Role.Literal, markup, text);
    const [token] = parseApart(tree, markup, grammarOptions(tree)).tokens;
    if (token?.owner?.type !== "doctype" || token.passage.text !== markup)
      throw refusal(`${markup} is no doctype`);
    unlink(token.owner);
    return token;
  }

  private writeText(wanted: Wanted, isRaw: boolean): Token {
    const { tree } = this;
    const { text } = wanted;
    const node = new TextNode();
    const spelling = this.spellings.get(wanted);
    const borrowed =
      spelling?.isRaw === isRaw ? textToken(node, spelling.passage, text, isRaw, tree.dtd) : null;
    if (borrowed !== null && borrowed.value === undefined) return borrowed;
    const passage = new Passage(tree.source.lineEnds.spell(isRaw ? text : escaperOf(tree.dtd).text(text)));
    return textToken(node, withoutNewDelimiters(tree, "", passage, isRaw), text, isRaw, tree.dtd);
  }
}
