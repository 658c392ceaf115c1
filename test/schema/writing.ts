// Short ways to write a schema in a test.
import { Schema } from "../../src/schema/index.js";

export const XSD = "http://www.w3.org/2001/XMLSchema";

export const xsd = (body, attributes = "") =>
  `<xs:schema xmlns:xs="${XSD}" ${attributes}>${body}</xs:schema>`;
export const inNamespace = (namespace, body, attributes = "") =>
  xsd(
    body,
    `targetNamespace="${namespace}" xmlns="${namespace}" elementFormDefault="qualified" ${attributes}`,
  );

export const text = (name, attributes = "") => `<xs:element name="${name}" type="xs:string" ${attributes}/>`;
export const ref = (name, attributes = "") => `<xs:element ref="${name}" ${attributes}/>`;
export const typed = (name, type, attributes = "") =>
  `<xs:element name="${name}" type="${type}" ${attributes}/>`;
export const attribute = (name, attributes = "") => `<xs:attribute name="${name}" ${attributes}/>`;
export const sequence = (...items) => `<xs:sequence>${items.join("")}</xs:sequence>`;
export const element = (name, content, attributes = "") =>
  `<xs:element name="${name}" ${attributes}><xs:complexType>${content}</xs:complexType></xs:element>`;
export const complex = (name, content, attributes = "") =>
  `<xs:complexType name="${name}" ${attributes}>${content}</xs:complexType>`;
export const derived = (how, base, content = "", kind = "complex") =>
  `<xs:${kind}Content><xs:${how} base="${base}">${content}</xs:${how}></xs:${kind}Content>`;
export const simple = (name, base, facets = "") =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
export const values = (...all) => all.map((value) => `<xs:enumeration value="${value}"/>`).join("");
export const include = (location) => `<xs:include schemaLocation="${location}"/>`;
export const importing = (namespace, location) =>
  `<xs:import namespace="${namespace}" ${location ? `schemaLocation="${location}"` : ""}/>`;

/** The schema of the first of these files. */
export const fromFiles = (files, options) =>
  Schema.parse(Object.values(files)[0], { resolve: (_, location) => files[location], ...options });

export const pathsOf = (schema, options) => Array.from(schema.paths(options), ({ path }) => path);

export const boundsOf = (schema, options) =>
  Array.from(schema.paths(options), ({ path, steps, recursive }) => {
    const { min, max } = steps.at(-1);
    return `${path} ${min}..${max === Infinity ? "*" : max}${recursive ? " recursive" : ""}`;
  });

export const stepAt = (schema, path, options) =>
  [...schema.paths(options)].find((entry) => entry.path === path).steps.at(-1);
