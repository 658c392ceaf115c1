import fc from "fast-check";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { DocumentParser, validate } from "../../src/parser/index.js";
import { describeWith } from "../support/needs.js";
import { eventsOf, hasOnsgmls, onsgmls } from "../support/onsgmls.js";
import { hasRealDTDs, REAL_DTD_PACKAGES, realDTDs } from "../support/real-dtds.js";
import { runs } from "../support/runs.js";
import { documentsOf, spell } from "../support/sgml-documents.js";
import { statements } from "../support/statements.js";

const options = { dtd: "ofx" };

it("reads statements as they were meant, in any chunks", () => {
  const property = fc.property(statements, fc.integer({ min: 1, max: 40 }), ({ text, events }, size) => {
    expect(eventsOf(text, options), text).toEqual(events);
    const tags = [];
    const parser = new DocumentParser(
      {
        handleStartTag: ({ name }) => tags.push(`(${name}`),
        handleEndTag: ({ name }) => tags.push(`)${name}`),
      },
      options,
    );
    for (let at = 0; at < text.length; at += size) parser.write(text.slice(at, at + size));
    parser.end();
    expect(tags).toEqual(events.filter((event) => event[0] !== "-"));
  });
  fc.assert(property, runs(150));
});

describeWith(hasOnsgmls && hasRealDTDs, `opensp and ${REAL_DTD_PACKAGES}`, "beside the official DTD", () => {
  const official = realDTDs.find(({ root }) => root === "ofx");
  /** The generator's tokens with plain values and named end tags, as banks write them. */
  const plainly = (tokens) =>
    spell(tokens.map(({ type, text }) => ({ text: { aside: "", space: "", text: "v" }[type] ?? text })));
  const messages = (root) =>
    documentsOf(official.dtd(), root, 300).map((tokens) => {
      const closed = HTMLDocument.parse(plainly(tokens), { dtd: official.dtd().extend("", { root }) });
      return closed.toHTML({ format: "normalized" });
    });
  const unclosed = (text) =>
    text.replace(/(<([\w.]+)>v*)<\/\2>/g, (all, start, name) =>
      official.dtd().getElement(name).omitEnd ? `${start}\n` : all,
    );

  it("reads any valid message as onsgmls does with that, also what is not declared here", () => {
    const property = fc.property(messages("ofx"), (closed) => {
      const text = unclosed(closed);
      const { events, errors } = onsgmls(text, official);
      expect(errors, text).toEqual([]);
      expect(eventsOf(text, options), text).toEqual(events);
    });
    fc.assert(property, runs(20));
  });

  it.each([
    ["stmttrnrs", "BANK"],
    ["ccstmttrnrs", "CREDITCARD"],
    ["invstmttrnrs", "INVSTMT"],
    ["seclist", "SECLIST"],
  ])("finds no fault in a valid %s", (root, set) => {
    const property = fc.property(messages(root), (closed) => {
      const text = `<OFX><${set}MSGSRSV1>${unclosed(closed)}</${set}MSGSRSV1></OFX>`;
      // These belong to a second set of messages, which version 1.6 allows here and version 2 dropped.
      const isDropped = ({ message }) =>
        /<(?:\w+2|extbank\w+|spname|bank(?:name|city|branch|postalcode)|che\.\w+)>/.test(message);
      expect(validate(text, options).filter((fault) => !isDropped(fault))).toEqual([]);
    });
    fc.assert(property, runs(20));
  });
});
