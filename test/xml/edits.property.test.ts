import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DocumentParser, HTMLDocument } from "../../src/index.js";
import { runs } from "../support/runs.js";
import { Tally } from "../support/tally.js";
import { markup, PROLOG, read, source, text } from "./generated.js";
import { readBySaxes, stepsOf } from "./oracle.js";

const of = fc.constantFrom;
const name = of("id", "t", "p:n", "new", "xmlns:p", "q:n");
const edit = fc.oneof(
  fc.tuple(
    of(
      "insertAfterStart",
      "insertBeforeEnd",
      "insertBeforeStart",
      "insertAfterEnd",
      "setInnerHTML",
      "setOuterHTML",
    ),
    markup,
  ),
  fc.tuple(of("setText"), fc.oneof({ weight: 9, arbitrary: text }, of("\x01"))),
  fc.tuple(
    of("setAttribute"),
    name,
    text.map((value) => `u${value.trim()}`),
  ),
  fc.tuple(of("removeAttribute"), name),
  fc.tuple(of("removeElement", "unwrapElement", "cloneElement")),
  fc.tuple(of("renameElement", "wrapElement"), of("n", "p:n", "<w xmlns:p='urn:p'><v/></w>")),
  fc.tuple(of("moveElement"), fc.nat(), of("afterStart", "afterEnd")),
  fc.tuple(of("replace"), fc.nat(), fc.nat(3), text),
);

function apply(doc, pick, [method, ...rest]) {
  const nodes = [];
  const root = doc.querySelector("*");
  root.walk({ enter: (node) => void nodes.push(node) });
  const elements = nodes.filter(({ type }) => type === "element");
  const takesAny = /^(?:setText|removeElement|wrapElement|moveElement)$/.test(method);
  const from = (list, index) => list[index % list.length] ?? root;
  const node = from(takesAny ? nodes : elements, pick);
  if (method === "replace") {
    const offset = rest[0] % doc.length;
    return doc.replace(offset, Math.min(rest[1], doc.length - offset), rest[2]);
  }
  if (method === "moveElement") return doc.moveElement(node, from(elements, rest[0]), rest[1]);
  doc[method](node, ...rest);
  if (method === "setText" && node.type === "element") expect(node.textContent).toBe(rest[0]);
  if (method === "setAttribute") expect(node.getAttribute(rest[0])).toBe(rest[1]);
}

describe.each(["xml", "xhtml"])("under %s", (dtd) => {
  it("an edit leaves what saxes reads as the document's tree, or is refused", () => {
    const tally = new Tally();
    const property = fc.property(
      source,
      fc.array(fc.tuple(fc.nat(), edit), { minLength: 1, maxLength: 3 }),
      (text, edits) => {
        const doc = HTMLDocument.parse(text, { dtd });
        expect([doc.diagnostics, stepsOf(doc)]).toEqual([[], read(text)]);
        for (const [pick, call] of edits) {
          const before = doc.toHTML();
          let refused = false;
          try {
            apply(doc, pick, call);
          } catch (error) {
            if (error.name !== "UsageError") throw error;
            expect(doc.toHTML()).toBe(before);
            refused = true;
          }
          tally.count("refused", refused);
          if (doc.querySelector("*") === null) return;
          expect(doc.toHTML().startsWith(PROLOG)).toBe(true);
          expect(stepsOf(doc)).toEqual(readBySaxes(doc.toHTML(), { me: "Ann" }));
        }
        while (doc.undo());
        expect(doc.toHTML()).toBe(text);
      },
    );
    fc.assert(property, runs(200));
    tally.expectAtMost({ refused: 0.2 });
  });

  it("the formats keep the elements, the attributes and the words", () => {
    const words = (steps) =>
      steps.flatMap((step) =>
        typeof step === "string" ? step.replace(/\s+/g, "") || [] : [step.toSorted()],
      );
    const property = fc.property(source, (text) => {
      const doc = HTMLDocument.parse(text, { dtd });
      expect(read(doc.toHTML({ format: "normalized" }))).toEqual(read(text));
      for (const format of ["pretty", "xml"])
        expect(words(read(doc.toHTML({ format })))).toEqual(words(read(text)));
    });
    fc.assert(property, runs(50));
  });
});

it("XML gives the same callbacks and faults however it is cut", () => {
  const calls = (chunks, listens) => {
    const log = [];
    const parser = new DocumentParser(
      {
        handleStartTag: ({ name, namespace, attributes, start }) =>
          log.push([name, namespace, ...attributes, start]),
        handleEndTag: ({ name, namespace, end }) => log.push([name, namespace, end]),
        handleText: (text, at) => log.push([text, at]),
        handleError: listens ? ({ code, start }) => log.push([code, start]) : undefined,
      },
      { dtd: "xml" },
    );
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
    return log;
  };
  const property = fc.property(
    source,
    fc.nat(),
    markup,
    fc.integer({ min: 1, max: 9 }),
    (text, at, damage, size) => {
      const bytes = Buffer.from(text.slice(0, at % text.length) + damage + text.slice(at % text.length));
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
        bytes.subarray(n * size, (n + 1) * size),
      );
      const all = calls([bytes], true);
      expect(calls(chunks, true)).toEqual(all);
      // Without a listener, plain content takes a quicker way.
      const withoutFaults = all.filter(
        (call) => !(call.length === 2 && /^[a-z]+(?:-[a-z]+)+$/.test(call[0])),
      );
      expect([calls([bytes], false), calls(chunks, false)]).toEqual([withoutFaults, withoutFaults]);
    },
  );
  fc.assert(property, runs(200));
});
