import type { SchemaElement, SchemaType } from "./components.js";
import type { Model } from "./model.js";

/**
 * The schema's own global elements that no other can hold. Of those that can only be reached from one another,
 * the first stands for all.
 */
export function rootsOf(model: Model): SchemaElement[] {
  const candidates = model.ownElements.filter(({ abstract }) => !abstract);
  // No start can be reached from an earlier one. The second pass drops those that a later one reaches.
  return startsAmong(startsAmong(candidates, model).reverse(), model).reverse();
}

function startsAmong(candidates: readonly SchemaElement[], model: Model): SchemaElement[] {
  const reached = new Set<SchemaElement>();
  const entered = new Set<SchemaType>();
  return candidates.filter((candidate) => {
    if (reached.has(candidate)) return false;
    const pending = [candidate];
    for (const element of pending) {
      for (const type of [element.schemaType, ...model.derivedTypesOf(element)]) {
        if (entered.has(type)) continue;
        entered.add(type);
        for (const child of model.childrenOf(type)) {
          if (child.kind !== "element" || reached.has(child.element)) continue;
          reached.add(child.element);
          pending.push(child.element);
        }
      }
    }
    return true;
  });
}
