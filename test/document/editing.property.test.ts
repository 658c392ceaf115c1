import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { checkLaws, nodesOf, stateOf } from "../support/documents.js";
import { resolve, textEdits } from "../support/edits.js";
import { runs } from "../support/runs.js";
import { soup } from "../support/soup.js";
import { Tally } from "../support/tally.js";
import { dump, treeOf } from "../support/tree.js";

const joined = (item, maxLength) => fc.array(item, { maxLength }).map((items) => items.join(""));
const within = (content, ...names) =>
  fc.tuple(fc.constantFrom(...names), content).map(([name, inner]) => `<${name}>${inner}</${name}>`);

/** Well-formed markup without tables, whose cells are the one thing that removing text does not join. */
const { flow } = fc.letrec((tie) => ({
  phrasing: joined(
    fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("ab", "c d", " ", "\n", "\r\n", "&amp;", "&copy;", "<br>", "<img>", "<!--c-->"),
      within(tie("phrasing"), "b", "i", "span"),
    ),
    3,
  ),
  flow: joined(
    fc.oneof(
      { maxDepth: 3 },
      tie("phrasing"),
      fc.constantFrom("<hr>", "\n", "<script>s</script>"),
      within(tie("phrasing"), "p", "h1"),
      within(tie("flow"), "div", "blockquote"),
      within(joined(within(tie("flow"), "li"), 2), "ul"),
    ),
    4,
  ),
}));

describe("in well-formed pages", () => {
  it("text edits act as on a plain string", () => {
    const skipped = new Tally();
    const property = fc.property(flow, fc.array(textEdits, { maxLength: 6 }), (markup, edits) => {
      const doc = HTMLDocument.parse(`<body><p>start</p>${markup}<p>end</p>`);
      let model = doc.getText();
      for (const [method, ...aims] of edits) {
        const args = resolve(doc, aims);
        const [offset, length = 0, text = ""] = method === "insertString" ? [args[0], 0, args[1]] : args;
        const splitsPair = [offset, offset + length].some((at) => model[at] === "\ude00");
        if (skipped.count(method, splitsPair || offset + length === model.length)) continue;
        doc[method](...args);
        model = model.slice(0, offset) + text + model.slice(offset + length);
        expect(doc.getText()).toBe(model);
      }
      checkLaws(doc);
    });
    fc.assert(property, runs(300));
    skipped.expectAtMost({ insertString: 0.02, remove: 0.35, replace: 0.35 });
  });

  it("a mark changes just the characters of its range, and no text", () => {
    const change = fc.tuple(fc.nat(), fc.nat(9), fc.constantFrom("b", "i", "a"), fc.boolean());
    const property = fc.property(flow, fc.array(change, { maxLength: 4 }), (markup, changes) => {
      const doc = HTMLDocument.parse(`<body><p>start</p>${markup}`);
      const text = doc.getText();
      const marksAt = (offset) => new Set(doc.getCharacterElement(offset).marks.map(({ name }) => name));
      const model = Array.from(text, (_, offset) => marksAt(offset));
      for (const [place, most, name, on] of changes) {
        const offset = place % text.length;
        const length = Math.min(most, text.length - offset);
        doc.setCharacterAttributes(offset, length, { [name]: on });
        for (let at = offset; at < offset + length; at++)
          if (text[at] !== "\n") model[at][on ? "add" : "delete"](name);
      }
      expect([doc.getText(), Array.from(text, (_, offset) => marksAt(offset))]).toEqual([text, model]);
    });
    fc.assert(property, runs(150));
  });

  it("a markup edit replaces its own source and nothing else", () => {
    const property = fc.property(flow, fc.nat(), (markup, pick) => {
      const source = `<body><div>${markup.replaceAll("\r", "")}</div>`;
      const cases = [
        ["insertBeforeStart", ({ start }) => [start, start]],
        ["insertAfterEnd", ({ end }) => [end, end]],
        ["setOuterHTML", ({ start, end }) => [start, end]],
      ];
      for (const [method, spanOf] of cases) {
        const doc = HTMLDocument.parse(source);
        const elements = doc.body.querySelectorAll("*");
        const element = elements[pick % elements.length];
        const [start, end] = spanOf(element.sourceRange);
        doc[method](element, "<U a='1'>x</u>");
        expect(doc.toHTML()).toBe(`${source.slice(0, start)}<U a='1'>x</u>${source.slice(end)}`);
      }
    });
    fc.assert(property, runs(100));
  });
});

describe("in tag soup", () => {
  it("any string is set as text or as a value and reads back so, or is refused", () => {
    const tally = new Tally();
    const hostile = joined(
      fc.constantFrom("<", ">", "/", "!", "-", "&", "amp", "script", "title", '"', "'", "\r", "\n", " "),
      8,
    );
    const property = fc.property(soup(), fc.nat(), hostile, (input, pick, given) => {
      // Where the first line ends in CRLF, that is a plain line end.
      const text = /^[^\r\n]*\r\n/.test(input) ? given.replaceAll("\r\n", "\n") : given;
      const doc = HTMLDocument.parse(input);
      const elements = doc.querySelectorAll("*");
      const element = elements[pick % elements.length];
      const setBoth = () => {
        doc.setAttribute(element, "title", given);
        doc.setText(element, given);
      };
      if (tally.refuses("setAttribute and setText", () => doc.transaction(setBoth))) {
        expect(doc.toHTML()).toBe(input);
        return;
      }
      // Text in place of a frameset implies a body. No other element is new.
      const isNewBody = element.name === "html" && doc.body !== null && !elements.includes(doc.body);
      const others = elements.filter(({ isConnected }) => isConnected).length + Number(isNewBody);
      const again = HTMLDocument.parse(doc.toHTML()).querySelectorAll("*");
      const twin = again[elements.indexOf(element)];
      expect([again.length, twin.getAttribute("title")]).toEqual([others, text]);
      // White space outside the written tags of the page's own elements stays, and the parser counts it in.
      const isOuter = element === doc.body || element.name === "html";
      const outside =
        isOuter && /<\/?(?:body|html)/i.test(input) ? twin.textContent.replace(text, "").trim() : null;
      if (outside === null) expect(twin.textContent).toBe(text);
      else expect([twin.textContent.includes(text), outside]).toEqual([true, ""]);
    });
    fc.assert(property, runs(250));
    tally.expectAtMost(0.42);
  });

  it("a document has the tree that the parser reports", () => {
    const property = fc.property(soup(["html", "body"]), (input) => {
      expect(dump(HTMLDocument.parse(input))).toBe(dump(treeOf(input)));
    });
    fc.assert(property, runs(1000));
  });

  it("a document is the same however its stream was cut, with offsets in use or not", async () => {
    const sizes = fc.integer({ min: 1, max: 9 });
    const tally = new Tally();
    const property = fc.asyncProperty(
      soup(),
      sizes,
      sizes,
      fc.boolean(),
      async (input, size, tokenThreshold, listening) => {
        const doc = new HTMLDocument({ tokenThreshold });
        let shadow = listening ? doc.getText() : null;
        if (listening) {
          doc.addChangeListener(({ type, offset, length, text }) => {
            if (type !== "change")
              shadow =
                shadow.slice(0, offset) +
                (type === "insert" ? text : "") +
                shadow.slice(offset + (type === "remove" ? length : 0));
          });
        }
        await doc.load(input.match(new RegExp(`[^]{1,${size}}`, "g")) ?? []);
        expect(stateOf(doc)).toEqual(stateOf(HTMLDocument.parse(input)));
        expect(shadow ?? doc.getText()).toBe(doc.getText());
        // A body that begins in an unclosed `noscript` has no start for a browser with scripts.
        if (doc.body !== null) tally.refuses("insertion", () => doc.insertAfterStart(doc.body, "<!--x-->"));
        checkLaws(doc);
      },
    );
    await fc.assert(property, runs(150));
    tally.expectAtMost(0.01);
  });

  it("every character maps into the source and back, and every node has a range there", () => {
    const property = fc.property(soup(), (input) => {
      const doc = HTMLDocument.parse(input);
      for (const [offset, character] of doc.getText().split("").entries()) {
        if (doc.getCharacterElement(offset).node?.type !== "text") continue;
        const { start, end } = doc.getSourceRange(offset, 1);
        if (/[a-z]/.test(character)) expect(input.slice(start, end)).toBe(character);
        expect(doc.getTextOffset(start)).toBe(offset);
      }
      for (const { sourceRange } of nodesOf(doc)) {
        const lines = input.slice(0, sourceRange.start).split(/\r\n?|\n/);
        expect([sourceRange.line, sourceRange.column]).toEqual([lines.length, lines.at(-1).length + 1]);
      }
    });
    fc.assert(property, runs(150));
  });
});
