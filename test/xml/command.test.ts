import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const DECLARATION = '<?xml version="1.0"?>';
const CHAPTER = `${DECLARATION}<html xmlns="http://www.w3.org/1999/xhtml"><body><p><a id="p8"/>Text</p></body></html>`;

/** Runs the command on one file, whose path comes last. */
async function run(name, content, ...args) {
  const path = join(scratchFolder({ [name]: content }), name);
  return { ...(await tagwright([...args, path])), file: readFileSync(path, "utf8") };
}

describe("the command", () => {
  it("edits XML as XML, and says so", async () => {
    const input = `${DECLARATION}<m><item id="a"/><item id="b"/></m>`;
    expect(await tagwright(["edit", "--select", "#a", "--remove"], { input })).toMatchObject({
      code: 0,
      out: `${DECLARATION}<m><item id="b"/></m>`,
      err: expect.stringContaining("read as xml"),
    });
  });

  it("reads a feed's links, and keeps the words of mixed content together", async () => {
    const feed = "<rss><item><link>/a</link><title>T<sub>2</sub></title></item></rss>";
    expect((await run("feed.rss", feed, "select", "link", "--text")).out).toBe("/a\n");
    expect((await run("feed.rss", feed, "select", "item", "--text")).out).toBe("/a T2\n");
  });

  it("warns of bytes that are not UTF-8, and keeps them", async () => {
    const input = Buffer.from("<rss>caf\xe9</rss>", "latin1");
    const { err, bytes } = await tagwright(["edit", "-s", "rss", "--set-attr", "a=b"], { input });
    expect([err, bytes.toString("latin1")]).toEqual([
      expect.stringContaining("--encoding"),
      '<rss a="b">caf\xe9</rss>',
    ]);
  });

  it("takes a map of prefixes", async () => {
    const args = ["select", "dc|creator", "--namespace", "dc=urn:dc", "--text"];
    expect((await run("a.opf", '<p xmlns:x="urn:dc"><x:creator>Ann</x:creator></p>', ...args)).out).toBe(
      "Ann\n",
    );
  });

  it("leaves other XML in a folder alone", async () => {
    const folder = scratchFolder({ "a.xhtml": "<p><a/></p>", "icon.svg": "<svg><a/></svg>" });
    expect((await tagwright(["select", "a", folder])).out).toMatch(/^\S*a\.xhtml:<a\/>\n$/);
  });
});

describe("a grammar in doubt", () => {
  it("is no matter to an edit that both readings make alike", async () => {
    const { code, file } = await run("c.html", CHAPTER, "edit", "-s", "p", "--set-attr", "a=b", "--in-place");
    expect([code, file]).toEqual([0, CHAPTER.replace("<p>", '<p a="b">')]);
  });

  it.each([
    ["c.html", CHAPTER, ["edit", "-s", "#p8", "--remove"], /--dtd html5 or --dtd xhtml/],
    ["c.html", CHAPTER, ["format"], /--dtd xhtml/],
    ["a.xml", "<r>{% if a %}<i>{% endif %}</i></r>", ["edit", "-s", "i", "--remove"], /--dtd jinja/],
    ["a.xml", "<p>a<br>b</p>", ["edit", "-s", "br", "--remove"], /not well-formed/],
    ["a.sgml", "<sect>A<p>b", ["edit", "-s", "p", "--remove"], /--dtd/],
    [
      "a.txt",
      '<!DOCTYPE book PUBLIC "-//None//DTD None//EN"><book><para>b',
      ["edit", "-s", "para", "--remove"],
      /--catalog/,
    ],
  ])("stops a change of %s: %s", async (name, content, args, message) => {
    expect(await run(name, content, ...args, "--in-place")).toMatchObject({
      code: 2,
      file: content,
      err: expect.stringMatching(message),
    });
  });

  it("is settled by --dtd, or by a DOCTYPE that has the DTD", async () => {
    const { out } = await run("c.html", CHAPTER, "edit", "-s", "#p8", "--remove", "--dtd", "xhtml");
    expect(out).toBe(CHAPTER.replace('<a id="p8"/>', ""));
    const memo =
      "<!DOCTYPE memo [<!ELEMENT memo - - (to+)><!ELEMENT to - O (#PCDATA)>]><memo><to>A<to>B</memo>";
    expect((await run("memo", memo, "select", "memo > to", "--text")).out).toBe("A\nB\n");
  });
});
