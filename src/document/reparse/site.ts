// The site of an edit is where it changed the source. All choices are made by distance from there, so they are the
// same in a window of any size. A window that does not hold what a choice needs is given up for a wider one.

import type { Extent } from "../source/ranges.js";
import { Flag, has, type Token } from "../source/token.js";
import type { Anchor } from "./anchors.js";
import type { Fix } from "./fixes.js";
import type { Window } from "./window.js";

/** Thrown when the window is too narrow to tell. `needs` is what it must hold, if that is known. */
export class TooNarrow {
  constructor(readonly needs: Extent | null = null) {}
}

export class Site {
  /** The window's tokens, as the edit has left them. */
  readonly tokens: readonly Token[];
  /** The anchor after which they begin. */
  readonly left: Anchor | null;
  /** The edited tokens among them. */
  readonly start: number;
  readonly end: number;
  #knownIndexes: Map<Token, number> | null = null;
  #knownDistances: number[] | null = null;
  readonly #window: Window;
  readonly #edited: Extent;

  constructor(window: Window, edited: Extent) {
    this.#window = window;
    this.#edited = edited;
    ({ tokens: this.tokens, left: this.left } = window.intended);
    this.start = edited.start - window.start;
    this.end = edited.end - window.start;
  }

  get isWholeSource(): boolean {
    return this.left === null && this.#window.intended.right === null;
  }

  /** Throws unless the window holds this many tokens on either side of the edit, or all that the source has. */
  reach(radius: number): void {
    const { left, right } = this.#window.intended;
    if ((left !== null && this.start < radius) || (right !== null && this.tokens.length - this.end < radius))
      throw new TooNarrow({ start: this.#edited.start - radius, end: this.#edited.end + radius });
  }

  /** Whether a token is one of the edited ones, or at most `radius` from them. A tag that a fix has added always is. */
  holds(token: Token, radius: number): boolean {
    const index = this.#indexes.get(token) ?? this.start;
    return this.start - radius <= index && index < Math.max(this.end, this.start + 1) + radius;
  }

  /** Where a token stands in the whole source, or -1 for a tag that a fix has added. */
  sourceIndexOf(token: Token): number {
    const index = this.#indexes.get(token);
    return index === undefined ? -1 : this.#window.start + index;
  }

  /** From now on a token that one of these fixes has respelled counts as the one that it replaces. */
  noteRespellings(fixes: readonly Fix[]): void {
    for (const { type, token, index } of fixes)
      if (type === "respell" && token) this.#indexes.set(token, index);
  }

  get #indexes(): Map<Token, number> {
    this.#knownIndexes ??= new Map(this.tokens.map((token, index) => [token, index]));
    return this.#knownIndexes;
  }

  /** For each place between the tokens, how far it is from an end of the edit or from a token that the edit wrote. */
  get distances(): readonly number[] {
    if (this.#knownDistances !== null) return this.#knownDistances;
    const { tokens } = this;
    const count = tokens.length;
    const distances = new Array<number>(count + 1).fill(Number.POSITIVE_INFINITY);
    const written = tokens.flatMap((token, at) => (has(token, Flag.Parsed) ? [] : [at, at + 1]));
    for (const at of [this.start, this.end, ...written]) distances[Math.min(Math.max(at, 0), count)] = 0;
    for (let at = 1; at <= count; at++) distances[at] = Math.min(distances[at], distances[at - 1] + 1);
    for (let at = count - 1; at >= 0; at--) distances[at] = Math.min(distances[at], distances[at + 1] + 1);
    this.#knownDistances = distances;
    return distances;
  }
}
