import { startState } from "../../dtd/automaton.js";
import type { ElementDeclaration } from "../../dtd/declarations.js";
import { UsageError } from "../../errors.js";
import { NO_ATTRIBUTES } from "../attributes.js";
import type { ElementType } from "../element-type.js";
import type { Grammar } from "../grammar.js";
import type { Context as ContextOption } from "../options.js";
import { lowerAscii } from "../tokenizer/characters.js";
import { exactContext, findIntegration, strictContext } from "./contexts.js";
import { Context, OpenElement } from "./open-elements.js";
import { makeTag } from "./tree.js";

/** No tag can have this name, so the top level's type has no declaration and no rules. */
const TOP_LEVEL = "#top";

export function typeOfContext(grammar: Grammar, context: ContextOption): ElementType {
  const { name, namespace } =
    typeof context === "string" ? { name: context, namespace: undefined } : (context ?? {});
  if (typeof name !== "string" || !/^[^\s/>]+$/.test(name)) {
    throw new UsageError("invalid-option", "context must be an element name or { name, namespace }");
  }
  if (
    namespace !== undefined &&
    namespace !== grammar.namespace &&
    !grammar.spaces.some(({ uri }) => uri === namespace)
  ) {
    throw new UsageError("invalid-option", `the DTD has no namespace "${namespace}" for the context`);
  }
  const type = grammar.typeOf(grammar.dtd.syntax === "xml" ? name : lowerAscii(name), namespace);
  const { becomes } = type.relations;
  return namespace === undefined && becomes?.foreign ? becomes : type;
}

/** What stands around all elements: a document, the `context` of a fragment, or a fragment without one. */
export function topLevel(grammar: Grammar, fragment: boolean, context: ElementType | null): OpenElement {
  const type = context ?? grammar.typeOf(TOP_LEVEL);
  const root = new OpenElement(type, makeTag(type, NO_ATTRIBUTES, 0, 0, -1));
  const declaration = fragment ? context?.declaration : documentDeclaration(grammar);
  if (!grammar.lenient) {
    root.context = exactContext(root, declaration, null);
    // A fragment may go anywhere among its context's children, so their order cannot be judged.
    if (fragment) root.context.state = null;
  } else if (!fragment && declaration !== undefined)
    root.context = new Context("strict", root, type, startState(declaration));
  else if (context === null || type.adapts) root.context = new Context("undecided", root, type, null);
  else if (type.strict && (type.part || type.fosters || type.discards))
    root.context = strictContext(root, type);
  else root.context = new Context("lenient", root, type, null);
  if (type.foreign) findIntegration(root);
  return root;
}

const documentDeclarations = new WeakMap<Grammar, ElementDeclaration>();

/** A document is as an element whose content is the DTD's root element. */
function documentDeclaration(grammar: Grammar): ElementDeclaration | undefined {
  const { root } = grammar.dtd;
  let declaration = documentDeclarations.get(grammar);
  if (declaration === undefined && root !== undefined) {
    declaration = {
      name: TOP_LEVEL,
      localName: TOP_LEVEL,
      namespace: "",
      omitStart: false,
      omitEnd: false,
      content: { type: "sequence", items: [{ type: "element", name: root, occurrence: "" }], occurrence: "" },
      inclusions: [],
      exclusions: [],
      attributes: new Map(),
    };
    documentDeclarations.set(grammar, declaration);
  }
  return declaration;
}
