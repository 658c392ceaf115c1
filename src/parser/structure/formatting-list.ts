// https://html.spec.whatwg.org/multipage/parsing.html#the-list-of-active-formatting-elements
import type { ElementType } from "../grammar/element-type.js";
import type { OpenElement, OpenElements } from "./open-elements.js";

/** A browser reopens at most this many elements that are alike. */
const MOST_ALIKE = 3;

/** A formatting element that has not had its end tag. It outlives the element if something else ends that. */
export class FormattingEntry {
  previous: FormattingEntry | null = null;
  next: FormattingEntry | null = null;
  previousOfType: FormattingEntry | null = null;
  nextOfType: FormattingEntry | null = null;
  /**
   * Its name and attributes as one string, to find equal entries. Made only once its type has more than
   * `MOST_ALIKE`.
   */
  likeness: string | null = null;

  constructor(
    public element: OpenElement,
    readonly section: Section,
  ) {}
}

/** The entries since one `reopening-boundary`. */
class Section {
  last: FormattingEntry | null = null;
  lastOfType: Map<ElementType, FormattingEntry | null> | null = null;
  alike: Map<string, FormattingEntry[]> | null = null;
  /** How many later boundaries have no entries yet. Counting them saves a `Section` for each plain table cell. */
  emptyInside = 0;

  constructor(readonly outer: Section | null) {}
}

/** The formatting in force. It is linked both in order and by type, so that no operation searches it. */
export class FormattingList {
  /** The last entry since the last boundary. */
  last: FormattingEntry | null = null;
  /** Entries and boundaries, all told. */
  size = 0;
  /**
   * Set once an entry was dropped for having too many equals. `size` then no longer proves that the list matches
   * the stack.
   */
  #pruned = false;
  #section = new Section(null);

  /** Whether there is formatting to reopen. */
  get waiting(): boolean {
    return this.last !== null && this.last.element.status !== "open";
  }

  /** Whether the list holds the open formatting elements and boundaries, and nothing else. */
  mirrors(stack: OpenElements): boolean {
    return this.size === stack.listed && !this.waiting && !this.#pruned;
  }

  addBoundary(): void {
    this.#section.emptyInside++;
    this.size++;
    this.last = null;
  }

  clearToBoundary(): void {
    const section = this.#section;
    if (section.emptyInside > 0) section.emptyInside--;
    else {
      while (section.last !== null) this.remove(section.last);
      if (section.outer === null) return;
      this.#section = section.outer;
    }
    this.size--;
    this.#refresh();
  }

  lastOf(type: ElementType): FormattingEntry | null {
    return this.last === null ? null : (this.#section.lastOfType?.get(type) ?? null);
  }

  add(element: OpenElement): void {
    if (this.#section.emptyInside > 0) {
      this.#section.emptyInside--;
      this.#section = new Section(this.#section);
    }
    const section = this.#section;
    const entry = new FormattingEntry(element, section);
    element.entry = entry;
    section.lastOfType ??= new Map();
    entry.previousOfType = section.lastOfType.get(element.type) ?? null;
    if (entry.previousOfType !== null) entry.previousOfType.nextOfType = entry;
    section.lastOfType.set(element.type, entry);
    this.#link(entry, section.last);
    this.size++;
    if (entry.previousOfType?.previousOfType?.previousOfType) this.#limitAlike(entry);
  }

  /** Lets the entry stand for a new copy of its element. */
  replace(entry: FormattingEntry, copy: OpenElement): void {
    copy.place = entry.element.place;
    entry.element.entry = null;
    entry.element = copy;
    copy.entry = entry;
  }

  moveAfter(entry: FormattingEntry, anchor: FormattingEntry): void {
    this.#unlink(entry);
    this.#link(entry, anchor);
  }

  remove(entry: FormattingEntry): void {
    const { section, previousOfType, nextOfType, likeness } = entry;
    this.size--;
    this.#unlink(entry);
    entry.element.entry = null;
    if (previousOfType !== null) previousOfType.nextOfType = nextOfType;
    if (nextOfType !== null) nextOfType.previousOfType = previousOfType;
    else section.lastOfType?.set(entry.element.type, previousOfType);
    if (likeness === null) return;
    const others = section.alike?.get(likeness)?.filter((other) => other !== entry) ?? [];
    if (others.length === 0) section.alike?.delete(likeness);
    else section.alike?.set(likeness, others);
  }

  /** The elements in order, with null for each boundary. */
  contents(): (OpenElement | null)[] {
    const contents: (OpenElement | null)[] = [];
    for (let section: Section | null = this.#section; section !== null; section = section.outer) {
      for (let count = section.emptyInside; count > 0; count--) contents.push(null);
      for (let entry = section.last; entry !== null; entry = entry.previous) contents.push(entry.element);
      if (section.outer !== null) contents.push(null);
    }
    return contents.reverse();
  }

  /** Replaces the contents. `irregular` says that they are not just what is open. */
  restore(contents: readonly (OpenElement | null)[], irregular: boolean): void {
    for (const element of this.contents()) if (element !== null) element.entry = null;
    this.#section = new Section(null);
    this.last = null;
    this.size = 0;
    for (const element of contents) {
      if (element === null) this.addBoundary();
      else this.add(element);
    }
    this.#pruned = irregular;
  }

  #limitAlike(newest: FormattingEntry): void {
    const unknown: FormattingEntry[] = [];
    for (let at: FormattingEntry | null = newest; at?.likeness === null; at = at.previousOfType)
      unknown.push(at);
    const { section } = newest;
    section.alike ??= new Map();
    for (const entry of unknown.reverse()) {
      const { name, attributes } = entry.element.tag;
      entry.likeness = JSON.stringify([name, [...attributes].sort(([a], [b]) => (a < b ? -1 : 1))]);
      const alike = [...(section.alike.get(entry.likeness) ?? []), entry];
      section.alike.set(entry.likeness, alike);
      if (alike.length <= MOST_ALIKE) continue;
      this.remove(alike[0]);
      this.#pruned = true;
    }
  }

  #link(entry: FormattingEntry, previous: FormattingEntry | null): void {
    entry.previous = previous;
    entry.next = previous === null ? null : previous.next;
    if (previous !== null) previous.next = entry;
    if (entry.next !== null) entry.next.previous = entry;
    else entry.section.last = entry;
    this.#refresh();
  }

  #unlink({ previous, next, section }: FormattingEntry): void {
    if (previous !== null) previous.next = next;
    if (next !== null) next.previous = previous;
    else section.last = previous;
    this.#refresh();
  }

  #refresh(): void {
    if (this.size === 0) this.#pruned = false;
    this.last = this.#section.emptyInside > 0 ? null : this.#section.last;
  }
}
