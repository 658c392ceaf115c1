import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Tag } from "../output/callback.js";
import type { Findings } from "./findings.js";

/**
 * Checks the rule `requires`, by which a page's head needs a title. A bare snippet such as `<p>Hello`, as in a
 * `srcdoc`, is no page.
 */
export class RequiredChildren {
  /** Whether there is a DOCTYPE, or a written tag of the outer structure. */
  isPage = false;
  /** The first tag of each name. */
  readonly #seen = new Map<string, Tag>();
  readonly #grammar: Grammar;
  readonly #findings: Findings;

  constructor(grammar: Grammar, findings: Findings) {
    this.#grammar = grammar;
    this.#findings = findings;
  }

  note(tag: Tag, { key }: ElementType): void {
    if (!this.#seen.has(key)) this.#seen.set(key, tag);
    this.isPage ||= !tag.implied && this.#grammar.rules.has("confined", key);
  }

  /** A child that stands elsewhere has been reported as misplaced, and is not missing as well. */
  report(): void {
    const grammar = this.#grammar;
    const findings = this.#findings;
    const seen = this.#seen;
    if (!this.isPage) return;
    for (const [parent, tag] of seen) {
      for (const child of new Set(grammar.rules.valuesOf("requires", parent))) {
        if (seen.has(child)) continue;
        findings.report("missing-content", findings.name(tag), tag, `lacks a \`<${child}>\``);
      }
    }
  }
}
