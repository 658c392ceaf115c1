import { UsageError } from "../../errors.js";
import type { MarkupElement } from "../elements/element.js";
import { type Change, type Expectation, reverse } from "../layout/changes.js";
import type { HTMLDocument } from "../public/document.js";
import type { Operation } from "./journal.js";
import type { Tree } from "./tree.js";

/** What a change listener is told. The events of one edit, applied in order, give the new text. */
export interface DocumentEvent {
  /** "change" is for markup that changed while the text stayed. */
  readonly type: "insert" | "remove" | "change";
  readonly offset: number;
  readonly length: number;
  /** The text that came or went; empty for "change". */
  readonly text: string;
  /** The elements that were added, removed or edited, and those whose children changed. */
  readonly elements: readonly MarkupElement[];
  readonly cause: "edit" | "undo" | "redo" | "load";
  readonly document: HTMLDocument;
}

export type ChangeListener = (event: DocumentEvent) => void;

/** One call's worth of change. */
interface RecordedCall {
  readonly operations: Operation[];
  /** Null if the document had no content store yet. */
  changes: Change[] | null;
  /** The range that a "change" event reports, if not that of the elements. */
  range?: readonly [offset: number, length: number] | undefined;
}

/** Makes edits all or nothing, keeps them for undo, and tells the listeners. */
export class History {
  readonly listeners = new Set<ChangeListener>();
  /** Why no edit can be made now. */
  #busy: "loading" | "notifying" | null = null;
  #done: RecordedCall[][] = [];
  #undone: RecordedCall[][] = [];
  /** The edits of the open transaction. */
  #open: RecordedCall[] | null = null;
  #current: RecordedCall | null = null;
  readonly #tree: Tree;
  readonly #limit: number;

  constructor(tree: Tree, limit: number) {
    this.#tree = tree;
    this.#limit = limit;
  }

  get canUndo(): boolean {
    return this.#done.length > 0;
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  /** While a document loads, it cannot be edited. */
  setLoading(loading: boolean): void {
    this.#busy = loading ? "loading" : null;
  }

  clear(): void {
    this.#done = [];
    this.#undone = [];
  }

  /** Runs the edits that `work` makes as one step, and takes them back if it throws. */
  transaction<Result>(work: () => Result): Result {
    this.checkIdle();
    const outer = this.#open;
    const step = outer ?? [];
    const first = step.length;
    this.#open = step;
    let result: Result;
    try {
      result = work();
    } catch (error) {
      for (const edit of step.splice(first).reverse()) this.#invert(edit);
      throw error;
    } finally {
      this.#open = outer;
    }
    if (outer === null && step.length > 0) this.#commit(step);
    return result;
  }

  /** Runs one edit. */
  edit<Result>(work: (operations: readonly Operation[]) => Result, range?: RecordedCall["range"]): Result {
    return this.transaction(() => {
      const edit = this.#begin(range);
      try {
        return work(edit.operations);
      } finally {
        this.#end();
        if (edit.operations.length > 0) this.#open?.push(edit);
      }
    });
  }

  /** What the edit that is under way has done so far. */
  get operations(): readonly Operation[] {
    return this.#current?.operations ?? [];
  }

  /** Brings the content up to date in the middle of an edit. */
  flush(expected?: Expectation): void {
    const changes = this.#tree.activeLayout?.flush(expected) ?? [];
    for (const change of changes) this.#current?.changes?.push(change);
  }

  /** Runs part of an edit, and takes it back unless it gives true. The content must not be flushed in it. */
  attempt(work: () => boolean): boolean {
    const tree = this.#tree;
    const operations = this.#current?.operations ?? [];
    const first = operations.length;
    if (work()) return true;
    tree.journal.recordInto(null);
    tree.revert(operations.splice(first));
    tree.journal.recordInto(operations);
    return false;
  }

  /** What `work` gives, with all that it has changed taken back. */
  preview<Result>(work: () => Result): Result {
    const results: Result[] = [];
    this.attempt(() => results.push(work()) === 0);
    return results[0];
  }

  /** Makes edits in the open transaction, and gives a function that takes them back as part of a later one. */
  revocable(work: () => void): () => void {
    const first = this.#open?.length;
    work();
    const edits = this.#open?.slice(first).reverse() ?? [];
    return () => {
      for (const edit of edits) this.#open?.push(this.#invert(edit));
    };
  }

  undo(): boolean {
    return this.#travel(this.#done, this.#undone, "undo");
  }

  redo(): boolean {
    return this.#travel(this.#undone, this.#done, "redo");
  }

  /** Tells the listeners of a change that is no edit, and cannot be undone. */
  announce(work: () => void): void {
    const edit = this.#begin();
    try {
      work();
    } finally {
      this.#end();
    }
    if (edit.operations.length > 0) this.#notify([edit], "load");
  }

  checkIdle(): void {
    if (this.#busy === "loading") {
      throw new UsageError("document-loading", "a document cannot be edited until it has finished loading");
    }
    if (this.#busy === "notifying") {
      throw new UsageError(
        "edit-in-listener",
        "a document cannot be edited from one of its change listeners",
      );
    }
  }

  checkClosed(method: string): void {
    this.checkIdle();
    if (this.#open !== null) {
      throw new UsageError("transaction-open", `${method}() cannot be called inside a transaction`);
    }
  }

  #begin(range?: RecordedCall["range"]): RecordedCall {
    const edit: RecordedCall = {
      operations: [],
      changes: this.#tree.activeLayout?.filled ? [] : null,
      range,
    };
    this.#current = edit;
    this.#tree.journal.recordInto(edit.operations);
    return edit;
  }

  #end(): void {
    this.flush();
    this.#current = null;
    this.#tree.journal.recordInto(null);
  }

  #commit(step: RecordedCall[]): void {
    if (this.canRedo) this.#undone = [];
    if (this.#done.push(step) > this.#limit) this.#done.shift();
    this.#notify(step, "edit");
  }

  #travel(from: RecordedCall[][], to: RecordedCall[][], cause: "undo" | "redo"): boolean {
    this.checkClosed(cause);
    const step = from
      .pop()
      ?.reverse()
      .map((edit) => this.#invert(edit));
    if (step === undefined) return false;
    to.push(step);
    this.#notify(step, cause);
    return true;
  }

  /** Takes an edit back, and gives the edit that does so. */
  #invert({ operations, changes, range }: RecordedCall): RecordedCall {
    const inverse = this.#begin(range);
    this.#tree.revert(operations);
    if (changes !== null) inverse.changes = this.#tree.layout.apply(reverse(changes));
    this.#end();
    return inverse;
  }

  /** Every listener is called even if one throws. The first error then goes to the caller. */
  #notify(step: readonly RecordedCall[], cause: DocumentEvent["cause"]): void {
    if (this.listeners.size === 0) return;
    const events = step.flatMap((edit) => eventsOf(edit, cause, this.#tree));
    const busy = this.#busy;
    const errors: unknown[] = [];
    this.#busy = "notifying";
    for (const event of events) {
      for (const listener of [...this.listeners]) {
        try {
          listener(event);
        } catch (error) {
          errors.push(error);
        }
      }
    }
    this.#busy = busy;
    if (errors.length > 0) throw errors[0];
  }
}

function eventsOf(edit: RecordedCall, cause: DocumentEvent["cause"], tree: Tree): DocumentEvent[] {
  const elements = elementsOf(edit.operations, tree);
  const common = { elements, cause, document: tree.document };
  const events = (edit.changes ?? []).flatMap(({ offset, removed, inserted }): DocumentEvent[] => [
    { type: "remove", offset, length: removed.length, text: removed, ...common },
    { type: "insert", offset, length: inserted.length, text: inserted, ...common },
  ]);
  if (events.length > 0) return events.filter(({ length }) => length > 0);
  const [offset, length] = edit.range ?? rangeOf(elements);
  return [{ type: "change", offset, length, text: "", ...common }];
}

function elementsOf(operations: readonly Operation[], tree: Tree): MarkupElement[] {
  const elements = new Set<MarkupElement>();
  const parents = new Set<MarkupElement | null>();
  for (const operation of operations) {
    if (operation.type === "rekind") elements.add(operation.element);
    else if (operation.type === "splice") {
      for (const { owner } of operation.count > 0 ? operation.removed : []) {
        if (owner !== null) parents.add(owner.type === "element" ? owner : owner.up);
      }
    } else if ("point" in operation) {
      if (operation.node.type === "element") elements.add(operation.node);
      parents.add(operation.point.parent);
    }
  }
  for (const parent of parents)
    if (parent !== null && (parent !== tree.container || tree.isFragment)) elements.add(parent);
  return [...elements];
}

function rangeOf(elements: readonly MarkupElement[]): [offset: number, length: number] {
  const element = elements.find(({ isConnected }) => isConnected);
  return element === undefined ? [0, 0] : [element.startOffset, element.endOffset - element.startOffset];
}
