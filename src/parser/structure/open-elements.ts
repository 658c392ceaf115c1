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
  depth = 0;
  /** How many of this element and its ancestors belong in the formatting list, as entries or as boundaries. */
  listedDepth = 0;
  context!: ContentContext;
  /** "removed": ended while a descendant stays open; no search finds it, and its end tag waits. */
  status: "open" | "removed" | "ended" = "open";
  /** The next open element of the same type, further out. */
  outerTwin: OpenElement | null = null;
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

/** A search up the stack caches its result on one element in this many, so that later searches are short. */
const MEMO_STRIDE = 16;

/** The stack of open elements. Every question takes constant time, amortized, however deep it is. */
export class OpenElements {
  top: OpenElement;
  /** How many open elements have the rule `adapts`, as a template does. */
  adapting = 0;
  private readonly declared: (OpenElement | null)[] = [];
  private undeclared: Map<string, OpenElement> | null = null;

  constructor(readonly root: OpenElement) {
    this.top = root;
  }

  push(element: OpenElement): void {
    const { top } = this;
    const { type } = element;
    element.parent = top;
    element.depth = top.depth + 1;
    element.listedDepth = top.listedDepth + (type.reopens || type.reopeningBoundary ? 1 : 0);
    element.status = "open";
    element.bounds = null;
    element.outerTwin = this.innermost(type);
    this.index(type, element);
    this.top = element;
    if (type.adapts) this.adapting++;
  }

  pop(): OpenElement {
    const element = this.top;
    this.top = element.parent ?? element;
    element.status = "ended";
    if (element.type.adapts) this.adapting--;
    this.index(element.type, element.outerTwin);
    // An ended element may be remembered, and must not keep a chain of others alive.
    element.parent = element.outerTwin = null;
    return element;
  }

  /** The innermost open element of a type. */
  innermost(type: ElementType): OpenElement | null {
    const { id } = type;
    let found: OpenElement | null = null;
    if (id < 0) found = this.undeclared?.get(type.key) ?? null;
    else if (id < this.declared.length) found = this.declared[id];
    while (found !== null && found.status !== "open") found = found.outerTwin;
    return found;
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
    if (this.top.depth - target.depth > MEMO_STRIDE) return this.innermostBound(scope).depth <= target.depth;
    for (let at: OpenElement | null = this.top; at !== null && at !== target; at = at.parent) {
      if (bounds(at, scope)) return false;
    }
    return true;
  }

  findInScope(type: ElementType, scope: number): OpenElement | null {
    const found = this.innermost(type);
    return found !== null && this.inScope(found, scope) ? found : null;
  }

  private innermostBound(scope: number): OpenElement {
    const passed: OpenElement[] = [];
    let at = this.top;
    while (at.parent !== null && !bounds(at, scope)) {
      if (at.depth % MEMO_STRIDE === 0) passed.push(at);
      at = at.bounds?.get(scope) ?? at.parent;
    }
    for (const element of passed) element.bounds = (element.bounds ?? new Map()).set(scope, at);
    return at;
  }

  private index(type: ElementType, element: OpenElement | null): void {
    if (type.id >= 0) {
      while (this.declared.length <= type.id) this.declared.push(null);
      this.declared[type.id] = element;
    } else if (element === null) this.undeclared?.delete(type.key);
    else this.undeclared = (this.undeclared ?? new Map()).set(type.key, element);
  }
}

function bounds(element: OpenElement, scope: number): boolean {
  return (element.type.scopes & scope) !== 0 && element.status === "open";
}
