import type { MarkupElement } from "../elements/element.js";
import type { Point } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Token } from "../source/token.js";

/** One change to the tree or its source, with what it takes to reverse it. */
export type Operation =
  | { readonly type: "attach" | "detach"; readonly node: MarkupNode; readonly point: Point }
  | {
      /** "annotate" changes only what is known about the tokens: their flags and checkpoints. */
      readonly type: "splice" | "annotate";
      readonly index: number;
      readonly count: number;
      readonly removed: readonly Token[];
    }
  | { readonly type: "rekind"; readonly element: MarkupElement; readonly kind: Kind }
  /** The node has come to be one that the parser moved, or has ceased to. */
  | { readonly type: "displace"; readonly node: MarkupNode; readonly was: boolean };

/** Collects the operations of the edit that is under way, so that it can be undone. */
export class Journal {
  #operations: Operation[] | null = null;

  /** Operations are added to this list from now on. With null they are not kept. */
  recordInto(operations: Operation[] | null): void {
    this.#operations = operations;
  }

  add(operation: Operation): void {
    this.#operations?.push(operation);
  }
}
