import { sameAttributes } from "../../parser/internal.js";
import type { MarkupNode } from "../nodes/node.js";

/** In a long chain of copies, following every link would have each edit parse them all. */
const MOST_RELATED = 12;

/**
 * Remembers for whose sake omitted tags were written out. Such a tag can be far from that node, and a later edit of
 * the node must look at it again to see whether it is still needed.
 */
export class SuppliedTags {
  #owners: WeakMap<MarkupNode, Set<MarkupNode>> | null = null;

  get isEmpty(): boolean {
    return this.#owners === null;
  }

  /** One edit of `subjects` has written out tags of `owners`. */
  note(subjects: Iterable<MarkupNode>, owners: readonly MarkupNode[]): void {
    if (owners.length === 0) return;
    this.#owners ??= new WeakMap();
    const group = new Set(owners);
    for (const node of [...subjects, ...owners]) {
      const earlier = this.#owners.get(node);
      this.#owners.set(
        node,
        earlier === undefined || earlier === group ? group : new Set([...earlier, ...group]),
      );
    }
  }

  concerns(node: MarkupNode | null): boolean {
    return node !== null && this.#owners?.has(node) === true;
  }

  /** The elements whose tags may have been written out for this node, or along with such tags. */
  ownersFor(node: MarkupNode): Iterable<MarkupNode> {
    const direct = this.#owners?.get(node);
    if (direct === undefined) return [];
    const found = new Set(direct);
    for (const owner of found) {
      if (found.size >= MOST_RELATED) break;
      if (differs(owner, node)) continue;
      for (const other of this.#owners?.get(owner) ?? []) found.add(other);
    }
    return found;
  }
}

/** Two copies with different attributes need the tags between them, so what lies beyond cannot be affected. */
function differs(a: MarkupNode, b: MarkupNode): boolean {
  if (a.type !== "element" || b.type !== "element" || !a.kind.matches(b.kind)) return false;
  return !sameAttributes(a.attributes, b.attributes);
}
