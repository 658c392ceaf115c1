import type { Piece } from "../parser/internal.js";

/** `length` characters at `at` in a passage are those at `from` in the input. */
interface Origin {
  readonly at: number;
  readonly from: number;
  readonly length: number;
}

const NO_ORIGINS: readonly Origin[] = [];

/** Source text that remembers which parts of it were read from bytes, so that those can be written again. */
export class Passage {
  constructor(
    readonly text: string,
    private readonly origins: readonly Origin[] = NO_ORIGINS,
  ) {}

  /** The text that stands at `from` in the decoded input. */
  static original(text: string, from: number): Passage {
    return new Passage(text, [{ at: 0, from, length: text.length }]);
  }

  static join(passages: Iterable<Passage>): Passage {
    let text = "";
    const origins: Origin[] = [];
    for (const passage of passages) {
      for (const { at, from, length } of passage.origins) {
        const last = origins.at(-1);
        if (last && last.at + last.length === text.length + at && last.from + last.length === from) {
          origins[origins.length - 1] = { ...last, length: last.length + length };
        } else origins.push({ at: text.length + at, from, length });
      }
      text += passage.text;
    }
    return new Passage(text, origins.length > 0 ? origins : NO_ORIGINS);
  }

  slice(start: number, end: number = this.text.length): Passage {
    const text = this.text.slice(start, end);
    if (this.origins.length === 0 || text === "") return new Passage(text);
    const origins: Origin[] = [];
    for (let index = this.firstEndingAfter(start); this.origins[index]?.at < end; index++) {
      const { at, from, length } = this.origins[index];
      const first = Math.max(at, start);
      origins.push({
        at: first - start,
        from: from + first - at,
        length: Math.min(at + length, end) - first,
      });
    }
    return new Passage(text, origins);
  }

  replace(start: number, end: number, text: string): Passage {
    if (this.origins.length === 0)
      return new Passage(this.text.slice(0, start) + text + this.text.slice(end));
    return Passage.join([this.slice(0, start), new Passage(text), this.slice(end)]);
  }

  /** As `replace`, but what the old and the new text begin and end with keeps its bytes. */
  respell(start: number, end: number, text: string): Passage {
    if (this.origins.length === 0) return this.replace(start, end, text);
    const [before, after] = [[...this.text.slice(start, end)], [...text]];
    const shortest = Math.min(before.length, after.length);
    let head = 0;
    let tail = 0;
    while (head < shortest && before[head] === after[head]) head++;
    while (head + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const lead = before.slice(0, head).join("").length;
    const trail = before.slice(before.length - tail).join("").length;
    return this.replace(start + lead, end - trail, text.slice(lead, text.length - trail));
  }

  /** The text as ranges of the input and, between them, new strings. */
  pieces(): Piece[] {
    const pieces: Piece[] = [];
    let done = 0;
    for (const { at, from, length } of this.origins) {
      if (at > done) pieces.push(this.text.slice(done, at));
      pieces.push({ start: from, end: from + length });
      done = at + length;
    }
    if (done < this.text.length) pieces.push(this.text.slice(done));
    return pieces;
  }

  private firstEndingAfter(offset: number): number {
    let low = 0;
    let high = this.origins.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.origins[middle].at + this.origins[middle].length > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
