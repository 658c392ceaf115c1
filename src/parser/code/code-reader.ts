import type { CodeKind, CodePlace } from "../grammar/code-kind.js";
import type { Language } from "../grammar/language.js";
import type { Code } from "./effects.js";
import { closingOf, firstClosing } from "./extent.js";

/** Finds the template code in one piece of input. */
export class CodeReader {
  /** Set when an answer depends on input that is still to come. Whatever was being read must then wait. */
  waits = false;
  /** Where each opening delimiter stands that was not closed as its kind should be. */
  readonly unclosed: number[] = [];
  /** Whether code has run to the end of the input, as its kind may. */
  ranToEnd = false;
  /** For each place, the stretch in which no code begins, so that no text is searched twice. */
  readonly #clear: Partial<Record<CodePlace, { from: number; to: number }>> = {};
  /** The kinds that have failed to close once. Searching on in the same way each time would be quadratic. */
  readonly #failed = new Map<CodeKind, "hidden" | "missing">();
  readonly #final: boolean;

  constructor(
    readonly language: Language,
    readonly source: string,
    final: boolean,
    /** Inside a verbatim block: the pattern for its end, which is the only code there. */
    public verbatim: { readonly kind: CodeKind; readonly end: RegExp } | null = null,
  ) {
    this.#final = final;
  }

  /** The first code that begins at `from` or later, and before `limit`. */
  next(from: number, limit: number, place: CodePlace): Code | null {
    for (
      let at = this.#candidate(from, place);
      at < limit && !this.waits;
      at = this.#candidate(at + 1, place)
    ) {
      const code = this.#read(at, place);
      if (code !== null) return code;
    }
    return null;
  }

  at(offset: number, place: CodePlace): Code | null {
    return this.next(offset, offset + 1, place);
  }

  /** All the code that begins in a range. */
  all(from: number, limit: number, place: CodePlace): Code[] {
    const codes: Code[] = [];
    for (let code = this.next(from, limit, place); code !== null; code = this.next(code.end, limit, place)) {
      codes.push(code);
    }
    return codes;
  }

  /** To be called once code has been delivered, since it may begin or end a verbatim block. */
  pass(code: Code, place: CodePlace): void {
    const { kind, start } = code;
    if (this.verbatim !== null) this.verbatim = null;
    else if (kind.verbatim && kind.close !== undefined && standsAlone(place)) {
      const opening = this.language.openingAt(this.source, start, place)?.[1];
      if (opening !== undefined) this.verbatim = { kind, end: kind.closerFor(kind.close, opening, "g") };
    } else return;
    for (const each of Object.values(this.#clear)) each.to = -1;
  }

  #candidate(from: number, place: CodePlace): number {
    const known = this.#clear[place];
    if (known !== undefined && known.from <= from && from <= known.to) return known.to;
    const pattern = this.verbatim?.end ?? this.language.openers[place];
    pattern.lastIndex = from;
    const to = pattern.exec(this.source)?.index ?? Number.POSITIVE_INFINITY;
    this.#clear[place] = { from, to };
    return to;
  }

  #read(start: number, place: CodePlace): Code | null {
    const { source, verbatim } = this;
    if (verbatim !== null) {
      verbatim.end.lastIndex = start;
      verbatim.end.test(source);
      return { kind: verbatim.kind, start, end: verbatim.end.lastIndex, inner: "" };
    }
    const found = this.language.openingAt(source, start, place);
    if (found === null) return null;
    const [kind, opening] = found;
    const from = start + opening[0].length;
    if (kind.verbatim && standsAlone(place)) return { kind, start, end: from, inner: "" };
    const failure = this.#failed.get(kind);
    let closing = failure === undefined ? closingOf(kind, source, opening) : null;
    // A longer delimiter may yet match at the very end.
    if (!this.#final && (closing === null || closing.end === source.length)) {
      this.waits = true;
      return null;
    }
    if (closing === null && kind.mayStayOpen) {
      this.ranToEnd = true;
      closing = { start: source.length, end: source.length };
    } else if (closing === null) {
      closing = failure === "missing" ? null : firstClosing(kind, source, opening);
      if (failure === undefined || (closing === null && start > (this.unclosed.at(-1) ?? -1))) {
        this.unclosed.push(start);
      }
      this.#failed.set(kind, closing === null ? "missing" : "hidden");
    }
    return closing && { kind, start, end: closing.end, inner: source.slice(from, closing.start) };
  }
}

/** Whether code is a node of its own there. In a tag or a comment, a whole verbatim block is one piece of code. */
function standsAlone(place: CodePlace): boolean {
  return place === "text" || place === "scripts";
}
