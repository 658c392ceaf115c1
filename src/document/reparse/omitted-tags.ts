import type { MarkupElement } from "../elements/element.js";
import type { MarkupNode } from "../nodes/node.js";
import { endTagIndexOf, isDistantEndTag, isEnclosingCopy } from "../source/edges.js";
import { isOuterElement, lateEndTagOf } from "../source/late-tags.js";
import { losesNewline, safeEndTag, safeStartTag } from "../source/markup.js";
import { firstTokenOf } from "../source/source.js";
import {
  beginsNoscript,
  closesNoscript,
  isOuterEndTag,
  leavesNoscriptOpen,
  strayName,
} from "../source/strays.js";
import { Flag, has, isWritten, Role, supplied, type Token } from "../source/token.js";
import type { Excerpt } from "./excerpt.js";
import type { Fix } from "./fixes.js";

/** The tags that a window leaves out, each with the place in the source at which it would be written. */
export function omittedTagsOf(intended: Excerpt): Fix[] {
  return new OmittedTags(intended).fixes;
}

/** Walks the tree, and follows in the source where the walk has got to. */
class OmittedTags {
  readonly fixes: Fix[] = [];
  readonly #tokens: readonly Token[];
  readonly #indexes = new Map<MarkupNode, number[]>();
  /** The index after the last written token of the walk, and after the furthest one. */
  #cursor = 0;
  #furthest = 0;
  /** Tags since the last written token, the first of them a start tag. They cannot come after the next one. */
  #waiting: Fix[] = [];
  /** Inside an element that no tag can end, any end tag would be text. */
  #endless: boolean;

  constructor(intended: Excerpt) {
    const { tokens, steps, left, right } = intended;
    this.#tokens = tokens;
    this.#endless = left?.open.some(({ kind }) => kind.type.endless) === true;
    for (const [index, { owner, role }] of tokens.entries()) {
      if (owner === null || role === Role.Repeat || role === Role.Trailing) continue;
      const own = this.#indexes.get(owner) ?? [];
      own.push(index);
      this.#indexes.set(owner, own);
    }
    if (left?.leaving === false) this.#guardNewline(left.node);
    for (const { node, leaving } of steps) {
      const own = this.#indexes.get(node) ?? [];
      if (node.type !== "element") for (const index of own) this.#pass(index);
      else if (leaving) this.#leave(node, own);
      else this.#enter(node, own[0], node === right?.node && !right.leaving);
    }
    this.#pass(tokens.length);
  }

  #enter(element: MarkupElement, index: number, isAnchor: boolean): void {
    const token = this.#tokens[index];
    this.#endless ||= element.kind.type.endless;
    if (isWritten(token)) this.#pass(index);
    else if (!this.#endless && !this.#wouldBeHidden(element, token)) {
      this.#waiting.push({
        type: "start",
        index: isEnclosingCopy(element) ? this.#cursor : index,
        token: supplied(element, Role.Start, safeStartTag(element, token)),
      });
    }
    if (!isAnchor) this.#guardNewline(element);
  }

  #leave(element: MarkupElement, own: readonly number[]): void {
    const { type } = element.kind;
    const written = own.find((index) => this.#tokens[index].role === Role.End);
    if (written !== undefined && !this.#isDistant(element)) {
      this.#pass(written);
      return;
    }
    // What a table pushes out comes before it in the walk, but can come last in its source.
    if (type.container || type.adapts) this.#cursor = this.#furthest;
    const tag = safeEndTag(element, safeStartTag(element, firstTokenOf(element)), undefined);
    if (tag === "" || this.#endless || this.#wouldBeHidden(element, this.#tokens[this.#cursor - 1])) return;
    if (type.rawWhenScripting && this.#endsElsewhere(element)) return;
    if (this.#isEndedByNextTag(element)) {
      this.#pass(this.#afterStrays(element));
      return;
    }
    const index = this.#waiting.at(-1)?.index ?? this.#afterStrays(element);
    (this.#waiting.length > 0 ? this.#waiting : this.fixes).push({
      type: "end",
      index,
      token: supplied(element, Role.End, tag),
    });
  }

  #pass(index: number): void {
    for (const fix of this.#waiting) this.fixes.push({ ...fix, index: Math.min(fix.index, index) });
    this.#waiting = [];
    this.#cursor = index + 1;
    this.#furthest = Math.max(this.#furthest, this.#cursor);
  }

  /** Stray tags at an element's end stay inside it, where they have no effect. Those that mark an edge do not. */
  #afterStrays({ tree: { grammar }, kind, first }: MarkupElement): number {
    for (let index = this.#cursor; ; index++) {
      const token: Token | undefined = this.#tokens[index];
      const gap = token?.role === Role.Gap ? token.passage.text : "";
      if (gap === "]]>" || (kind.type.dropsNewline && first === null && /^[\n\r]/.test(gap))) continue;
      const name = token === undefined ? null : strayName(token);
      if (name === null || closesNoscript(token, grammar) || isOuterEndTag(name, grammar)) return index;
    }
  }

  #guardNewline(element: MarkupElement): void {
    const next: Token | undefined = this.#tokens[this.#cursor];
    // `</>` is no token to a parser, so the newline after it is still the first.
    if (!losesNewline(element) || (next?.role === Role.Gap && !/^(?:<\/>)+$/.test(next.passage.text))) return;
    this.fixes.push({
      type: "start",
      index: this.#cursor,
      token: supplied(null, Role.Gap, element.tree.source.lineEnds.spell("\n")),
    });
  }

  #isDistant(element: MarkupElement): boolean {
    const index = element.kind.type.reopens ? endTagIndexOf(element) : undefined;
    return index !== undefined && isDistantEndTag(element, index);
  }

  /** The `</a>` of `<a><p>x</a>` belongs to the first link, but serves the copy around `x` once that has a tag. */
  #isEndedByNextTag(element: MarkupElement): boolean {
    const next: Token | undefined = this.#tokens[this.#afterStrays(element)];
    const owner = next?.role === Role.End ? next.owner : null;
    return owner?.type === "element" && owner.kind.matches(element.kind) && this.#isDistant(owner);
  }

  /** Whether a browser with scripts ends this `noscript` at another place, or never. */
  #endsElsewhere(noscript: MarkupElement): boolean {
    const next: Token | undefined = this.#tokens[this.#cursor];
    const goesOn = next !== undefined && has(next, Flag.InNoscript) && !beginsNoscript(next);
    return goesOn || lateEndTagOf(noscript) !== null;
  }

  /** A browser with scripts would not see a `<body>` or a `</head>` that is written in a `noscript`. */
  #wouldBeHidden(element: MarkupElement, beside: Token | undefined): boolean {
    return (
      isOuterElement(element) && beside !== undefined && leavesNoscriptOpen(beside, element.tree.grammar)
    );
  }
}
