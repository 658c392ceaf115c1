import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { DTD } from "../../src/dtd/index.js";
import { checkLaws, nodesOf, stateOf } from "../support/documents.js";
import { edits, isRefused, REFUSAL_CAPS } from "../support/edits.js";
import { describeWith } from "../support/needs.js";
import { eventsOf } from "../support/onsgmls.js";
import { hasRealDTDs, REAL_DTD_PACKAGES, realDTDs } from "../support/real-dtds.js";
import { runs } from "../support/runs.js";
import { damagesOf, documentsOf, sparseDTD, spell } from "../support/sgml-documents.js";
import { Tally } from "../support/tally.js";

const texts = fc.string({
  unit: fc.constantFrom("x", " ", "\n", "\r", "\t", "&", "amp;", "<", "b>", "]]>", '"', "'", "é"),
});
const elementsOf = (doc) => nodesOf(doc).filter(({ type }) => type === "element");
const ANY_XML = DTD.parse("<!ELEMENT any ANY>");

/** Under these DTDs many elements hold no text or no marks, and marked sections and entities cannot be cut. */
const SGML_REFUSAL_CAPS = {
  ...REFUSAL_CAPS,
  cloneElement: 0.15,
  insertString: 0.22,
  remove: 0.22,
  replace: 0.28,
  setCharacterAttributes: 0.42,
  setInnerHTML: 0.25,
  setText: 0.4,
};

/** The new markup is HTML, of which a third is not well-formed XML, mostly for a value without quotes. */
const XML_REFUSAL_CAPS = {
  ...SGML_REFUSAL_CAPS,
  ...Object.fromEntries(
    [
      "insertAfterEnd",
      "insertAfterStart",
      "insertBeforeEnd",
      "insertBeforeStart",
      "insertHTML",
      "setInnerHTML",
      "setOuterHTML",
    ].map((method) => [method, 0.45]),
  ),
};

describe("marked sections stay sound", () => {
  const dtd = DTD.parse("<!ELEMENT a - O (b*)> <!ELEMENT b - O (#PCDATA)>");

  it.each([
    "<![[\nin\n]]><![[\nin\n]]>x\n<?aside?>\n ",
    "a<![[b<!---->c<!---->d<!---->]]>",
    "<![CDATA[a]]>b<![CDATA[&c]]>",
  ])("when %j is replaced or copied", (content) => {
    const doc = HTMLDocument.parse(`<a><b>${content}`, { dtd });
    const original = doc.querySelector("b");
    expect(doc.cloneElement(original, original, "beforeStart").textContent).toBe(original.textContent);
    expect(doc.validate()).toEqual([]);
    doc.setText(original, "new");
    expect(doc.validate()).toEqual([]);
  });
});

it.each(["\n\na", "a\n\n", "<!---->\n\na"])("keeps the line ends of %j in a copy", (content) => {
  const dtd = DTD.parse("<!ELEMENT a - O (b*)> <!ELEMENT b - O (#PCDATA)>");
  const doc = HTMLDocument.parse(`<a><b>${content}</b>`, { dtd });
  const original = doc.querySelector("b");
  expect(original.textContent).toContain("\n");
  expect(doc.cloneElement(original).textContent).toBe(original.textContent);
});

it.each([
  ["Fish & Chips", "&x"],
  ["x > y", "]]>"],
  ["<![[\nin\n]]>\nx > y", "]]>"],
  ["<![ CDATA [<a>&b\n]]>", "]]>"],
  ["\n\n<![[\nin\n]]>", "\rx"],
])("makes no fault of what %j has in common with the new text %j", (old, text) => {
  const dtd = DTD.parse("<!ELEMENT a - O (b*)> <!ELEMENT b - O (#PCDATA)>");
  const doc = HTMLDocument.parse(`<a><b>${old}</b>${"<b>x</b>".repeat(9)}`, { dtd });
  doc.setText(doc.querySelector("b"), text);
  expect([doc.querySelector("b").textContent, doc.validate()]).toEqual([text, []]);
});

it("replaces the whole of a reference that a line end closes", () => {
  const start = `${sparseDTD.doctype}<FRONT><TITLE><AUTHOR><PART><TITLE><PARA>a&plain;\n<NOTE>`;
  const doc = HTMLDocument.parse(`${start}&amp\n</NOTE><PARA>b`, { dtd: sparseDTD.dtd() });
  doc.setText(doc.querySelector("note"), "x");
  expect(doc.toHTML()).toBe(`${start}x</NOTE><PARA>b`);
});

describeWith(hasRealDTDs, REAL_DTD_PACKAGES, "documents under real DTDs", () => {
  describe.each([...realDTDs, sparseDTD])("$name", (subject) => {
    const documents = () => documentsOf(subject.dtd(), subject.root, 400);
    const inputs = () => documents().map((tokens) => subject.doctype + spell(tokens));
    // The generator leaves out tags by their flags alone, so a DTD with many such flags gives more invalid cases.
    const mostInvalid = subject === sparseDTD ? 0.6 : 0.2;
    const read = (input) => HTMLDocument.parse(input, { dtd: subject.dtd() });

    it("keep the laws under random edits, damaged or not, and undo restores them", () => {
      const tally = new Tally();
      const calls = fc.array(edits, { minLength: 1, maxLength: 4 });
      const property = fc.property(
        documents(),
        fc.option(damagesOf(subject.dtd()), { freq: 2 }),
        calls,
        (tokens, damage, list) => {
          const input = subject.doctype + spell(damage?.(tokens) ?? tokens);
          const doc = read(input);
          expect(doc.toHTML()).toBe(input);
          const first = stateOf(doc);
          for (const call of list) {
            const before = stateOf(doc);
            if (isRefused(doc, call, tally)) {
              expect(stateOf(doc)).toEqual(before);
            }
            checkLaws(doc, { dtd: subject.dtd() });
          }
          while (doc.undo());
          expect(stateOf(doc)).toEqual(first);
        },
      );
      fc.assert(property, runs(60));
      tally.expectAtMost(subject.dtd().syntax === "xml" ? XML_REFUSAL_CAPS : SGML_REFUSAL_CAPS);
    });

    it("take any text where text may stand, and stay valid", () => {
      const tally = new Tally();
      const property = fc.property(inputs(), fc.nat(), texts, (input, place, text) => {
        const doc = read(input);
        const leaves = elementsOf(doc).filter(
          (element) =>
            element.childNodes.every(({ type }) => type !== "element") &&
            doc.dtd.getElement(element.name).content !== "CDATA" &&
            doc.getInsertable(element).includes("#PCDATA"),
        );
        fc.pre(!tally.count("invalid or without text", leaves.length === 0 || doc.validate().length > 0));
        const leaf = leaves[place % leaves.length];
        doc.setText(leaf, text);
        expect(leaf.textContent).toBe(text);
        checkLaws(doc, { dtd: subject.dtd() });
        expect(doc.validate(), doc.toHTML()).toEqual([]);
      });
      fc.assert(property, runs(40));
      tally.expectAtMost(mostInvalid);
    });

    it("change only a start tag to set an attribute", () => {
      const tally = new Tally();
      const property = fc.property(inputs(), fc.nat(), texts, (input, place, value) => {
        const doc = read(input);
        const written = elementsOf(doc).filter(({ startTagRange }) => input[startTagRange?.start] === "<");
        fc.pre(!tally.count("without a start tag", written.length === 0));
        const element = written[place % written.length];
        const { start, end } = element.startTagRange;
        doc.setAttribute(element, "remark", value);
        expect(element.getAttribute("remark")).toBe(value);
        expect(doc.toHTML().replace(/ remark="[^"]*"/, "")).toBe(input);
        expect(doc.toHTML().indexOf(" remark=")).toSatisfy((at) => start < at && at < end);
        checkLaws(doc, { dtd: subject.dtd() });
      });
      fc.assert(property, runs(30));
      tally.expectAtMost(0.02);
    });

    it("convert to XML with the same elements, attributes and text", () => {
      const tally = new Tally();
      const property = fc.property(inputs(), (input) => {
        const doc = read(input);
        fc.pre(!tally.count("invalid", doc.validate().length > 0));
        const comparable = (events) =>
          events.filter((event) => !event.startsWith("xmlns")).map((event) => event.toLowerCase());
        const converted = eventsOf(doc.toHTML({ format: "xml" }), { dtd: ANY_XML });
        expect(
          comparable(
            converted.slice(
              converted.findIndex((event) => event[0] === "("),
              converted.findLastIndex((event) => event[0] === ")") + 1,
            ),
          ),
        ).toEqual(comparable(eventsOf(input, { dtd: subject.dtd() })));
      });
      fc.assert(property, runs(25));
      tally.expectAtMost(mostInvalid);
    });

    it("read back the same when normalized", () => {
      const tally = new Tally();
      const property = fc.property(inputs(), (input) => {
        const doc = read(input);
        fc.pre(!tally.count("invalid", doc.validate().length > 0));
        const options = { dtd: subject.dtd() };
        expect(eventsOf(doc.toHTML({ format: "normalized" }), options)).toEqual(eventsOf(input, options));
      });
      fc.assert(property, runs(25));
      tally.expectAtMost(mostInvalid);
    });
  });
});
