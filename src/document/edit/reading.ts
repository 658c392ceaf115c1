// Parses new markup as it would be read at its place in the document.
import { type ParserOptions, SURROUNDINGS } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { lineageOf, parentOf, siblings, subtreeOf } from "../model/cursor.js";
import { BODY } from "../model/vocabulary.js";
import { type MarkupNode, unlink } from "../nodes/node.js";
import { grammarOptions, parseApart } from "../reading/fragment.js";
import { recordMarkup } from "../reading/markup-recorder.js";
import { refusal } from "../reparse/terms.js";
import { isOuterElement } from "../source/late-tags.js";
import { firstTokenOf, tokensOf } from "../source/source.js";
import { beginsNoscript, closesNoscript, strayName } from "../source/strays.js";
import { Flag, has, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { unreadCodeOf } from "../template/unread.js";
import { disturbs } from "./balance.js";
import type { Loose } from "./editor.js";
import { isDoctype } from "./taking-out.js";
import { closeEmptyTags, spelledForXML } from "./xml-spelling.js";

export interface NewMarkup extends Loose {
  /** The nodes with their descendants. */
  readonly all: readonly MarkupNode[];
  /** An image in a `noscript` of a new head has begun a body. Only the check can find out where that goes in the page. */
  readonly isSpilled: boolean;
}

/** Reads markup for a place in `parent`. If it is `adjacent`, that is done as by `insertAdjacentHTML`. */
export function readMarkup(parent: MarkupElement, markup: string, adjacent: boolean): NewMarkup {
  const { tree } = parent;
  const options = optionsInside(tree, parent, adjacent);
  const { parser } = tree.options;
  const text =
    parser === undefined ? markup : recordMarkup(tree, (callback) => parser(markup, callback, options));
  const { container, tokens } = parseApart(
    tree,
    tree.source.lineEnds.spell(spelledForXML(tree, text, options)),
    takesDoctype(tree, text, options) ? grammarOptions(tree) : options,
  );
  if (tree.syntax.hasProlog && tokens.some(isDoctype))
    throw refusal("a DOCTYPE can be written only on its own, without a subset, before the root of plain XML");
  // The head or the body that a parser supplies would stand in the way of the document's own.
  const supplied = siblings(container.first)
    .map(subtreeOf)
    .filter((subtree) => tree.syntax.recoversLikeBrowser && subtree.every(isSupplied));
  for (const [node] of supplied) unlink(node);
  const unwanted = new Set<MarkupNode | null>(supplied.flat());
  const spilled = siblings(container.first).find(isBegunInNoscript);
  const nodes = siblings(container.first).flatMap((node) => (node === spilled ? siblings(node.first) : node));
  if (spilled !== undefined) unwanted.add(spilled);
  for (const node of nodes) unlink(node);
  // An image that begins a body also makes the parser ignore the `</head>`, which a browser with scripts goes by.
  const ownEnds = nodes.flatMap((node) =>
    node.type === "element" && isOuterElement(node) && !node.implied && tokens.some(beginsNoscript)
      ? `/${node.name}`
      : [],
  );
  const isIdle = (token: Token): boolean =>
    (tree.syntax.recoversLikeBrowser || tree.grammar.features.records) &&
    (isIgnoredTag(token, tree) || (options.context !== undefined && isDoctype(token))) &&
    !ownEnds.includes(strayName(token) ?? "");
  const wanted = (token: Token): boolean => !unwanted.has(token.owner) && !isIdle(token);
  const all = nodes.flatMap(subtreeOf);
  // Code, and the tags of a `noscript`, have a meaning that rests on their order in the source.
  const mayReorder =
    tree.grammar.language === null && unreadCodeOf(tree) === null && !tokens.some(beginsNoscript);
  const written = tokens.filter(wanted).map(untrailed);
  const kept =
    mayReorder && all.some((node) => isTableThatLeaves(node, parent)) ? inTreeOrder(written, all) : written;
  return {
    nodes,
    tokens: tree.syntax.closesEmptyTags ? closeEmptyTags(kept) : kept,
    all,
    isSpilled: spilled !== undefined,
  };
}

/** Whether a new table would end the parent, as it ends a `p`. What it pushes out would then miss the parent too. */
function isTableThatLeaves(node: MarkupNode, parent: MarkupElement): boolean {
  if (node.type !== "element" || !node.kind.type.container || !node.kind.type.fosters) return false;
  const { foreign, strict } = parent.kind.type;
  return foreign || strict || disturbs(node, parent, parent.tree);
}

/** Makes `a<table></table>` of `<table>a</table>`. Ignored source stays with the token before it. */
function inTreeOrder(tokens: readonly Token[], nodes: readonly MarkupNode[]): Token[] {
  const parts = new Map(nodes.map((node) => [node, { start: [] as Token[], end: [] as Token[] }]));
  const ordered: Token[] = [];
  let list = ordered;
  for (const token of tokens) {
    const own = token.owner && parts.get(token.owner);
    if (own) list = token.role === Role.End ? own.end : own.start;
    list.push(token);
  }
  for (const node of nodes) {
    ordered.push(...(parts.get(node)?.start ?? []));
    let done = node.type === "element" && node.first !== null ? null : node;
    for (; done !== null; done = done.next === null ? done.up : null)
      ordered.push(...(parts.get(done)?.end ?? []));
  }
  return ordered;
}

/** A subset, or the root that a DOCTYPE names, would change how a DTD reads the rest. */
function takesDoctype({ grammar, isFragment }: Tree, markup: string, { context }: ParserOptions): boolean {
  return (
    grammar.takesAnyElement && !isFragment && context === undefined && /^\s*<!DOCTYPE[^[<]*$/.test(markup)
  );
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

function isBegunInNoscript(node: MarkupNode): node is MarkupElement {
  return isSupplied(node) && has(firstTokenOf(node), Flag.InNoscript);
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
  // Short references and the fields of records are handed down from any ancestor.
  const inherits = tree.dtd.tables.shortReferences !== undefined || tree.grammar.features.records;
  const ancestors = lineageOf(parent).filter(
    ({ kind }) => kind.type.unnested || (inherits && !kind.container),
  );
  const context = { name: parent.name, namespace: parent.namespace };
  return { ...options, context, [SURROUNDINGS]: { quirks: tree.quirks, ancestors } };
}

/** A tag that meant nothing in the fragment could mean something in the document. One that ends a `noscript` is needed. */
function isIgnoredTag(token: Token, { grammar }: Tree): boolean {
  return token.role === Role.Gap && /<\/?[a-z]/i.test(token.passage.text) && !closesNoscript(token, grammar);
}

function untrailed(token: Token): Token {
  return token.role === Role.Trailing ? { ...token, role: Role.Encoded } : token;
}
