import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as build from "../../src/build/index.js";
import { HTMLDocument } from "../../src/document/index.js";
import { DTD } from "../../src/dtd/index.js";
import { loadDTD } from "../../src/node/load-dtd.js";
import { describeWith } from "../support/needs.js";
import { errorsOf } from "./compiler.js";
import { tagsFor } from "./generated-tags.js";
import { refusalOf } from "./refusal.js";

/** Those of `statements` that compile against the module that is generated for `dtd`. */
function compiling(dtd, statements) {
  const errors = errorsOf('import { tags as t } from "./tags.js";', statements, {
    "tags.ts": build.generateTags(dtd),
  });
  return statements.filter((statement) => errors[statement] === null);
}

describe("generateTags", () => {
  const memo = DTD.parse(`
    <!ELEMENT memo - - (to+, new?, rule, a.b, a-b) +(note)>
    <!ELEMENT (to|new|a.b|a-b) - O (#PCDATA)>
    <!ELEMENT note - - (#PCDATA) -(note)>
    <!ELEMENT rule - O EMPTY>
    <!ATTLIST memo urgent (urgent) #IMPLIED  version CDATA #FIXED "2"  once CDATA #IMPLIED  level (1|2) 1>
    <!ATTLIST to id ID #REQUIRED>`);

  it("types content, inclusions, exclusions and attributes", () => {
    const valid = [
      't.memo({ urgent: true, version: "2", once: "x", level: 2 }, t.to({ id: "a" }, "x"), t.rule());',
      't.new(t.note("n")); t["a.b"](); t["a-b"]();',
    ];
    const invalid = [
      't.memo("text");',
      "t.to();",
      "t.note(t.note());",
      't.memo({ version: "3" });',
      't.memo({ "data-x": "1" });',
      "t.rule(t.note());",
      "t.new(t.rule());",
      't["c-d"]();',
    ];
    expect(compiling(memo, [...valid, ...invalid])).toEqual(valid);
  });

  it("writes SGML with only the references that its DTD has", () => {
    const t = tagsFor(memo);
    const markup = t.memo(
      { urgent: true, once: '"\n' },
      t.new(
        "<&",
        build.lazy(() => "&"),
      ),
      t.rule(),
    );
    expect(String(markup)).toBe(
      '<memo urgent="urgent" once="&#34;&#10;"><new>&#60;&#38;&#38;</new><rule></memo>',
    );
    expect(refusalOf(() => t.memo({ "@x": 1 }))).toBe("invalid-name");
    expect(t["c-d"]).toBeUndefined();
  });

  it("writes well-formed XML", () => {
    const t = tagsFor(
      DTD.parse("<!ELEMENT Doc (#PCDATA|Gap)*> <!ELEMENT Gap EMPTY> <!ATTLIST Gap n CDATA #IMPLIED>"),
    );
    expect(String(t.Doc("]]>", t.Gap(), t.Gap({ n: "\t" })))).toBe('<Doc>]]&gt;<Gap/><Gap n="&#9;"/></Doc>');
    expect(refusalOf(() => t.Doc("\x01"))).toBe("unwritable-text");
  });

  it("serves an extension of html5", () => {
    const dtd = DTD.get("html5").extend(`
      <!ELEMENT side-note - - (%phrasing;)*>
      <!ATTLIST side-note %global; kind (tip|warning) #REQUIRED>`);
    const valid = ['t.div(t["side-note"]({ kind: "tip" }, "x"), t["other-tag"]());'];
    expect(
      compiling(dtd, [...valid, 't["side-note"]("x");', 't.ul(t["side-note"]({ kind: "tip" }));']),
    ).toEqual(valid);
  });

  it("guards code in the older HTML too", () => {
    const t = tagsFor("html401-strict");
    const builds = [() => t.script("x"), () => t.p({ onclick: "x" }), () => t.a({ href: "javascript:x" })];
    expect(builds.map(refusalOf)).toEqual(["unsafe-place", "unsafe-place", "unsafe-url"]);
  });

  it("takes only a DTD or its name", () => {
    expect(refusalOf(() => build.generateTags({}))).toBe("invalid-argument");
  });
});

const CATALOG = "/etc/sgml/catalog";
const OFX = "/usr/share/libofx7/libofx/dtd/ofx160.dtd";
const DOCBOOKS = [
  "/usr/share/sgml/docbook/dtd/4.5/docbook.dtd",
  "/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd",
];

describeWith(existsSync(OFX), "Debian's libofx7", "the tags of OFX", () => {
  it("are typed", () => {
    const valid = ['t.stmttrn(t.trntype("DEBIT"), t.dtposted("20260101"), t.trnamt(-5), t.fitid(1));'];
    const invalid = ["t.stmttrn(t.ofx());", 't.stmttrn("text");', "t.trnamt(t.memo());"];
    expect(compiling(loadDTD(OFX), [...valid, ...invalid])).toEqual(valid);
  });

  it("write what reads back", () => {
    const dtd = loadDTD(OFX, { root: "status" });
    const t = tagsFor(dtd);
    const doc = HTMLDocument.parse(String(t.status(t.code(0), t.severity("INFO"), t.message("A & <B>"))), {
      dtd,
    });
    expect(doc.querySelector("status > message").textContent).toBe("A & <B>");
    expect(doc.diagnostics).toEqual([]);
  });
});

describeWith(DOCBOOKS.every(existsSync), "Debian's docbook and docbook-xml", "the tags of DocBook", () => {
  describe.each(DOCBOOKS)("%s", (path) => {
    const load = () => loadDTD(path, { catalogs: [CATALOG], root: "article" });

    it("are typed", () => {
      const valid = [
        't.article(t.title("T"), t.para("a", t.emphasis("b"), t.xref({ linkend: "x" }), t.indexterm(t.primary("i"))));',
        't.orderedlist({ numeration: "arabic" }, t.listitem(t.para()));',
      ];
      const invalid = [
        "t.para(t.chapter());",
        "t.xref();",
        't.orderedlist({ numeration: "greek" });',
        't.book("x");',
      ];
      expect(compiling(load(), [...valid, ...invalid])).toEqual(valid);
    });

    it("write what reads back", () => {
      const dtd = load();
      const t = tagsFor(dtd);
      const text = 'a <b> & "c" ]]>';
      const markup = t.article(t.title("T"), t.para({ id: "p", role: text }, text, t.xref({ linkend: "p" })));
      const doc = HTMLDocument.parse(String(markup), { dtd });
      const para = doc.querySelector("para");
      expect([para.textContent, para.attributes.get("role")]).toEqual([text, text]);
      expect(doc.diagnostics).toEqual([]);
    });
  });
});
