import { type ContentState, startState } from "../../dtd/automaton.js";
import type { ElementDeclaration } from "../../dtd/declarations.js";
import type { RecordEnds } from "../engine/character-data.js";
import { FIELD, holdsFields, inAnyOrder, isMixed } from "../grammar/content-kinds.js";
import type { ElementType } from "../grammar/element-type.js";
import { Exceptions } from "../grammar/exceptions.js";
import { holds } from "../grammar/rule-index.js";
import type { OpenElement } from "./open-elements.js";

/**
 * The content model that judges an open element's children, and how strictly it does so. An element that has no
 * context of its own shares its parent's.
 * - "exact": SGML and XML. The automaton, the omission flags and the exceptions decide.
 * - "strict": as in a table. The model decides, and what does not fit is moved, dropped, or ends the element.
 * - "lenient": as in a body. Anything fits that is not confined to another place.
 * - "undecided": as in a template. The first child decides which model applies.
 */
export class ContentContext {
  /** The last child that the model took. */
  lastChild: OpenElement | null = null;
  // The rest is for "exact" contexts.
  exceptions = Exceptions.NONE;
  /**
   * What white space means here: "data" in mixed content, and "separators", which are dropped, where only elements
   * may stand. It turns to "kept" once misplaced text has stood there, so that its words stay apart.
   */
  spaces: "separators" | "data" | "kept" = "data";
  recordEnds: RecordEnds | null = null;
  /** False if text that came earlier in an ancestor affects how later white space is read. See `Engine.settled`. */
  settled = true;
  /** A cache of failed searches: the names for which no omitted tags make room, while the model is in `state`. */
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
    if (type.grammar.takesAnyElement) {
      element.context = parent.parent === null ? exactContext(element, undefined, Exceptions.NONE) : outer;
      return;
    }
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
    // An element such as a `noscript` in the head: inside a strict parent it is strict too, and takes only what it
    // `tolerates`.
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

/** The context of an element under SGML or XML. Without a `model`, anything fits. */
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
 * Under SGML an undeclared element may lack its end tag, so it is given a model that tells where it ends. Among
 * fields it is read as one more field. Elsewhere it takes text and the children that its parent takes.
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

/**
 * The order of children counts only where it tells which start tag was left out, as with a head and a body. In a
 * table it does not: a browser accepts rows before the caption.
 */
export function strictContext(owner: OpenElement, role: ElementType): ContentContext {
  return new ContentContext("strict", owner, role, role.part || role.container ? null : orderedStart(role));
}

function orderedStart({ declaration, dtd, children }: ElementType): ContentState | null {
  if (declaration === undefined || ![...children].some((name) => dtd.getElement(name)?.omitStart))
    return null;
  return startState(declaration);
}
