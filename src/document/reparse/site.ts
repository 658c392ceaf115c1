// The site of an edit is where it changed the source. All choices are made by distance from there, so they are the
// same in a window of any size. A window that does not hold what a choice needs is given up for a wider one.

import type { Extent } from "../source/ranges.js";
import { Flag, has, type Token } from "../source/token.js";
import type { Anchor } from "./anchors.js";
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
  private indexes: Map<Token, number> | null = null;
  private knownDistances: number[] | null = null;

  constructor(
    private readonly window: Window,
    private readonly edited: Extent,
  ) {
    ({ tokens: this.tokens, left: this.left } = window.intended);
    this.start = edited.start - window.start;
    this.end = edited.end - window.start;
  }

  get isWholeSource(): boolean {
    return this.left === null && this.window.intended.right === null;
  }

  /** Throws unless the window holds this many tokens on either side of the edit, or all that the source has. */
  reach(radius: number): void {
    const { left, right } = this.window.intended;
    if ((left !== null && this.start < radius) || (right !== null && this.tokens.length - this.end < radius))
      throw new TooNarrow({ start: this.edited.start - radius, end: this.edited.end + radius });
  }

  /** Whether a token is one of the edited ones, or at most `radius` from them. One that a fix has made always is. */
  holds(token: Token, radius: number): boolean {
    this.indexes ??= new Map(this.tokens.map((each, index) => [each, index]));
    const index = this.indexes.get(token) ?? this.start;
    return this.start - radius <= index && index < Math.max(this.end, this.start + 1) + radius;
  }

  /** For each place between the tokens, how far it is from an end of the edit or from a token that the edit wrote. */
  get distances(): readonly number[] {
    if (this.knownDistances !== null) return this.knownDistances;
    const { tokens } = this;
    const count = tokens.length;
    const distances = new Array<number>(count + 1).fill(Number.POSITIVE_INFINITY);
    const written = tokens.flatMap((token, at) => (has(token, Flag.Parsed) ? [] : [at, at + 1]));
    for (const at of [this.start, this.end, ...written]) distances[Math.min(Math.max(at, 0), count)] = 0;
    for (let at = 1; at <= count; at++) distances[at] = Math.min(distances[at], distances[at - 1] + 1);
    for (let at = count - 1; at >= 0; at--) distances[at] = Math.min(distances[at], distances[at + 1] + 1);
    this.knownDistances = distances;
    return distances;
  }
}
