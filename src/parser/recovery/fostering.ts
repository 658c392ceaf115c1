// `fosters`: content that has no place among a container's parts goes in front of the container.
// https://html.spec.whatwg.org/multipage/parsing.html#foster-parent
import type { OpenElement } from "../structure/open-elements.js";
import type { TreeEmitter } from "../structure/tree-emitter.js";

/** If `parent` takes no stray content, sends the next node elsewhere. */
export function fosterIfStray(tree: TreeEmitter, parent: OpenElement, report: boolean): void {
  if (!parent.type.fosters || parent.parent === null) return;
  let outer = parent;
  while (outer.type.part && outer.parent !== null) outer = outer.parent;
  const before = outer.type.container && outer.parent !== null;
  if (report && tree.reporter !== null) {
    const where = before ? `in front of ${outer === parent ? "it" : tree.describe(outer)}` : "out of it";
    tree.fault("moved-content", `is not allowed in ${tree.describe(parent)}, and is moved ${where}`);
  }
  if (before) tree.move({ type: "before", target: outer.tag });
  else tree.moveInto(outer);
}
