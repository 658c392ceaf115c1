// `foreign-root`, `integrates` and `breaks-out`: elements of other namespaces.
// https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inforeign

import { TemplateAttributes } from "../code/attributes.js";
import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import { FOREIGN_SCOPE, holds } from "../grammar/rule-index.js";
import type { Attributes } from "../output/callback.js";
import type { TreeEmitter } from "../structure/tree-emitter.js";
import { SourceAttributes } from "../tokenizer/attributes.js";

/** A start tag in a foreign element. Gives false if it is one of the DTD's own elements after all. */
export function foreignStartTag(
  engine: Engine,
  type: ElementType,
  attributes: Attributes,
  selfClosing: boolean,
): boolean {
  const { tree } = engine;
  const { integration, type: parent } = tree.stack.top;
  if (parent.space === null || (integration !== null && integration.all !== integration.names.has(type.name)))
    return false;
  if (holds(type.breaksOut, attributes)) {
    breakOut(tree);
    return false;
  }
  if (engine.lingering.active) engine.lingering.release();
  openForeign(tree, engine.grammar.foreignType(type.name, parent.space), attributes, selfClosing);
  return true;
}

export function openForeign(
  tree: TreeEmitter,
  type: ElementType,
  attributes: Attributes,
  selfClosing: boolean,
): void {
  const isRead = attributes instanceof SourceAttributes || attributes instanceof TemplateAttributes;
  if (type.space !== null && isRead) attributes.spellAs(type.space);
  tree.open(type, attributes);
  if (selfClosing) tree.pop(false);
}

/** An end tag in a foreign element. Gives false if it is for one of the DTD's own elements. */
export function foreignEndTag(engine: Engine, type: ElementType): boolean {
  const { tree, grammar } = engine;
  const { stack } = tree;
  if (type.endAsStart || type.endSuppliesStart) {
    breakOut(tree);
    return false;
  }
  const target = stack.innermostOf(grammar.spaces.map((space) => grammar.foreignType(type.name, space)));
  if (target === null || !stack.inScope(target, FOREIGN_SCOPE)) return false;
  if (engine.lingering.active) engine.lingering.release();
  tree.endThrough(target, true);
  return true;
}

function breakOut(tree: TreeEmitter): void {
  for (let { top } = tree.stack; top.parent !== null && top.holdsForeignText; top = tree.stack.top) {
    tree.fault("foreign-content-ended", `is not allowed in ${tree.describe(top)}, and closes it`);
    tree.pop(false);
  }
}
