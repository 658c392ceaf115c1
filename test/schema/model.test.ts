import { describe, expect, it } from "vitest";
import { Schema } from "../../src/schema/index.js";
import {
  attribute,
  boundsOf,
  complex,
  derived,
  element,
  fromFiles,
  importing,
  inNamespace,
  pathsOf,
  ref,
  sequence,
  simple,
  stepAt,
  text,
  typed,
  values,
  XSD,
  xsd,
} from "./writing.js";

function sound(body, attributes) {
  const schema = Schema.parse(xsd(body, attributes));
  expect([...schema.warnings, ...schema.unresolved]).toEqual([]);
  return schema;
}
const codeOf = (code) => expect.objectContaining({ code });

describe("a schema's paths", () => {
  it("multiply bounds through groups, add them in sequences and compare them in choices", () => {
    const schema = sound(
      element(
        "r",
        sequence(
          '<xs:group ref="g" minOccurs="2" maxOccurs="3"/>',
          ref("a", 'minOccurs="0"'),
          text("never", 'minOccurs="0" maxOccurs="0"'),
        ),
      ) +
        `<xs:group name="g"><xs:choice>${sequence(ref("a"), text("b", 'maxOccurs="unbounded"'))}${ref("a", 'minOccurs="2" maxOccurs="4"')}</xs:choice></xs:group>` +
        text("a"),
    );
    expect(boundsOf(schema)).toEqual(["r 1..1", "r/a 2..13", "r/b 0..*"]);
  });

  it("stop at a type that is on the path, and not at a name that is", () => {
    const schema = sound(
      typed("a", "A") +
        complex("A", sequence(element("a", sequence(text("a"), typed("other", "A", 'minOccurs="0"'))))),
    );
    expect(boundsOf(schema)).toEqual(["a 1..1", "a/a 1..1", "a/a/a 1..1", "a/a/other 0..1 recursive"]);
    expect(pathsOf(schema, { from: "a/a/other", maxDepth: 2 })).toEqual(["a/a/other", "a/a/other/a"]);
  });

  it("inherit by extension, and keep only attributes by restriction", () => {
    const schema = sound(
      complex("Base", `${sequence(text("a"), text("b", 'minOccurs="0"'))}<xs:attributeGroup ref="g"/>`) +
        `<xs:attributeGroup name="g">${attribute("x")}${attribute("y")}</xs:attributeGroup>` +
        element(
          "more",
          derived("extension", "Base", sequence(text("c")) + attribute("z", 'use="required"')),
        ) +
        element(
          "less",
          derived("restriction", "Base", sequence(text("a")) + attribute("x", 'use="prohibited"')),
        ),
    );
    expect(boundsOf(schema)).toEqual([
      ...[
        "more 1..1",
        "more/@x 0..1",
        "more/@y 0..1",
        "more/@z 1..1",
        "more/a 1..1",
        "more/b 0..1",
        "more/c 1..1",
      ],
      ...["less 1..1", "less/@y 0..1", "less/a 1..1"],
    ]);
  });

  it("expand substitution groups, without abstract or blocked members", () => {
    const body = (block) =>
      element("r", sequence(ref("head"))) +
      complex("T", sequence(text("t"))) +
      complex("U", derived("extension", "T")) +
      typed("head", "T", `abstract="true" block="${block}"`) +
      '<xs:element name="one" substitutionGroup="head"/>' +
      typed("two", "U", 'substitutionGroup="one"');
    expect(boundsOf(sound(body("")))).toEqual([
      "r 1..1",
      "r/one 0..1",
      "r/one/t 1..1",
      "r/two 0..1",
      "r/two/t 1..1",
    ]);
    expect(boundsOf(sound(body("extension")), { from: "r" })).toEqual([
      "r 1..1",
      "r/one 1..1",
      "r/one/t 1..1",
    ]);
    expect(sound(body("#all")).childrenOf("r")).toEqual([]);
  });

  it("take in derived types when asked", () => {
    const schema = sound(
      typed("r", "Shape") +
        complex("Shape", sequence(text("id")), 'abstract="true"') +
        complex("Box", derived("extension", "Shape", sequence(text("side")) + attribute("unit"))) +
        complex("Cube", derived("extension", "Box", sequence(text("side")))),
    );
    expect(pathsOf(schema)).toEqual(["r", "r/id"]);
    expect(boundsOf(schema, { derivedTypes: true })).toEqual([
      "r 1..1",
      "r/@unit 0..1",
      "r/id 1..1",
      "r/side 0..2",
    ]);
    expect(stepAt(schema, "r/side", { derivedTypes: true }).onlyIn).toEqual(["Box", "Cube"]);
    expect(schema.getElement("r/side").name).toBe("side");
  });

  it("have a star for wildcards, and for an element without a type", () => {
    const any = '<xs:any namespace="##other" processContents="lax"/><xs:any namespace="##local urn:x"/>';
    const schema = Schema.parse(
      inNamespace(
        "urn:a",
        element(
          "r",
          `${sequence('<xs:element name="free"/>', any)}<xs:anyAttribute namespace="##targetNamespace"/>`,
        ),
      ),
    );
    expect(boundsOf(schema)).toEqual([
      "r 1..1",
      "r/@* 0..*",
      "r/free 1..1",
      "r/free/@* 0..*",
      "r/free/* 0..*",
      "r/* 2..2",
    ]);
    expect(stepAt(schema, "r/*").wildcard).toEqual({
      namespaces: ["urn:a"],
      except: true,
      processContents: "lax",
    });
    expect(stepAt(schema, "r/@*").wildcard).toMatchObject({ namespaces: ["urn:a"], except: false });
  });

  it("give each step the namespace that its form calls for", () => {
    const content = `${sequence(text("a"), text("b", 'form="qualified"'))}${attribute("x")}${attribute("y", 'form="unqualified"')}<xs:attribute ref="xml:lang"/>`;
    const schema = sound(
      element("r", content),
      'targetNamespace="urn:a" xmlns:p="urn:a" attributeFormDefault="qualified"',
    );
    expect(
      Array.from(schema.paths(), ({ path, qualifiedPath, steps }) => [
        path,
        qualifiedPath,
        steps.at(-1).namespace,
      ]),
    ).toEqual([
      ["r", "p:r", "urn:a"],
      ["r/@x", "p:r/@p:x", "urn:a"],
      ["r/@y", "p:r/@y", ""],
      ["r/@lang", "p:r/@xml:lang", "http://www.w3.org/XML/1998/namespace"],
      ["r/a", "p:r/a", ""],
      ["r/b", "p:r/p:b", "urn:a"],
    ]);
    expect(schema.namespaces.p).toBe("urn:a");
  });

  it("are made one at a time, and heed maxDepth, attributes and filter", () => {
    const level = (n) =>
      complex(`T${n}`, sequence(typed("a", `T${n + 1}`), typed("b", `T${n + 1}`)) + attribute("x"));
    const schema = sound(
      typed("r", "T0") + Array.from({ length: 500 }, (_, n) => level(n)).join("") + complex("T500", ""),
    );
    const [, second, third] = schema.paths();
    expect([second.path, third.path]).toEqual(["r/@x", "r/a"]);
    expect(pathsOf(schema, { maxDepth: 2, attributes: false })).toEqual(["r", "r/a", "r/b"]);
    expect(pathsOf(schema, { maxDepth: 3, filter: ({ path }) => !/[a@]/.test(path) })).toEqual([
      "r",
      "r/b",
      "r/b/b",
    ]);
    expect(() => schema.paths({ maxDepth: 0 })).toThrow(codeOf("invalid-option"));
    expect(() => schema.paths({ from: "r/c" })).toThrow(codeOf("undeclared-element"));
  });
});

describe("a step", () => {
  const note = (words) => `<xs:annotation><xs:documentation>${words}</xs:documentation></xs:annotation>`;
  const schema = sound(
    simple(
      "Word",
      "xs:token",
      '<xs:maxLength value="9"/><xs:pattern value="a.*"/><xs:pattern value="b.*"/>',
    ) +
      simple(
        "Short",
        "Word",
        `<xs:maxLength value="3"/><xs:minLength value="1"/><xs:pattern value=".*z"/>${values("az", "bz")}`,
      ) +
      complex(
        "Money",
        note("An <b>amount</b>\n of money") +
          derived("extension", "xs:decimal", attribute("unit", 'type="Short" default="az"'), "simple"),
      ) +
      complex("Fee", derived("restriction", "Money", '<xs:minInclusive value="0.50"/>', "simple")) +
      '<xs:simpleType name="Words"><xs:list itemType="Short"/></xs:simpleType>' +
      `<xs:simpleType name="Either"><xs:union memberTypes="Short"><xs:simpleType><xs:restriction base="xs:int">${values(1)}</xs:restriction></xs:simpleType></xs:union></xs:simpleType>` +
      `<xs:element name="noted" type="Money">${note("Declared")}</xs:element>` +
      `<xs:element name="r"><xs:complexType mixed="true"><xs:all>${typed("sum", "Money", 'nillable="1"')}${typed("fee", "Fee", 'fixed="1"')}${typed("words", "Words")}${typed("either", "Either")}<xs:element ref="noted">${note("Here")}</xs:element></xs:all></xs:complexType></xs:element>`,
  );

  it.each([
    ["r", { typeName: undefined, builtIn: undefined, schemaType: { content: "mixed" } }],
    ["r/sum", { typeName: "Money", builtIn: "decimal", nillable: true, documentation: "An amount of money" }],
    ["r/sum/@unit", { type: "attribute", builtIn: "token", defaultValue: "az", enumeration: ["az", "bz"] }],
    ["r/fee/@unit", { facets: { minLength: 1, maxLength: 3, pattern: ["a.*|b.*", ".*z"] } }],
    ["r/fee", { builtIn: "decimal", facets: { minInclusive: "0.50" }, fixedValue: "1" }],
    ["r/words", { enumeration: undefined, schemaType: { itemType: { name: "Short" } } }],
    ["r/either", { enumeration: ["az", "bz", "1"], schemaType: { derivation: "union" } }],
    ["r/noted", { documentation: "Here" }],
  ])("at %s has its details", (path, details) => {
    expect(stepAt(schema, path)).toMatchObject(details);
  });

  it("can be printed as JSON, and cannot be changed", () => {
    expect(JSON.parse(JSON.stringify([...schema.paths()]))).toHaveLength(9);
    expect(() => stepAt(schema, "r/sum/@unit").enumeration.push("x")).toThrow(TypeError);
  });
});

describe("look-ups", () => {
  const schema = fromFiles({
    a: inNamespace(
      "urn:a",
      importing("urn:b/1", "b") +
        element(
          "r",
          sequence(
            text("id"),
            element(
              "party",
              sequence(element("id", sequence(text("code")))) + attribute("x", 'use="required"'),
            ),
            ref("b:note"),
            ref("note"),
          ),
        ) +
        text("note") +
        complex("T", sequence(text("code"))),
      'xmlns:b="urn:b/1"',
    ),
    b: inNamespace("urn:b/1", typed("note", "xs:int") + text("unused") + complex("T", "")),
  });

  it("go by name, namespace, prefix or path", () => {
    expect(schema.getElement("note").namespace).toBe("urn:a");
    for (const name of [["note", "urn:b/1"], ["b:note"], ["{urn:b/1}note"], ["r/{urn:b/1}note"]]) {
      expect(schema.getElement(...name).schemaType.name).toBe("int");
    }
    expect(schema.getElement("party/id").schemaType.kind).toBe("complex");
    expect(schema.getElement("note", "")).toBeUndefined();
    expect(schema.getType("T", "urn:b/1").content).toBe("empty");
    expect(schema.getType("int", XSD).base.name).toBe("long");
    expect(schema.getType("constructor")).toBeUndefined();
  });

  it("refuse a name that could mean several types, and say what to write", () => {
    expect(() => schema.childrenOf("id")).toThrow(
      'schema has more than one element "id"; give a path, such as r/id',
    );
    expect(() => schema.getElement("r/note")).toThrow("write b:note or ns1:note");
    expect(() => schema.childrenOf(null)).toThrow(codeOf("invalid-argument"));
  });

  it("tell roots, children, parents, attributes and leaves", () => {
    expect(schema.roots).toEqual(["r"]);
    expect(schema.childrenOf("r")).toEqual(["id", "party", "note"]);
    expect(schema.childrenOf(schema.getType("T"))).toEqual(["code"]);
    expect(schema.parentsOf("id")).toEqual(["r", "party"]);
    expect(schema.parentsOf("party/id")).toEqual(["party"]);
    expect(schema.attributesOf("party")).toMatchObject([{ name: "x", min: 1 }]);
    expect(schema.leafElements.sort()).toEqual(["code", "id", "note", "unused"]);
    expect(schema.nonLeafElements).toEqual(["r", "party", "id"]);
  });

  it("find a root among elements that hold one another", () => {
    const holds = (name, ...children) =>
      element(name, sequence(...children.map((child) => ref(child, 'minOccurs="0"'))));
    expect(sound(holds("c") + holds("a", "b") + holds("b", "a", "c") + holds("d", "d")).roots).toEqual([
      "a",
      "d",
    ]);
    expect(sound(holds("a", "b") + holds("b", "a") + holds("top", "b")).roots).toEqual(["top"]);
  });
});
