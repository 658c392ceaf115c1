import type {
  AttributeDeclaration,
  ContentModel,
  DeclaredContent,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
  Syntax,
} from "./declarations.js";
import { upperCase } from "./naming.js";
import { type Rule, ruleToString } from "./rules.js";
import type { AttributeList, Tables } from "./tables.js";

const CONNECTORS = { sequence: ", ", choice: " | ", all: " & " } as const;

const characterReference = (character: string): string => `&#${character.codePointAt(0)};`;

// Both escape what the loader would take for a reference or a quote, and characters that are hard to see.
const entityLiteral = (text: string): string =>
  `"${text.replace(/["%]|&(?![a-zA-Z])|[^\P{C}\n\t]|[^\S \n\t]/gu, characterReference)}"`;
const attributeLiteral = (text: string): string =>
  `"${text.replace(/["&<\p{C}]|[^\S ]/gu, characterReference)}"`;

const delimiterLiteral = (delimiter: string): string =>
  entityLiteral(delimiter).replaceAll("&#13;", "&#RS;").replaceAll("\n", "&#RE;");

/** Identifiers have no references, so one of the two quotes is always free. */
const identifierLiteral = (text: string): string => (text.includes('"') ? `'${text}'` : `"${text}"`);

const group = (names: readonly string[]): string => `(${names.join(" | ")})`;

export function contentToString(content: DeclaredContent | ContentModel): string {
  if (typeof content === "string") return content;
  if (content.type === "text") return "#PCDATA";
  if (content.type === "element") return content.name + content.occurrence;
  return `(${content.items.map(contentToString).join(CONNECTORS[content.type])})${content.occurrence}`;
}

function elementToString(element: ElementDeclaration, syntax: Syntax): string {
  const { name, omitStart, omitEnd, content, inclusions, exclusions } = element;
  const words = [name];
  if (syntax !== "xml" || omitStart || omitEnd) words.push(omitStart ? "O" : "-", omitEnd ? "O" : "-");
  words.push(contentToString(content));
  if (exclusions.length > 0) words.push(`-${group(exclusions)}`);
  if (inclusions.length > 0) words.push(`+${group(inclusions)}`);
  return `<!ELEMENT ${words.join(" ")}>`;
}

export function attributeToString({
  name,
  type,
  values,
  presence,
  defaultValue,
}: AttributeDeclaration): string {
  const words = [name];
  if (type !== "ENUMERATION") words.push(type);
  if (values.length > 0) words.push(group(values));
  if (presence !== "default") words.push(`#${presence.toUpperCase()}`);
  if (defaultValue !== undefined) words.push(attributeLiteral(defaultValue));
  return words.join(" ");
}

function attributeListToString({ elements, attributes }: AttributeList, syntax: Syntax): string {
  const lines = attributes.map((attribute) => `\n  ${attributeToString(attribute)}`).join("");
  const subjects = elements.length === 1 || syntax === "xml" ? elements : [group(elements)];
  return subjects.map((subject) => `<!ATTLIST ${subject}${lines}>`).join("\n");
}

function identifierToString({ publicId, systemId }: Omit<NotationDeclaration, "name">): string {
  const words = publicId === undefined ? ["SYSTEM"] : ["PUBLIC", identifierLiteral(publicId)];
  if (systemId !== undefined) words.push(identifierLiteral(systemId));
  return words.join(" ");
}

export function entityToString(entity: EntityDeclaration): string {
  const { name, type, text, notation } = entity;
  const keyword = type === "text" ? [] : [type.toUpperCase()];
  const words =
    text === undefined
      ? [identifierToString(entity), ...keyword, ...(notation === undefined ? [] : [notation])]
      : [...keyword, entityLiteral(text)];
  return `<!ENTITY ${name} ${words.join(" ")}>`;
}

/** DTD text that loads back to equal tables, and needs no resolver to. */
export function tablesToString(tables: Tables): string {
  const { syntax, root } = tables;
  const rules: Rule[] = [{ name: "syntax", subjects: [syntax === "html" ? "browser" : syntax], values: [] }];
  if (root !== undefined) rules.push({ name: "root", subjects: [root], values: [] });
  const lines = [...rules, ...tables.rules].map((rule) =>
    ruleToString(rule).replace(/>$/, syntax === "xml" ? "?>" : ">"),
  );

  for (const [name, { text, publicId, systemId }] of tables.parameters) {
    lines.push(
      `<!ENTITY % ${name} ${text === undefined ? identifierToString({ publicId, systemId }) : entityLiteral(text)}>`,
    );
  }
  for (const notation of tables.notations.values()) {
    lines.push(`<!NOTATION ${notation.name} ${identifierToString(notation)}>`);
  }
  for (const element of tables.elementNames.flatMap((name) => tables.element(name) ?? [])) {
    const declaration = elementToString(element, syntax);
    lines.push(tables.upperCaseTags ? upperCase(declaration) : declaration);
    const attributes = [...element.attributes.values()];
    if (attributes.length > 0)
      lines.push(attributeListToString({ elements: [element.name], attributes }, syntax));
  }
  for (const list of tables.spareAttributes) lines.push(attributeListToString(list, syntax));
  for (const entity of tables.entities.values()) lines.push(entityToString(entity));
  for (const [name, map] of tables.shortReferences?.maps ?? []) {
    const entries = [...map].map(([delimiter, entity]) => `\n  ${delimiterLiteral(delimiter)} ${entity}`);
    lines.push(`<!SHORTREF ${name}${entries.join("")}>`);
  }
  for (const [element, map] of tables.shortReferences?.uses ?? []) lines.push(`<!USEMAP ${map} ${element}>`);
  return `${lines.join("\n")}\n`;
}
