import type { MarkupNode } from "../nodes/node.js";

/**
 * Remembers for whose sake omitted tags were written out. Such a tag can be far from that node, and a later edit of
 * the node must look at it again to see whether it is still needed.
 */
export class SuppliedTags {
  private owners: WeakMap<MarkupNode, Set<MarkupNode>> | null = null;

  /** One edit of `subjects` has written out tags of `owners`. */
  note(subjects: readonly MarkupNode[], owners: readonly MarkupNode[]): void {
    if (owners.length === 0) return;
    this.owners ??= new WeakMap();
    const group = new Set(owners);
    for (const node of [...subjects, ...owners]) {
      const earlier = this.owners.get(node);
      this.owners.set(
        node,
        earlier === undefined || earlier === group ? group : new Set([...earlier, ...group]),
      );
    }
  }

  concerns(node: MarkupNode | null): boolean {
    return node !== null && this.owners?.has(node) === true;
  }

  /** The elements whose tags may have been written out for this node. */
  ownersFor(node: MarkupNode): Iterable<MarkupNode> {
    return this.owners?.get(node) ?? [];
  }
}
