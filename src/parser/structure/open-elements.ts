import type { ContentState } from "../../dtd/automaton.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Integration } from "../grammar/relations.js";
import type { Tag } from "../output/callback.js";
import type { Place } from "../output/lines.js";
import type { ContentContext } from "./contexts.js";
import type { FormattingEntry } from "./formatting-list.js";

export class OpenElement {
  /** `null` for the top level, which is open throughout and has no tags. */
  parent: OpenElement | null = null;
  /** The next element on the stack, further in. Kept only once `OpenElements.linkInward` has run. */
  child: OpenElement | null = null;
  /** Greater than its parent's: by one, unless misnested formatting took out elements between the two. */
  depth = 0;
  context!: ContentContext;
  /** "removed": ended while a descendant stays open; no search finds it, and its end tag waits. */
  status: "open" | "removed" | "ended" = "open";
  /** Whether the listener has had its end tag and awaits a "resume". See `SuspendedElements`. */
  suspended = false;
  /** The next open element of the same type, further out. */
  outerNamesake: OpenElement | null = null;
  /** And the next further in, which is kept as `child` is. */
  innerNamesake: OpenElement | null = null;
  /** This element or its nearest ancestor that `inference/lenient.ts` handles, with the state of its model. */
  inferred: { readonly element: OpenElement; state: ContentState } | null = null;
  entry: FormattingEntry | null = null;
  integration: Integration | null = null;
  /** A cache for deep stacks: for each scope, the nearest ancestor that bounds it. */
  bounds: Map<number, OpenElement> | null = null;
  /** The line and column of its start tag. Known only if faults are being reported. */
  place: Place | null = null;

  constructor(
    readonly type: ElementType,
    readonly tag: Tag,
  ) {}

  /** Whether it is foreign and no integration point for text, so that the DTD's own rules for text are off. */
  get holdsForeignText(): boolean {
    return this.type.foreign && !this.integration?.all;
  }
}

/** The inner part of the stack, while it is detached. */
export interface InnerPart {
  readonly outermost: OpenElement;
  readonly top: OpenElement;
  /** For each type whose chain of namesakes was cut: the two ends of the piece that is in this part. */
  readonly namesakes: readonly { readonly outermost: OpenElement; readonly innermost: OpenElement | null }[];
}

/** A search up the stack caches its result on one element in this many, so that later searches are short. */
const MEMO_STRIDE = 16;

/** Taking a name out of a map and putting it back is slow, so this many undeclared ones stay. */
const KEPT_NAMES = 256;

/** The stack of open elements. Every search outward takes constant time, amortized, however deep it is. */
export class OpenElements {
  top: OpenElement;
  /** How many open elements have the rule `adapts`, as a template does. */
  adapting = 0;
  /** How many elements are on the stack, the top level aside. */
  size = 0;
  /** How many of them belong in the formatting list, as entries or as boundaries. */
  listed = 0;
  #linksInward = false;
  readonly #declared: (OpenElement | null)[] = [];
  #undeclared: Map<string, OpenElement | null> | null = null;

  constructor(readonly root: OpenElement) {
    this.top = root;
  }

  push(element: OpenElement): void {
    const { top } = this;
    const { type } = element;
    element.parent = top;
    element.depth = top.depth + 1;
    element.status = "open";
    element.bounds = null;
    element.outerNamesake = this.innermost(type);
    this.#index(type, element);
    this.top = element;
    if (this.#linksInward) linkFromOutside(element);
    this.size++;
    if (type.reopens || type.reopeningBoundary) this.listed++;
    if (type.adapts) this.adapting++;
  }

  pop(): OpenElement {
    const element = this.top;
    const { type } = element;
    this.top = element.parent ?? element;
    if (this.#linksInward) {
      if (element.status === "open") this.#unlinkNamesakes(element);
      this.top.child = null;
    } else this.#index(type, element.outerNamesake);
    element.status = "ended";
    this.size--;
    if (type.reopens || type.reopeningBoundary) this.listed--;
    if (type.adapts) this.adapting--;
    // An ended element may be remembered, and must not keep a chain of others alive.
    element.parent = element.outerNamesake = null;
    return element;
  }

  /** Sets `child` and `innerNamesake` from now on. Only a change in the middle needs them, so most pages never pay. */
  #linkInward(): void {
    if (this.#linksInward) return;
    this.#linksInward = true;
    for (let at = this.top; at.parent !== null; at = at.parent) linkFromOutside(at);
  }

  /** Hides an element from every search. It stays on the stack until those inside it have ended. */
  remove(element: OpenElement): void {
    this.#linkInward();
    this.#unlinkNamesakes(element);
    element.status = "removed";
  }

  /**
   * Takes off all that is inside `last`, without visiting it, so that the elements from `first` to `last` can be
   * popped and others pushed. Those must be no more in number, and of types that were popped. The stack cannot be
   * searched until `attach` is called.
   */
  detachInside(first: OpenElement, last: OpenElement): InnerPart {
    this.#linkInward();
    const namesakes: InnerPart["namesakes"][number][] = [];
    for (let at: OpenElement | null = first; at !== null && at !== last.child; at = at.child) {
      const { innerNamesake, type } = at;
      if (innerNamesake === null || innerNamesake.depth <= last.depth) continue;
      namesakes.push({ outermost: innerNamesake, innermost: this.innermost(type) });
      at.innerNamesake = null;
      this.#index(type, at);
    }
    const part: InnerPart = { outermost: last.child ?? last, top: this.top, namesakes };
    last.child = null;
    this.top = last;
    return part;
  }

  /** Puts a detached part back, inside the element that is now the innermost. */
  attach(part: InnerPart): void {
    for (const { outermost, innermost } of part.namesakes) {
      const namesake = this.innermost(outermost.type);
      outermost.outerNamesake = namesake;
      if (namesake !== null) namesake.innerNamesake = outermost;
      this.#index(outermost.type, innermost);
    }
    part.outermost.parent = this.top;
    this.top.child = part.outermost;
    this.top = part.top;
  }

  /** The innermost open element of a type. */
  innermost(type: ElementType): OpenElement | null {
    const { id } = type;
    if (id < 0) return this.#undeclared?.get(type.key) ?? null;
    return id < this.#declared.length ? this.#declared[id] : null;
  }

  innermostOf(types: readonly ElementType[]): OpenElement | null {
    let best: OpenElement | null = null;
    for (const type of types) {
      const found = this.innermost(type);
      if (found !== null && (best === null || found.depth > best.depth)) best = found;
    }
    return best;
  }

  /** Whether no element inside `target` bounds `scope`. */
  inScope(target: OpenElement, scope: number): boolean {
    if (this.top.depth - target.depth > MEMO_STRIDE) return this.#innermostBound(scope).depth <= target.depth;
    for (let at: OpenElement | null = this.top; at !== null && at !== target; at = at.parent) {
      if (bounds(at, scope)) return false;
    }
    return true;
  }

  findInScope(type: ElementType, scope: number): OpenElement | null {
    const found = this.innermost(type);
    return found !== null && this.inScope(found, scope) ? found : null;
  }

  /** The outermost element inside `outer` that bounds `scope`. It costs a step for each element between the two. */
  outermostBoundInside(outer: OpenElement, scope: number): OpenElement | null {
    this.#linkInward();
    let at = outer.child;
    while (at !== null && !bounds(at, scope)) at = at.child;
    return at;
  }

  #innermostBound(scope: number): OpenElement {
    const passed: OpenElement[] = [];
    let at = this.top;
    for (let steps = 1; at.parent !== null && !bounds(at, scope); steps++) {
      if (steps % MEMO_STRIDE === 0) passed.push(at);
      const known = at.bounds?.get(scope);
      at = known === undefined || known.status === "ended" ? at.parent : known;
    }
    for (const element of passed) element.bounds = (element.bounds ?? new Map()).set(scope, at);
    return at;
  }

  #unlinkNamesakes(element: OpenElement): void {
    const { outerNamesake, innerNamesake } = element;
    if (outerNamesake !== null) outerNamesake.innerNamesake = innerNamesake;
    if (innerNamesake !== null) innerNamesake.outerNamesake = outerNamesake;
    else this.#index(element.type, outerNamesake);
    element.outerNamesake = element.innerNamesake = null;
  }

  #index(type: ElementType, element: OpenElement | null): void {
    if (type.id >= 0) {
      while (this.#declared.length <= type.id) this.#declared.push(null);
      this.#declared[type.id] = element;
    } else if (element === null && (this.#undeclared?.size ?? 0) > KEPT_NAMES)
      this.#undeclared?.delete(type.key);
    else this.#undeclared = (this.#undeclared ?? new Map()).set(type.key, element);
  }
}

function linkFromOutside(element: OpenElement): void {
  if (element.parent !== null) element.parent.child = element;
  if (element.outerNamesake !== null) element.outerNamesake.innerNamesake = element;
}

function bounds(element: OpenElement, scope: number): boolean {
  return (element.type.scopes & scope) !== 0 && element.status === "open";
}
