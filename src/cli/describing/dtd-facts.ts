import type { DTDExplorer, ElementDeclaration } from "../../dtd/index.js";
import { attributeToString, contentToString } from "../../dtd/writer.js";
import { UsageError } from "../../errors.js";
import type { Facts } from "./facts.js";

export function grammarFacts({ dtd, nonLeafElements, leafElements }: DTDExplorer): Facts {
  const { name, syntax, root, entities } = dtd;
  return { name, syntax, root, entities: entities.length, containers: nonLeafElements, leaves: leafElements };
}

export function elementFacts(explorer: DTDExplorer, name: string, attributes: boolean): Facts {
  const element = explorer.dtd.getElement(name);
  if (element === undefined) {
    const hint = /[./]/.test(name) ? "; to describe a DTD file, name it with --dtd" : "";
    throw new UsageError("undeclared-element", `${explorer.dtd.name} declares no element "${name}"${hint}`);
  }
  return {
    element: element.name,
    ...tagFacts(element),
    model: contentToString(element.content),
    inclusions: element.inclusions,
    exclusions: element.exclusions,
    children: explorer.childrenOf(name),
    parents: explorer.parentsOf(name),
    attributes: attributes ? explorer.attributesOf(name).map(attributeToString) : undefined,
  };
}

function tagFacts({ omitStart, omitEnd, content }: ElementDeclaration): Facts {
  const end = omitEnd ? "optional" : "required";
  return { start: omitStart ? "optional" : "required", end: content === "EMPTY" ? "none" : end };
}
