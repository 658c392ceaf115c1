import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { tagwright } from "../support/command.js";
import { expectAtEachDoor } from "../support/doors.js";
import { scratchFolder } from "../support/scratch.js";

describe("a text that was read without the code in it", () => {
  const expectText = (source, text, expected) =>
    expectAtEachDoor(source, { dtd: "jinja" }, ["text", "h1, script, title", text], expected);

  it.each([
    ["<h1>Hi {{ name }}, welcome</h1>", "Hi , hello"],
    ["<h1>Hi {{ name }}</h1>", "Hello "],
    ["<h1>Hi <b>{{ name }}</b> there</h1>", "HI YOU"],
    ["<h1>你好{{ name }}欢迎</h1>", "您好欢迎"],
    ["<script>var a={{ x }};foo()</script>", "var a=;bar()"],
    ["<title>{{ title }}</title>", " | Site"],
    ["<title>{{ title }}</title>", "Site: "],
    ["<h1>{{ name }}</h1>", "!"],
  ])("of %s is not set again as %j", (source, text) => expectText(source, text, /read without this code/));

  it.each(["Hi {{ name }}, welcome", "{{ name }}", "\n  {{ a }} {{ b }}\n"])(
    "%j gives way to an unrelated one",
    async (old) => {
      for (const text of ["New heading", ""]) await expectText(`<h1>${old}</h1>`, text, `<h1>${text}</h1>`);
    },
  );
});

describe("replace", () => {
  const LINK = "<p>See <a href=/x>docs</a> now</p>";

  it.each([
    [LINK, "SEE DOCS NOW", "<p>SEE <a href=/x>DOCS</a> NOW</p>"],
    [LINK, "Read docs today", "<p>Read <a href=/x>docs</a> today</p>"],
    [LINK, "See the docs right now", "<p>See the <a href=/x>docs</a> right now</p>"],
    [LINK, "See manual now", "<p>See <a href=/x>manual</a> now</p>"],
    [LINK, "docs", "<p><a href=/x>docs</a></p>"],
    [LINK, "See now", "<p>See now</p>"],
    [LINK, "Quite another thing", "<p>Quite another thing</p>"],
    ["<p><b>Old</b> words</p>", "New texts", "<p><b>New texts</b></p>"],
    ["<p><b>h</b>ello <i>straße</i>!</p>", "HELLO STRASSE!", "<p><b>H</b>ELLO <i>STRASSE</i>!</p>"],
    [
      "<p>a <b>b</b><br>c <i>d</i></p><p>e <u>f</u></p>",
      "A B\u2028C D\nE F",
      "<p>A <b>B</b><br>C <i>D</i></p><p>E <u>F</u></p>",
    ],
    ["<p>请看<a href=/x>文档</a>吧</p>", "快读文档啊", "<p>快读<a href=/x>文档</a>啊</p>"],
  ])("of the text of %s by %j keeps the marks of what stays", (source, text, expected) => {
    const doc = HTMLDocument.parseFragment(source);
    doc.replace(0, doc.length - 1, text);
    expect(doc.toHTML()).toBe(expected);
    doc.undo();
    expect(doc.toHTML()).toBe(source);
  });

  it("gives the text that was asked for, and links no word that stays and had no link", () => {
    const words = ["one", "two", "three", "four", "five", "six"];
    const fates = fc.array(fc.constantFrom("keep", "upper", "drop", "new"), { minLength: 6, maxLength: 6 });
    const property = fc.property(fates, (fate) => {
      const doc = HTMLDocument.parseFragment("<p>one <a>two three</a> four <a>five</a> six</p>");
      const become = (word, at) =>
        ({ keep: word, upper: word.toUpperCase(), drop: [], new: `x${at}` })[fate[at]];
      const text = words.flatMap(become).join(" ");
      doc.replace(0, doc.length - 1, text);
      expect(doc.getText()).toBe(`${text}\n`);
      const linked = doc.querySelectorAll("a").flatMap((it) => it.textContent.toLowerCase().split(" "));
      const staying = ["two", "three", "five"].filter((word) => text.toLowerCase().includes(word));
      expect(linked.filter((word) => words.includes(word))).toEqual(staying);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

it.each(["<p>a<img src=x>b</p>", "<p>a<b><br></b>c</p>"])(
  "setText does not write the getText of %s",
  (source) => {
    const doc = HTMLDocument.parseFragment(source);
    expect(() => doc.setText(doc.firstChild, doc.getText())).toThrow(/U\+FFFC and U\+2028/);
  },
);

describe("a CRLF in given text", () => {
  it.each([
    ["<p>a</p>\r\n", ["text", "p", "x\r\ny"], "<p>x\r\ny</p>\r\n"],
    ["<p><b>a</b></p>\r\n", ["text", "p", "x\r\ny"], "<p>x\r\ny</p>\r\n"],
    ["<script>a</script>\r\n", ["text", "script", "x\r\ny"], "<script>x\r\ny</script>\r\n"],
    ["<p>a</p>\r\n", ["attribute", "p", "title", "x\r\ny"], '<p title="x\r\ny">a</p>\r\n'],
    ["<p>a</p>\r\n", ["text", "p", "x\ry"], "<p>x&#13;y</p>\r\n"],
    ["<p>a</p>\n", ["text", "p", "x\r\ny"], "<p>x&#13;\ny</p>\n"],
  ])("is a line end if the file's are CRLF: %j, %j", (source, edit, expected) =>
    expectAtEachDoor(source, { folder: scratchFolder() }, edit, expected),
  );

  it("is one in the value of a mark", () => {
    const doc = HTMLDocument.parseFragment("<p>ab</p>\r\n");
    doc.setCharacterAttributes(0, 1, { abbr: { title: "x\r\ny" } });
    expect(doc.toHTML()).toBe('<p><abbr title="x\r\ny">a</abbr>b</p>\r\n');
  });

  it("leaves the carriage returns that a value had", () =>
    expectAtEachDoor('<p id="a&#13;\r\nb">', {}, ["attribute", "p", "id", "a\r\nc"], '<p id="a&#13;\r\nc">'));
});

it("the XML format keeps a file's CRLF", async () => {
  const folder = scratchFolder({ "a.xml": "<a>\r\n<b>c&#13;\r\nd</b>\r\n</a>\r\n" });
  const { out } = await tagwright(["format", "--xml", join(folder, "a.xml")]);
  expect(out).toMatch(/<a>\r\n<b>c&#13;\r\nd<\/b>\r\n<\/a>\r\n$/);
  expect(out).not.toMatch(/[^\r]\n/);
});
