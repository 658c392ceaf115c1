import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { html, tags } from "../../src/build/index.js";
import { DocumentParser, DTD, events, HTMLDocument, parse, validate } from "../../src/index.js";

const code = (expected) => expect.objectContaining({ code: expected });

describe("built markup as input", () => {
  const built = html`<title>t</title>${tags.p("a & b")}`;
  const source = "<title>t</title><p>a &amp; b</p>";

  it("is read as its text is", () => {
    expect(HTMLDocument.parse(built).toHTML()).toBe(source);
    expect(HTMLDocument.parseFragment(built).toHTML()).toBe(source);
    expect(validate(html`<ul>${tags.p()}</ul>`)).toEqual(validate("<ul><p></p></ul>"));
    expect([...events(built)].map(({ type }) => type)).toEqual([...events(source)].map(({ type }) => type));
    const texts = [];
    const callback = { handleText: (text) => texts.push(text) };
    parse(built, callback);
    new DocumentParser(callback).end(built);
    expect(texts.join("")).toBe("ta & bta & b");
  });

  it("reaches a parser of the user's own as a string", () => {
    const inputs = [];
    HTMLDocument.parse(built, { parser: (input, ...rest) => inputs.push(input) && parse(input, ...rest) });
    expect(inputs).toEqual([source]);
  });

  it("is not any object that has a toString", () => {
    expect(() => HTMLDocument.parse({ toString: () => source })).toThrow(code("invalid-input"));
  });
});

describe("what Swing's users call", () => {
  it("finds a DTD in any letter case, and by the exact name first", () => {
    expect(DTD.get("HTML32")).toBe(DTD.get("html32"));
    expect(HTMLDocument.parse("x", { dtd: "HTML5" }).dtd).toBe(DTD.get());
    const own = DTD.parse("<!ELEMENT a - - EMPTY>");
    DTD.register("HTML401-Strict", own);
    expect(DTD.get("HTML401-Strict")).toBe(own);
    expect(DTD.get("html401-strict")).not.toBe(own);
    expect(() => DTD.get("HTML33")).toThrow(code("unknown-dtd"));
  });

  it("finds an entity by its character", () => {
    const namesIn = (dtd, codes) => codes.map((each) => DTD.get(dtd).getEntity(each)?.name);
    expect(namesIn("html32", [169, 38, 8364])).toEqual(["copy", "amp", undefined]);
    expect(namesIn("html5", [169, 177, 8230, 0x1d504])).toEqual(["copy", "plusmn", "hellip", "Afr"]);
    expect(namesIn("html5", [65, -1, 1.5, Number.NaN])).toEqual(Array(4).fill(undefined));
    const dtd = DTD.parse('<!ENTITY less "&#38;#x3C;"> <!ENTITY team "<b>">', { syntax: "xml" });
    expect(dtd.getEntity(60).name).toBe("less");
  });

  it("sets the base of a document that has been read already", () => {
    const doc = HTMLDocument.parse("<form action=go></form>", { baseURL: "https://a.example/" });
    expect(doc.forms[0].action).toBe("https://a.example/go");
    doc.setBase(new URL("https://b.example/x/"));
    expect([doc.base, doc.resolveURL("y"), doc.forms[0].action]).toEqual(
      ["", "y", "go"].map((end) => `https://b.example/x/${end}`),
    );
    expect(() => doc.setBase("x/")).toThrow(code("invalid-argument"));
    expect([doc.baseURL, doc.canUndo]).toEqual(["https://b.example/x/", false]);
    doc.setBase(null);
    expect(doc.base).toBe(null);
  });
});

describe("an edit's target", () => {
  it("is not a newline, and the error says what to use", () => {
    const doc = HTMLDocument.parse("<p>a</p>");
    expect(() => doc.setOuterHTML(doc.getCharacterElement(1), "x")).toThrow(/newline.*run\.parent/);
  });

  it("may have gone with its ancestor, if it is only to be removed", () => {
    const doc = HTMLDocument.parse("<div><div>a<div>b</div></div></div><p>c</p><div>d</div>");
    const divs = doc.querySelectorAll("div");
    for (const div of divs) doc.removeElement(div);
    doc.removeElement(divs[1].firstChild);
    expect(doc.toHTML()).toBe("<p>c</p>");
    expect(() => doc.setText(divs[1], "x")).toThrow(code("removed-node"));
    expect(() => HTMLDocument.parse("").removeElement(divs[1])).toThrow(code("foreign-node"));
    expect([doc.undo(), doc.undo(), doc.undo()]).toEqual([true, true, false]);
  });

  it("is an error to remove when its content is still in the page", () => {
    const doc = HTMLDocument.parse("<p>a<b>b</b>c</p>");
    const [, bold, last] = doc.querySelector("p").childNodes;
    doc.unwrapElement(bold);
    expect(() => doc.removeElement(bold)).toThrow(code("removed-node"));
    expect(() => doc.removeElement(last)).toThrow(code("removed-node"));
  });

  it("leaves no match when each is removed in order, however they nest", () => {
    const names = ["div", "b", "a", "p", "li", "table", "td", "form"];
    const piece = fc.constantFrom("x", ...names.flatMap((name) => [`<${name}>`, `</${name}>`]));
    let refused = 0;
    fc.assert(
      fc.property(
        fc.array(piece, { maxLength: 16, size: "max" }),
        fc.constantFrom("div", "p", "li", "table"),
        (pieces, name) => {
          const doc = HTMLDocument.parse(pieces.join(""));
          try {
            for (const match of doc.querySelectorAll(name)) doc.removeElement(match);
          } catch (error) {
            expect(error).toEqual(code("inexpressible-edit"));
            refused++;
            return;
          }
          expect(HTMLDocument.parse(doc.toHTML()).querySelectorAll(name)).toEqual([]);
        },
      ),
      { seed: 13, numRuns: 3000 },
    );
    expect(refused).toBeLessThan(30);
  });
});
