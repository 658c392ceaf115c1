import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { loadDoctype, readExternalEntity } from "../../src/dtd/doctype.js";
import { DTD } from "../../src/dtd/index.js";
import { catalogResolver } from "../../src/node/catalog.js";
import { loadDTD } from "../../src/node/load-dtd.js";
import { factsOf } from "../support/dtd-facts.js";
import { describeWith } from "../support/needs.js";
import { scratchFolder } from "../support/scratch.js";

let folder = "";
const at = (name) => join(folder, name);

function write(files) {
  folder = scratchFolder(files);
}

beforeEach(() => {
  vi.stubEnv("SGML_CATALOG_FILES", "");
  return () => vi.unstubAllEnvs();
});

describe("a catalog", () => {
  beforeEach(() =>
    write({
      one: "one",
      two: "two",
      "sub/one": "sub/one",
      "sub/next": 'PUBLIC "a b" one',
      env: 'PUBLIC "id" two PUBLIC "other" two',
      "main.dtd": "",
    }),
  );
  const lookUp = (catalog, ...identifier) => {
    writeFileSync(at("catalog"), catalog);
    return catalogResolver([at("catalog")])(...identifier)?.text;
  };

  it.each([
    ["-- PUBLIC 'a b' two -- public ' a\n b' one", "one"],
    ['PUBLIC "a b" one PUBLIC "a b" two', "one"],
    ['PUBLIC "a b" one SYSTEM "sys" "two"', "two"],
    ['PUBLIC "a b" missing PUBLIC "a b" two', "two"],
    ['SGMLDECL PUBLIC FUTURE "x" "y" PUBLIC "a b" one', "one"],
    ['BASE "sub/" PUBLIC "a b" one', "sub/one"],
    ['CATALOG missing CATALOG catalog CATALOG "sub/next"', "sub/one"],
    ['CATALOG "sub/next" PUBLIC "a b" two', "two"],
    ['DELEGATE "a" "sub/next"', "sub/one"],
    ['DELEGATE "b" "sub/next"', undefined],
    ['PUBLIC "a b" "https://example.invalid/one"', undefined],
  ])("%s gives %s", (catalog, expected) => {
    expect(lookUp(catalog, "a b", "sys", undefined)).toBe(expected);
  });

  it("yields to a file that a DTD names, unless it overrides", () => {
    expect(lookUp('PUBLIC "id" one', "id", "two", at("main.dtd"))).toBe("two");
    expect(lookUp('OVERRIDE YES PUBLIC "id" one', "id", "two", at("main.dtd"))).toBe("one");
    expect(lookUp("", undefined, pathToFileURL(at("two")).href, at("main.dtd"))).toBe("two");
  });

  it.each([
    ['DELEGATE "a" "sub/next"', "two"],
    ['OVERRIDE YES DELEGATE "a" "sub/next"', "sub/one"],
    ['OVERRIDE YES DELEGATE "a" env CATALOG "sub/next"', undefined],
    ['OVERRIDE YES DELEGATE "a" "sub/next" DELEGATE "a b" env', undefined],
    ['OVERRIDE YES DELEGATE "a" catalog', undefined],
    ['OVERRIDE YES DELEGATE "a" env PUBLIC "a b" one', "one"],
  ])("%s gives %s where a DTD names a file too", (catalog, expected) => {
    expect(lookUp(catalog, "a b", "two", at("main.dtd"))).toBe(expected);
  });

  it("ends the search after a delegation that fails", () => {
    expect(lookUp('DELEGATE "a" env CATALOG "sub/next"', "a b")).toBeUndefined();
  });

  it("finds a DTD and an entity by their names", () => {
    write({
      catalog: "DOCTYPE NOTE dtd ENTITY %part part",
      dtd: "<!ENTITY % part SYSTEM> %part;",
      part: "<!ELEMENT note - - ANY>",
    });
    const resolve = catalogResolver([at("catalog")]);
    expect(loadDoctype("<!DOCTYPE note SYSTEM>", { resolve }).elements).toHaveLength(1);
  });

  it("comes from SGML_CATALOG_FILES too", () => {
    vi.stubEnv("SGML_CATALOG_FILES", at("env"));
    expect(["id", "other"].map((id) => lookUp('PUBLIC "id" one', id))).toEqual(["one", "two"]);
  });

  it.each([
    ['\n PUBLIC "id', /catalog:2:9: this literal has no closing "/],
    ['PUBLIC "id"', /catalog:1:1: PUBLIC needs two parameters/],
    ['<?xml version="1.0"?><catalog/>', /this is XML/],
  ])("says what is wrong with %s", (catalog, message) => {
    expect(() => lookUp(catalog, "id")).toThrow(message);
  });

  it("must exist if the caller names it", () => {
    expect(() => catalogResolver([at("none")])).toThrow(
      /cannot read the catalog .*none: no such file or directory$/,
    );
  });
});

describe("a document's DOCTYPE", () => {
  beforeEach(() => {
    write({
      catalog: 'PUBLIC "main" main.dtd',
      "main.dtd": `<!ENTITY % hook ""> %hook; <!ENTITY % id "'part'"> <!ENTITY e SYSTEM %id;>
        <!ENTITY % name "part"> <!ENTITY % made "<!ENTITY f SYSTEM '%name;'>"> %made;`,
      part: "part",
      private: "private",
    });
  });
  const load = (subset) => {
    const resolve = catalogResolver([at("catalog")]);
    const dtd = loadDoctype(`<!DOCTYPE a PUBLIC "main" [${subset}]>`, { resolve });
    return ["e", "f"].map((name) => readExternalEntity(dtd, dtd.getEntity(name), resolve));
  };

  it("gets the files that the catalog's DTD names", () => {
    expect(load("")).toEqual(["part", "part"]);
  });

  it("cannot name a file, itself or through that DTD's parameter entities", () => {
    const path = at("private");
    expect(load(`<!ENTITY e SYSTEM "${path}">`)).toEqual([undefined, "part"]);
    expect(load(`<!ENTITY % hook "<!ENTITY e SYSTEM '${path}'>">`)).toEqual([undefined, "part"]);
    expect(load(`<!ENTITY % id "'private'">`)).toEqual([undefined, "part"]);
    expect(load(`<!ENTITY % name "${path}">`)).toEqual(["part", undefined]);
    expect(() => load(`<!ENTITY % p SYSTEM "${path}"> %p;`)).toThrow(/cannot read %p;/);
  });
});

describe("loadDTD", () => {
  it("follows relative identifiers, and decodes each file", () => {
    write({
      "main.dtd": Buffer.from('\ufeff<!ENTITY % a SYSTEM "sub/a.ent">%a;', "utf16le"),
      "sub/a.ent": '<!ENTITY % b SYSTEM "b.ent">%b;',
      "sub/b.ent": Buffer.from('<!ENTITY e "café">', "latin1"),
    });
    const dtd = loadDTD(pathToFileURL(at("main.dtd")));
    expect([dtd.name, dtd.getEntity("e").text]).toEqual(["main.dtd", "café"]);
  });

  it("reads an identifier as a URL, unless a file has that very name", () => {
    write({
      "main.dtd": '<!ENTITY % a SYSTEM "sp%20ace.ent">%a; <!ENTITY % b SYSTEM "50%25.ent">%b;',
      "sp ace.ent": "<!ELEMENT a EMPTY>",
      "50%25.ent": "<!ELEMENT b EMPTY>",
      "50%.ent": "",
    });
    expect(loadDTD(at("main.dtd")).elements).toHaveLength(2);
  });

  it("names the file at fault", () => {
    write({ "main.dtd": '<!ENTITY % a SYSTEM "a.ent">%a;', "a.ent": "\n<!oops>" });
    expect(() => loadDTD(at("main.dtd"))).toThrow(`${at("a.ent")}:2:1: `);
    expect(() => loadDTD(at("none.dtd"))).toThrow(expect.objectContaining({ code: "unreadable-file" }));
  });
});

const W3C = "/usr/share/xml/w3c-sgml-lib/schema/dtd";
const catalogs = [`${W3C}/sgml.soc`, `${W3C}/xml.soc`, "/etc/sgml/catalog"];
const DOCBOOK = "/usr/share/sgml/docbook/dtd/4.5/docbook.dtd";
const DOCBOOK_XML = "/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd";
const REAL = [
  [`${W3C}/IETF/html.dtd`, "sgml", "html", 49],
  [`${W3C}/REC-html32-19970114/HTML32.dtd`, "sgml", "html", 70],
  [`${W3C}/REC-html401-19991224/strict.dtd`, "sgml", "html", 77],
  [`${W3C}/REC-html401-19991224/loose.dtd`, "sgml", "html", 89],
  [`${W3C}/REC-html401-19991224/frameset.dtd`, "sgml", "html", 91],
  [`${W3C}/REC-xhtml1-20020801/xhtml1-strict.dtd`, "xml", "html", 77],
  [`${W3C}/REC-xhtml1-20020801/xhtml1-transitional.dtd`, "xml", "html", 89],
  ["/usr/share/sgml/html/dtd/4.01/strict.dtd", "sgml", "html", 77],
  [DOCBOOK, "sgml", "set", 406],
  [DOCBOOK_XML, "xml", "set", 406],
  ["/usr/share/libofx7/libofx/dtd/ofx160.dtd", "sgml", "ofx", 854],
];

describeWith(
  REAL.every(([path]) => existsSync(path)),
  "Debian's w3c-sgml-lib, sgml-data, docbook, docbook-xml and libofx7",
  "real DTDs",
  () => {
    it.each(REAL)("%s loads unmodified, and back from toString", (path, syntax, root, count) => {
      const dtd = loadDTD(path, { catalogs });
      expect([dtd.syntax, dtd.root, dtd.elements.length, dtd.warnings]).toEqual([syntax, root, count, []]);
      expect(factsOf(DTD.parse(dtd.toString()))).toEqual(factsOf(dtd));
    });

    it("give a character for every ISO entity, and the Greek ones that the XML sets give", () => {
      const { entities } = loadDTD(DOCBOOK, { catalogs });
      expect(entities.filter(({ text }) => /^\[.+\]$/.test(text))).toEqual([]);
      const xml = loadDTD(DOCBOOK_XML);
      const greek = entities.filter(({ name }) => name.endsWith("gr"));
      expect(greek).toHaveLength(69);
      expect(greek.map(({ text }) => text)).toEqual(greek.map(({ name }) => xml.getEntity(name).text));
    });
  },
);
