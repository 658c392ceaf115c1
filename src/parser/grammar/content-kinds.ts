// What can be told of an element from the shape of its content model.
import { namesIn, TEXT } from "../../dtd/automaton.js";
import type { ContentModel, ElementDeclaration } from "../../dtd/declarations.js";
import type { DTD } from "../../dtd/dtd.js";
import type { ElementType } from "./element-type.js";

/** A declaration that is in no DTD, for a place that needs a model. */
export function withContent(content: ContentModel, like?: ElementDeclaration): ElementDeclaration {
  const { name = "#top", inclusions = [], exclusions = [] } = like ?? {};
  const tags = { omitStart: false, omitEnd: false };
  return {
    name,
    localName: name,
    namespace: "",
    ...tags,
    content,
    inclusions,
    exclusions,
    attributes: new Map(),
  };
}

export const FIELD: ElementDeclaration = withContent({ type: "text" });

/** Whether white space in the element is data. */
export function isMixed(declaration: ElementDeclaration): boolean {
  return namesIn(declaration).has(TEXT);
}

/** A field holds only text and needs no end tag, as `<TRNAMT>-12.50` in OFX. */
export function isField(declaration: ElementDeclaration | undefined): boolean {
  if (declaration === undefined || !declaration.omitEnd || declaration.content === "ANY") return false;
  return isMixed(declaration) && namesIn(declaration).size === 1;
}

const recordDTDs = new WeakMap<DTD, boolean>();

/** Whether a DTD describes records: it has fields, and text never stands beside an element. */
export function describesRecords(dtd: DTD): boolean {
  let known = recordDTDs.get(dtd);
  if (known === undefined) {
    const { elements } = dtd;
    known =
      elements.some(isField) && !elements.some((element) => isMixed(element) && namesIn(element).size > 1);
    recordDTDs.set(dtd, known);
  }
  return known;
}

export function holdsFields({ declaration, dtd, children }: ElementType): boolean {
  if (declaration === undefined || isMixed(declaration)) return false;
  return describesRecords(dtd) || [...children].some((name) => isField(dtd.getElement(name)));
}

/** Nothing says that an undeclared element of SGML needs an end tag. */
export function endsUnasked({ omitEnd, declaration, syntax }: ElementType): boolean {
  return omitEnd || (declaration === undefined && syntax.infersTagsFromModels);
}

/** Whether it is no fault to leave out the element's end tag. */
export function mayOmitEnd(type: ElementType): boolean {
  return endsUnasked(type) && (type.grammar.omitsTags || type.declaration === undefined);
}

const unordered = [
  new WeakMap<ElementDeclaration, ElementDeclaration>(),
  new WeakMap<ElementDeclaration, ElementDeclaration>(),
];

/** The declaration with a model that takes the same children in any order and number, and text if asked. */
export function inAnyOrder(declaration: ElementDeclaration, withText: boolean): ElementDeclaration {
  if (typeof declaration.content === "string") return declaration;
  const cache = unordered[Number(withText)];
  let loose = cache.get(declaration);
  if (loose === undefined) {
    const names = new Set(withText ? [TEXT, ...namesIn(declaration)] : namesIn(declaration));
    const items = [...names].map(
      (name): ContentModel => (name === TEXT ? { type: "text" } : { type: "element", name, occurrence: "" }),
    );
    loose = withContent({ type: "choice", items, occurrence: "*" }, declaration);
    cache.set(declaration, loose);
  }
  return loose;
}
