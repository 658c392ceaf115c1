// Which elements and attributes a schema file has, and where. https://www.w3.org/TR/xmlschema-1/#normative-schemaSchema
import { isName, isXSD, XSD } from "./namespaces.js";
import { type SchemaFile, SchemaNode, wordsOf } from "./node.js";
import { namespaceAt, splitName, type XMLElement } from "./xml-tree.js";

export const COUNT_FACETS = ["length", "minLength", "maxLength", "totalDigits", "fractionDigits"] as const;
export const TEXT_FACETS = [
  "minInclusive",
  "maxInclusive",
  "minExclusive",
  "maxExclusive",
  "whiteSpace",
] as const;
const FACETS = [...COUNT_FACETS, ...TEXT_FACETS, "pattern", "enumeration"];

const TYPES = "simpleType complexType";
const MODELS = "group all choice sequence";
const ATTRIBUTES = "attribute attributeGroup anyAttribute";
const PARTICLES = "element any group choice sequence";
const OCCURS = "minOccurs maxOccurs";
const FORMS = "elementFormDefault attributeFormDefault";

/** Attributes, children, and the children that are out of place but whose meaning is plain. */
const RULES: Record<string, readonly [attributes: string, children?: string, tolerated?: string]> = {
  schema: [
    `targetNamespace version blockDefault finalDefault ${FORMS}`,
    `include import redefine override ${TYPES} group attributeGroup element attribute`,
  ],
  include: ["schemaLocation"],
  import: ["schemaLocation namespace"],
  redefine: ["schemaLocation", `${TYPES} group attributeGroup`],
  override: ["schemaLocation"],
  element: [
    `name ref type ${OCCURS} default fixed nillable abstract substitutionGroup block final form`,
    TYPES,
  ],
  attribute: ["name ref type use default fixed form", "simpleType"],
  complexType: [
    "name mixed abstract block final",
    `simpleContent complexContent ${MODELS} ${ATTRIBUTES}`,
    "element any",
  ],
  simpleContent: ["", "extension restriction", ATTRIBUTES],
  complexContent: ["mixed", "extension restriction", `${MODELS} ${ATTRIBUTES}`],
  extension: ["base", `${MODELS} ${ATTRIBUTES}`, "element any"],
  restriction: ["base", `simpleType ${FACETS.join(" ")} ${MODELS} ${ATTRIBUTES}`, "element any"],
  group: [`name ref ${OCCURS}`, "all choice sequence", `element any group ${ATTRIBUTES}`],
  sequence: [OCCURS, PARTICLES, `all ${ATTRIBUTES}`],
  choice: [OCCURS, PARTICLES, `all ${ATTRIBUTES}`],
  all: [OCCURS, "element", `${PARTICLES} ${ATTRIBUTES}`],
  attributeGroup: ["name ref", ATTRIBUTES],
  any: [`namespace processContents ${OCCURS}`],
  anyAttribute: ["namespace processContents"],
  simpleType: ["name final", "restriction list union"],
  list: ["itemType", "simpleType"],
  union: ["memberTypes", "simpleType"],
  ...Object.fromEntries(FACETS.map((facet) => [facet, ["value fixed"]])),
};

const rules = new Map(
  Object.entries(RULES).map(([tag, lists]) => [tag, lists.map((list) => new Set(wordsOf(list)))]),
);

const KEYS = ["key", "keyref", "unique"];
const NEWER_ELEMENTS = wordsOf(
  "assert assertion alternative openContent defaultOpenContent explicitTimezone",
);
const NEWER_ATTRIBUTES = wordsOf(
  "defaultAttributes defaultAttributesApply xpathDefaultNamespace notNamespace notQName inheritable targetNamespace",
);
const NAMED = new Set(wordsOf(`element attribute group attributeGroup ${TYPES}`));
const VERSIONING = "http://www.w3.org/2007/XMLSchema-versioning";

/** A root that has lost its namespace still counts. */
export function isSchemaRoot(element: XMLElement): boolean {
  const namespace = namespaceAt(element, element.prefix);
  return element.name === "schema" && (!namespace || isXSD(namespace));
}

/** The parts of a file that can be used. All others are reported. */
export function readNodes(xml: XMLElement, file: SchemaFile): SchemaNode {
  const root = new SchemaNode(xml, file, undefined);
  const namespace = namespaceAt(xml, xml.prefix);
  if (namespace === undefined) {
    root.warn(
      "undeclared-prefix",
      `the prefix ${xml.prefix}: is not declared, and is taken for XML Schema's`,
    );
  } else if (namespace !== XSD) root.warn("wrong-namespace", `<schema> is read as if it were in ${XSD}`);

  const nodes = [root];
  for (const parent of nodes) {
    checkAttributes(parent);
    for (const child of parent.xml.children) {
      const node = new SchemaNode(child, file, parent);
      if (!isOurs(node, namespace))
        node.warn("unknown-element", `<${node.tag}> is not XML Schema's, and is passed over`);
      else if (node.tag === "annotation") readAnnotation(child, parent);
      else if (fits(node, parent) && isNamedRightly(node)) {
        parent.children.push(node);
        nodes.push(node);
      }
    }
  }
  return root;
}

function isOurs(node: SchemaNode, namespaceOfRoot: string | undefined): boolean {
  const { prefix } = node.xml;
  const namespace = namespaceAt(node.xml, prefix);
  if (namespace === undefined && prefix !== node.root.xml.prefix) {
    node.warn("undeclared-prefix", `the prefix ${prefix}: is not declared, and is taken for XML Schema's`);
  }
  return namespace === undefined || namespace === namespaceOfRoot || isXSD(namespace);
}

function readAnnotation(annotation: XMLElement, owner: SchemaNode): void {
  const texts = annotation.children
    .filter(({ name }) => name === "documentation")
    .map((element) => wordsOf(owner.file.tree.textIn(element)).join(" "));
  owner.documentation = [owner.documentation, ...texts].filter(Boolean).join("\n") || undefined;
}

function fits(node: SchemaNode, parent: SchemaNode): boolean {
  const { tag } = node;
  const [, children, tolerated] = rules.get(parent.tag) ?? [];
  if (parent.tag === "override") return false;
  if (needsNewerVersion(node.xml) || NEWER_ELEMENTS.includes(tag)) {
    node.warn("unsupported-feature", `this <${tag}> needs XSD 1.1, and is passed over`);
  } else if (KEYS.includes(tag) || tag === "notation") {
    node.warn("unsupported-feature", `the ${tag} "${node.get("name") ?? ""}" is passed over`);
  } else if (children?.has(tag)) return true;
  else if (tolerated?.has(tag)) {
    node.warn(
      "misplaced-element",
      `<${tag}> does not belong in <${parent.tag}>, but is read as part of the type`,
    );
    return true;
  } else if (rules.has(tag)) {
    node.warn("misplaced-element", `<${tag}> does not belong in <${parent.tag}>, and is passed over`);
  } else node.warn("unknown-element", `XML Schema has no <${tag}>; it is passed over`);
  return false;
}

function needsNewerVersion(xml: XMLElement): boolean {
  for (const [key, value] of xml.attributes) {
    if (key.endsWith(":minVersion") && namespaceAt(xml, splitName(key)[0]) === VERSIONING)
      return Number(value) > 1;
  }
  return false;
}

function isNamedRightly(node: SchemaNode): boolean {
  const { tag, isGlobal } = node;
  if (!NAMED.has(tag) || (!isGlobal && (tag.endsWith("Type") || node.get("ref")))) return true;
  const name = node.get("name");
  if (name !== undefined && isName(name)) return true;
  node.warn(
    "invalid-name",
    name
      ? `"${name}" cannot be a name, so this <${tag}> is passed over`
      : `<${tag}> has no name, and is passed over`,
  );
  return false;
}

function checkAttributes(node: SchemaNode): void {
  const [known] = rules.get(node.tag) ?? [];
  for (const key of node.xml.attributes.keys()) {
    if (known.has(key) || key === "id" || key === "xmlns" || key.includes(":")) continue;
    if (NEWER_ATTRIBUTES.includes(key)) {
      node.warn("unsupported-feature", `${key} on <${node.tag}> needs XSD 1.1, and is passed over`);
    } else node.warn("unknown-attribute", `<${node.tag}> has no attribute ${key}; it is passed over`);
  }
}
