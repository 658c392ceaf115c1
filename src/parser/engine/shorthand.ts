import { EMPTY_MAP, type ShortReferenceMap } from "../../dtd/short-references.js";
import type { ElementType } from "../grammar/element-type.js";
import { NO_MAP, ShortReferences } from "../sgml/short-references.js";
import type { ShorthandSink } from "../sgml/sink.js";
import type { OpenElement, OpenElements } from "../structure/open-elements.js";
import type { Engine } from "./engine.js";

/** What the meaning of SGML's shortest markup depends on: `/`, `<>` and short references. */
export class Shorthand implements ShorthandSink {
  /** Set while a start tag that a `/` ends is being delivered. */
  opensNull = false;
  readonly #stack: OpenElements;
  readonly #shortReferences: ShortReferences | null;
  /** The elements whose start tags a `/` ended, and those in which the document has chosen a map. */
  readonly #nullEnabled: OpenElement[] = [];
  readonly #remapped: OpenElement[] = [];
  readonly #maps = new WeakMap<OpenElement, ShortReferenceMap>();
  #lastEnded: ElementType | null = null;
  readonly #engine: Engine;

  constructor(
    engine: Engine,
    /** The ancestors of a fragment's context, outermost first. */
    around: readonly ElementType[],
  ) {
    this.#engine = engine;
    this.#stack = engine.tree.stack;
    this.#shortReferences = ShortReferences.of(engine.grammar.dtd);
    const { root } = this.#stack;
    const own = [...around, root.type].map((type) => this.#shortReferences?.ownMapOf(type));
    this.#maps.set(root, own.findLast((map) => map !== undefined) ?? NO_MAP);
  }

  get settled(): boolean {
    const { grammar, tree } = this.#engine;
    // Only an end tag tells which element has ended last.
    if (!grammar.omitsTags && grammar.hasEmptyStartTags && tree.kind !== "end") return false;
    return !this.opensNull && !this.takesNullEndTag && innermostOf(this.#remapped) === undefined;
  }

  get takesNullEndTag(): boolean {
    return innermostOf(this.#nullEnabled) !== undefined;
  }

  mapFor(delimiter: string): ShortReferenceMap {
    const { parent, context } = this.#stack.top;
    // The first thing after the prolog is content of the root, whose start tag may be left out.
    const root = parent === null && /[^\sB]/.test(delimiter) ? context.state?.required : null;
    if (root) return this.#shortReferences?.ownMapOf(this.#engine.grammar.typeOfKey(root)) ?? NO_MAP;
    const inheriting: OpenElement[] = [];
    let map: ShortReferenceMap | undefined;
    for (let at = this.#stack.top; map === undefined; at = at.parent ?? at) {
      map = this.#maps.get(at) ?? this.#shortReferences?.ownMapOf(at.type);
      inheriting.push(at);
    }
    inheriting.pop();
    for (const element of inheriting) this.#maps.set(element, map);
    return map;
  }

  useMap(name: string): boolean {
    const map = name.toLowerCase() === EMPTY_MAP ? NO_MAP : this.#shortReferences?.named(name);
    if (map === undefined) return false;
    const { top } = this.#stack;
    this.#maps.set(top, map);
    if (innermostOf(this.#remapped) !== top) this.#remapped.push(top);
    return true;
  }

  /** ISO 8879, 7.4.1.1. */
  get typeOfEmptyTag(): ElementType | null {
    const { grammar } = this.#engine;
    const { type, context, parent } = this.#stack.top;
    const repeated = grammar.omitsTags
      ? parent === null && type.declaration === undefined
        ? null
        : type
      : this.#lastEnded;
    const root = (parent === null ? context.state?.required : null) ?? grammar.dtd.root;
    return repeated ?? (root === undefined ? null : grammar.typeOfKey(root));
  }

  /** A start tag has been delivered. Its element may have ended already, if it has no content. */
  noteStart(selfClosing: boolean, type: ElementType): void {
    if (this.opensNull && !selfClosing && !type.empty) this.#nullEnabled.push(this.#stack.top);
    this.opensNull = false;
  }

  noteEnd(type: ElementType): void {
    if (!type.grammar.omitsTags && this.#stack.innermost(type) !== null) this.#lastEnded = type;
  }

  nullEndTag(start: number, end: number): void {
    const engine = this.#engine;
    const element = innermostOf(this.#nullEnabled);
    if (element === undefined) return;
    engine.characters.beforeEndTag(true);
    this.#lastEnded = element.type;
    engine.begin("end", element.type, start, end);
    engine.tree.endThrough(element, true);
  }
}

function innermostOf(elements: OpenElement[]): OpenElement | undefined {
  while (elements.length > 0 && elements[elements.length - 1].status !== "open") elements.pop();
  return elements.at(-1);
}
