import { type Change, changesBetween } from "./differences.js";
import type { Passage } from "./passage.js";
import { withChanges } from "./respelling.js";

/**
 * The line end of a file, which all new source gets. The file's first one counts, since a stream cannot wait for a
 * majority. In a file that has none, new source stays as it was given.
 */
export class LineEnds {
  /** Where the first line end begins. */
  foundAt = Number.POSITIVE_INFINITY;
  #own: string | null = null;
  #length = 0;

  /** False until a line end has come, and while an LF may yet follow a CR. */
  get isKnown(): boolean {
    return this.foundAt < this.#length - (this.#own === "\r" ? 1 : 0);
  }

  /** Takes the next piece of the file, which may be cut anywhere. */
  read(text: string): void {
    if (this.isKnown) return;
    const pending = this.#own ?? "";
    const found = /\r\n?|\n/.exec(pending + text);
    if (found !== null) [this.#own, this.foundAt] = [found[0], this.#length - pending.length + found.index];
    this.#length += text.length;
  }

  /**
   * Given text, in which the file's own CRLF is a line end and no `&#13;` before one. It stays as it is if the `old` text
   * has a CR of its own, which it may be repeating.
   */
  plain(text: string, old: () => string | null | undefined): string {
    const isOwn = this.#own === "\r\n" && text.includes("\r\n") && !old()?.includes("\r");
    return isOwn ? text.replaceAll("\r\n", "\n") : text;
  }

  /** New source with the file's line ends. Text must have been escaped, so that a CR in it is a reference by now. */
  spell(source: string): string {
    return this.#own === null ? source : source.replace(/\r\n?|\n/g, this.#own);
  }

  /**
   * The same for source that replaces `old`. The line ends that stay of that are left as they are. `isEscaped` says that it
   * was made of text before the file's line end was known, so that what `plain` does is still to be done.
   */
  respell(old: string, passage: Passage, isEscaped = false): Passage {
    const { text } = passage;
    if (this.spell(text) === text) return passage;
    const joins = isEscaped && this.#own === "\r\n" && !/&#(?:0*13|x0*d);/i.test(old);
    const ends = joins ? /\r\n?|(?:&#13;)?\n/g : /\r\n?|\n/g;
    const changes = changesBetween(text, old).flatMap(([from, to]): Change[] =>
      [...text.slice(from, to).matchAll(ends)].map(({ 0: end, index }) => [
        from + index,
        from + index + end.length,
        this.spell("\n"),
      ]),
    );
    return withChanges(passage, changes);
  }
}
