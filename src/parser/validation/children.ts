// Which children an element may have, with what a DTD's rules add to its content models.
import { type ContentState, namesIn, startState, TEXT } from "../../dtd/automaton.js";
import { inAnyOrder } from "../grammar/content-kinds.js";
import type { ElementType } from "../grammar/element-type.js";
import { Exceptions } from "../grammar/exceptions.js";
import { skipTo } from "../grammar/expectation.js";
import type { Grammar } from "../grammar/grammar.js";
import { documentLevel } from "../structure/top-level.js";

// https://html.spec.whatwg.org/multipage/custom-elements.html#valid-custom-element-name
const CUSTOM_NAME = /^[a-z][-.\w\u00b7-\u{10ffff}]*$/u;

/** What the rules `custom`, `transparent` and `groups` come to in one DTD. */
export class Vocabulary {
  /** The declared element that stands for every custom one. */
  readonly custom: ElementType | null;
  /** What a transparent element may hold only if the element around it may. */
  readonly passed: ReadonlySet<string>;
  readonly #groups = new Map<string, readonly string[]>();
  #named: ReadonlySet<string> | null = null;

  constructor(readonly grammar: Grammar) {
    const [custom] = grammar.rules.subjectsOf("custom");
    this.custom = custom === undefined ? null : grammar.typeOfKey(custom);
    const [first = [], ...others] = [...grammar.rules.subjectsOf("transparent")].flatMap((key) => {
      const { declaration } = grammar.typeOfKey(key);
      return declaration === undefined || declaration.content === "ANY" ? [] : [namesIn(declaration)];
    });
    this.passed = new Set([...first].filter((key) => others.every((names) => names.has(key))));
  }

  groupedBy(key: string): readonly string[] {
    const grouped = this.#groups.get(key) ?? this.grammar.rules.valuesOf("groups", key);
    this.#groups.set(key, grouped);
    return grouped;
  }

  /** The type whose declaration applies to an element. */
  standIn(type: ElementType): ElementType {
    const custom =
      type.declaration === undefined &&
      !type.foreign &&
      !type.component &&
      type.name.includes("-") &&
      CUSTOM_NAME.test(type.name);
    return (custom ? this.custom : null) ?? type;
  }

  /** The name that models know an element by. One that a user added, and that no model names, counts as custom. */
  keyOf(type: ElementType): string {
    if (this.custom === null || type.foreign || type.key === this.grammar.dtd.root) return type.key;
    if (type.declaration === undefined) return this.standIn(type).key;
    this.#named ??= new Set(
      this.grammar.dtd.elements.flatMap((parent) =>
        [...namesIn(parent), ...parent.inclusions].filter((key) => key !== parent.name),
      ),
    );
    return this.#named.has(type.key) ? type.key : this.custom.key;
  }
}

const vocabularies = new WeakMap<Grammar, Vocabulary>();

export function vocabularyOf(grammar: Grammar): Vocabulary {
  const vocabulary = vocabularies.get(grammar) ?? new Vocabulary(grammar);
  vocabularies.set(grammar, vocabulary);
  return vocabulary;
}

/** Why a child does not fit: by the model, by an exclusion, or by the model of the element that `host` gives. */
export type Misfit = "model" | "excluded" | "host";

/** The children of one element, so far. */
export class Children {
  readonly exceptions: Exceptions;
  /** For a transparent element, the nearest one around it that is not. Likewise for one that `groups`. */
  readonly host: Children | null;
  /** The children that this element only groups for its host. */
  readonly #grouped: readonly string[];
  readonly #vocabulary: Vocabulary;

  private constructor(
    vocabulary: Vocabulary,
    /** `null` at the top level. */
    readonly type: ElementType | null,
    /** `null` if anything fits. */
    public state: ContentState | null,
    outer: Children | null,
  ) {
    this.#vocabulary = vocabulary;
    // What an adapting element holds, such as a template, is no part of the page around it.
    this.exceptions = (outer === null || type?.adapts ? Exceptions.NONE : outer.exceptions).inside(
      type?.declaration,
    );
    const transparent = type !== null && vocabulary.grammar.rules.has("transparent", type.key);
    this.#grouped = type === null ? [] : vocabulary.groupedBy(type.key);
    if (this.#grouped.length > 0) this.host = outer?.type === type ? outer.host : outer;
    else if (!transparent || outer === null) this.host = null;
    else this.host = outer.#grouped.length === 0 ? (outer.host ?? outer) : outer;
  }

  static ofDocument(grammar: Grammar, root: string | undefined): Children {
    return new Children(vocabularyOf(grammar), null, documentLevel(grammar, root).context.state, null);
  }

  /** A fragment may go anywhere among its context's children, so their order cannot be judged. */
  static ofFragment(grammar: Grammar, context: ElementType | null): Children {
    const state =
      context?.declaration === undefined ? null : startState(inAnyOrder(context.declaration, false));
    return new Children(vocabularyOf(grammar), context, state, null);
  }

  /** Whether this is a foreign element that takes anything, such as metadata in a vocabulary of its own. */
  get isOpenToAll(): boolean {
    return this.type?.foreign === true && this.type.declaration?.content === "ANY";
  }

  /** The children of a child. */
  inside(child: ElementType): Children {
    const type = this.#vocabulary.standIn(child);
    return new Children(this.#vocabulary, type, type.start, this);
  }

  /** The name under which this model knows a child, or text (`null`). */
  keyFor(child: ElementType | null): string {
    if (child === null) return TEXT;
    return this.#mentions(child.key) ? child.key : this.#vocabulary.keyOf(child);
  }

  /** Why `key` does not fit after the children that led to `state`, or `null` if it does. */
  misfit(key: string, state = this.state): Misfit | null {
    const { exceptions, host } = this;
    if (exceptions.excluded.has(key)) return "excluded";
    if (state === null || exceptions.included.has(key)) return null;
    if (state.next(key) === null) return "model";
    if (host === null) return null;
    const model = host.type?.declaration?.content ?? "ANY";
    return model !== "ANY" && this.#defersOn(key) && !host.#mentions(key) ? "host" : null;
  }

  /** Whether the host decides on this child. Where an element serves as a group, the host decides on all. */
  #defersOn(key: string): boolean {
    const { host } = this;
    const grouped = this.#grouped;
    if (grouped.length === 0) return this.#vocabulary.passed.has(key);
    if (grouped.includes(key)) return true;
    return host !== null && !host.#mentions(TEXT) && grouped.some((each) => host.#mentions(each));
  }

  /** The state after a child, whether it fits or not. */
  after(key: string, state = this.state): ContentState | null {
    if (state === null) return null;
    const skips = this.#mentions(key) && !this.exceptions.included.has(key);
    return state.next(key) ?? (skips ? skipTo(state, key) : null) ?? state;
  }

  #mentions(key: string): boolean {
    const declaration = this.type?.declaration;
    return declaration !== undefined && namesIn(declaration).has(key);
  }
}
