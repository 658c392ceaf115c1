import type { Tokens } from "../input/tokens.js";
import type { DocumentHandlers, ElementHandlers } from "../interface.js";
import { type Compiled, Selectors } from "./selectors.js";

export interface Rule {
  readonly selector: string;
  readonly handlers: ElementHandlers;
}

/** The selectors of some rules, for one kind of document. */
export interface Matcher {
  readonly selectors: Selectors;
  readonly tests: readonly Compiled[];
}

/** What a rewriter has been given so far. It never changes, so a later call of `on` leaves running streams alone. */
export class Rules {
  private readonly matchers = new Map<string, Matcher>();

  constructor(
    readonly prefixes: ReadonlyMap<string, string>,
    readonly elements: readonly Rule[] = [],
    readonly documents: readonly DocumentHandlers[] = [],
  ) {}

  /** Whether there is any handler of a kind. */
  has(kind: "text" | "comments"): boolean {
    const all = [...this.elements.map(({ handlers }) => handlers), ...this.documents];
    return all.some((handlers) => handlers[kind]);
  }

  matcherFor({ grammar: { syntax, dtd }, quirks, isFragment }: Tokens): Matcher {
    const html = syntax.targetsBrowsers || dtd.root === "html";
    const mode = { xml: !syntax.foldsCase, html, quirks: html && syntax.foldsCase && quirks };
    const key = [mode.xml, mode.html, mode.quirks, isFragment].join();
    let matcher = this.matchers.get(key);
    if (matcher === undefined) {
      const selectors = new Selectors({ ...mode, prefixes: this.prefixes }, isFragment);
      matcher = { selectors, tests: this.elements.map(({ selector }) => selectors.compile(selector)) };
      this.matchers.set(key, matcher);
    }
    return matcher;
  }
}

/** Throws if a stream cannot match the selector. */
export function checkSelector(selector: string): void {
  new Selectors({ xml: false, html: true, quirks: false, prefixes: new Map() }, false).compile(selector);
}
