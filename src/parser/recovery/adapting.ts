// `adapts`: an element such as a template, or a fragment without a context, whose first child decides which
// content model applies. After a `<tr>`, for example, it acts as a table body.

import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { ContentContext } from "../structure/contexts.js";

export function decideContext({ grammar }: Engine, context: ContentContext, first: ElementType): void {
  const adapting = context.role.adapts ? [context.role] : grammar.adapting;
  const homes = first.part ? adapting.flatMap(({ relations }) => relations.adaptsTo) : [];
  const home = homes.find(({ children }) => children.has(first.key));
  context.kind = home === undefined ? "lenient" : "strict";
  context.role = home ?? context.role;
}

/** Whether the content at hand is inert, as a template's is: it has no say in the page around it. */
export function insideAdapting({ tree }: Engine): boolean {
  return tree.stack.adapting > 0;
}
