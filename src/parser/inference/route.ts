import type { ContentState } from "../../dtd/automaton.js";
import { endsUnasked } from "../grammar/content-kinds.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Exceptions } from "../grammar/exceptions.js";
import type { OpenElement } from "../structure/open-elements.js";

/** A place in an element's content. Without a state, anything fits that is not excluded. */
interface Position {
  readonly state: ContentState | null;
  readonly exceptions: Exceptions;
}

export function takes({ state, exceptions }: Position, key: string): boolean {
  if (exceptions.excluded.has(key)) return false;
  return state === null || state.next(key) !== null || exceptions.included.has(key);
}

/**
 * A trial sequence of implied tags, and the place that it leads to. Building one leaves the open elements as they
 * are.
 */
export class Route implements Position {
  /** Start tags, and `null` for an end tag. */
  readonly steps: (ElementType | null)[] = [];
  type: ElementType;
  state: ContentState | null;
  exceptions: Exceptions;
  /** For each element that the route has started, the place in its parent to return to when it ends. */
  readonly #outer: (Position & { readonly type: ElementType })[] = [];
  #open: OpenElement;

  constructor(open: OpenElement) {
    this.#open = open;
    this.type = open.type;
    this.state = open.context.state;
    this.exceptions = open.context.exceptions;
  }

  /** The open element that the route has reached, or `null` while it is inside one that it started itself. */
  get element(): OpenElement | null {
    return this.#outer.length === 0 ? this.#open : null;
  }

  get atTopLevel(): boolean {
    return this.element?.parent === null;
  }

  get mayEnd(): boolean {
    return !this.atTopLevel && endsUnasked(this.type);
  }

  /** Goes into a new child, unless that would go round a loop of elements that require one another. */
  start(child: ElementType): boolean {
    const { type, state, exceptions } = this;
    const outer = this.#outer;
    if (
      outer.length > 0 &&
      (type === child || outer.some((place, index) => index > 0 && place.type === child))
    ) {
      return false;
    }
    outer.push({ type, state: state?.next(child.key) ?? state, exceptions });
    this.steps.push(child);
    this.type = child;
    this.state = child.start;
    this.exceptions = exceptions.inside(child.declaration);
    return true;
  }

  end(): void {
    const supposed = this.#outer.pop();
    if (supposed === undefined) this.#open = this.#open.parent ?? this.#open;
    const { state, exceptions } = supposed ?? this.#open.context;
    this.steps.push(null);
    this.type = (supposed ?? this.#open).type;
    this.state = state;
    this.exceptions = exceptions;
  }
}
