// `components`: in a template, what a tag will stand in is not always known from the file.

import type { ElementType } from "../grammar/element-type.js";
import type { ContentContext } from "../structure/contexts.js";

/**
 * Whether an element of a template goes where it is written, although the content model has no place for it. That
 * holds for a component, unless it is the first of the page's content. It also holds for a row or a cell outside a
 * table, since its table may be in another file.
 */
export function standsAnywhere(type: ElementType, { kind, owner }: ContentContext): boolean {
  if (kind === "strict") return type.component && (!owner.tag.implied || owner.type.part);
  return type.part && !owner.type.part;
}
