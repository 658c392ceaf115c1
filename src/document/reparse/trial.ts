import type { Passage } from "../../markup/passage.js";
import { type Diagnostic, parse } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { parentOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { Builder } from "../reading/builder.js";
import { grammarOptions } from "../reading/fragment.js";
import { isCopy } from "../source/edges.js";
import { Source } from "../source/source.js";
import { isWritten, passageOf, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { type Anchor, anchorOf, sameKindsOpen } from "./anchors.js";
import { type Excerpt, excerptOf } from "./excerpt.js";
import { TracingBuilder } from "./tracing.js";

/** What a parser made of one spelling of a window. */
export interface Trial extends Excerpt {
  readonly proposed: readonly Token[];
  readonly passage: Passage;
  readonly overlaps: readonly Overlap[];
  /** The document's own nodes for the elements that are open at the left anchor, and for bystanders. */
  readonly known: ReadonlyMap<MarkupNode, MarkupNode>;
  /** Where the children of an open element belong, if a later repair has put a copy around them all. */
  readonly holders: ReadonlyMap<MarkupElement, MarkupElement>;
  /** Under SGML and XML, the faults in the window. They begin at offsets into `passage`. */
  readonly faults: readonly Diagnostic[];
}

/** A proposed token, a token that was read from some of it, and where in the first the shared text lies. */
export type Overlap = readonly [proposed: Token, read: Token, start: number, end: number];

/** Parses tokens in place of `intended`. Null if what they make does not lie between the two anchors. */
export function tryOut(
  tree: Tree,
  prefix: readonly string[],
  intended: Excerpt,
  proposed: readonly Token[],
): Trial | null {
  const passage = passageOf(proposed);
  const source = new Source(tree);
  const container = tree.createContainer(source);
  const { context, fragment, whitespace } = tree.options;
  const options = { ...grammarOptions(tree), context, fragment, whitespace };
  const lead = prefix.join("");
  const faults: Diagnostic[] = [];
  if (tree.syntax.recoversLikeBrowser && whitespace !== "collapse") {
    if (!new TracingBuilder(container, source).read(intended.left, prefix, proposed, options)) return null;
  } else {
    const markup = lead + passage.text;
    const builder = new Builder(container, source);
    const noteFault = (fault: Diagnostic): void => {
      const { start } = fault;
      const within = start >= lead.length && (start < markup.length || intended.right === null);
      if (within) faults.push({ ...fault, start: start - lead.length });
    };
    if (!tree.syntax.recoversLikeBrowser) builder.handleError = noteFault;
    parse(markup, builder, options);
  }
  const read = excerptAfter(lead.length, container, source, intended);
  if (read === null) return null;
  const overlaps = overlapsOf(proposed, read.tokens);
  const known = new Map<MarkupNode, MarkupNode>([[container, tree.container]]);
  for (const [depth, element] of read.left?.open.entries() ?? [])
    known.set(element, intended.left?.open[depth] ?? element);
  const holders = holdersOf(read, intended, known);
  if (holders === null || !pairBystanders(read, intended, overlaps, known)) return null;
  return { ...read, proposed, passage, overlaps, known, holders, faults };
}

/** The part of a parsed source that follows the prefix. */
function excerptAfter(
  prefixLength: number,
  container: MarkupElement,
  source: Source,
  intended: Excerpt,
): Excerpt | null {
  const start = prefixLength === 0 ? 0 : source.indexAt(prefixLength - 1) + 1;
  let end = source.count;
  if (source.offsetOf(start) !== prefixLength) return null;
  while (intended.right !== null && end > start && !isWritten(source.at(end - 1))) end--;
  if (intended.right !== null && end === start) return null;
  const counterpart = (anchor: Anchor | null, index: number): Anchor | null | undefined => {
    if (anchor === null) return null;
    const found = anchorOf(source.at(index));
    return found?.leaving === anchor.leaving ? found : undefined;
  };
  const left = counterpart(intended.left, start - 1);
  const right = counterpart(intended.right, end - 1);
  if (left === undefined || right === undefined) return null;
  if (left !== null && intended.left !== null && !sameKindsOpen(left, intended.left)) return null;
  const read = excerptOf(container, source.slice(start, end), left, right, { start, end });
  return "needs" in read ? null : read;
}

/** Null unless each element that either walk adds to or leaves is the same one in both trees. */
function holdersOf(
  read: Excerpt,
  intended: Excerpt,
  known: ReadonlyMap<MarkupNode, MarkupNode>,
): Map<MarkupElement, MarkupElement> | null {
  const holders = new Map<MarkupElement, MarkupElement>();
  if (read.left === null || intended.left === null) return holders;
  const innermost = ({ origin, left }: Excerpt): MarkupElement => (left?.leaving ? parentOf(origin) : origin);
  let [trial, real]: (MarkupElement | null)[] = [innermost(read), innermost(intended)];
  for (let climbs = Math.max(read.climbs, intended.climbs); climbs > 0; climbs--) {
    if (trial === null || known.get(trial) !== real) return null;
    [trial, real] = [trial.up, real?.up ?? null];
  }
  if (trial === null || real === null) return null;
  holders.set(trial, real);
  while (real !== null && real !== known.get(trial) && isCopy(real)) real = real.up;
  return real === known.get(trial) ? holders : null;
}

/** Adds the bystanders to `known`. False unless they were read as the same nodes, in the same parents. */
function pairBystanders(
  read: Excerpt,
  intended: Excerpt,
  overlaps: readonly Overlap[],
  known: Map<MarkupNode, MarkupNode>,
): boolean {
  if (read.bystanders.size !== intended.bystanders.size && read.bystanders.size > 0) return false;
  if (read.bystanders.size + intended.bystanders.size === 0) return true;
  for (const [{ owner: real }, { owner }] of overlaps) {
    const isBystander = real !== null && intended.bystanders.has(real);
    if (isBystander !== (owner !== null && read.bystanders.has(owner))) return false;
    if (!isBystander || owner === null) continue;
    const alike = owner.type === real.type && known.get(parentOf(owner)) === real.up;
    if (!alike || (known.get(owner) ?? real) !== real) return false;
    known.set(owner, real);
  }
  return true;
}

function overlapsOf(proposed: readonly Token[], read: readonly Token[]): Overlap[] {
  const found: Overlap[] = [];
  let index = 0;
  let used = 0;
  for (const token of proposed) {
    const { length } = token.passage.text;
    for (let done = 0; done < length; ) {
      const shared = Math.min(length - done, read[index].passage.text.length - used);
      if (shared > 0) found.push([token, read[index], done, done + shared]);
      done += shared;
      used += shared;
      if (used < read[index].passage.text.length) continue;
      index++;
      used = 0;
    }
  }
  return found;
}
