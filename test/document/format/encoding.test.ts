import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DTD, HTMLDocument } from "../../../src/index.js";
import { bytesOf } from "../../support/bytes.js";
import { pages } from "../../support/pages.js";

const xml = DTD.parse("<?tagwright syntax xml><!ELEMENT a ANY>");
const sgml = DTD.parse("<!ELEMENT a - - (#PCDATA)>");
const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");
const converted = (input, encoding, options = {}) =>
  latin1(HTMLDocument.parse(bytesOf(input), options).toBytes({ encoding }));

describe("toBytes with an encoding", () => {
  it.each([
    ["<META Charset='latin1'>\r\n<p>\xe9&eacute;", "utf8", "<META Charset='utf-8'>\r\n<p>\xc3\xa9&eacute;"],
    ["<meta charset=UTF-8>\xc3\xa9", "utf-8", "<meta charset=UTF-8>\xc3\xa9"],
    ["\xef\xbb\xbf<meta charset=latin1>", "utf-8", "\xef\xbb\xbf<meta charset=utf-8>"],
    ["\xef\xbb\xbf<meta charset=utf-8>\xc3\xa9", "koi8-r", "<meta charset=koi8-r>&#233;"],
    [
      '<meta http-equiv=Content-Type content="text/html; charset=koi8-r; a"><meta charset=x>\xc1',
      "cp1251",
      '<meta http-equiv=Content-Type content="text/html; charset=windows-1251; a"><meta charset=windows-1251>\xe0',
    ],
    ["<meta name=a content=charset=b>", "utf-8", '<meta charset="utf-8"><meta name=a content=charset=b>'],
    ["<head>\r\n  <title>a</title>", "utf-8", '<head>\r\n  <meta charset="utf-8">\r\n  <title>a</title>'],
    ["<template><meta charset=latin1></template>", "utf-8", "<template><meta charset=utf-8></template>"],
    [
      "<?xml version='1.0' encoding='latin1'?><html xmlns=x>\xe9",
      "utf-8",
      `<?xml version='1.0' encoding='utf-8'?><html xmlns=x><meta charset="utf-8" />\xc3\xa9`,
    ],
    ["\xe9", "utf-16be", "\xfe\xff\x00\xe9"],
  ])("turns %j into %s", (input, encoding, expected) => {
    expect(converted(input, encoding)).toBe(expected);
  });

  it.each([
    [{ fragment: true }, "<p>\xc3\xa9", "<p>\xe9"],
    [{ dtd: sgml }, "<a>\xc3\xa9</a>", "<a>\xe9</a>"],
    [{ dtd: xml }, "<a>\xc3\xa9</a>", '<?xml version="1.0" encoding="windows-1252"?><a>\xe9</a>'],
    [{ dtd: xml }, "<?xml version='1.0'?><a/>", `<?xml version='1.0' encoding="windows-1252"?><a/>`],
    [
      { dtd: "html401-strict" },
      "<p>",
      '<meta http-equiv="Content-Type" content="text/html; charset=windows-1252"><p>',
    ],
  ])("declares it as the grammar allows (%#)", (options, input, expected) => {
    expect(converted(input, "windows-1252", options)).toBe(expected);
  });

  it("goes with a format, and leaves the document as it is", () => {
    const doc = HTMLDocument.parse(bytesOf("<meta charset=latin1>\xe9"));
    expect(latin1(doc.toBytes({ encoding: "utf-8", format: "normalized" }))).toBe(
      '<html><head><meta charset="utf-8"></head><body>\xc3\xa9</body></html>',
    );
    expect([latin1(doc.toBytes()), doc.canUndo]).toEqual(["<meta charset=latin1>\xe9", false]);
  });

  it.each([
    ["unencodable-character", "<script>\xc3\xa9</script>", "koi8-r", {}],
    ["undecodable-bytes", "<meta charset=utf-8>\xe9", "utf-16le", {}],
    ["undeclarable-encoding", "CHARSET:1252\n\n<a>\xe9</a>", "utf-8", { dtd: sgml }],
    ["undeclarable-encoding", "<script><meta charset=utf-8></script>\xc3\xa9", "latin1", { fragment: true }],
    ["unknown-encoding", "", "klingon", {}],
    ["unknown-encoding", "", "US-ASCII", {}],
    ["invalid-argument", "", 8, {}],
  ])("refuses with %s", (code, input, encoding, options) => {
    expect(() => converted(input, encoding, options)).toThrow(
      expect.objectContaining({ name: "UsageError", code }),
    );
  });

  it("reads back with the same text and values", () => {
    const text = fc.string({ unit: fc.constantFrom(..."a &;#é€я日¥😀\uFFFD", "&amp", "&not") });
    const encoding = fc.constantFrom(
      "utf-8",
      "utf-16le",
      "windows-1252",
      "shift_jis",
      "iso-2022-jp",
      "gb18030",
    );
    const contentOf = (doc) => [doc.title, doc.body.textContent, doc.querySelector("p").getAttribute("a")];
    fc.assert(
      fc.property(text, encoding, (words, encoding) => {
        const doc = HTMLDocument.parse(`<title>${words}</title><p a="${words}">${words}`);
        const back = HTMLDocument.parse(doc.toBytes({ encoding }));
        expect([back.encoding, contentOf(back)]).toEqual([encoding, contentOf(doc)]);
      }),
    );
  });

  it.each(pages.filter((_, index) => index % 40 === 0))("keeps the text of $name", ({ text }) => {
    const doc = HTMLDocument.parse(text());
    const back = HTMLDocument.parse(doc.toBytes({ encoding: "gb18030" }));
    expect([back.encoding, back.toText()]).toEqual(["gb18030", doc.toText()]);
  });
});

describe("the XML format", () => {
  it.each([
    ["<meta charset=windows-1252>\xe9", {}],
    ["<meta http-equiv=content-type content='text/html;charset=windows-1252'>\xe9", {}],
    ["<?xml version='1.0' encoding='latin1'?><a><meta charset='koi8-r'/>\xe9</a>", { dtd: xml }],
  ])("reads back from the bytes of %j", (input, options) => {
    const back = HTMLDocument.parse(
      HTMLDocument.parse(bytesOf(input), options).toBytes({ format: "xml" }),
      options,
    );
    expect([back.encoding, back.toText()]).toEqual(["utf-8", "é"]);
  });

  it("is only written in UTF-8", () => {
    expect(() => HTMLDocument.parse("").toBytes({ format: "xml", encoding: "gbk" })).toThrow(
      "utf-8, not in gbk",
    );
  });
});
