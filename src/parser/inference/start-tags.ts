// Start tags that a document may leave out: ISO 8879, 7.3.1.1.
import { type ContentState, TEXT } from "../../dtd/automaton.js";
import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import { defaultsOf } from "../sgml/attributes.js";
import type { ContentContext } from "../structure/contexts.js";

const omissibleStarts = new WeakMap<ContentState, ElementType | null>();

/** An element with declared content needs its start tag, whatever its flag says. */
export function mayOmitStart(type: ElementType): boolean {
  return type.declaration?.omitStart === true && !type.empty && type.rawText === null;
}

/** The child that must come next and whose start tag may be left out: the only such one that can come. */
export function omissibleStart(state: ContentState, grammar: Grammar): ElementType | null {
  let found = omissibleStarts.get(state);
  if (found === undefined || (found !== null && found.dtd !== grammar.dtd)) {
    const names = state.canEnd ? [] : state.required === null ? state.expected : [state.required];
    const candidates = names
      .filter((name) => name !== TEXT)
      .map((name) => grammar.typeOfKey(name))
      .filter(mayOmitStart);
    found = candidates.length === 1 ? candidates[0] : null;
    omissibleStarts.set(state, found);
  }
  return found;
}

/** Implies the start tag of a child that the context's model takes. */
export function implyChild(engine: Engine, context: ContentContext, type: ElementType): void {
  const { tree, characters } = engine;
  // Whatever came before an implied body was none of its content.
  if (type.shelters) engine.committed = false;
  const exact = context.kind === "exact";
  if (exact) characters.beforeChild(context);
  context.state = context.state?.next(type.key) ?? context.state;
  context.lastChild = tree.imply(type, exact ? defaultsOf(type) : undefined);
}

export function reportMissingStart({ tree }: Engine, type: ElementType): void {
  tree.fault("missing-start-tag", `needs \`<${type.name}>\` before it, which is supplied`);
}
