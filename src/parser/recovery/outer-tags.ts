// `merges`, `replaces` and `confined`: tags of a page's outer structure that come where they cannot fit.

import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import { holds } from "../grammar/rule-index.js";
import type { Attributes } from "../output/callback.js";
import { makeTag, type TreeEmitter } from "../structure/tree-emitter.js";
import { insideAdapting } from "./adapting.js";

export function ignoreStartTag(tree: TreeEmitter): void {
  if (tree.reporter === null) return;
  tree.fault("misplaced-tag", `is not allowed in ${tree.describe(tree.stack.top)}, and is ignored`);
}

/** A second start tag of an open element only adds its attributes. */
export function mergeRepeated(engine: Engine, type: ElementType, attributes: Attributes): void {
  const { tree } = engine;
  const first = insideAdapting(engine) ? null : tree.stack.innermost(type);
  if (first === null) {
    ignoreStartTag(tree);
    return;
  }
  // Of the branches of a template, each may have the tag.
  if (engine.branches.block === null) {
    tree.fault("repeated-tag", `repeats ${tree.describe(first)}, which gets its new attributes`);
  }
  engine.committed ||= holds(type.commits, attributes);
  const source = makeTag(type, attributes, tree.start, tree.end, first.tag.serial);
  tree.move({ type: "attributes", target: first.tag, source });
}

/** A confined element may still take the place of another that has no real content yet. */
export function replaceOrIgnore(engine: Engine, type: ElementType, attributes: Attributes): void {
  const { tree } = engine;
  const { replaces } = type.relations;
  const replaced = replaces === null || engine.committed ? null : tree.stack.innermost(replaces);
  if (replaced === null) {
    ignoreStartTag(tree);
    return;
  }
  tree.fault("replaced-element", `replaces ${tree.describe(replaced)}`);
  tree.endThrough(replaced, false);
  tree.move({ type: "remove", target: replaced.tag });
  tree.stack.top.context.lastChild = tree.open(type, attributes);
}
