import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../../src/document/index.js";
import { DTD } from "../../../src/dtd/index.js";
import { catalogResolver } from "../../../src/node/catalog.js";
import { DocumentParser } from "../../../src/parser/index.js";
import { faultsOf, outline } from "../../support/calls.js";
import { scratchFolder } from "../../support/scratch.js";

const NOTE = `<!ENTITY % more ""> <!ENTITY who "nobody">
  <!ELEMENT note - O (line+)> <!ELEMENT line O O (#PCDATA %more;)*>`;
const HTML4 = '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01//EN" "http://www.w3.org/TR/html4/strict.dtd">';
const asked = { dtdFromDoctype: true };
const resolve = (publicId) => (publicId === "-//T//DTD Note//EN" ? NOTE : undefined);

function chosen(input, options) {
  const parser = new DocumentParser({}, options);
  parser.end(input);
  return parser.dtd;
}

describe("by default", () => {
  it("a page is parsed as a browser would, whatever its DOCTYPE", () => {
    expect(chosen(HTML4, {})).toBe(DTD.get("html5"));
  });

  it("a DOCTYPE names the root of the given DTD, and adds its subset", () => {
    const input = '<!DOCTYPE line [ <!ENTITY who "me"> <!-- it\'s ]> --> ]>\n&who;';
    expect(outline(input, { dtd: DTD.parse(NOTE) })).toBe('[line] "me" [/line]');
    expect(faultsOf(input, { dtd: DTD.parse(NOTE) })).toEqual([]);
  });

  it("a subset that comes too late to change the given DTD is reported", () => {
    expect(
      faultsOf('<!DOCTYPE note [<!ENTITY % more "|b">]><note>a', { dtd: DTD.parse(NOTE) }),
    ).toMatchObject([{ code: "unsupported-feature", message: expect.stringContaining("%more;") }]);
  });
});

describe("dtdFromDoctype", () => {
  it("knows the bundled DTDs, and leaves today's pages to html5", () => {
    expect(chosen(`<!-- first -->\n${HTML4}`, asked).name).toBe("html401-strict");
    expect(chosen('<!doctype html public "-//W3C//DTD HTML 3.2 Final//EN">', asked).name).toBe("html32");
    for (const input of ["<!DOCTYPE html><p>a", "<p>a"]) {
      expect(chosen(input, asked).name).toBe("html5");
      expect(faultsOf(input, asked)).toEqual([]);
    }
  });

  it("finds a DTD that is registered under a public identifier", () => {
    const dtd = DTD.parse(NOTE);
    DTD.register("-//T//DTD Registered//EN", dtd);
    expect(chosen('<!DOCTYPE note PUBLIC "-//T//DTD\n Registered//EN">', asked)).toBe(dtd);
  });

  it("reads the subset before the DTD that `resolve` supplies", () => {
    const input =
      '<!DOCTYPE note PUBLIC "-//T//DTD Note//EN" [<!ENTITY % more "|b"><!ELEMENT b - O EMPTY>]><note>a<b>';
    expect(outline(input, { ...asked, resolve })).toBe('note [line] "a" b/ [/line] [/note]');
    expect(faultsOf(input, { ...asked, resolve })).toEqual([]);
  });

  it("takes a subset that is the whole DTD, as XML after an XML declaration", () => {
    const input = '<?xml version="1.0"?><!DOCTYPE A [<!ELEMENT A (b)><!ELEMENT b EMPTY>]><A><b/></A>';
    expect(outline(input, asked)).toBe("A b/ /A");
  });

  it("gives a document that can be edited and validated", () => {
    const input = '<!DOCTYPE note PUBLIC "-//T//DTD Note//EN" [<!ENTITY who "me">]><note>&who;<line>b';
    const doc = HTMLDocument.parse(input, { ...asked, resolve });
    doc.setText(doc.querySelectorAll("line")[1], "c");
    expect(doc.toHTML()).toBe(input.replace(/b$/, "c"));
    expect(doc.validate()).toEqual([]);
  });

  it.each([
    ['<!DOCTYPE note SYSTEM "note.dtd">', { code: "unresolved-doctype" }],
    ["<!DOCTYPE a [\n<!ELEMENT a - - (b,c|d)>]>", { code: "invalid-doctype", line: 2 }],
    ['<!DOCTYPE a [<!ELEMENT a O O ANY><!SHORTREF m "x" e>]>x', { code: "unsupported-feature" }],
    ['<!DOCTYPE other PUBLIC "-//T//DTD Note//EN"><note>a', { code: "invalid-doctype" }],
  ])("reports %j", (input, fault) => {
    expect(faultsOf(input, { ...asked, resolve })[0]).toMatchObject(fault);
  });

  it("reads no file that a document names, with a catalog or without", () => {
    const folder = scratchFolder({
      catalog: "",
      "private.txt": "private",
      "private.dtd": '<!ENTITY e "private">',
    });
    const inputs = [
      `<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e SYSTEM "${join(folder, "private.txt")}">]><a>&e;</a>`,
      `<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY % p SYSTEM "${join(folder, "private.dtd")}">%p;]><a>&e;</a>`,
      `<!DOCTYPE a SYSTEM "${join(folder, "private.dtd")}"><a>&e;</a>`,
    ];
    for (const options of [asked, { ...asked, resolve: catalogResolver([join(folder, "catalog")]) }]) {
      for (const input of inputs) {
        expect(HTMLDocument.parse(input, options).querySelector("a").textContent).toBe("&e;");
        expect(faultsOf(input, options)).not.toEqual([]);
      }
    }
  });
});
