import fc from "fast-check";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { DTD, HTMLDocument } from "../../../src/index.js";
import { runs } from "../../support/runs.js";
import { soup } from "../../support/soup.js";
import { Tally } from "../../support/tally.js";

/** The number of elements and attributes that a strict parser reads. It throws at the first fault. */
function countInXML(xml) {
  let count = 0;
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ attributes }) => {
    count += 1 + Object.keys(attributes).filter((name) => !/^xmlns(:|$)/.test(name)).length;
  });
  parser.write(xml).close();
  return count;
}

const awkward = fc
  .array(
    fc.oneof(
      fc.constantFrom(
        ...[
          "<a",
          "<a:b",
          "<xml:a",
          "<xmlns:a",
          "<a:b:c",
          "<svg",
          "<math",
          ">",
          ">",
          "/>",
          "</a>",
          "<!--",
          "-",
          "-->",
        ],
        ...[
          " xmlns=",
          " xmlns:a=",
          " xmlns:b=",
          " xmlns:xml=",
          " xmlns:xmlns=",
          " a:x=",
          " b:x=",
          " :=",
          " _=",
        ],
        ...["u", "''", "' '", "http://www.w3.org/2000/xmlns/", "http://www.w3.org/XML/1998/namespace", "]]>"],
        ...["<?", "<?xml ", "?", "<!DOCTYPE ", "&#1;", "&#xFFFF;", "\ud800", "\f", "\r", '"', " "],
      ),
      fc.string({ unit: "binary", maxLength: 2 }),
    ),
    { maxLength: 30, size: "max" },
  )
  .map((pieces) => pieces.join(""));

describe("the XML format", () => {
  const sgml = DTD.parse("<!ELEMENT a - - ANY>");
  const xml = DTD.parse("<?tagwright syntax xml><!ELEMENT a ANY>");

  it.each([
    ["html5", "html5", 400, 0],
    ["an SGML DTD", sgml, 2400, 0.01],
    ["an XML DTD", xml, 2400, 0.01],
  ])("is well-formed for any input under %s", (_, dtd, count, cap) => {
    const tally = new Tally({ strict: true });
    fc.assert(
      fc.property(fc.oneof(soup(), awkward, awkward), (input) => {
        let output;
        const write = () => (output = HTMLDocument.parse(input, { dtd }).toHTML({ format: "xml" }));
        if (tally.refuses("format", write)) expect(write).toThrow(/the text of &.*; is not known/);
        else expect(countInXML(output)).toBeGreaterThan(0);
      }),
      runs(count),
    );
    tally.expectAtMost(cap);
  });

  it("keeps every element and attribute", () => {
    fc.assert(
      fc.property(soup(), (input) => {
        const doc = HTMLDocument.parse(input);
        let count = 0;
        doc.walk({ leave: ({ attributes }) => (count += 1 + attributes.size) });
        expect(countInXML(doc.toHTML({ format: "xml" }))).toBe(count);
      }),
      runs(250),
    );
  });
});

describe("the pretty format", () => {
  it("is stable, and reads as the same text", () => {
    fc.assert(
      fc.property(fc.constantFrom("", "<link rel=stylesheet href=a.css>"), soup(), (link, input) => {
        const doc = HTMLDocument.parse(link + input);
        const pretty = doc.toHTML({ format: "pretty" });
        const again = HTMLDocument.parse(pretty);
        expect(again.toHTML({ format: "pretty" })).toBe(pretty);
        expect(again.toText()).toBe(doc.toText());
      }),
      runs(500),
    );
  });
});
