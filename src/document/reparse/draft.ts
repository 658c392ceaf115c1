import { Passage } from "../../markup/passage.js";
import { closesItself, opened } from "../../markup/tags.js";
import type { MarkupElement } from "../elements/element.js";
import type { Step } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { losesNewline, safeEndTag, safeRemark, safeStartTag, safeText } from "../source/markup.js";
import type { Extent } from "../source/ranges.js";
import { firstTokenOf } from "../source/source.js";
import { newToken, Role, type Token } from "../source/token.js";
import type { Excerpt } from "./excerpt.js";

/** A token as it stands and as it would be safe. Either can be missing. Where they differ, this is a fix. */
export interface Choice {
  readonly kept: Token | null;
  readonly safe: Token | null;
  /** The kept token's index in the window; for a new token, that of the one that it would come before. */
  readonly index: number;
}

export type Draft = readonly Choice[];

/** A fix this many tokens from an edit may be about it. */
const NEARBY = 3;

export function fixesOf(draft: Draft): Choice[] {
  return draft.filter(({ kept, safe }) => kept !== safe);
}

export function spell(draft: Draft, fixes: ReadonlySet<Choice>): Token[] {
  return draft
    .map((choice) => (fixes.has(choice) ? choice.safe : choice.kept))
    .filter((token) => token !== null);
}

/** A window's tokens in the order of the tree. With all its fixes it has every tag and no ignored markup. */
export function draftInTreeOrder(excerpt: Excerpt): Draft {
  return new Drafter(excerpt).choices;
}

/** The same tokens in the order of the source, with only the fixes that lie next to an edit. */
export function draftInPlace(draft: Draft, edited: Extent): Draft {
  const near = ({ index }: Choice): boolean => edited.start - NEARBY <= index && index <= edited.end + NEARBY;
  const rank = ({ index, kept }: Choice): number => 2 * index + (kept === null ? 0 : 1);
  return draft
    .map((choice) => (near(choice) ? choice : { ...choice, safe: choice.kept }))
    .sort((a, b) => rank(a) - rank(b));
}

class Drafter {
  readonly choices: Choice[] = [];
  private readonly tokens: readonly Token[];
  private readonly owned = new Map<MarkupNode, number[]>();
  private next = 0;
  private lastStartTag = "";
  /** Inside an element that no tag can end, any end tag would be text. */
  private endless: boolean;

  constructor({ tokens, steps, left, leftAnchor, rightAnchor }: Excerpt) {
    this.tokens = tokens;
    this.endless = left.some(({ kind }) => kind.type.endless);
    for (const [index, token] of tokens.entries()) {
      if (token.owner === null || floats(token)) continue;
      const indexes = this.owned.get(token.owner) ?? [];
      indexes.push(index);
      this.owned.set(token.owner, indexes);
    }
    if (leftAnchor?.leaving === false) this.guardNewline(leftAnchor.node);
    for (const step of steps) {
      const { node, leaving } = step;
      const last = rightAnchor !== null && step === steps.at(-1);
      this.follow(step, last);
      if (node.type === "element" && !leaving && !last) this.guardNewline(node);
    }
    this.addFloatingBefore(tokens.length);
  }

  private follow({ node, leaving }: Step, last: boolean): void {
    const indexes = this.owned.get(node) ?? [];
    if (node.type === "text")
      for (const index of indexes) this.add(index, safeText(node, this.tokens[index]));
    else if (node.type !== "element") this.add(indexes[0], safeRemark(node, this.tokens[indexes[0]]));
    else if (leaving) this.end(node, indexes);
    else {
      const tag = safeStartTag(node, this.tokens[indexes[0]]);
      // If a repair takes `<g/>` out of its svg, only an end tag still closes it.
      const opens = !last && node.kind.type.foreign && closesItself(tag, node.kind.type);
      this.lastStartTag = opens ? opened(new Passage(tag)).text : tag;
      this.add(indexes[0], this.lastStartTag);
      this.endless ||= node.kind.type.endless;
    }
  }

  private end(element: MarkupElement, indexes: readonly number[]): void {
    const startTag =
      (element.first === null && this.lastStartTag) || safeStartTag(element, firstTokenOf(element));
    const ends = indexes.filter((index) => this.tokens[index].role === Role.End);
    const safe = (token?: Token): string => (this.endless ? "" : safeEndTag(element, startTag, token));
    for (const index of ends) this.add(index, safe(this.tokens[index]));
    if (ends.length === 0 && safe() !== "") this.offer(newToken(element, Role.End, safe()));
  }

  private guardNewline(element: MarkupElement): void {
    if (losesNewline(element)) this.offer(newToken(null, Role.Gap, "\n"));
  }

  private offer(safe: Token): void {
    this.choices.push({ kept: null, safe, index: this.next });
  }

  private add(index: number, spelling: string): void {
    this.addFloatingBefore(index);
    const kept = this.tokens[index];
    const changed = spelling === "" ? null : newToken(kept.owner, kept.role, spelling);
    this.choices.push({ kept, safe: spelling === kept.passage.text ? kept : changed, index });
    this.next = index + 1;
  }

  /** Tokens that have no place in the walk stay with the token that follows them. */
  private addFloatingBefore(end: number): void {
    let index = end;
    while (index > 0 && floats(this.tokens[index - 1])) index--;
    for (; index < end; index++) {
      const kept = this.tokens[index];
      this.choices.push({ kept, safe: kept.role === Role.Gap ? null : kept, index });
    }
  }
}

function floats({ role }: Token): boolean {
  return role === Role.Gap || role === Role.Repeat || role === Role.Trailing;
}
