import { type ContentState, startState } from "../../dtd/automaton.js";
import type { ElementDeclaration } from "../../dtd/declarations.js";
import type { RecordEnds } from "../engine/character-data.js";
import { FIELD, holdsFields, inAnyOrder, isMixed } from "../grammar/content-kinds.js";
import type { ElementType } from "../grammar/element-type.js";
import { Exceptions } from "../grammar/exceptions.js";
import { holds } from "../grammar/rule-index.js";
import type { OpenElement } from "./open-elements.js";

/**
 * Whose content model is in force, and how far. An element with no context of its own shares its parent's.
 * - "exact": SGML. The automaton, the omission flags and the exceptions decide.
 * - "strict": the model decides, and what does not fit is moved, dropped, or ends the element.
 * - "lenient": anything fits that is not confined to another place.
 * - "undecided": the first child decides which model applies.
 */
export class ContentContext {
  /** The last child that the model took. */
  lastChild: OpenElement | null = null;
  // The rest is for "exact" contexts.
  exceptions = Exceptions.NONE;
  /** What white space is here. It is "kept" among elements once text has had to stand there. */
  spaces: "separators" | "data" | "kept" = "data";
  recordEnds: RecordEnds | null = null;
  /** False if earlier text in an element around this one has a say in how later white space is read. */
  settled = true;
  /** The names that no implied tags let in from here, for as long as the state is the same. */
  deadEnds: { readonly state: ContentState | null; readonly keys: Set<string> } | null = null;

  constructor(
    public kind: "exact" | "strict" | "lenient" | "undecided",
    readonly owner: OpenElement,
    /** The element whose model it is: the owner, unless that adapts or is a fragment's top level. */
    public role: ElementType,
    /** Where the children so far have led, or `null` if their order does not matter. */
    public state: ContentState | null,
  ) {}
}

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
  else if (type.shelters) element.context = new ContentContext("lenient", element, type, null);
  else if (type.adapts) element.context = new ContentContext("undecided", element, type, null);
  else if (
    outer.kind === "strict" &&
    type.relations.tolerates.size > 0 &&
    outer.role.children.has(type.key)
  ) {
    // It is transparent here, so it cannot take more than the strict element around it would.
    element.context = new ContentContext("strict", element, type, null);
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
): ContentContext {
  const context = new ContentContext(
    "exact",
    owner,
    owner.type,
    model === undefined ? null : startState(model),
  );
  context.exceptions = outer.inside(model);
  if (model !== undefined && !isMixed(model)) context.spaces = "separators";
  return context;
}

/**
 * An undeclared element may have no end tag, so it needs a model to end by. Among fields it is taken for one
 * more. Elsewhere it takes text and whatever the element around it does.
 */
function undeclaredContext(owner: OpenElement, { type, context: outer }: OpenElement): ContentContext {
  const context = exactContext(owner, undefined, outer.exceptions);
  const { declaration, syntax } = type;
  if (!syntax.infersTagsFromModels) return context;
  context.role = outer.role;
  if (declaration === undefined) context.state = outer.owner.parent === null ? null : outer.state;
  else context.state = startState(holdsFields(type) ? FIELD : inAnyOrder(declaration, true));
  if (holdsFields(outer.role)) context.spaces = "separators";
  return context;
}

/** Order is enforced only where it tells which start tag was left out; a browser takes rows before a caption. */
export function strictContext(owner: OpenElement, role: ElementType): ContentContext {
  return new ContentContext("strict", owner, role, role.part || role.container ? null : orderedStart(role));
}

function orderedStart({ declaration, dtd, children }: ElementType): ContentState | null {
  if (declaration === undefined || ![...children].some((name) => dtd.getElement(name)?.omitStart))
    return null;
  return startState(declaration);
}
