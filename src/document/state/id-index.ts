import type { MarkupElement } from "../elements/element.js";
import { following, lineageOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { Role, type Token } from "../source/token.js";
import type { Tree } from "./tree.js";

/** Finds elements by id. It lists each element that ever had an id, and checks the list when asked. */
export class IdIndex {
  readonly #candidates = new Map<string, Set<MarkupElement>>();
  /** Elements whose start tags are new, and have not been read yet. */
  readonly #unread = new Set<MarkupElement>();
  readonly #answers = new Map<string, MarkupElement | null>();
  #answeredAt = -1;
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
    const { container } = tree;
    for (let node = container.first; node !== null; node = following(node, container, true)) {
      if (node.type === "element") this.#add(node);
    }
  }

  note(tokens: readonly Token[]): void {
    for (const { owner, role } of tokens)
      if (owner?.type === "element" && role !== Role.End) this.#unread.add(owner);
  }

  /** The first element with this id, in document order. */
  find(id: string): MarkupElement | null {
    if (this.#answeredAt !== this.#tree.lookups.version) {
      for (const element of this.#unread) this.#add(element);
      this.#unread.clear();
      this.#answers.clear();
      this.#answeredAt = this.#tree.lookups.version;
    }
    const elements = this.#candidates.get(id);
    if (elements === undefined) return null;
    let answer = this.#answers.get(id);
    if (answer === undefined) {
      for (const element of elements) {
        if (!element.isConnected || element.getAttribute("id") !== id) elements.delete(element);
      }
      answer = this.#firstOf([...elements].filter((element) => !isInert(element)));
      this.#answers.set(id, answer);
    }
    return answer;
  }

  #add(element: MarkupElement): void {
    const id = element.getAttribute("id");
    if (id !== null) this.#candidates.set(id, (this.#candidates.get(id) ?? new Set()).add(element));
  }

  /** The order of the source is that of the tree, except where a parser moved something. */
  #firstOf(elements: readonly MarkupElement[]): MarkupElement | null {
    if (elements.length <= 1) return elements[0] ?? null;
    const { container, repairs, source } = this.#tree;
    if (!elements.some((element) => lineageOf(element).some((ancestor) => repairs.isDisplaced(ancestor)))) {
      return elements.reduce((a, b) => (source.firstIndexOf(a) < source.firstIndexOf(b) ? a : b));
    }
    const wanted = new Set<MarkupNode>(elements);
    let node = container.first;
    while (node !== null && !wanted.has(node)) node = following(node, container, true);
    return node?.type === "element" ? node : null;
  }
}

function isInert(element: MarkupElement): boolean {
  for (let at = element.up; at !== null; at = at.up) if (at.kind.inert) return true;
  return false;
}
