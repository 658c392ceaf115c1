import { EMPTY_MAP, USUAL_DELIMITERS } from "../short-references.js";
import { readElementNames } from "./elements.js";
import { expandParameterLiteral } from "./literals.js";
import type { Scanner } from "./scanner.js";

/** Reads what follows `<!SHORTREF`. */
export function readShortReferences(scanner: Scanner): void {
  const place = scanner.mark("<!SHORTREF".length);
  const name = scanner.name("the name of a map");
  const map = new Map<string, string>();
  const { has } = scanner.features;
  for (let literal = scanner.literal(); literal !== undefined; literal = scanner.literal()) {
    const delimiter = expandParameterLiteral(scanner, literal, "\r").text;
    const entity = scanner.entityName(scanner.name("an entity name"));
    const isUsual = USUAL_DELIMITERS.includes(delimiter) && !has("no-shortref");
    if (!isUsual && (delimiter === "" || !has("more-shortrefs"))) {
      scanner.warn(
        `no SGML declaration makes "${literal}" a short reference (SHORTREF), so it is text`,
        place,
      );
    } else if (!map.has(delimiter)) map.set(delimiter, entity);
  }
  scanner.definitions.maps.push([name, map]);
}

/** Reads what follows `<!USEMAP`. */
export function readMapUse(scanner: Scanner): void {
  const map = scanner.keyword("#EMPTY") ? EMPTY_MAP : scanner.name("the name of a map, or #EMPTY");
  for (const element of readElementNames(scanner)) scanner.definitions.mapUses.push([element, map]);
}
