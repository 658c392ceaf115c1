import { namesIn, TEXT } from "../../dtd/automaton.js";
import type { ElementDeclaration } from "../../dtd/declarations.js";
import type { DTD } from "../../dtd/dtd.js";
import { subjectsOf } from "../../dtd/rules.js";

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
  const included = inclusionsIn(dtd, named);
  const transparent = subjectsOf(dtd.rules, "transparent");
  const isPassedOn = (name: string): boolean =>
    [...transparent].every((key) => named.get(key)?.has(name) ?? true);

  return (element) => {
    const direct = named.get(element.name) ?? new Set();
    const names = new Set([...direct, ...(included.get(element.name) ?? [])]);
    // A row may be given to a table, since the parser supplies the group around it. The root is left out
    // of this: a paragraph given to `html` is more likely a mistake.
    for (const name of element.name === dtd.root ? [] : direct) {
      const child = dtd.getElement(name);
      if (child?.omitStart && !direct.has(TEXT)) for (const inner of named.get(name) ?? []) names.add(inner);
    }
    // `a` and `title` stand for their foreign namesakes too, as the same function writes both.
    for (const name of [...names]) {
      const namesake = dtd.getElement(name)?.localName;
      if (namesake !== undefined && named.has(namesake)) names.add(namesake);
    }
    if (transparent.has(element.name)) {
      for (const other of dtd.elements) {
        if (other.localName === element.name) for (const name of named.get(other.name) ?? []) names.add(name);
      }
    }
    const allowed = [...names].filter((name) => named.has(name) && !element.exclusions.includes(name));
    const own = transparent.has(element.name) ? [...direct].filter((name) => !isPassedOn(name)) : null;
    return { text: direct.has(TEXT), names: allowed, own };
  };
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
