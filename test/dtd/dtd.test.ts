import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { html5EntitySet } from "../../scripts/generate/entity-set.js";
import { compileFolder } from "../../scripts/generate/folder.js";
import { namesIn } from "../../src/dtd/automaton.js";
import { loadDoctype, readExternalEntity } from "../../src/dtd/doctype.js";
import { DTD, DTDBuilder, DTDError } from "../../src/dtd/index.js";
import { subjectsOf } from "../../src/dtd/rules.js";
import { UsageError } from "../../src/errors.js";
import { HTMLDocument, validate } from "../../src/index.js";
import { factsOf } from "../support/dtd-facts.js";

const pathTo = (file) => fileURLToPath(new URL(`../../${file}`, import.meta.url));
const read = (file) => readFileSync(pathTo(file), "utf8");
const html5 = DTD.get("html5");
const SVG = "http://www.w3.org/2000/svg";

describe.each(["html5", "html401-strict", "html401-transitional", "html401-frameset", "html32"])(
  "%s",
  (name) => {
    it("equals its text in dtds/, which loads with no resolver", () => {
      expect(factsOf(DTD.get(name))).toEqual(factsOf(DTD.parse(read(`dtds/${name}.dtd`))));
    });

    it("loads back from toString", () => {
      expect(factsOf(DTD.parse(DTD.get(name).toString()))).toEqual(factsOf(DTD.get(name)));
    });
  },
);

describe("the generated files", () => {
  it("are those that the sources give", () => {
    expect(read("dtds/html5-entities.ent")).toBe(html5EntitySet());
    expect(read("src/dtd/generated/compiled.ts") === compileFolder(pathTo("dtds"))).toBe(true);
  });

  it("hold all 2,231 named references", () => {
    expect(html5.entities.length + subjectsOf(html5.rules, "unterminated").size).toBe(2231);
    expect(["amp", "NotEqualTilde", "Afr"].map((name) => html5.getEntity(name).text)).toEqual([
      "&",
      "≂̸",
      "𝔄",
    ]);
  });
});

it("finds foreign elements by prefix, namespace or local name", () => {
  expect(html5.getElement("A").namespace).toBe("http://www.w3.org/1999/xhtml");
  expect(html5.getElement("a", SVG)).toBe(html5.getElement("svg:a"));
  expect(html5.getElement("clippath")).toMatchObject({
    name: "svg:clipPath",
    localName: "clipPath",
    namespace: SVG,
  });
  expect(html5.getElement("svg").attributes.has("viewBox")).toBe(true);
  expect(html5.getElement("div", SVG)).toBeUndefined();
});

it.each([html5, DTD.parse("<!ELEMENT ul - - (li+)><!ATTLIST ul id ID #IMPLIED><!ENTITY amp '&#38;'>")])(
  "cannot be changed ($name)",
  (dtd) => {
    const list = dtd.getElement("ul");
    const id = list.attributes.get("id");
    const parts = [
      dtd,
      dtd.elements,
      dtd.entities,
      dtd.getEntity("amp"),
      list,
      list.inclusions,
      id,
      id.values,
    ];
    expect([...parts, list.content, list.content.items, list.content.items[0]].every(Object.isFrozen)).toBe(
      true,
    );
    expect(() => list.attributes.delete("id")).toThrow(UsageError);
  },
);

describe("the registry", () => {
  it("gives back what was registered", () => {
    const dtd = DTD.parse("<!ELEMENT a ANY>");
    DTD.register("mine", dtd);
    expect(DTD.get("mine")).toBe(dtd);
    expect(DTD.names()).toContain("mine");
  });

  it("refuses unknown names, bundled names and what is no DTD", () => {
    expect(() => DTD.get("html6")).toThrow(/no DTD "html6"; there are html5, /);
    expect(() => DTD.register("html5", html5)).toThrow(UsageError);
    expect(() => DTD.register("text", "<!ELEMENT a ANY>")).toThrow(UsageError);
  });
});

describe("a bad call", () => {
  it("is a UsageError", () => {
    expect(() => DTD.parse("", null)).toThrow(UsageError);
    expect(() => html5.extend("", "name")).toThrow(UsageError);
    expect(() => html5.getElement(undefined)).toThrow(UsageError);
  });
});

describe("extend", () => {
  it("leaves a custom element its global attributes when it is declared", () => {
    const dtd = html5.extend("<!ELEMENT x-icon - O EMPTY> <!ATTLIST x-icon title CDATA #REQUIRED>");
    const codes = (markup) => validate(markup, { dtd }).map(({ code }) => code);
    expect(codes("<x-icon title=t class=c id=i>")).toEqual([]);
    expect(codes("<x-icon id=i><p id=i>")).toEqual(["missing-attribute", "duplicate-id"]);
    expect(factsOf(DTD.parse(dtd.toString()))).toEqual(factsOf(dtd));
  });

  it("replaces the references in an entity's text, which a browser does not read again", () => {
    const dtd = html5.extend('<!ENTITY by "&copy; &team;\n<AT&T>"> <!ENTITY team "R&amp;D">');
    const link = HTMLDocument.parse("<a title='&team;'>&by;</a>", { dtd }).querySelector("a");
    expect([link.getAttribute("title"), link.textContent]).toEqual(["R&D", "© R&D\n<AT&T>"]);
    expect(factsOf(DTD.parse(dtd.toString()))).toEqual(factsOf(dtd));
  });

  it.each([
    ['\n<!ENTITY a "&nosuch;">\n\n', "my:2:10: &nosuch; is not declared as an internal entity"],
    ['<!ENTITY a "&b;">\n<!ENTITY b "&a;">', "my:1:10: &b; refers to itself"],
  ])("points at the faulty entity in %j", (text, message) => {
    expect(() => html5.extend(text, { name: "my" })).toThrow(message);
  });

  const base = DTD.parse(`
    <!ENTITY % some "b | c"> <!ENTITY e "old"> <?tagwright block a>
    <!ELEMENT (a | b) - - ANY> <!ATTLIST (a | later) x CDATA "old" y CDATA "old">`);
  const defaults = (dtd, name) =>
    [...dtd.getElement(name).attributes.values()].map((one) => one.defaultValue);

  it("replaces and adds, and leaves the base alone", () => {
    const before = factsOf(base);
    const dtd = base.extend(`
      <!ENTITY % some "%some; | d"> <!ENTITY e "new"> <?tagwright block B>
      <!ELEMENT A (%some;)> <!ATTLIST a x CDATA "new" z CDATA "new">`);
    expect([...namesIn(dtd.getElement("a"))]).toEqual(["b", "c", "d"]);
    expect(defaults(dtd, "a")).toEqual(["new", "old", "new"]);
    expect(dtd.getEntity("e").text).toBe("new");
    expect([...subjectsOf(dtd.rules, "block")]).toEqual(["a", "b"]);
    expect(dtd.getElement("b")).toBe(base.getElement("b"));
    expect(factsOf(base)).toEqual(before);
  });

  it("gives an element the attributes that were waiting for it", () => {
    const waiting = DTD.parse(base.extend('<!ATTLIST #ALL z CDATA "all">').toString());
    expect(defaults(waiting.extend("<!ELEMENT later - - ANY>"), "later")).toEqual(["old", "old", "all"]);
    expect(defaults(waiting, "b")).toEqual(["all"]);
  });

  it("uses the parameter entities of a bundled DTD", () => {
    const card = html5.extend("<!ELEMENT x-card - - (%flow;)*>").getElement("x-card");
    expect(card.namespace).toBe(html5.getElement("div").namespace);
    expect(namesIn(card)).toContain("table");
  });

  it("names the extension in errors", () => {
    expect(() => html5.extend("\n<!ELEMENT>")).toThrow(/^extension of html5:2:10: expected an element name/);
  });
});

describe("the builder", () => {
  it("makes what the same text would", () => {
    const built = new DTDBuilder()
      .defineAttributes("Item", { kind: { values: ["a", "b"], defaultValue: "a" }, id: {} })
      .defineElement("list", { content: "ANY" })
      .defineElement("item", { content: "(#PCDATA)", omitEnd: true, exclusions: ["list"] })
      .defineElement("LIST", { content: "(item+)" })
      .defineAttributes("item", { ID: { type: "ID", presence: "required" } })
      .defineEntity("co", '"A&B" 100%x;')
      .defineEntity("sig", "<item>me", { markup: true })
      .build();
    const parsed = DTD.parse(`
      <!ELEMENT list - - (item+)> <!ELEMENT item - O (#PCDATA) -(list)>
      <!ATTLIST item kind (a|b) a id ID #REQUIRED>
      <!ENTITY co CDATA '"A&B" 100&#37;x;'> <!ENTITY sig "<item>me">`);
    expect(factsOf(built)).toEqual(factsOf(parsed));
  });

  it("starts from a base, and leaves a built DTD alone", () => {
    const builder = new DTDBuilder({ base: html5 }).defineElement("x-a", { content: "(%flow;)*" });
    const first = builder.build();
    const second = builder.defineAttributes("x-a", { size: {} }).build();
    expect([first, second].map((dtd) => dtd.getElement("x-a").attributes.has("size"))).toEqual([false, true]);
    expect(second.syntax).toBe("html");
  });

  it.each([
    [(builder) => builder.defineElement("a b", { content: "ANY" }), UsageError],
    [(builder) => builder.defineElement("b"), UsageError],
    [(builder) => builder.defineElement("b", { content: "(a)><!ELEMENT c ANY" }), DTDError],
    [
      (builder) => builder.defineAttributes("a", { good: {}, bad: { values: ["x"], defaultValue: "y" } }),
      UsageError,
    ],
    [(builder) => builder.defineAttributes("a", { bad: { presence: "fixed" } }), UsageError],
    [(builder) => builder.defineAttributes("a", { bad: { type: "STRING" } }), UsageError],
    [(builder) => builder.defineEntity("e", 1), UsageError],
  ])("refuses a bad definition, and defines nothing (%#)", (define, type) => {
    const builder = new DTDBuilder().defineElement("a", { content: "ANY" });
    const before = factsOf(builder.build());
    expect(() => define(builder)).toThrow(type);
    expect(factsOf(builder.build())).toEqual(before);
  });
});

describe("a document's DOCTYPE", () => {
  const external = `<!DOCTYPE a [
    <!ENTITY % kids "b"> <!ELEMENT a - - (%kids;)> <!ELEMENT b - - ANY>
    <!ENTITY e "outer"> <!ENTITY part SYSTEM "part"> ]>`;
  const resolve = (_, systemId, base) =>
    systemId === "a.dtd"
      ? { text: external, location: "/a.dtd" }
      : `<?xml version="1.0"?>${systemId} from ${base}`;
  const doctype =
    '<!DOCTYPE B SYSTEM "a.dtd" [ <!ENTITY % kids "c"> <!ENTITY e "inner"> <!ELEMENT b - O EMPTY> ]>';

  it("reads the internal subset first, which wins", () => {
    const dtd = loadDoctype(doctype, { resolve });
    expect([dtd.root, dtd.getEntity("e").text, dtd.getElement("b").content]).toEqual(["b", "inner", "EMPTY"]);
    expect([...namesIn(dtd.getElement("a"))]).toEqual(["c"]);
    expect(readExternalEntity(dtd, dtd.getEntity("part"), resolve)).toBe("part from /a.dtd");
  });

  it("can be laid over a given DTD, with no resolver", () => {
    const dtd = loadDoctype(doctype, { over: DTD.parse(external, { name: "given" }) });
    expect([dtd.name, dtd.root, dtd.getEntity("e").text]).toEqual(["given", "b", "inner"]);
  });

  it("needs a resolver otherwise", () => {
    expect(() => loadDoctype(doctype)).toThrow(/^DOCTYPE:1:1: cannot read the DTD "a.dtd"/);
  });
});
