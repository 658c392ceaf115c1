import { startState } from "../../dtd/automaton.js";
import type { ElementDeclaration } from "../../dtd/declarations.js";
import { UsageError } from "../../errors.js";
import { inAnyOrder, withContent } from "../grammar/content-kinds.js";
import type { ElementType } from "../grammar/element-type.js";
import { Exceptions } from "../grammar/exceptions.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Context } from "../input/options.js";
import { NO_ATTRIBUTES } from "../tokenizer/attributes.js";
import { ContentContext, exactContext, findIntegration, strictContext } from "./contexts.js";
import { OpenElement } from "./open-elements.js";
import { makeTag } from "./tree-emitter.js";

/** No tag can have this name, so the top level's type has no declaration and no rules. */
const TOP_LEVEL = "#top";

export function typeOfContext(grammar: Grammar, context: Context): ElementType {
  const { name, namespace } =
    typeof context === "string" ? { name: context, namespace: undefined } : (context ?? {});
  if (typeof name !== "string" || !(grammar.language === null ? /^[^\s/>]+$/ : /\S/).test(name)) {
    throw new UsageError("invalid-option", "context must be an element name or { name, namespace }");
  }
  if (
    namespace !== undefined &&
    !grammar.syntax.declaresNamespaces &&
    namespace !== grammar.namespace &&
    !grammar.spaces.some(({ uri }) => uri === namespace)
  ) {
    throw new UsageError("invalid-option", `the DTD has no namespace "${namespace}" for the context`);
  }
  const type = grammar.typeOf(grammar.foldName(name), namespace);
  const { becomes } = type.relations;
  return namespace === undefined && becomes?.foreign ? becomes : type;
}

function outermost(type: ElementType): OpenElement {
  return new OpenElement(type, makeTag(type, NO_ATTRIBUTES, 0, 0, -1));
}

/** The bottom of the stack for a document: an element without tags, whose content model is the root element. */
export function documentLevel(grammar: Grammar, name = grammar.dtd.root): OpenElement {
  const root = outermost(grammar.typeOf(TOP_LEVEL));
  const declaration = name === undefined ? undefined : grammar.dtd.getElement(name);
  const model = declaration && holding(declaration);
  if (grammar.takesAnyElement) {
    root.context = exactContext(root, undefined, Exceptions.NONE);
    root.context.spaces = "separators";
  } else if (!grammar.syntax.recoversLikeBrowser) root.context = exactContext(root, model, Exceptions.NONE);
  else if (model === undefined) root.context = new ContentContext("undecided", root, root.type, null);
  else root.context = new ContentContext("strict", root, root.type, startState(model));
  return root;
}

/** The bottom of the stack for a fragment. It acts as the `context` element, whose ancestors are `around`. */
export function fragmentLevel(
  grammar: Grammar,
  context: ElementType | null,
  around: readonly ElementType[],
): OpenElement {
  const type = context ?? grammar.typeOf(TOP_LEVEL);
  const root = outermost(type);
  if (grammar.takesAnyElement) root.context = exactContext(root, undefined, Exceptions.NONE);
  else if (!grammar.syntax.recoversLikeBrowser) {
    const exceptions = around.reduce((outer, { declaration }) => outer.inside(declaration), Exceptions.NONE);
    // A fragment may go anywhere among its context's children, so their order cannot be judged.
    root.context = exactContext(root, type.declaration && inAnyOrder(type.declaration, false), exceptions);
  } else if (context === null || type.adapts)
    root.context = new ContentContext("undecided", root, type, null);
  else if (type.strict && (type.part || type.fosters || type.discards))
    root.context = strictContext(root, type);
  else root.context = new ContentContext("lenient", root, type, null);
  if (type.foreign) findIntegration(root);
  return root;
}

const holders = new WeakMap<ElementDeclaration, ElementDeclaration>();

function holding(root: ElementDeclaration): ElementDeclaration {
  let holder = holders.get(root);
  if (holder === undefined) {
    holder = withContent({ type: "element", name: root.name, occurrence: "" });
    holders.set(root, holder);
  }
  return holder;
}
