import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { loadSchema } from "../../src/node/index.js";
import { Schema } from "../../src/schema/index.js";
import { scratchFolder } from "../support/scratch.js";
import {
  attribute,
  boundsOf,
  complex,
  derived,
  element,
  fromFiles,
  importing,
  include,
  inNamespace,
  pathsOf,
  ref,
  sequence,
  simple,
  text,
  typed,
  XSD,
  xsd,
} from "./writing.js";

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const missingIn = ({ unresolved }) => unresolved.map(({ kind, name }) => `${kind} ${name}`);
const many = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join("");

describe("several files", () => {
  it("may include and import one another in a circle", () => {
    const schema = fromFiles({
      a: inNamespace(
        "urn:a",
        include("more") + importing("urn:b", "b") + element("a", sequence(ref("b:b"))),
        'xmlns:b="urn:b"',
      ),
      more: inNamespace("urn:a", include("a") + text("last")),
      b: inNamespace(
        "urn:b",
        importing("urn:a", "a") + element("b", sequence(ref("a:last"))),
        'xmlns:a="urn:a"',
      ),
    });
    expect([pathsOf(schema), schema.warnings, schema.unresolved]).toEqual([["a", "a/b", "a/b/last"], [], []]);
  });

  it("lend their namespace to an included file that has none", () => {
    const schema = fromFiles({
      a: inNamespace("urn:a", include("any") + importing("urn:b", "b")),
      b: inNamespace("urn:b", include("any")),
      any: xsd(typed("x", "T") + complex("T", sequence(ref("y"))) + text("y")),
    });
    expect(["urn:a", "urn:b"].map((uri) => schema.getElement(`{${uri}}x/y`).namespace)).toEqual([
      "urn:a",
      "urn:b",
    ]);
    expect([...schema.warnings, ...schema.unresolved]).toEqual([]);
  });

  it("can be given together, and then need no locations", () => {
    const a = inNamespace(
      "urn:a",
      importing("urn:b", "http://example.com/b.xsd") + element("a", sequence(ref("b:b"))),
      'xmlns:b="urn:b"',
    );
    const schema = Schema.parse([a, inNamespace("urn:b", text("b") + text("c"))]);
    expect([pathsOf(schema), schema.unresolved]).toEqual([["a", "a/b", "c"], []]);
  });

  it("apply redefinitions, each on top of the one before", () => {
    const redefine = (file, name) =>
      `<xs:redefine schemaLocation="${file}">${complex("T", derived("extension", "T", sequence(text(name))))}</xs:redefine>`;
    const schema = fromFiles({
      c: xsd(redefine("b", "c")),
      b: xsd(redefine("a", "b")),
      a: xsd(typed("r", "T") + complex("T", sequence(text("a")))),
    });
    expect([schema.childrenOf("r"), codesOf(schema)]).toEqual([
      ["a", "b", "c"],
      ["redefined", "redefined"],
    ]);
  });
});

describe("a faulty schema", () => {
  const r = (content) => element("r", content);
  it.each([
    [
      "an attribute in a sequence",
      xsd(r(sequence(text("a"), attribute("x")))),
      ["r", "r/@x", "r/a"],
      "misplaced-element",
    ],
    ["an element without a sequence", xsd(r(text("a"))), ["r", "r/a"], "misplaced-element"],
    [
      "an undeclared xs:",
      `<xs:schema>${r(sequence(text("a")))}</xs:schema>`,
      ["r", "r/a"],
      "undeclared-prefix",
    ],
    ["an undeclared xsd: in a value", xsd(typed("r", "xsd:int")), ["r"], "undeclared-prefix"],
    ["a built-in type without its prefix", xsd(typed("r", "int")), ["r"], "wrong-namespace"],
    [
      "its own type without a prefix",
      xsd(typed("r", "T") + complex("T", attribute("x")), 'targetNamespace="urn:a"'),
      ["r", "r/@x"],
      "wrong-namespace",
    ],
    ["a misspelled attribute", xsd(text("r", 'minoccurs="0"')), ["r"], "unknown-attribute"],
    ["a misspelled element", xsd(r("<xs:sequense/>")), ["r"], "unknown-element"],
    [
      "a bound that is no number",
      xsd(r(sequence(text("a", 'maxOccurs="many"')))),
      ["r", "r/a"],
      "invalid-value",
    ],
    ["a name with a space", xsd(r(sequence(text("a b")))), ["r"], "invalid-name"],
    ["two definitions", xsd(text("r") + r(attribute("x"))), ["r"], "duplicate-definition"],
    [
      "a type that is its own base",
      xsd(typed("r", "T") + complex("T", derived("extension", "T", attribute("x")))),
      ["r", "r/@x"],
      "circular-definition",
    ],
    [
      "a group in itself",
      xsd(
        `${r('<xs:group ref="g"/>')}<xs:group name="g">${sequence(text("a"), '<xs:group ref="g"/>')}</xs:group>`,
      ),
      ["r", "r/a"],
      "circular-definition",
    ],
    [
      "an element that stands in for itself",
      xsd(text("r", 'substitutionGroup="r"')),
      ["r"],
      "circular-definition",
    ],
    ["no end tag", xsd(text("r")).replace("</xs:schema>", ""), ["r"], "unclosed-element"],
    ["bytes that were lost", xsd(text("r", 'default="\ufffd"')), ["r"], "lost-character"],
    ["an assertion", xsd(r('<xs:assert test="x"/>')), ["r"], "unsupported-feature"],
    [
      "a key",
      xsd(
        '<xs:element name="r" type="xs:int"><xs:key name="k"><xs:selector xpath="."/></xs:key></xs:element>',
      ),
      ["r"],
      "unsupported-feature",
    ],
  ])("loads with %s", (_, source, paths, code) => {
    const schema = Schema.parse(source);
    expect([pathsOf(schema), codesOf(schema), schema.unresolved]).toEqual([paths, [code], []]);
  });

  it("lists what is unresolved with its place, and keeps the names that are known", () => {
    const content = `${sequence(ref("b:x", 'minOccurs="0"'), "\r\n", typed("y", "b:T"), '<xs:group ref="g"/>')}<xs:attribute ref="b:z"/>`;
    const schema = Schema.parse(
      xsd(`\n  ${importing("urn:b", "b.xsd")}\n${element("r", content)}`, 'xmlns:b="urn:b"'),
      { name: "a.xsd" },
    );
    expect(missingIn(schema)).toEqual(["import b.xsd", "element x", "type T", "group g", "attribute z"]);
    expect(schema.unresolved[0]).toMatchObject({ namespace: "urn:b", source: "a.xsd", line: 2, column: 3 });
    expect(schema.unresolved[2]).toMatchObject({
      message: 'the type "b:T" is not defined in urn:b',
      line: 4,
      column: 1,
    });
    expect(boundsOf(schema)).toEqual(["r 1..1", "r/@z 0..1", "r/x 0..1", "r/y 1..1"]);
    expect(schema.getElement("r/y").schemaType).toMatchObject({ name: "T", kind: "unresolved" });
  });

  it("may have an internal subset, but no external entity is asked for", () => {
    const resolve = vi.fn();
    const subset = '<!ENTITY ns "urn:a"><!ENTITY secret SYSTEM "secret.txt">';
    const body = `<xs:annotation><xs:documentation>&secret;</xs:documentation></xs:annotation>${text("r")}`;
    const schema = Schema.parse(
      `<!DOCTYPE xs:schema SYSTEM "XMLSchema.dtd" [${subset}]>${xsd(body, 'targetNamespace="&ns;"')}`,
      { resolve },
    );
    expect([schema.targetNamespace, resolve.mock.calls]).toEqual(["urn:a", []]);
  });

  it.each([
    ["", "not-a-schema"],
    ["<html></html>", "not-a-schema"],
    ['<schema xmlns="http://purl.oclc.org/dsdl/schematron"/>', "not-a-schema"],
    [[], "invalid-argument"],
    [null, "invalid-argument"],
    [new Uint8Array(1), "invalid-argument"],
  ])("is refused if it is %j", (source, code) => {
    expect(() => Schema.parse(source)).toThrow(expect.objectContaining({ code }));
  });
});

describe("the limits", () => {
  const doubling = (n) =>
    `<xs:group name="g${n + 1}">${sequence(`<xs:group ref="g${n}"/>`.repeat(2))}</xs:group>`;
  const first = `<xs:group name="g0">${sequence(text("a"))}</xs:group>`;
  it.each([
    ["depth", xsd(element("r", "<xs:sequence>".repeat(5000)))],
    ["groupDepth", xsd(element("r", "<xs:sequence>".repeat(500) + "</xs:sequence>".repeat(500)))],
    ["groupDepth", xsd(many(500, (n) => simple(`T${n}`, `T${n + 1}`)))],
    ["groupDepth", xsd(many(500, (n) => simple(`T${n + 1}`, `T${n}`)))],
    ["modelSize", xsd(first + many(40, doubling))],
    [
      "expansion",
      xsd(first + many(14, doubling) + many(200, (n) => complex(`T${n}`, '<xs:group ref="g14"/>'))),
    ],
    [
      "entityExpansion",
      `<!DOCTYPE s [<!ENTITY e0 "aaaaaaaaaa">${many(9, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`)}]>${xsd("&e9;")}`,
    ],
  ])("stop at %s", (limit, source) => {
    expect(() => Schema.parse(source, { limits: { entityExpansion: 10_000 } })).toThrow(
      expect.objectContaining({ name: "LimitError", limit }),
    );
  });

  it("stop files that never end, and can be set", () => {
    const resolve = (_, location) => xsd(include(`${location}x`));
    const parse = (limits) => () => Schema.parse(xsd(include("x")), { resolve, limits });
    expect(parse({ files: 50 })).toThrow(expect.objectContaining({ limit: "files" }));
    expect(parse({ schemaSize: 900 })).toThrow(expect.objectContaining({ limit: "schemaSize" }));
    expect(parse({ size: 1 })).toThrow('a schema has no limit "size"');
  });
});

describe("loadSchema", () => {
  afterEach(() => vi.unstubAllEnvs());
  const URL = "http://example.com/1/b.xsd";
  const b = inNamespace("urn:b", text("b"));
  const asking = (location) => inNamespace("urn:a", importing("urn:b", location));
  const catalog = (entries) =>
    `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
  const load = (location, files, ...catalogs) => {
    const folder = scratchFolder({ "main/a.xsd": asking(location), ...files });
    return loadSchema(join(folder, "main/a.xsd"), { catalogs: catalogs.map((name) => join(folder, name)) });
  };

  it.each([
    ["../common/b.xsd", "common/b.xsd"],
    ["parts/b.xml", "main/parts/b.xml"],
    ["parts\\b.xsd", "main/parts/b.xsd"],
    ["my%20b.xsd", "main/my b.xsd"],
    [`${URL}?v=1`, "main/b.xsd"],
    ["C:\\schemas\\b.xsd", "main/b.xsd"],
  ])("finds %s at %s", (location, file) => {
    expect(load(location, { [file]: b })).toMatchObject({ roots: ["b"], unresolved: [], warnings: [] });
  });

  it.each([
    ["system", catalog(`<system systemId="${URL}" uri="lib/b.data"/>`)],
    ["a namespace", catalog('<group xml:base="lib/"><uri name="urn:b" uri="b.data"/></group>')],
    ["rewriteURI", catalog('<rewriteURI uriStartString="http://example.com/" rewritePrefix="lib/"/>')],
    ["systemSuffix", catalog('<systemSuffix systemIdSuffix="/b.xsd" uri="lib/b.data"/>')],
    [
      "delegateSystem",
      catalog('<delegateSystem systemIdStartString="http://example" catalog="lib/next.xml"/>'),
    ],
    ["nextCatalog", catalog('<nextCatalog catalog="catalog"/><nextCatalog catalog="lib/next.xml"/>')],
    ["SGML Open's SYSTEM", `SYSTEM "${URL}" "lib/b.data"`],
  ])("follows a catalog's entry for %s", (_, entries) => {
    const files = {
      catalog: entries,
      "lib/b.data": b,
      "lib/1/b.xsd": b,
      "lib/next.xml": catalog(`<uri name="${URL}" uri="b.data"/>`),
    };
    expect(load(URL, files, "catalog").roots).toEqual(["b"]);
    expect(missingIn(load(URL, files))).toEqual([`import ${URL}`]);
  });

  it("reads the catalogs in XML_CATALOG_FILES", () => {
    const folder = scratchFolder({ "b.xsd": b, "c.xml": catalog('<uri name="urn:b" uri="b.xsd"/>') });
    vi.stubEnv("XML_CATALOG_FILES", `${join(folder, "none.xml")} ${join(folder, "c.xml")}`);
    expect(load(undefined, {}).roots).toEqual(["b"]);
  });

  it("does not take a namesake from another namespace for a URL", () => {
    const schema = load(URL, { "main/b.xsd": inNamespace("urn:c", text("c")) });
    expect([schema.elements, missingIn(schema)]).toEqual([[], [`import ${URL}`]]);
  });

  it("reads only .xsd files outside the schema's folder, by way of a link or a catalog's prefix too", () => {
    expect(load("../b.txt", { "b.txt": b }).elements).toEqual([]);
    const rewriting = catalog('<rewriteURI uriStartString="http://example.com/" rewritePrefix="lib/"/>');
    expect(
      load("http://example.com/../b.txt", { "b.txt": b, catalog: rewriting }, "catalog").elements,
    ).toEqual([]);
    const folder = scratchFolder({ "main/a.xsd": asking("b.xsd"), "b.txt": b });
    symlinkSync(join(folder, "b.txt"), join(folder, "main/b.xsd"));
    expect(loadSchema(join(folder, "main/a.xsd")).elements).toEqual([]);
  });

  it("quotes nothing from a file that is no schema", () => {
    const { warnings, unresolved } = load("notes.txt", { "main/notes.txt": "<private>words & <more" });
    expect([warnings, unresolved.map(({ message }) => message)]).toEqual([
      [],
      ['the import "notes.txt" is not an XML Schema'],
    ]);
  });

  it("follows the same text in two folders to each one's own files, in any encoding", () => {
    const folder = scratchFolder({
      "a.xsd": xsd(include("one/all.xsd") + include("two/all.xsd")),
      ...Object.fromEntries(["one", "two"].map((name) => [`${name}/all.xsd`, xsd(include("part.xsd"))])),
      "one/part.xsd": Buffer.from(`\ufeff${xsd(text("größe"))}`, "utf16le"),
      "two/part.xsd": Buffer.from(
        `<?xml version="1.0" encoding="ISO-8859-1"?>${xsd(text("année"))}`,
        "latin1",
      ),
    });
    expect(loadSchema(join(folder, "a.xsd"))).toMatchObject({
      name: "a.xsd",
      roots: ["größe", "année"],
      warnings: [],
    });
  });

  it("says which file or catalog it cannot use", () => {
    expect(() => loadSchema("missing.xsd")).toThrow(expect.objectContaining({ code: "unreadable-file" }));
    expect(() => load(URL, { catalog: `<schema xmlns="${XSD}"/>` }, "catalog")).toThrow(
      expect.objectContaining({ code: "malformed-catalog" }),
    );
  });
});
