import type { ContentState } from "../../dtd/automaton.js";
import type { MarkupElement } from "../elements/element.js";
import { Cursor, lineageOf, type Step } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Extent } from "../source/ranges.js";
import { firstTokenOf, sourceOf } from "../source/source.js";
import { Role, type Token } from "../source/token.js";
import { attributesOfToken, sameAttributes } from "../source/values.js";

/** A tag after which the parser's state follows from the open elements. */
export interface Anchor extends Step {
  readonly node: MarkupElement;
}

/** Some tokens, and the part of a tree that they make. */
export interface Excerpt {
  readonly tokens: readonly Token[];
  /** The walk from just after the left anchor through the right one. */
  readonly steps: readonly Step[];
  /** The steps as they are compared: neighbouring texts are one, and trailing white space is left out. */
  readonly outline: readonly Entry[];
  /** The element of each anchor and its ancestors, outermost first; only the container if there is none. */
  readonly left: readonly MarkupElement[];
  readonly right: readonly MarkupElement[];
  readonly leftAnchor: Anchor | null;
  readonly rightAnchor: Anchor | null;
}

interface Entry extends Step {
  text: string;
}

/** Null unless the tokens at `extent` make just the nodes between the two anchors. */
export function excerptOf(
  container: MarkupElement,
  tokens: readonly Token[],
  leftAnchor: Anchor | null,
  rightAnchor: Anchor | null,
  extent: Extent,
): Excerpt | null {
  const steps: Step[] = [];
  const entered = new Set<MarkupNode>();
  const ended = new Set<MarkupNode>();
  const source = sourceOf(container);
  const within = (index: number): boolean => extent.start <= index && index < extent.end;
  for (const cursor = new Cursor(leftAnchor?.node ?? container, leftAnchor?.leaving ?? false); ; ) {
    cursor.forward(true);
    const { node, leaving } = cursor;
    if (node === container && rightAnchor !== null) return null;
    if (node === container) break;
    steps.push({ node, leaving });
    (leaving ? ended : entered).add(node);
    if (
      node.type === "text"
        ? !source.indexesOf(node).every(within)
        : !leaving && !within(source.firstIndexOf(node))
    ) {
      return null;
    }
    if (node === rightAnchor?.node && leaving === rightAnchor.leaving) break;
  }
  for (const { owner, role } of tokens) {
    if (owner !== null && role !== Role.Repeat && !(role === Role.End ? ended : entered).has(owner))
      return null;
  }
  const left = lineageOf(leftAnchor?.node ?? container);
  const right = lineageOf(rightAnchor?.node ?? container);
  return { tokens, steps, outline: outlineOf(steps, container), left, right, leftAnchor, rightAnchor };
}

function outlineOf(steps: readonly Step[], container: MarkupElement): Entry[] {
  // A parser that collapses white space has the last word on it.
  const collapses = container.tree.options.whitespace === "collapse";
  const outline: Entry[] = [];
  for (const { node, leaving } of steps) {
    if (node.type !== "text") {
      outline.push({
        node,
        leaving,
        text: node.type === "comment" || node.type === "instruction" ? node.text : "",
      });
      continue;
    }
    const text = collapses ? node.ownText.replace(/[ \t\n\f\r]+/g, "") : node.ownText;
    const last = outline.at(-1);
    if (last?.node.type === "text") last.text += text;
    else if (text !== "") outline.push({ node, leaving, text });
  }
  return outline;
}

/** Trailing white space is not in an outline, but what was read must not have gained any. */
export function sameOutline(read: Excerpt, meant: Excerpt): boolean {
  return (
    read.outline.length === meant.outline.length &&
    read.outline.every((entry, at) => sameEntry(entry, meant.outline[at])) &&
    trailingIn(read) <= trailingIn(meant)
  );
}

function trailingIn({ tokens }: Excerpt): number {
  return tokens.reduce(
    (sum, { role, passage }) => sum + (role === Role.Trailing ? passage.text.length : 0),
    0,
  );
}

function sameEntry({ node: a, leaving, text }: Entry, other: Entry): boolean {
  const b = other.node;
  if (a.type !== b.type || leaving !== other.leaving || text !== other.text) return false;
  if (a.type !== "element" || b.type !== "element" || leaving) return true;
  if (!a.kind.matches(b.kind)) return false;
  const [tagA, tagB] = [firstTokenOf(a), firstTokenOf(b)];
  if (tagA.passage.text !== "" && tagA.passage.text === tagB.passage.text) return true;
  return sameAttributes(attributesOfToken(tagA, a), attributesOfToken(tagB, b));
}

/** Whether two lines of ancestors leave a parser in the same state. */
export function sameLineage(a: readonly MarkupElement[], b: readonly MarkupElement[]): boolean {
  if (a.length !== b.length) return false;
  const { recoversLikeBrowser } = a[0].tree.syntax;
  return a.every((element, at) => {
    if (!element.kind.matches(b[at].kind)) return false;
    const { key } = element.kind.type;
    return (
      recoversLikeBrowser || at === 0 || stateBefore(element)?.next(key) === stateBefore(b[at])?.next(key)
    );
  });
}

export function stateBefore(element: MarkupElement): ContentState | null {
  const { value } = firstTokenOf(element);
  return typeof value === "object" ? value.state : null;
}
