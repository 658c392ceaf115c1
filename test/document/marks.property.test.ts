import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { checkLaws, edited, fragment, refusalOf } from "../support/documents.js";
import { pages } from "../support/pages.js";
import { runs } from "../support/runs.js";
import { Tally } from "../support/tally.js";

const HIT = { span: { class: "hit" } };
const LINK = { a: { href: "/n" } };
const PRICE = "<span id=p class=price>10 EUR</span>";

const anchorsIn = (doc) =>
  doc
    .querySelectorAll("[id], a[name]")
    .filter((element) => !element.implied)
    .flatMap((element) => [
      element.getAttribute("id"),
      element.name === "a" ? element.getAttribute("name") : null,
    ])
    .filter((value) => value !== null)
    .sort();

describe("a mark keeps what it does not name", () => {
  it.each([
    [PRICE, 0, 2, HIT, '<span id=p class=price><span class="hit">10</span> EUR</span>'],
    ["<span class=a>xy</span>", 0, 2, HIT, '<span class=a><span class="hit">xy</span></span>'],
    ["<font color=red>x</font>", 0, 1, { font: { color: "blue" } }, '<font color="blue">x</font>'],
    ["<font face=a>x</font>", 0, 1, { font: { size: "2" } }, '<font face=a><font size="2">x</font></font>'],
    [
      "a<font size=1 face=f>b</font>",
      0,
      2,
      { font: { size: "2" } },
      '<font size="2">a</font><font size=1 face=f><font size="2">b</font></font>',
    ],
    ["<p><b id=i>a<p>b", 0, 1, { b: false }, '<p><span id="i"></span>a<p><b>b'],
    ["<li><a name=n href=/o>a<li>b", 0, 1, LINK, '<li><a name=n href=/n>a<li><a href="/o">b'],
    ["<b class=a>xy</b>", 0, 1, ["b"], "<b class=a>xy</b>"],
    ["<a id=i href=/o rel=me>x</a>", 0, 1, LINK, "<a id=i href=/n rel=me>x</a>"],
    ["<a id=i href=/o rel=me>xy</a>", 0, 1, LINK, '<a href="/n" rel="me">x</a><a id=i href=/o rel=me>y</a>'],
    ["x<a name=n></a>y", 0, 2, LINK, '<a href="/n">x</a><a name=n></a><a href="/n">y</a>'],
    [PRICE, 0, 2, { span: false }, "10<span id=p class=price> EUR</span>"],
    ["<a name=n>xyz</a>", 1, 1, { a: false }, "<a name=n>x</a>y<a>z</a>"],
    ["<b id=i>x</b>", 0, 1, { b: false }, '<span id="i"></span>x'],
    [
      "<b id=i><p>x</p><p>y</p><p>z</p></b>",
      2,
      1,
      { b: false },
      "<p><b id=i>x</b></p><p>y</p><p><b>z</b></p>",
    ],
    ["<p>x</p><p>y</p>", 0, 3, { i: { id: "n" } }, '<p><i id="n">x</i></p><p><i>y</i></p>'],
  ])("in %j at %i+%i, %j", (source, offset, length, marks, result) => {
    expect(edited(source, (doc) => doc.setCharacterAttributes(offset, length, marks))).toBe(result);
  });

  it("leaves an id with the element that the marks were taken from, and refuses to give it out again", () => {
    const typed = edited("<i id=i>a</i>b", (doc) =>
      doc.insertString(2, "x", doc.getCharacterElement(0).marks),
    );
    expect(typed).toBe("<i id=i>a</i>b<i>x</i>");
    const doc = fragment("<i id=i>a</i>b");
    expect(refusalOf(doc, () => doc.setCharacterAttributes(1, 1, { b: { id: "i" } }))).toBe(
      "inexpressible-edit",
    );
  });

  it("keeps the id of a paragraph that is joined to another, and of a mark whose text is replaced", () => {
    expect(edited("<p>a</p><p id=i>b</p>", (doc) => doc.remove(1, 1))).toBe('<p>a<span id="i"></span>b</p>');
    expect(edited("a<a name=n>b</a>c", (doc) => doc.replace(0, 3, "x"))).toBe('x<a name="n"></a>');
  });
});

const { blocks } = fc.letrec((tie) => {
  const around = (names, content) =>
    fc
      .tuple(fc.constantFrom(...names), fc.constantFrom("", " id=@", " class=c", " id=@ title=t"), content)
      .map(([name, attributes, inside]) => `<${name}${attributes}>${inside}</${name.split(" ")[0]}>`);
  const several = (item) => fc.array(item, { minLength: 1, maxLength: 3 }).map((items) => items.join(""));
  const text = fc.constantFrom("ab", "c d", "<br>");
  const unlinked = several(fc.oneof(text, around(["span", "b"], several(text))));
  const links = around(["a href=/o", "a name=@"], fc.oneof(unlinked, fc.constant("")));
  const inline = several(fc.oneof(text, links, around(["span", "i"], several(fc.oneof(unlinked, links)))));
  const list = around(["ul"], several(around(["li"], inline)));
  return {
    paragraph: around(["p", "h1"], inline),
    blocks: several(fc.oneof(tie("paragraph"), list, around(["span", "u"], several(tie("paragraph"))))),
  };
});

const marks = fc.constantFrom(HIT, LINK, ["b"], [], { span: false }, { a: false }, { u: false, b: false });

const CALLS = {
  mark: (doc, at, length, given) => doc.setCharacterAttributes(at, length, given),
  "mark alone": (doc, at, length, given) => doc.setCharacterAttributes(at, length, given, true),
  "copy marks": (doc, at, length) => doc.insertString(at, "x\ny", doc.getCharacterElement(length).marks),
  type: (doc, at, _, given) => doc.insertString(at, "x", given),
  split: (doc, at) => doc.insertString(at, "\n"),
  "upper case": (doc, at, length, given) =>
    doc.replace(at, length, doc.getText(at, length).toUpperCase(), given),
  join: (doc, at) => {
    const ends = [...doc.getText().matchAll(/(?<=[^\n])\n(?=[^\n])/g)];
    if (ends.length > 0) doc.remove(ends[at % ends.length].index, 1);
  },
};

/** What the marks of each character say, apart from anchors and the attributes in `named`. */
const attributesByOffset = (doc, named) =>
  Array.from({ length: doc.length }, (_, offset) =>
    doc
      .getCharacterElement(offset)
      .marks.flatMap((mark) =>
        [...mark.attributes].map(([name, value]) => [name, `${mark.name} ${name}=${value}`]),
      )
      .filter(([name]) => !["id", "name", ...named].includes(name))
      .map(([, line]) => line),
  );

it("no edit of marks or paragraphs loses or doubles an anchor, and a new mark drops no attribute", () => {
  const tally = new Tally();
  const step = fc.tuple(fc.constantFrom(...Object.keys(CALLS)), fc.nat(), fc.nat(), marks);
  const property = fc.property(blocks, fc.array(step, { minLength: 1, maxLength: 3 }), (markup, steps) => {
    let count = 0;
    const doc = fragment(markup.replaceAll("@", () => `n${count++}`));
    const anchors = anchorsIn(doc);
    for (const [name, place, size, given] of steps) {
      const at = place % doc.length;
      const adds = name === "mark" && [HIT, LINK].includes(given);
      const before = adds ? attributesByOffset(doc, ["href"]) : [];
      if (tally.refuses(name, () => CALLS[name](doc, at, size % (doc.length - at), given))) continue;
      expect(anchorsIn(doc)).toEqual(anchors);
      const after = adds ? attributesByOffset(doc, ["href"]) : [];
      for (const [offset, lines] of before.entries())
        expect(after[offset]).toEqual(expect.arrayContaining(lines));
    }
    checkLaws(doc, { fragment: true });
  });
  fc.assert(property, runs(400));
  tally.expectAtMost(0.01);
});

it("highlighting, linking and clearing words on real pages keeps every anchor", () => {
  const tally = new Tally();
  for (const page of pages.filter((_, index) => index % Number(process.env.EVERY ?? 40) === 0)) {
    const doc = HTMLDocument.parse(page.text());
    const anchors = anchorsIn(doc);
    const marked = doc
      .querySelectorAll("span[id], a[id], a[name]")
      .filter((it) => it.startOffset < doc.length - 3);
    for (const [index, offset] of marked
      .slice(0, 30)
      .map((element) => element.startOffset)
      .entries())
      tally.refuses("mark", () =>
        doc.setCharacterAttributes(offset, 2, [HIT, LINK, []][index % 3], index % 3 === 2),
      );
    expect(anchorsIn(doc), page.name).toEqual(anchors);
  }
  tally.expectAtMost(0.02);
});
