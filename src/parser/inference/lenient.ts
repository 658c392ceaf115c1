// Tag inference for an element that a user added to a lenient DTD. Nearly anything is tolerated nearly
// anywhere there, so the question is not whether a token fits, but which element's model asks for it.
import { TEXT } from "../../dtd/automaton.js";
import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import type { OpenElement } from "../structure/open-elements.js";
import { omissibleStart } from "./start-tags.js";

const NOT_NAMED = 0;
const AS_ANY_OTHER = 1;
const BY_NAME = 2;

/**
 * How strongly the model of `parent` asks for `child`, which is `null` for text. The stronger claim gets the
 * child.
 */
function claim(parent: ElementType, child: ElementType | null, { rules }: Grammar): number {
  const { children, declaration } = parent;
  if (children.has(child?.key ?? TEXT)) return BY_NAME;
  if (child !== null && declaration?.exclusions.includes(child.key)) return NOT_NAMED;
  if (declaration === undefined) return AS_ANY_OTHER;
  if (declaration.content === "ANY") return child?.item ? AS_ANY_OTHER : BY_NAME;
  const custom =
    child?.name.includes("-") && [...rules.subjectsOf("custom")].some((name) => children.has(name));
  return custom ? AS_ANY_OTHER : NOT_NAMED;
}

/** The outermost element that `child` ends, among `element` and its ancestors, or `null` if it ends none. */
function endedBy(element: OpenElement, child: ElementType | null, grammar: Grammar): OpenElement | null {
  let own = NOT_NAMED;
  for (
    let at = element;
    at.type.omitEnd && at.inferred?.element === at && at.parent !== null;
    at = at.parent
  ) {
    own = Math.max(own, claim(at.type, child, grammar));
    if (own === BY_NAME) break;
    if (at.type === child || claim(at.parent.type, child, grammar) > own) return at;
  }
  return null;
}

/**
 * Implies the tags that the model of the innermost user-added element needs before `child`, which is `null` for
 * text.
 */
export function inferFromModel({ tree, grammar }: Engine, child: ElementType | null): void {
  const { stack } = tree;
  const innermost = stack.top.inferred?.element;
  if (innermost === undefined) return;
  // An item ends the one before it even if inline elements are still open in that one, as `li` does.
  if (innermost === stack.top || (child?.item && stack.inScope(innermost, grammar.rules.scopeBit("item")))) {
    const ended = endedBy(innermost, child, grammar);
    if (ended !== null) tree.endThrough(ended, false);
  }
  const key = child?.key ?? TEXT;
  const implied = new Set<ElementType>();
  for (let progress = stack.top.inferred; progress?.element === stack.top; progress = stack.top.inferred) {
    const start = progress.state.next(key) === null ? omissibleStart(progress.state, grammar) : null;
    progress.state = progress.state.next(start?.key ?? key) ?? progress.state;
    if (start === null || implied.has(start)) return;
    implied.add(start);
    tree.imply(start);
  }
}
