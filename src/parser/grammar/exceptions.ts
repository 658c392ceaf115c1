import type { ElementDeclaration } from "../../dtd/declarations.js";

/** The inclusions and exclusions in force in an element: its own and those of all its ancestors. */
export class Exceptions {
  static readonly NONE = new Exceptions(new Set(), new Set());
  readonly #derived = new WeakMap<ElementDeclaration, Exceptions>();

  private constructor(
    readonly included: ReadonlySet<string>,
    readonly excluded: ReadonlySet<string>,
  ) {}

  inside(child: ElementDeclaration | undefined): Exceptions {
    if (child === undefined || child.inclusions.length + child.exclusions.length === 0) return this;
    let inner = this.#derived.get(child);
    if (inner === undefined) {
      const included = new Set([...this.included, ...child.inclusions]);
      const excluded = new Set([...this.excluded, ...child.exclusions]);
      const same = included.size === this.included.size && excluded.size === this.excluded.size;
      inner = same ? this : new Exceptions(included, excluded);
      this.#derived.set(child, inner);
    }
    return inner;
  }
}
