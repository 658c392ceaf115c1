import type { ElementDeclaration } from "../../dtd/declarations.js";
import type { DTD } from "../../dtd/dtd.js";
import { subjectsOf } from "../../dtd/rules.js";
import { changingDelimiters } from "../../dtd/short-references.js";
import { traitsOf } from "../../dtd/syntax.js";
import type { TagDefinition, TagSetDefinition } from "../tags.js";
import { Identifiers } from "./typescript.js";

export interface Tag {
  readonly declaration: ElementDeclaration;
  readonly definition: TagDefinition;
  /** What the names of its types begin with: `SvgClipPath`. No two tags have the same. */
  readonly typeName: string;
}

/** The name of the element that stands for all custom ones, if the DTD has those. */
export function customElementOf(dtd: DTD): string | undefined {
  return [...subjectsOf(dtd.rules, "custom")].at(-1);
}

export function settingsOf(dtd: DTD): Omit<TagSetDefinition, "elements"> {
  const { targetsBrowsers, predefinesEntities } = traitsOf(dtd);
  const changing = changingDelimiters(dtd);
  return {
    syntax: dtd.syntax,
    scripted: targetsBrowsers || dtd.getElement("script") !== undefined,
    namedReferences:
      targetsBrowsers || predefinesEntities || ["amp", "lt", "gt"].every((name) => dtd.getEntity(name)),
    ...(changing.length > 0 && { shortReferences: changing }),
    custom: customElementOf(dtd) !== undefined,
  };
}

/** Every element of a DTD, with how it is written. */
export function tagsOf(dtd: DTD): Tag[] {
  const endless = subjectsOf(dtd.rules, "endless");
  const dropsNewline = subjectsOf(dtd.rules, "drops-newline");
  const holdsOf = ({ name, localName, content }: ElementDeclaration): TagDefinition["holds"] => {
    if (content === "EMPTY") return "nothing";
    if (endless.has(name)) return "endless";
    if (localName.toLowerCase() === "script") return "code";
    if (content === "CDATA") return "literal";
    return content === "RCDATA" ? "text" : undefined;
  };
  const typeNames = new Identifiers();
  return dtd.elements.map((declaration) => {
    const { name, localName } = declaration;
    const holds = holdsOf(declaration);
    const written = dtd.spellName(localName);
    const definition = {
      name: written,
      ...((written !== localName || dtd.getElement(localName) !== declaration) && { key: name }),
      ...(holds !== undefined && { holds }),
      ...(dropsNewline.has(name) && { dropsNewline: true }),
    };
    return { declaration, definition, typeName: typeNames.take(name) };
  });
}
