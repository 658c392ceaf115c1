import { type ContentState, namesIn, startState } from "../../dtd/automaton.js";
import type { ElementDeclaration } from "../../dtd/declarations.js";
import type { DTD } from "../../dtd/dtd.js";
import type { RuleName } from "../../dtd/rules.js";
import type { SyntaxTraits } from "../../dtd/syntax.js";
import { prefixOf } from "../../dtd/xml-characters.js";
import type { ForeignSpace } from "./foreign-space.js";
import type { Grammar } from "./grammar.js";
import { type Relations, relationsOf } from "./relations.js";
import { type Condition, conditionFor, EVERY_SCOPE, FOREIGN_SCOPE } from "./rule-index.js";

/** A component's key is its name after this, so that no declaration or rule is taken for its own. */
export const COMPONENT = " <";

/**
 * All that a DTD says of one element name, declared or not, worked out once. The flags are the rules of
 * the same name in `docs/recovery.md`.
 */
export class ElementType {
  readonly dtd: DTD;
  readonly syntax: SyntaxTraits;
  readonly foreign: boolean;
  /** Under XML, the part of its name before a colon. */
  readonly prefix: string;
  /** A template's component, which may stand anywhere and hold anything. */
  readonly component: boolean;
  /** Whether `/>` ends it. */
  readonly closesBySlash: boolean;
  readonly empty: boolean;
  readonly rawText: "cdata" | "rcdata" | null;
  readonly omitEnd: boolean;
  readonly hidden: boolean;
  readonly preformatted: boolean;
  readonly titles: boolean;
  readonly dropsNewline: boolean;
  readonly commentEscapes: boolean;
  readonly endless: boolean;
  readonly rawWhenScripting: boolean;
  readonly strict: boolean;
  readonly shelters: boolean;
  readonly fosters: boolean;
  readonly discards: boolean;
  readonly fragile: boolean;
  readonly adapts: boolean;
  readonly anywhere: boolean;
  readonly confined: boolean;
  /** One of the `parts` of a container such as a table. */
  readonly part: boolean;
  /** It is confined and no part, and so belongs to a page's outer structure, as its body does. */
  readonly outer: boolean;
  /** The container of such parts. */
  readonly container: boolean;
  readonly toggles: boolean;
  readonly endAsStart: boolean;
  readonly endSuppliesStart: boolean;
  readonly lingers: boolean;
  readonly unnested: boolean;
  readonly merges: boolean;
  readonly commits: Condition;
  readonly reopens: boolean;
  readonly reopensOnce: boolean;
  readonly reopensApart: boolean;
  readonly noReopening: boolean;
  readonly reopeningBoundary: boolean;
  readonly breaksOut: Condition;
  /** No rule bears on its end tag while it is the innermost open element, as for most end tags of a page. */
  readonly endsPlainly: boolean;
  /** The scopes whose searches stop at this element. */
  readonly scopes: number;
  readonly endScope: number;
  #knownRelations: Relations | null = null;
  #knownHoldsItems: boolean | null = null;
  #knownChildren: ReadonlySet<string> | null = null;

  constructor(
    readonly grammar: Grammar,
    /**
     * A small number for indexing arrays. Names that the DTD does not know all have -1, as a page can make up any
     * number.
     */
    readonly id: number,
    /** The name in content models and rules: `svg:clipPath`. */
    readonly key: string,
    readonly name: string,
    readonly namespace: string,
    readonly space: ForeignSpace | null,
    readonly declaration: ElementDeclaration | undefined,
  ) {
    const { rules } = grammar;
    const is = (rule: RuleName): boolean => rules.has(rule, key);
    const content = declaration?.content;
    this.dtd = grammar.dtd;
    this.syntax = grammar.syntax;
    this.foreign = space !== null;
    this.prefix = this.syntax.declaresNamespaces ? prefixOf(name) : "";
    this.component = key.startsWith(COMPONENT);
    this.closesBySlash =
      this.foreign ||
      this.component ||
      !this.syntax.ignoresSelfClosing ||
      grammar.language?.selfClosing === true;
    this.empty = content === "EMPTY";
    this.rawText = content === "CDATA" ? "cdata" : content === "RCDATA" ? "rcdata" : null;
    this.omitEnd = declaration?.omitEnd ?? false;
    this.hidden = is("hidden");
    this.preformatted = is("preformatted");
    this.titles = is("titles");
    this.dropsNewline = is("drops-newline");
    this.commentEscapes = is("comment-escapes");
    this.endless = is("endless");
    this.rawWhenScripting = is("raw-when-scripting");
    this.strict = is("strict");
    this.shelters = this.component || is("shelters");
    this.fosters = is("fosters");
    this.discards = is("discards");
    this.fragile = is("fragile");
    this.adapts = is("adapts");
    this.anywhere = is("anywhere");
    this.part = rules.all("parts").some(({ values }) => values.has(key));
    this.container = is("parts");
    this.confined = this.part || is("confined");
    this.outer = this.confined && !this.part;
    this.toggles = is("toggles");
    this.endAsStart = is("end-as-start");
    this.endSuppliesStart = is("end-supplies-start");
    this.lingers = is("lingers");
    this.unnested = is("unnested");
    this.merges = is("merges");
    this.commits = id >= 0 && conditionFor(rules.subjectsOf("commits"), key);
    this.reopens = id >= 0 && is("reopens");
    this.reopensOnce = this.reopens && is("reopens-once");
    this.reopensApart = this.reopens && is("reopens-apart");
    this.noReopening = is("no-reopening");
    this.reopeningBoundary = this.component || is("reopening-boundary");
    this.breaksOut = id >= 0 && conditionFor(rules.subjectsOf("breaks-out"), key);
    this.endsPlainly = !(
      this.reopens ||
      this.reopeningBoundary ||
      this.lingers ||
      this.unnested ||
      this.endAsStart
    );
    this.scopes = this.component
      ? EVERY_SCOPE
      : rules.scopesBoundedBy(key) | (this.foreign ? 0 : FOREIGN_SCOPE);
    this.endScope = this.component ? 0 : rules.endScopeOf(key);
  }

  get block(): boolean {
    return this.grammar.hasOnlyBlocks || this.grammar.blocks.has(this.key);
  }

  /**
   * The rules that tie this element to others. Worked out on first use, since they need the types of those others.
   */
  get relations(): Relations {
    this.#knownRelations ??= relationsOf(this, this.grammar);
    return this.#knownRelations;
  }

  /** Whether a user added it to a lenient DTD and it ends at the next element of its kind, as a list item does. */
  get item(): boolean {
    return this.omitEnd && this.relations.inferred;
  }

  /** Whether its model names such an item, so that it can hold one inside another. */
  get holdsItems(): boolean {
    this.#knownHoldsItems ??= [...this.children].some((name) => this.grammar.typeOfKey(name).item);
    return this.#knownHoldsItems;
  }

  /** The state of its content model before any child, or `null` if it is undeclared. */
  get start(): ContentState | null {
    return this.declaration === undefined ? null : startState(this.declaration);
  }

  /** The names that its declaration allows as children, in whatever order. */
  get children(): ReadonlySet<string> {
    this.#knownChildren ??= childrenOf(this.declaration);
    return this.#knownChildren;
  }
}

function childrenOf(declaration: ElementDeclaration | undefined): ReadonlySet<string> {
  if (declaration === undefined) return new Set();
  const { inclusions, exclusions } = declaration;
  if (inclusions.length + exclusions.length === 0) return namesIn(declaration);
  return new Set([...namesIn(declaration), ...inclusions].filter((name) => !exclusions.includes(name)));
}
