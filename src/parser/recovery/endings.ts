// `ended-by`, `cut-by`, `toggles` and `ends-optional`: start tags that end open elements.

import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { OpenElement } from "../structure/open-elements.js";
import type { TreeEmitter } from "../structure/tree-emitter.js";

/** Ends what a start tag of this type ends. Gives false if that used the tag up. */
export function applyEndings(engine: Engine, type: ElementType): boolean {
  const { tree } = engine;
  const { stack } = tree;
  const { endings, endsOptionalIn } = type.relations;
  for (const { targets, scope, inQuirksMode } of endings) {
    if (!inQuirksMode && engine.quirks) continue;
    if (stack.root.type.toggles && targets.includes(stack.root.type)) {
      tree.fault("misplaced-tag", "would end the fragment's context, and is ignored");
      return false;
    }
    const target = stack.innermostOf(targets);
    if (target === null || !stack.inScope(target, scope)) continue;
    const toggled = type.toggles && target.type === type;
    if (toggled) tree.fault("misplaced-tag", `is read as the end tag of ${tree.describe(target)}`);
    else if (!target.type.omitEnd)
      tree.fault("unclosed-element", `closes ${tree.describe(target)}, which has no end tag`);
    tree.endThrough(target, false);
    if (toggled) return false;
  }
  for (const container of endsOptionalIn) {
    if (stack.findInScope(container, engine.grammar.generalScope) === null) continue;
    // A group, such as one of options, stays open for its members.
    endOptional(tree, ({ type: open }) => container.children.has(open.key) && open.children.has(type.key));
  }
  return true;
}

/** Ends the innermost elements for as long as their end tags are optional. */
export function endOptional(tree: TreeEmitter, stays: (element: OpenElement) => boolean = () => false): void {
  for (let { top } = tree.stack; top.parent !== null; top = tree.stack.top) {
    if (!top.type.omitEnd || top.type.confined || stays(top)) return;
    tree.pop(false);
  }
}
