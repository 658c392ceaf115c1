import { describe, expect, it } from "vitest";
import { DTD, DTDExplorer } from "../../src/dtd/index.js";
import { UsageError } from "../../src/errors.js";

const book = new DTDExplorer(
  DTD.parse(`
    <!ELEMENT book - - (title, (part+ | (para, para?)), missing?) +(note)>
    <!ELEMENT part - - (title, part*) -(note)>
    <!ELEMENT (title | para) - - (#PCDATA)>
    <!ELEMENT note - O EMPTY>
    <!ATTLIST part id ID #REQUIRED label CDATA #IMPLIED>`),
);
const listed = (options) => [...book.paths(options)].map(({ path }) => path);

it("sorts the elements", () => {
  expect([book.root, book.leafElements, book.nonLeafElements]).toEqual([
    "book",
    ["title", "para", "note"],
    ["book", "part"],
  ]);
});

it("lists children, parents and attributes", () => {
  expect(book.childrenOf("BOOK")).toEqual(["part", "title", "para", "note"]);
  expect(book.parentsOf("part")).toEqual(["book", "part"]);
  expect(book.attributesOf("part").map(({ name }) => name)).toEqual(["id", "label"]);
  expect(new DTDExplorer(DTD.parse("<!ELEMENT a ANY><!ELEMENT b EMPTY>")).childrenOf("a")).toEqual([
    "a",
    "b",
  ]);
});

it("refuses bad calls at once", () => {
  expect(() => book.childrenOf("missing")).toThrow(UsageError);
  expect(() => book.paths({ from: "missing" })).toThrow(UsageError);
  expect(() => book.paths({ maxDepth: 0 })).toThrow(UsageError);
});

describe("paths", () => {
  it("have bounds, follow exceptions and stop at recursion", () => {
    const lines = [...book.paths()].map(({ path, steps, recursive }) => {
      const { min, max } = steps.at(-1);
      return `${path} ${min}..${max}${recursive ? " again" : ""}`;
    });
    expect(lines).toEqual([
      "book 1..1",
      "book/title 1..1",
      "book/title/note 0..Infinity",
      "book/part 0..Infinity",
      "book/part/@id 1..1",
      "book/part/@label 0..1",
      "book/part/title 1..1",
      "book/part/part 0..Infinity again",
      "book/para 0..2",
      "book/para/note 0..Infinity",
      "book/note 0..Infinity",
    ]);
  });

  it("take a start, a depth and a filter", () => {
    expect(listed({ from: "part", maxDepth: 1 })).toEqual(["part", "part/@id", "part/@label"]);
    expect(listed({ maxDepth: 2, attributes: false, filter: ({ path }) => path !== "book/para" })).toEqual([
      "book",
      "book/title",
      "book/part",
      "book/note",
    ]);
  });

  it("are made one at a time", () => {
    const html = new DTDExplorer("html401-strict");
    const [first] = html.paths();
    expect(first.path).toBe("html");
    const wanted = "html/body/table/@border";
    expect([...html.paths({ filter: ({ path }) => `${wanted}/`.startsWith(`${path}/`) })].at(-1).path).toBe(
      wanted,
    );
  });
});
