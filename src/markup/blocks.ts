// The blocks of a template's code, such as its conditions and loops, and whether a stretch of source cuts one.
// A stream feeds these classes as it goes, and a document feeds them a range. A place is any number that grows.

import {
  type Code,
  type CodePlace,
  CodeReader,
  combine,
  type Effect,
  effectOf,
  type Language,
  nameIn,
} from "../parser/internal.js";

export const CUTS_BLOCK = "it would cut a block of template code in half";

/** What a token's source is: a piece of code, or a comment or a tag that may hold some. */
export type Holder = "code" | "comments" | "tags";

export function codesOf(source: string, holder: Holder, language: Language): Code[] {
  const reader = new CodeReader(language, source, true);
  if (holder !== "code") return reader.all(0, source.length, holder);
  const code = reader.at(0, "text") ?? reader.at(0, "scripts");
  return code === null ? [] : [code];
}

/** Whether code lacks its closing delimiter, as `<?php` may at the end of a file. */
export function runsToEnd(code: string, language: Language): boolean {
  const reader = new CodeReader(language, code, true);
  return (reader.at(0, "text") ?? reader.at(0, "scripts")) !== null && reader.ranToEnd;
}

/** What the `codes` of a token do to blocks. `{% raw %}` opens one too. For `openers`, see `openersAmong`. */
export function effectOfCodes(codes: readonly Code[], holder: Holder, openers?: ReadonlySet<string>): Effect {
  return codes
    .map((code) => (holder === "code" && code.kind.verbatim ? "(" : effectOf(code, openers)))
    .reduce(combine, "");
}

/** `{% cache 5 %}` opens a block only because an `{% endcache %}` follows. This gives the inside of each such code. */
export function openersAmong(codes: readonly Code[]): Set<string> {
  const openers = new Set<string>();
  const waiting = new Map<string | undefined, string[]>();
  for (const code of codes) {
    const closed = nameIn(code, "closing");
    const name = closed ?? nameIn(code, "opening");
    const stack = waiting.get(name) ?? [];
    waiting.set(name, stack);
    if (closed === undefined) stack.push(code.inner);
    else for (const opener of stack.splice(-1)) openers.add(opener);
  }
  return openers;
}

/** Why markup cannot be put into a template, or null if it holds only whole code, in whole blocks. */
export function faultOfCodeIn(markup: string, place: CodePlace, language: Language): string | null {
  const reader = new CodeReader(language, markup, true);
  const codes: Code[] = [];
  const next = (from: number): Code | null => reader.next(from, markup.length, place);
  for (let code = next(0); code !== null; code = next(code.end)) {
    reader.pass(code, place);
    codes.push(code);
  }
  if (reader.unclosed.length > 0 || reader.ranToEnd) return "it opens template code that it does not close";
  const openers = openersAmong(codes);
  const effect = codes.map((code) => effectOf(code, openers)).reduce(combine, "");
  return effect !== "" || reader.verbatim !== null ? CUTS_BLOCK : null;
}

/** One branch of a block, or what lies outside all blocks. */
export interface Branch {
  /** The place of the code that begins it, and of that which opens its block. */
  readonly start: number;
  readonly opener: number;
  /** The branch that its block is in. */
  readonly outer: Branch | null;
  /** The place of the code that ends it, once that has come. */
  end: number | null;
}

/** Knows which branch the source is in. */
export class Blocks {
  branch: Branch = { start: -1, opener: -1, outer: null, end: null };

  follow(effect: Effect, place: number): void {
    for (const step of effect) {
      const { branch } = this;
      const { opener, outer } = branch;
      if (step === "(") this.branch = { start: place, opener: place, outer: branch, end: null };
      else {
        branch.end = place;
        this.branch = step === ")" && outer !== null ? outer : { start: place, opener, outer, end: null };
      }
    }
  }
}

/**
 * A stretch of source, from where `blocks` stands now. It is whole if it ends in the branch that it began in.
 *
 * The content of an element must also render the tags of its namesakes in pairs. In `<div>{{#a}}<div>{{/a}}</div>`,
 * the branch that is taken decides whose the end tag is.
 */
export class Stretch {
  readonly #home: Branch;
  /** How many more namesakes have only their start tag in a branch than only their end tag, and the first such block. */
  #excess = 0;
  #firstUneven: number | null = null;
  /** The first block with a start tag whose end tag is in a branch too. Most likely one condition ties the two. */
  #firstTied: number | null = null;
  /** The branches of the start tags that got no end tag, and the number of end tags in branches that ended nothing. */
  readonly #loneStarts: Branch[] = [];
  #loneEnds = 0;
  readonly #blocks: Blocks;

  constructor(blocks: Blocks) {
    this.#blocks = blocks;
    this.#home = blocks.branch;
  }

  /** Takes note of a namesake that ends here. Its start tag is at the place `start`, in the branch `from`. */
  noteNamesake(start: number, from: Branch, hasEndTag: boolean): void {
    const { branch } = this.#blocks;
    if (!hasEndTag) {
      if (from !== this.#home) this.#loneStarts.push(from);
    } else if (from.end !== null && branch.start > start) this.#firstTied ??= from.opener;
    else if (from !== branch) {
      this.#excess += from.end === null ? -1 : 1;
      this.#firstUneven ??= from.end === null ? branch.opener : from.opener;
    }
  }

  /** Takes note of an end tag of that name which the parser ignored. */
  noteStrayEnd(): void {
    if (this.#blocks.branch !== this.#home) this.#loneEnds++;
  }

  /** The place of the first code whose block reaches out of the stretch so far, or null if it is whole. */
  get firstCut(): number | null {
    const home = this.#home;
    const excess = this.#excess;
    if (home.end !== null) return home.end;
    for (let at = this.#blocks.branch; at !== home && at.outer !== null; at = at.outer)
      if (at.outer === home) return at.opener;
    // Of `{{#a}}<div x>{{else}}<div y>{{/a}}`, the parser leaves one alone. That makes up for the other.
    const spareStarts = this.#loneStarts.filter(({ end }) => end !== null).length - Math.max(excess, 0);
    const spareEnds = this.#loneEnds - Math.max(-excess, 0);
    if (spareStarts < 0 || spareEnds < 0) return this.#firstUneven;
    // If only one of two tied tags has such a partner, that one is always rendered and the other is not.
    return spareStarts > 0 === spareEnds > 0 ? null : this.#firstTied;
  }
}
