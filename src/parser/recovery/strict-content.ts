// `strict` and the rules around it: tags in an element whose content model a browser enforces.

import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import { conditionFor, holds } from "../grammar/rule-index.js";
import { implyChild, omissibleStart } from "../inference/start-tags.js";
import type { Attributes } from "../output/callback.js";
import type { ContentContext } from "../structure/contexts.js";
import type { TreeEmitter } from "../structure/tree-emitter.js";
import { ignoreStartTag, mergeRepeated } from "./outer-tags.js";

/** "fits": insert it here. "stray": it has no place in the model. "again": the context changed, so ask anew. */
type Outcome = "fits" | "stray" | "again" | "done";

export function strictStartTag(
  engine: Engine,
  context: ContentContext,
  type: ElementType,
  attributes: Attributes,
): Outcome {
  const { tree, grammar } = engine;
  const { role, owner, state } = context;
  const next = state?.next(type.key) ?? null;
  if (state === null ? modelNames(role, type) : next !== null) {
    engine.committed ||= holds(type.commits, attributes);
    if (type.part) tree.endInside(owner);
    if (next === null) return "fits";
    context.state = next;
    if (!type.confined) return "fits";
    context.lastChild = tree.open(type, attributes);
    return "done";
  }
  if (type.key === grammar.dtd.root && type.merges) {
    mergeRepeated(engine, type, attributes);
    return "done";
  }
  const supplied = type.part ? partLeadingTo(role, type, grammar) : null;
  if (supplied !== null) {
    if (!supplied.declaration?.omitStart)
      tree.fault("missing-start-tag", `needs a \`<${supplied.name}>\` around it, which is supplied`);
    tree.endInside(owner);
    tree.imply(supplied);
    return "again";
  }
  return recover(engine, context, type, attributes);
}

function recover(
  engine: Engine,
  context: ContentContext,
  type: ElementType,
  attributes: Attributes,
): Outcome {
  const { tree, grammar } = engine;
  const { role, owner, state, lastChild } = context;
  if (lastChild !== null && type.relations.returnsTo === lastChild.type) {
    tree.fault("moved-content", `comes after ${tree.describe(lastChild)} has ended, and is moved into it`);
    engine.committed ||= holds(type.commits, attributes);
    tree.moveInto(lastChild);
    return "fits";
  }
  // At a fragment's top level, a `discards` element such as a frameset still takes its children after its end tag.
  if (
    engine.fragment &&
    owner.parent === null &&
    lastChild?.type.discards &&
    modelNames(lastChild.type, type)
  )
    return "fits";
  if (role.relations.ignores.has(type.key) && (state === null || lastChild !== null)) {
    ignoreStartTag(tree);
    return "done";
  }
  const required = state && omissibleStart(state, grammar);
  if (required !== null) {
    implyChild(engine, context, required);
    return "again";
  }
  if (holds(conditionFor(role.relations.tolerates, type.key), attributes)) {
    if (!type.unnested) return "fits";
    engine.unnested.insertEmpty(type, attributes);
    return "done";
  }
  if (canGiveWay(context) || (type.part && owner.type.part && owner.parent !== null)) {
    tree.endInside(owner.parent ?? owner);
    return "again";
  }
  if (role.fosters && !type.container) return "stray";
  const outer = role.fosters ? tree.stack.findInScope(type, type.endScope) : null;
  if (outer === null) {
    ignoreStartTag(tree);
    return "done";
  }
  tree.fault("unclosed-element", `closes ${tree.describe(outer)}, which cannot hold another here`);
  tree.endThrough(outer, false);
  return "again";
}

/**
 * Whether the model of `role` names `child`. An element that is strict only because its parent is has no model
 * here: it takes just what it `tolerates`.
 */
function modelNames(role: ElementType, child: ElementType): boolean {
  return role.strict && role.children.has(child.key);
}

/** Whether the element simply ends at content that does not fit. */
export function canGiveWay({ role, owner }: ContentContext): boolean {
  return !role.fosters && !role.discards && role === owner.type && owner.parent !== null;
}

/** The child of `parent` to imply on the way to `part`. */
function partLeadingTo(
  parent: ElementType,
  part: ElementType,
  grammar: Grammar,
  passed: ElementType[] = [],
): ElementType | null {
  for (const key of parent.strict ? parent.children : []) {
    const child = grammar.typeOfKey(key);
    if (
      !child.part ||
      passed.includes(child) ||
      !(child.declaration?.omitStart || grammar.rules.has("supplied", key))
    )
      continue;
    if (child.children.has(part.key) || partLeadingTo(child, part, grammar, [...passed, child]) !== null)
      return child;
  }
  return null;
}

/** An end tag in a strict element. Gives false if it has its usual meaning. */
export function strictEndTag(engine: Engine, type: ElementType): boolean {
  const { tree, grammar } = engine;
  for (;;) {
    const { context } = tree.stack.top;
    const { role, owner, state, lastChild } = context;
    if (context.kind !== "strict" || role.fosters || type.adapts) return false;
    const required = state && omissibleStart(state, grammar);
    if (owner.type === type && owner.parent !== null && required === null) return false;
    // The end tag of a required element that has not started, such as an early `</body>`, implies the tags up to
    // it.
    const awaited = type.declaration?.omitStart && !type.part && lastChild?.type !== type;
    const givesWay = canGiveWay(context) && owner.type.omitEnd;
    if (awaited && required !== null) implyChild(engine, context, required);
    else if (givesWay && (role.fragile ? !(type.empty && modelNames(role, type)) : awaited)) tree.pop(false);
    else if (type.lingers && state?.canEnd && lastChild !== null && owner.parent === null) return false;
    else {
      engine.ignoreEndTag();
      return true;
    }
  }
}

/** The end tag of a container that is not open still ends its open parts, unless it stands in a cell. */
export function endPartsOf(tree: TreeEmitter, container: ElementType): void {
  for (;;) {
    const { owner } = tree.stack.top.context;
    const { type } = owner;
    if (!type.part || owner.parent === null || !(type.strict || container.children.has(type.key))) return;
    tree.endThrough(owner, false);
  }
}
