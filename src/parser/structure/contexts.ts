import { type ContentState, startState } from "../../dtd/automaton.js";
import type { ElementDeclaration } from "../../dtd/declarations.js";
import { FIELD, holdsFields, inAnyOrder, isMixed } from "../grammar/content-kinds.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Exceptions } from "../grammar/exceptions.js";
import { holds } from "../grammar/rule-index.js";
import { Context, type OpenElement } from "./open-elements.js";

/** Gives an element that has just been opened in `parent` the context that its content is judged in. */
export function enterElement(element: OpenElement, parent: OpenElement): void {
  const { type } = element;
  const outer = parent.context;
  if (outer.kind === "exact") {
    element.context =
      type.declaration === undefined
        ? undeclaredContext(element, parent)
        : exactContext(element, type.declaration, outer.exceptions);
    const afterText =
      outer.spaces === "kept" || (outer.recordEnds !== null && outer.exceptions.included.has(type.key));
    element.context.settled = outer.settled && !afterText;
    return;
  }
  if (parent.inferred !== null && !type.holdsItems) element.inferred = parent.inferred;
  if (type.strict) element.context = strictContext(element, type);
  else if (type.shelters) element.context = new Context("lenient", element, type, null);
  else if (type.adapts) element.context = new Context("undecided", element, type, null);
  else if (
    outer.kind === "strict" &&
    type.relations.tolerates.size > 0 &&
    outer.role.children.has(type.key)
  ) {
    // It is transparent here, so it cannot take more than the strict element around it would.
    element.context = new Context("strict", element, type, null);
  } else {
    element.context = outer;
    if (type.foreign) findIntegration(element);
    else if (type.relations.inferred && type.declaration !== undefined) {
      element.inferred = { element, state: startState(type.declaration) };
    }
  }
}

export function findIntegration(element: OpenElement): void {
  const { integrations } = element.type.relations;
  element.integration = integrations.find(({ when }) => holds(when, element.tag.attributes)) ?? null;
}

/** Without a declaration there is no state, and anything fits. */
export function exactContext(
  owner: OpenElement,
  model: ElementDeclaration | undefined,
  outer: Exceptions,
): Context {
  const context = new Context("exact", owner, owner.type, model === undefined ? null : startState(model));
  context.exceptions = outer.inside(model);
  if (model !== undefined && !isMixed(model)) context.spaces = "separators";
  return context;
}

/**
 * An undeclared element may have no end tag, so it needs a model to end by. Among fields it is taken for one
 * more. Elsewhere it takes text and whatever the element around it does.
 */
function undeclaredContext(owner: OpenElement, { type, context: outer }: OpenElement): Context {
  const context = exactContext(owner, undefined, outer.exceptions);
  const { declaration, dtd } = type;
  if (dtd.syntax === "xml") return context;
  context.role = outer.role;
  if (declaration === undefined) context.state = outer.owner.parent === null ? null : outer.state;
  else context.state = startState(holdsFields(type) ? FIELD : inAnyOrder(declaration, true));
  if (holdsFields(outer.role)) context.spaces = "separators";
  return context;
}

/** Order is enforced only where it tells which start tag was left out; a browser takes rows before a caption. */
export function strictContext(owner: OpenElement, role: ElementType): Context {
  return new Context("strict", owner, role, role.part || role.container ? null : orderedStart(role));
}

function orderedStart({ declaration, dtd, children }: ElementType): ContentState | null {
  if (declaration === undefined || ![...children].some((name) => dtd.getElement(name)?.omitStart))
    return null;
  return startState(declaration);
}
