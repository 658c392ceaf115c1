import type { MarkupElement } from "../elements/element.js";
import type { ParentNode } from "../nodes/node.js";
import type { HTMLDocument } from "../public/document.js";
import { type Axis, childElement, firstElement, nextElement } from "./traversal.js";

export type Test = (element: MarkupElement, memory: Memory) => boolean;

/** Sorts siblings into the groups in which they are counted. `null` leaves an element out. */
export type Grouping = (element: MarkupElement, memory: Memory) => string | null;

/** An element's place in its group, from 1, and the size of the group. */
export interface Rank {
  readonly position: number;
  readonly group: { size: number };
}

type Tables<Key, Value> = Map<Key, Map<MarkupElement, Value>>;

const MOST_TABLES = 64;

/**
 * What matching has found out about a tree that has not changed since. Without it every element would search
 * all of its ancestors or siblings again.
 */
export class Memory {
  readonly #nearests = new Map<Axis, Tables<Test, MarkupElement | null>>();
  readonly #holders: Tables<Test, boolean> = new Map();
  readonly #ranks: Tables<Grouping, Rank | null> = new Map();
  #tableCount = 0;

  /** `scope` is what `:scope` stands for. */
  constructor(readonly scope: ParentNode) {}

  get full(): boolean {
    return this.#tableCount > MOST_TABLES;
  }

  /** The first element along the axis that passes the test, beginning with `start` itself. */
  nearest(start: MarkupElement | null, axis: Axis, test: Test): MarkupElement | null {
    const known = this.#tableOf(this.#tableOf(this.#nearests, axis), test);
    let found: MarkupElement | null = null;
    let end = start;
    for (; end !== null; end = axis(end)) {
      const answer = known.get(end);
      if (answer === undefined && !test(end, this)) continue;
      found = answer === undefined ? end : answer;
      known.set(end, found);
      break;
    }
    for (let at = start; at !== null && at !== end; at = axis(at)) known.set(at, found);
    return found;
  }

  /** Whether a descendant passes the test. */
  holds(root: MarkupElement, test: Test): boolean {
    const known = this.#tableOf(this.#holders, test);
    const answer = known.get(root);
    if (answer !== undefined) return answer;
    const open = [root];
    let next = childElement(root);
    while (open.length > 0) {
      if (next === null) {
        const [finished] = open.splice(-1);
        known.set(finished, false);
        next = nextElement(finished);
      } else if (known.get(next) === true || test(next, this)) {
        for (const ancestor of open) known.set(ancestor, true);
        return true;
      } else {
        open.push(next);
        next = known.has(next) ? null : childElement(next);
      }
    }
    return false;
  }

  rank(element: MarkupElement, grouping: Grouping): Rank | null {
    const known = this.#tableOf(this.#ranks, grouping);
    if (!known.has(element)) {
      const groups = new Map<string | null, { size: number }>();
      for (let at = firstSibling(element); at !== null; at = nextElement(at)) {
        const key = grouping(at, this);
        const group = groups.get(key) ?? { size: 0 };
        groups.set(key, group);
        known.set(at, key === null ? null : { position: ++group.size, group });
      }
    }
    return known.get(element) ?? null;
  }

  #tableOf<Name, Key, Value>(tables: Map<Name, Map<Key, Value>>, name: Name): Map<Key, Value> {
    let table = tables.get(name);
    if (table === undefined) {
      table = new Map();
      tables.set(name, table);
      this.#tableCount++;
    }
    return table;
  }
}

function firstSibling(element: MarkupElement): MarkupElement | null {
  return element.up === null ? element : firstElement(element.up);
}

const memories = new WeakMap<HTMLDocument, { readonly version: number; readonly memory: Memory }>();

/** The memory that calls share until the next edit, so that asking `matches` of each element stays linear. */
export function memoryOf(document: HTMLDocument): Memory {
  const { version } = document;
  let entry = memories.get(document);
  if (entry?.version !== version || entry.memory.full) {
    entry = { version, memory: new Memory(document) };
    memories.set(document, entry);
  }
  return entry.memory;
}
