import { type ParserOptions, SURROUNDINGS } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { blockAround } from "../layout/paragraph-span.js";
import { lineageOf, type Point, parentOf, pointBefore, siblings, subtreeOf } from "../model/cursor.js";
import { BODY } from "../model/vocabulary.js";
import { type MarkupNode, unlink } from "../nodes/node.js";
import { grammarOptions, parseApart } from "../reading/fragment.js";
import { recordMarkup } from "../reading/markup-recorder.js";
import { tokensOf } from "../source/source.js";
import { Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Editor, Loose } from "./editor.js";
import type { Span } from "./targets.js";
import { pointAt } from "./texts.js";

/** Inserts markup at a point, parsed as `insertAdjacentHTML` does. It gives the new nodes at the top. */
export function insertMarkup(editor: Editor, point: Point, markup: string): MarkupNode[] {
  // Only a page can have a doctype.
  const adjacent = !(point.parent.kind.container && /^\s*<!doctype/i.test(markup));
  const loose = readMarkup(editor, markup, optionsInside(editor.tree, point.parent, adjacent));
  editor.insert(loose, point);
  return conclude(editor, loose);
}

/** Replaces siblings with markup, parsed as `innerHTML` and `outerHTML` do. */
export function replaceWithMarkup(editor: Editor, [from, to]: Span, markup: string): MarkupNode[] {
  const loose = readMarkup(editor, markup, optionsInside(editor.tree, from.parent, false));
  editor.remove(siblings(from.next, to.next));
  editor.insert(loose, to);
  return conclude(editor, loose);
}

/** Inserts markup at an offset. Blocks go between the halves of a paragraph that cannot hold them. */
export function insertMarkupAt(editor: Editor, offset: number, markup: string): MarkupNode[] {
  const { tree } = editor;
  const { length } = tree.layout;
  let point: Point =
    length === 0 ? { parent: tree.view.root, next: null } : pointAt(editor, Math.min(offset, length - 1));
  while (!point.parent.kind.block && point.next === point.parent.first) point = pointBefore(point.parent);
  const loose = readMarkup(editor, markup, optionsInside(tree, point.parent, true));
  if (loose.nodes.flatMap(subtreeOf).some((node) => node.type === "element" && node.kind.block)) {
    const block = blockAround(point.parent);
    point = editor.lift(point, block.kind.action === "paragraph" ? parentOf(block) : block);
  }
  editor.insert(loose, point);
  return conclude(editor, loose);
}

/** Parses markup into nodes that the editor knows to be new. */
export function readMarkup(editor: Editor, markup: string, options: ParserOptions): Loose {
  const { tree } = editor;
  const { parser } = tree.options;
  const text =
    parser === undefined ? markup : recordMarkup(tree, (callback) => parser(markup, callback, options));
  const { container, tokens } = parseApart(tree, text, options);
  // The head or the body that a parser supplies would stand in the way of the document's own.
  const supplied = siblings(container.first)
    .map(subtreeOf)
    .filter((subtree) => tree.syntax.recoversLikeBrowser && subtree.every(isSupplied));
  for (const [node] of supplied) unlink(node);
  const unwanted = new Set<MarkupNode | null>(supplied.flat());
  const nodes = siblings(container.first);
  for (const node of subtreeOf(container)) editor.fresh.add(node);
  for (const node of nodes) unlink(node);
  const wanted = (token: Token): boolean =>
    !unwanted.has(token.owner) && !(tree.syntax.recoversLikeBrowser && isIgnoredTag(token));
  return { nodes, tokens: tokens.filter(wanted).map(untrailed) };
}

function isSupplied(node: MarkupNode): boolean {
  return (
    node.type === "element" &&
    node.kind.type.confined &&
    !node.kind.type.part &&
    node.implied &&
    tokensOf(node).length === 1
  );
}

export function optionsInside(tree: Tree, parent: MarkupElement, adjacent: boolean): ParserOptions {
  const { recoversLikeBrowser } = tree.syntax;
  const options = { ...grammarOptions(tree), [SURROUNDINGS]: { quirks: tree.quirks } };
  const atRoot = !tree.isFragment && (parent.kind.container || parentOf(parent).kind.container);
  if (atRoot && adjacent && recoversLikeBrowser) return { ...options, context: BODY };
  if (parent.kind.container) {
    const whole = !tree.isFragment && !adjacent && recoversLikeBrowser;
    return whole ? options : { ...options, context: tree.options.context, fragment: true };
  }
  const ancestors = lineageOf(parent).filter(({ kind }) => kind.type.unnested);
  const context = { name: parent.name, namespace: parent.namespace };
  return { ...options, context, [SURROUNDINGS]: { quirks: tree.quirks, ancestors } };
}

/** Unwraps the elements that the DTD does not declare. */
export function dropUnknownTags(editor: Editor, nodes: Iterable<MarkupNode>): void {
  for (const node of nodes) {
    const unknown = node.type === "element" && node.kind.type.declaration === undefined && node.up !== null;
    if (unknown && !editor.tree.kinds.isRegistered(node.kind)) editor.unwrap(node);
  }
}

function conclude(editor: Editor, { nodes }: Loose): MarkupNode[] {
  if (editor.tree.options.preservesUnknownTags === false) dropUnknownTags(editor, editor.fresh);
  editor.checkOrRepair();
  return nodes.filter(({ isConnected }) => isConnected);
}

/** A tag that meant nothing in the fragment could mean something in the document. */
function isIgnoredTag({ role, passage }: Token): boolean {
  return role === Role.Gap && /<\/?[a-z]/i.test(passage.text);
}

function untrailed(token: Token): Token {
  return token.role === Role.Trailing ? { ...token, role: Role.Encoded } : token;
}
