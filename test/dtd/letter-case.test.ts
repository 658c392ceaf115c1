import { describe, expect, it } from "vitest";
import { DTD, DTDBuilder, HTMLDocument } from "../../src/index.js";
import { tagsFor } from "../build/generated-tags.js";

const TEXT = `
  <!ELEMENT BANK O O (CODE, MEMO?)>
  <!ELEMENT (CODE | MEMO) - O (#PCDATA | EM)*>
  <!ELEMENT EM - - (#PCDATA)>
  <!ATTLIST CODE KIND CDATA #IMPLIED>`;
const upper = DTD.parse(TEXT);
const written = (source, dtd, format = "normalized") =>
  HTMLDocument.parse(source, { dtd }).toHTML({ format });

describe("an SGML DTD that declares its elements in upper case", () => {
  it("still gives names in lower case", () => {
    expect(HTMLDocument.parse("<CODE>1", { dtd: upper }).querySelector("CODE").name).toBe("code");
    expect(upper.root).toBe("bank");
  });

  it.each(["normalized", "pretty", "xml"])("has the %s format write tags so", (format) => {
    expect(written("<code kind=a>1</code><INTU.BID>2</INTU.BID>", upper, format).replace(/\n */g, "")).toBe(
      '<BANK><CODE kind="a">1</CODE><INTU.BID>2</INTU.BID></BANK>',
    );
  });

  it("has edits write new tags so", () => {
    const doc = HTMLDocument.parse("<CODE>12", { dtd: upper });
    doc.setCharacterAttributes(0, 1, { em: {} });
    expect(doc.toHTML()).toBe("<CODE><EM>1</EM>2");
    doc.renameElement(doc.querySelector("em"), "x.ref");
    expect(doc.toHTML()).toBe("<CODE><X.REF>1</X.REF>2");
  });

  it("has generated functions write tags so", () => {
    const { bank, code } = tagsFor(upper);
    expect(String(bank(code({ kind: "a" }, 1)))).toBe('<BANK><CODE kind="a">1</CODE></BANK>');
  });

  it.each([
    ["toString", () => DTD.parse(upper.toString())],
    ["extend", () => upper.extend("<!ELEMENT (a | b | c | d | e) - O EMPTY>")],
    ["a builder", () => new DTDBuilder({ base: upper }).defineElement("a", { content: "ANY" }).build()],
    ["one name in lower case", () => DTD.parse(`${TEXT}<!ELEMENT extra - O EMPTY>`)],
  ])("stays so after %s", (_, make) => {
    expect(written("<code>1", make())).toBe("<BANK><CODE>1</CODE></BANK>");
  });

  it("gives lower case XML if it is HTML's", () => {
    const dtd = DTD.parse("<!ELEMENT HTML O O (P)> <!ELEMENT P - O (#PCDATA)>");
    expect(written("<P>a", dtd)).toBe("<HTML><P>a</P></HTML>");
    expect(written("<P>a", dtd, "xml")).toBe("<html><p>a</p></html>");
  });
});

describe("any other DTD", () => {
  it("has tags written as their names are", () => {
    expect(written("<Book>a</Book>", DTD.parse("<!ELEMENT Book - - (#PCDATA)>"))).toBe("<book>a</book>");
    expect(
      written("<A><b/></A>", DTD.parse("<!ELEMENT A (b | C)> <!ELEMENT b EMPTY> <!ELEMENT C EMPTY>")),
    ).toBe("<A><b/></A>");
    expect(written("<X-Y>", DTD.get("html5").extend("<!ELEMENT X-Y - O EMPTY>"))).toContain("<x-y>");
  });
});
