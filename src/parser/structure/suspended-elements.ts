import type { ElementType } from "../grammar/element-type.js";
import type { OpenElement } from "./open-elements.js";

/** Finds the nearest element of some kind around another, and remembers it for all the elements on the way. */
class NearestOfKind {
  readonly #known = new WeakMap<OpenElement, OpenElement>();
  readonly #isOfKind: (type: ElementType) => boolean;

  constructor(isOfKind: (type: ElementType) => boolean) {
    this.#isOfKind = isOfKind;
  }

  /** Gives `element` itself if it is of the kind, and the top level if nothing is. */
  around(element: OpenElement): OpenElement {
    const passed: OpenElement[] = [];
    let at = element;
    while (at.parent !== null && !this.#isOfKind(at.type)) {
      passed.push(at);
      const known = this.#known.get(at);
      at = known === undefined || known.status === "ended" ? at.parent : known;
    }
    for (const each of passed) this.#known.set(each, at);
    return at;
  }
}

/**
 * The elements that are open for the parser but ended for the listener, and still await their "resume". They lie
 * on the stack in runs, each directly inside a host: an element that is open for the listener too.
 */
export class SuspendedElements {
  #count = 0;
  /** The host of each run, outermost first. */
  readonly #hosts: OpenElement[] = [];
  /**
   * The elements that decide what white space means. A listener must be inside them when text comes, and would
   * take a block that was resumed later, between two words, for a line break.
   */
  readonly #settings: readonly NearestOfKind[] = [
    new NearestOfKind((type) => type.block),
    new NearestOfKind((type) => type.preformatted),
    new NearestOfKind((type) => type.hidden),
  ];
  /** The suspended types that exclude others from all their content. Validation must be inside them too. */
  readonly #excluding = new Map<ElementType, NearestOfKind>();

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /**
   * Suspends all that is inside `outer`, and calls `end` for each element that was not suspended yet. They belong
   * to no run until `hostRun` is called, so that `outer` can be dealt with as if it were the innermost element.
   */
  suspendInside(outer: OpenElement, top: OpenElement, end: (element: OpenElement) => void): void {
    let at = top;
    while (at.depth > outer.depth) {
      if (at.suspended) at = this.#hosts.pop() ?? outer;
      else {
        at.suspended = true;
        this.#count++;
        this.#noteExclusions(at.type);
        end(at);
        at = at.parent ?? outer;
      }
    }
    // The last run that was skipped goes on outside `outer`.
    if (at !== outer) this.#hosts.push(at);
  }

  hostRun(host: OpenElement): void {
    this.#hosts.push(host);
  }

  /** What to resume, outermost first, so that content can go into `top`, which is suspended. */
  neededFor(top: OpenElement): OpenElement[] {
    const hostDepth = this.#hosts.at(-1)?.depth ?? 0;
    const kinds = [...this.#settings, ...this.#excluding.values()];
    const needed = new Set([top, ...kinds.map((nearest) => nearest.around(top))]);
    return [...needed].filter(({ depth }) => depth > hostDepth).sort((a, b) => a.depth - b.depth);
  }

  /** Takes an element out of the innermost run. It hosts the part of the run that is inside it. */
  release(element: OpenElement): void {
    element.suspended = false;
    this.#count--;
    if (element.parent === this.#hosts.at(-1)) this.#hosts.pop();
    if (element.child !== null) this.#hosts.push(element);
  }

  #noteExclusions(type: ElementType): void {
    if (type.declaration?.exclusions.length && !this.#excluding.has(type))
      this.#excluding.set(type, new NearestOfKind((other) => other === type));
  }
}
