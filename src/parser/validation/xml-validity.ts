// The validity constraints of XML 1.0 that SGML does not have.
import { namesIn, TEXT } from "../../dtd/automaton.js";
import type { AttributeDeclaration, ContentModel, ElementDeclaration } from "../../dtd/declarations.js";
import type { DTD } from "../../dtd/dtd.js";
import { expectedValue } from "./values.js";

const known = new WeakMap<DTD, readonly string[]>();

/** What is wrong with an XML DTD's own declarations, each as the end of a sentence. It loads all the same. */
export function faultsOfXMLDTD(dtd: DTD): readonly string[] {
  const faults = known.get(dtd) ?? [...faultsIn(dtd)];
  known.set(dtd, faults);
  return faults;
}

function* faultsIn(dtd: DTD): Generator<string> {
  for (const { name, notation } of dtd.entities) {
    if (notation !== undefined && dtd.getNotation(notation) === undefined)
      yield `gives the entity \`${name}\` the notation \`${notation}\`, which is not declared`;
  }
  for (const element of dtd.elements) {
    const { name, content } = element;
    const attributes = [...element.attributes.values()];
    for (const type of ["ID", "NOTATION"]) {
      if (attributes.filter((attribute) => attribute.type === type).length > 1)
        yield `gives \`<${name}>\` more than one attribute of the type ${type}`;
    }
    for (const attribute of attributes) {
      const fault = faultOf(attribute, element, dtd);
      if (fault !== null) yield `declares \`${attribute.name}\` of \`<${name}>\` ${fault}`;
    }
    if (typeof content !== "string" && namesIn(element).has(TEXT) && repeatsName(content))
      yield `names a child twice in the mixed content of \`<${name}>\``;
  }
}

function faultOf(attribute: AttributeDeclaration, element: ElementDeclaration, dtd: DTD): string | null {
  const { type, values, defaultValue } = attribute;
  if (type === "NOTATION") {
    if (element.content === "EMPTY") return "as a notation, although the element is empty";
    const unknown = values.find((value) => dtd.getNotation(value) === undefined);
    if (unknown !== undefined) return `with the notation \`${unknown}\`, which is not declared`;
  }
  if (defaultValue === undefined) return null;
  if (type === "ID") return "as an id with a default";
  // An entity need be declared only where the default is used.
  const asName = type === "ENTITY" ? "IDREF" : type === "ENTITIES" ? "IDREFS" : type;
  const expected = expectedValue({ ...attribute, type: asName, presence: "default" }, defaultValue, dtd);
  return expected === null ? null : `with a default that is not ${expected}`;
}

function repeatsName(model: ContentModel): boolean {
  const names =
    model.type === "choice" ? model.items.flatMap((item) => (item.type === "element" ? item.name : [])) : [];
  return new Set(names).size < names.length;
}
