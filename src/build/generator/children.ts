import { namesIn, TEXT } from "../../dtd/automaton.js";
import type { ElementDeclaration } from "../../dtd/declarations.js";
import type { DTD } from "../../dtd/dtd.js";
import { subjectsOf } from "../../dtd/rules.js";
import { customElementOf } from "./definition.js";

/** What an element may hold, without order or counts. */
export interface Children {
  readonly text: boolean;
  readonly names: readonly string[];
  /** For a transparent element, the children that its parent need not allow. Otherwise `null`. */
  readonly own: readonly string[] | null;
}

/** Makes the function that gives the children of an element of this DTD. */
export function childrenIn(dtd: DTD): (element: ElementDeclaration) => Children {
  const named = new Map(dtd.elements.map((element) => [element.name, namedBy(element, dtd)]));
  const namesOf = (name: string): string[] => [...(named.get(name) ?? [])];
  const included = inclusionsIn(dtd, named);
  const transparent = subjectsOf(dtd.rules, "transparent");
  const isPassedOn = (name: string): boolean =>
    [...transparent].every((key) => named.get(key)?.has(name) ?? true);
  const custom = customElementOf(dtd);
  const declaredCustom = custom === undefined ? [] : unplacedCustomElements(dtd);

  /** What a parent that names `child` takes in its place. */
  const standInsFor = (child: string, parent: ElementDeclaration): string[] => {
    const declaration = dtd.getElement(child);
    if (declaration === undefined) return [];
    if (child === custom) return declaredCustom;
    // The parser supplies a row group around rows. A paragraph in the root is more likely a mistake.
    if (declaration.omitStart && parent.name !== dtd.root) return namesOf(child);
    // One function writes both HTML's `title` and SVG's.
    return [declaration.localName];
  };

  return (element) => {
    const { name, exclusions } = element;
    const direct = namesOf(name);
    const names = new Set([...direct, ...(included.get(name) ?? [])]);
    for (const child of direct) for (const standIn of standInsFor(child, element)) names.add(standIn);
    // As `a` is SVG's too, it takes shapes. Being transparent, it then fits only where they do.
    const namesakes = transparent.has(name) ? dtd.elements.filter(({ localName }) => localName === name) : [];
    for (const child of namesakes.flatMap((namesake) => namesOf(namesake.name))) names.add(child);
    return {
      text: direct.includes(TEXT),
      names: [...names].filter((child) => named.has(child) && !exclusions.includes(child)),
      own: transparent.has(name) ? direct.filter((child) => !isPassedOn(child)) : null,
    };
  };
}

/** Declaring a custom element does not take it out of the places of custom elements; naming it in a model does. */
function unplacedCustomElements(dtd: DTD): string[] {
  const isPlaced = (name: string): boolean =>
    dtd.elements.some(
      (parent) => parent.name !== name && parent.content !== "ANY" && namesIn(parent).has(name),
    );
  return dtd.elementNames.filter((name) => name.includes("-") && !name.includes(":") && !isPlaced(name));
}

function namedBy(element: ElementDeclaration, dtd: DTD): ReadonlySet<string> {
  const { content } = element;
  if (content === "ANY") return new Set([TEXT, ...dtd.elementNames]);
  return content === "CDATA" || content === "RCDATA" ? new Set([TEXT]) : namesIn(element);
}

/** An inclusion holds in all descendants, so an element may hold whatever any possible ancestor includes. */
function inclusionsIn(dtd: DTD, named: ReadonlyMap<string, ReadonlySet<string>>): Map<string, Set<string>> {
  const included = new Map<string, Set<string>>();
  const inclusions = new Set(dtd.elements.flatMap((element) => element.inclusions));
  for (const inclusion of inclusions) {
    const reached = new Set(dtd.elements.filter((element) => element.inclusions.includes(inclusion)));
    // A set's iteration takes in what is added to it on the way.
    for (const { name, content, exclusions } of reached) {
      if ((typeof content === "string" && content !== "ANY") || exclusions.includes(inclusion)) continue;
      included.set(name, (included.get(name) ?? new Set<string>()).add(inclusion));
      for (const child of [...(named.get(name) ?? []), inclusion]) {
        const declaration = dtd.getElement(child);
        if (declaration !== undefined) reached.add(declaration);
      }
    }
  }
  return included;
}
