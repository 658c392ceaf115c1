import { characterEntities } from "character-entities";
import { characterEntitiesLegacy } from "character-entities-legacy";

const HEADER = `<!-- The named character references of HTML.

     Written by "npm run generate" from the data packages character-entities and
     character-entities-legacy. Include it with:

     <!ENTITY % entities PUBLIC "-//Tagwright//ENTITIES HTML5//EN" "html5-entities.ent">
     %entities;
-->`;

/** The text of `dtds/html5-entities.ent`. */
export function html5EntitySet(): string {
  const declarations = Object.entries(characterEntities).map(([name, text]) => {
    const references = [...text].map((character) => `&#${character.codePointAt(0)};`).join("");
    return `<!ENTITY ${name} CDATA "${references}">`;
  });
  const legacy = `${characterEntitiesLegacy.join(" ")} `.replace(/(.{1,96}) /g, "\n  $1");
  const rule = `<!-- These also work without their semicolon. -->\n<?tagwright unterminated${legacy}>`;
  return `${[HEADER, declarations.join("\n"), rule].join("\n\n")}\n`;
}
