import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { pathOf, xpath } from "../../src/xpath/index.js";
import { tagwright } from "../support/command.js";
import { refusalOf } from "../support/documents.js";

const parse = (text, dtd = "xml") => HTMLDocument.parse(text, { dtd });
const texts = (...args) =>
  xpath(...args)
    .map((item) => item.textContent ?? item)
    .join();

const POM = `<?xml version="1.0"?>
<project xmlns="urn:pom" xmlns:xsi="urn:xsi" xsi:schemaLocation="s" version="4">
  <dependencies><dependency>a</dependency><dependency>b<![CDATA[<]]>c</dependency></dependencies>
</project>`;

const FEED = `<rss xmlns:i="urn:i"><channel><link>l</link><i:link>m</i:link>
  <item><author>a</author><i:author>b</i:author><i:length>1</i:length></item>
  <item><i:author>c</i:author></item></channel></rss>`;

describe("a name without a prefix", () => {
  it("finds the default namespace, in the letter case given", () => {
    const doc = parse(POM);
    expect(texts(doc, "project/dependencies/dependency")).toBe("a,b<c");
    expect(texts(doc, "//dependency[2]/text()/..")).toBe("b<c");
    expect(texts(doc, "//Dependency")).toBe("");
    expect(texts(doc, "project/@*")).toBe("s,4");
    expect(xpath(doc, "/node()").map(pathOf)).toEqual(["/project"]);
  });

  it.each([
    ['<r:In xmlns:r="urn:r" xmlns:a="urn:a"><r:Doc><a:ID>1</a:ID></r:Doc></r:In>', "In/Doc/ID"],
    ['<r:In xmlns:r="urn:r" xmlns:a="urn:a"><r:Doc><a:ID>1</a:ID></r:Doc></r:In>', "//Doc//ID"],
    ['<In xmlns="urn:r" xmlns:a="urn:a"><a:Line><a:ID>1</a:ID></a:Line></In>', "/In/Line[ID = 1]/ID"],
    ['<In xmlns="urn:r" xmlns:r="urn:r"><r:ID>1</r:ID></In>', "//ID"],
    ['<r:In xmlns:r="urn:r"><item><r:note>1</r:note></item></r:In>', "In/item/note"],
    ['<In xmlns="urn:r"><Sig xmlns="urn:s"><V>1</V></Sig></In>', "In/Sig/V"],
    [
      '<set xmlns:m="urn:m"><url><loc>0</loc><m:image><m:loc>1</m:loc></m:image></url></set>',
      "set/url/image/loc",
    ],
    ['<a xmlns:x="urn:x"><b x:href="1"/></a>', "a/b/@href"],
    ['<a xml:lang="1"/>', "a/@lang"],
    ['<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><b i:type="T">1</b></a>', "a/b[not(@type)]"],
  ])("works as a schema lists it, with localNames: %s %s", (text, path) => {
    expect(texts(parse(text), path, { localNames: true })).toBe("1");
  });

  it.each([
    ["rss/channel/link", "l"],
    ["rss/channel/item/author", "a"],
    ["rss/channel/item[not(author)]", "c"],
    ["//author", "a"],
    ["//length | //item/length | (//item)[1]/length", ""],
    ["rss/channel/item/length", ""],
  ])("passes over namesakes with a prefix: %s", (path, expected) => {
    expect(texts(parse(FEED), path)).toBe(expected);
  });

  it.each([
    ['<w:d xmlns:w="urn:w" xmlns:m="urn:m"><w:r><w:t>1</w:t></w:r><m:r><m:t>2</m:t></m:r></w:d>', "//t"],
    ['<a xmlns:x="urn:x"><b href="1"/><b x:href="2"/></a>', "a/b/@href"],
    ['<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><b i:type="T">1</b></a>', "a/b[not(@type)]"],
  ])("keeps its plain meaning in %s: %s", (text, path) => {
    expect(texts(parse(text), path)).toBe("1");
  });

  it.each([
    ['<rss xmlns:atom="urn:a"><channel><atom:link href="u"/></channel></rss>', "/rss/channel/link"],
    ['<r:In xmlns:r="urn:r" xmlns:a="urn:a"><a:ID>1</a:ID></r:In>', "//ID"],
    ['<a xmlns:x="urn:x"><b x:href="1"/></a>', "a/b/@href"],
  ])("finds nothing of another namespace in %s, unless localNames asks: %s", (text, path) => {
    expect(xpath(parse(text), path)).toEqual([]);
    expect(xpath(parse(text), path, { localNames: true })).toHaveLength(1);
  });

  it("finds the root's namespace under any prefix", () => {
    expect(
      texts(parse('<s:Assertion xmlns:s="urn:s"><s:Issuer>1</s:Issuer></s:Assertion>'), "//Issuer"),
    ).toBe("1");
  });

  it.each([
    ["invalid-option", { localNames: "yes" }],
    ["conflicting-options", { localNames: true, namespaces: { "": "urn:i" } }],
  ])("is refused with %s under %j", (code, options) => {
    const doc = parse(FEED);
    expect(refusalOf(doc, () => xpath(doc, "//link", options))).toBe(code);
  });

  it.each(["oraș", "𠮷", "ក", "x‿y", "Ω65Ω", "名前"])("may have any of XML's letters: %s", (name) => {
    const doc = parse(`<a><${name} ${name}="${name}">1</${name}></a>`);
    expect(
      texts(doc, `a/${name}[@${name} = '${name}'][@* = $${name}]`, { variables: { [name]: name } }),
    ).toBe("1");
  });

  it("finds one namespace only, if that is given", () => {
    expect(texts(parse(FEED), "//author", { namespaces: { "": "urn:i" } })).toBe("b,c");
    expect(texts(parse(FEED), "rss/channel/item/length", { namespaces: { "": "" } })).toBe("");
    expect(texts(parse(POM), "//dependency", { namespaces: { "": "" } })).toBe("");
    expect(texts(parse(POM), "project/@schemaLocation", { namespaces: { "": "urn:pom" } })).toBe("");
  });

  it("finds XHTML and the SVG in it", () => {
    const svg = '<svg xmlns="http://www.w3.org/2000/svg"><title>s</title></svg>';
    const doc = parse(
      `<html xmlns="http://www.w3.org/1999/xhtml"><body><p>p</p>${svg}</body></html>`,
      "xhtml",
    );
    expect(texts(doc, "//p | html/body/svg/title | //svg:svg")).toBe("p,s,s");
  });
});

describe("a prefix", () => {
  const doc = parse(
    '<a><b xmlns:x="urn:1" xmlns:y="urn:1"><x:c x:k="k">1</x:c><y:c>2</y:c></b><x:c xmlns:x="urn:2">3</x:c></a>',
  );

  it("of the document matches where it is written, and in its first namespace", () => {
    expect([texts(doc, "//x:c"), texts(doc, "//y:*"), texts(doc, "//@y:k")]).toEqual(["1,2,3", "1,2", "k"]);
  });

  it("of the caller matches by its namespace alone", () => {
    expect(texts(doc, "//x:c", { namespaces: { x: "urn:2" } })).toBe("3");
  });

  it("of neither is an error", () => {
    expect(refusalOf(doc, () => xpath(doc, "//z:c"))).toBe("unknown-prefix");
  });
});

it("the command edits XML by a listed path", async () => {
  const args = ["edit", "--dtd", "xml", "--xpath", "project/dependencies/dependency[1] | project/@version"];
  const { out } = await tagwright([...args, "--set-text", "5"], { input: POM });
  expect(out).toBe(POM.replace('"4"', '"5"').replace(">a<", ">5<"));
});

describe("the command's edit, where only another namespace has the name", () => {
  const input = '<feed xmlns="urn:f" xmlns:m="urn:m">\n<entry m:id="1"><m:title>t</m:title></entry></feed>';
  const remove = (...args) => tagwright(["edit", "--dtd", "xml", "--remove", "--xpath", ...args], { input });

  it.each(["feed/entry/title", "feed/entry[title]", "feed/entry/@id"])(
    "changes nothing for %s",
    async (path) => {
      expect(await remove(path)).toMatchObject({
        code: 1,
        out: input,
        err: expect.stringContaining("--local-names"),
      });
    },
  );

  it("takes the prefix, or --local-names", async () => {
    const out = input.replace("<m:title>t</m:title>", "");
    expect(await remove("feed/entry/m:title")).toMatchObject({ code: 0, out });
    expect(await remove("feed/entry/title", "--local-names")).toMatchObject({ code: 0, out });
  });

  it("does not suggest --local-names where that finds nothing either", async () => {
    expect((await remove("feed/entry/link")).err).toMatch(/nothing matches feed\/entry\/link\n$/);
  });
});

it("the command binds prefixes for a selector too", async () => {
  const args = ["select", "n|author", "--dtd", "xml", "--namespace", "n=urn:i", "--text"];
  expect((await tagwright(args, { input: FEED })).out).toBe("b\nc\n");
});
