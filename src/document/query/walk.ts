import type { MarkupElement } from "../elements/element.js";
import { checkFunction, invalid } from "../model/arguments.js";
import type { MarkupNode, ParentNode } from "../nodes/node.js";

/** What `walk` calls. Either method ends the walk by returning `"stop"`. */
export interface Visitor {
  /** Before a node's content. `"skip"` passes over the content. */
  enter?(node: MarkupNode): unknown;
  /** After an element's content, even if that was skipped or the element has been removed. */
  leave?(element: MarkupElement): unknown;
}

interface Level {
  readonly element: MarkupElement | null;
  /** The children still to be visited, last first. */
  readonly waiting: MarkupNode[];
}

/**
 * Visits the nodes below `root`. An element's children are listed just before it is entered, so the visitor
 * may edit: what it removes is passed over, and what it puts at or in the node at hand is not visited.
 */
export function walk(root: ParentNode, visitor: Visitor): void {
  checkVisitor(visitor);
  const connected = root.type === "document" || root.isConnected;
  const levels: Level[] = [{ element: null, waiting: childrenToVisit(root) }];
  for (let level = levels.at(-1); level !== undefined; level = levels.at(-1)) {
    const node = level.waiting.pop();
    if (node === undefined) {
      levels.pop();
      if (level.element !== null && visitor.leave?.(level.element) === "stop") return;
    } else if (node.isConnected || !connected) {
      const waiting = node.type === "element" ? childrenToVisit(node) : null;
      const answer = visitor.enter?.(node);
      if (answer === "stop") return;
      if (node.type === "element" && waiting !== null)
        levels.push({ element: node, waiting: answer === "skip" ? [] : waiting });
    }
  }
}

function childrenToVisit(parent: ParentNode): MarkupNode[] {
  const children: MarkupNode[] = [];
  for (let child = parent.lastChild; child !== null; child = child.previousSibling) children.push(child);
  return children;
}

function checkVisitor(visitor: Visitor): void {
  if (typeof visitor !== "object" || (visitor?.enter ?? visitor?.leave) === undefined) {
    throw invalid("the visitor", "an object with an enter or a leave method", visitor);
  }
  if (visitor.enter !== undefined) checkFunction(visitor.enter, "enter");
  if (visitor.leave !== undefined) checkFunction(visitor.leave, "leave");
}
