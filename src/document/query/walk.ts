import type { MarkupElement } from "../elements/element.js";
import { checkFunction, invalid } from "../model/arguments.js";
import { documentOf } from "../model/traversal.js";
import type { MarkupNode, ParentNode, TextNode } from "../nodes/node.js";
import { Itinerary } from "./itinerary.js";
import { withTextApart } from "./text-apart.js";

/** What `walk` calls. Either method ends the walk by returning `"stop"`. */
export interface Visitor {
  /** Before a node's content. `"skip"` passes over the content. */
  enter?(node: MarkupNode): unknown;
  /** After an element's content, even if that was skipped or the element has been removed. */
  leave?(element: MarkupElement): unknown;
}

interface Level {
  /** The element to leave afterwards. */
  readonly element: MarkupElement | null;
  /** The children still to be visited, last first. */
  readonly waiting: MarkupNode[];
}

/**
 * Visits the nodes that are below `root` now, each once and in their present order. The visitor may edit: what it
 * removes is passed over, and what it adds is not visited.
 */
export function walk(root: ParentNode, visitor: Visitor): void {
  checkVisitor(visitor);
  const { tree } = documentOf(root);
  const itinerary = new Itinerary(tree);
  tree.watchers.add(itinerary);
  try {
    follow(itinerary, root, visitor);
  } finally {
    tree.watchers.delete(itinerary);
  }
}

function follow(itinerary: Itinerary, root: ParentNode, visitor: Visitor): void {
  const connected = root.type === "document" || root.isConnected;
  const levels: Level[] = [{ element: null, waiting: root.childNodes.toReversed() }];
  for (let level = levels.at(-1); level !== undefined; level = levels.at(-1)) {
    const node = level.waiting.pop();
    if (node === undefined) {
      levels.pop();
      if (level.element !== null && visitor.leave?.(level.element) === "stop") return;
    } else if (node.type === "text" && connected && itinerary.hasChanged(node)) {
      if (enterChangedText(itinerary, node, visitor) === "stop") return;
    } else {
      const isThere = node.isConnected || !connected;
      const answer = isThere ? visitor.enter?.(node) : undefined;
      if (answer === "stop") return;
      if (node.type !== "element") continue;
      // An element that has gone may have left its content behind.
      const waiting = answer === "skip" ? [] : itinerary.childrenOf(node).toReversed();
      levels.push({ element: isThere ? node : null, waiting });
    }
  }
}

/** Visits the characters of a text, in whichever nodes they are by now. */
function enterChangedText(itinerary: Itinerary, text: TextNode, visitor: Visitor): unknown {
  let answer: unknown;
  for (let range = itinerary.take(text); range !== null && answer !== "stop"; range = itinerary.take(text)) {
    withTextApart(range, itinerary.changed, (node) => {
      answer = visitor.enter?.(node);
    });
  }
  return answer;
}

function checkVisitor(visitor: Visitor): void {
  if (typeof visitor !== "object" || (visitor?.enter ?? visitor?.leave) === undefined) {
    throw invalid("the visitor", "an object with an enter or a leave method", visitor);
  }
  if (visitor.enter !== undefined) checkFunction(visitor.enter, "enter");
  if (visitor.leave !== undefined) checkFunction(visitor.leave, "leave");
}
