import { namesIn, TEXT } from "../../dtd/automaton.js";
import type { DTD } from "../../dtd/dtd.js";
import { type ElementType, type Grammar, grammarOf } from "../../parser/internal.js";
import { describesHTML } from "./html.js";
import { DEFAULT_ACTIONS, INERT } from "./vocabulary.js";

/**
 * What an element is in the block/run view.
 *
 * - `block`: holds blocks, and implied paragraphs around its loose text.
 * - `paragraph`: a block that holds runs directly.
 * - `preformatted`: a paragraph whose line ends stay line ends.
 * - `character`: a mark on the runs inside it.
 * - `special`, `form`: a run one character long, whatever it holds.
 * - `hidden`: takes no offsets.
 */
export type TagAction = (typeof TAG_ACTIONS)[number];

export const TAG_ACTIONS = [
  "block",
  "paragraph",
  "preformatted",
  "character",
  "special",
  "form",
  "hidden",
] as const;

/** What the elements of one name have in common, so that each of them holds only a pointer. */
export class Kind {
  readonly name: string;
  readonly namespace: string;
  /** Ends the paragraph before it, and its own. */
  readonly block: boolean;
  /** One character of content. */
  readonly atom: boolean;
  /** Its children take no offsets. */
  readonly opaque: boolean;
  readonly preformatted: boolean;
  /** Text may stand in it, so it has a paragraph to type in even while it is empty. */
  readonly holdsText: boolean;
  /** Queries do not look at its content. */
  readonly inert: boolean;

  constructor(
    readonly type: ElementType,
    readonly action: TagAction,
    /** True for the stand-in parent of the nodes at the top level. */
    readonly container = false,
  ) {
    this.name = type.name;
    this.namespace = type.namespace;
    this.block = action === "block" || action === "paragraph" || action === "preformatted";
    this.atom = action === "special" || action === "form";
    this.opaque = this.atom || action === "hidden";
    this.preformatted = action === "preformatted" || type.preformatted;
    this.holdsText = holdsText(type);
    this.inert = isHTML(type) && type.name === INERT;
  }

  /** Whether the two name the same element. Kinds of undeclared names are not always shared. */
  matches(other: Kind): boolean {
    return this === other || (this.name === other.name && this.namespace === other.namespace);
  }
}

/** The kinds that a DTD makes of its elements. Documents share them. */
export class Kinds {
  readonly grammar: Grammar;
  readonly container: Kind;
  readonly #byType = new WeakMap<ElementType, Kind>();
  /** The declared elements of the DTD's own namespace, which are nearly all that a page has. */
  readonly #byName = new Map<string, Kind>();

  constructor(dtd: DTD) {
    this.grammar = grammarOf(dtd);
    this.container = new Kind(this.grammar.typeOf("#root"), "block", true);
  }

  of(name: string, namespace: string = this.grammar.namespace): Kind {
    const common = this.#byName.get(name);
    const { takesAnyElement } = this.grammar;
    if (common !== undefined && (common.namespace === namespace || takesAnyElement)) return common;
    const type = this.grammar.typeOf(name, namespace);
    const kind = this.#byType.get(type) ?? new Kind(type, defaultAction(type));
    this.#byType.set(type, kind);
    if (takesAnyElement ? type.id >= 0 : type.declaration !== undefined && !type.foreign)
      this.#byName.set(type.name, kind);
    return kind;
  }
}

const kindsByDTD = new WeakMap<DTD, Kinds>();

export function kindsOf(dtd: DTD): Kinds {
  let kinds = kindsByDTD.get(dtd);
  if (kinds === undefined) {
    kinds = new Kinds(dtd);
    kindsByDTD.set(dtd, kinds);
  }
  return kinds;
}

function defaultAction(type: ElementType): TagAction {
  const known = isHTML(type) ? DEFAULT_ACTIONS.get(type.name) : undefined;
  if (known !== undefined) return known;
  if (type.hidden) return "hidden";
  if (!type.block) return type.empty ? "special" : "character";
  if (type.preformatted) return "preformatted";
  if (type.declaration === undefined || type.declaration.content === "ANY" || !holdsText(type))
    return "block";
  const { blocks } = grammarOf(type.dtd);
  for (const name of namesIn(type.declaration)) if (blocks.has(name)) return "block";
  return "paragraph";
}

function holdsText({ declaration, rawText }: ElementType): boolean {
  if (declaration === undefined || declaration.content === "ANY" || rawText !== null) return true;
  return namesIn(declaration).has(TEXT);
}

function isHTML(type: ElementType): boolean {
  return !type.foreign && !type.component && describesHTML(type.dtd);
}
