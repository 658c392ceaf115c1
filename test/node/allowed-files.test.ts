import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { catalogResolver, readDocument } from "../../src/node/index.js";
import { tagwright } from "../support/command.js";
import { refusalOf } from "../support/documents.js";
import { scratchFolder } from "../support/scratch.js";

const BOOK_DTD = "<!ELEMENT book - - (title, chapter*)> <!ELEMENT (title|chapter) - O (#PCDATA)>";
const BOOK =
  '<!DOCTYPE book SYSTEM "book.dtd" [<!ENTITY c SYSTEM "parts/c.sgml">]>\n<book><title>T\n&c;\n</book>';

let folder = "";
const at = (name) => join(folder, name);

beforeEach(() => {
  folder = scratchFolder({
    "book/book.sgml": BOOK,
    "book/book.dtd": BOOK_DTD,
    "book/parts/c.sgml": "<chapter>One</chapter>",
    "book/parts/list.ent": '<!ENTITY c SYSTEM "c.sgml">',
    "book/parts/out.ent": '<!ENTITY c SYSTEM "../../private">',
    "book/parts/name.ent": '<!ENTITY % name "private">',
    "book/sp ace.ent": "<chapter>Space</chapter>",
    "book-two/private": "<chapter>Private</chapter>",
    private: "<chapter>Private</chapter>",
    catalog: 'PUBLIC "trusted" trusted.ent',
    "trusted.ent": `<!ENTITY % made "<!ENTITY c SYSTEM '%name;'>"> %made;`,
  });
  symlinkSync(at("private"), at("book/out"));
  symlinkSync(at("book-two"), at("book/two"));
  symlinkSync(at("book/parts/c.sgml"), at("book/in"));
  symlinkSync(at("book"), at("link"));
});

const read = (name, options) => readDocument(at(name), { dtdFromDoctype: true, ...options });
const chaptersOf = (doc) => doc.querySelectorAll("chapter").map(({ textContent }) => textContent);

describe("allowFiles", () => {
  it.each([
    ['<!ENTITY c SYSTEM "parts/c.sgml">', ["One"]],
    ['<!ENTITY c SYSTEM "../book/in">', ["One"]],
    ['<!ENTITY c SYSTEM "sp%20ace.ent">', ["Space"]],
    ['<!ENTITY % list SYSTEM "parts/list.ent"> %list;', ["One"]],
    ['<!ENTITY c SYSTEM "../private">', []],
    ['<!ENTITY c SYSTEM "%2e%2e/private">', []],
    ['<!ENTITY c SYSTEM "../book-two/private">', []],
    ['<!ENTITY c SYSTEM "FOLDER/private">', []],
    ['<!ENTITY c SYSTEM "file://FOLDER/private">', []],
    ['<!ENTITY c SYSTEM "out">', []],
    ['<!ENTITY c SYSTEM "two/private">', []],
    ['<!ENTITY c SYSTEM "parts">', []],
    ['<!ENTITY % list SYSTEM "parts/out.ent"> %list;', []],
    ['<!ENTITY % n SYSTEM "parts/name.ent"> %n; <!ENTITY % t PUBLIC "trusted"> %t;', []],
  ])("gives %s the chapters %j", async (subset, expected) => {
    const text = BOOK.replace(/\[.*\]/, () => `[${subset.replace("FOLDER", folder)}]`);
    writeFileSync(at("book/own.sgml"), text);
    const catalogs = [at("catalog")];
    for (const name of ["book", "link"]) {
      const doc = await read(`${name}/own.sgml`, {
        allowFiles: at(name),
        resolve: catalogResolver(catalogs),
      });
      expect(chaptersOf(doc)).toEqual(expected);
    }
    const resolve = catalogResolver(catalogs, { allowFiles: at("book") });
    const readWith = (resolve) => chaptersOf(HTMLDocument.parse(text, { dtdFromDoctype: true, resolve }));
    expect(readWith(resolve)).toEqual(expected);
    expect(readWith((...request) => resolve(...request))).not.toContain("Private");
  });

  it("must be a folder", async () => {
    for (const allowFiles of ["", at("none"), at("private"), at("private/below")])
      await expect(read("book/book.sgml", { allowFiles })).rejects.toMatchObject({ code: "invalid-option" });
  });

  it("is named where it is missing, and the book is not read as a page", async () => {
    const doc = await read("book/book.sgml");
    expect(doc.dtd.syntax).toBe("sgml");
    const unread = doc.diagnostics.filter(({ message }) => message.includes("allowFiles"));
    expect(unread.map(({ code }) => code)).toEqual(["unresolved-doctype", "unresolved-entity"]);
    expect(() => doc.toHTML({ format: "normalized" })).toThrow("the text of &c; is not known");
  });

  it("is not needed for the rest of a DOCTYPE whose subset names a file", () => {
    const text = `<!DOCTYPE book [<!ENTITY % list SYSTEM "list.ent"> %list; ${BOOK_DTD}]><book><title>a<chapter>b</book>`;
    const doc = HTMLDocument.parse(text, { dtdFromDoctype: true });
    expect(chaptersOf(doc)).toEqual(["b"]);
    expect(doc.diagnostics).toMatchObject([
      { code: "unresolved-entity", message: expect.stringContaining("allowFiles") },
    ]);
  });

  it("lets the book's own file be edited, and no chapter be copied into it", async () => {
    const doc = await read("book/book.sgml", { allowFiles: at("book") });
    const chapter = doc.querySelector("chapter");
    expect(refusalOf(doc, () => doc.setText(chapter, "x"))).toBe("inexpressible-edit");
    expect(() => doc.setAttribute(chapter, "id", "x")).toThrow('the file "parts/c.sgml"');
    doc.setText(doc.querySelector("title"), "U");
    doc.insertAfterEnd(chapter, "<chapter>Two</chapter>");
    expect(doc.toHTML()).toBe(BOOK.replace(">T", ">U").replace("</book>", "<chapter>Two</chapter></book>"));
  });
});

describe("--allow-files", () => {
  const select = (...flags) => tagwright(["select", "chapter", "--text", ...flags, at("book/book.sgml")]);

  it("reads a book in several files", async () => {
    expect(await select("--dtd-from-doctype", "--allow-files", at("book"))).toMatchObject({
      code: 0,
      out: "One\n",
    });
    expect(await select("--dtd", at("book/book.dtd"), "--allow-files", folder)).toMatchObject({
      out: "One\n",
    });
  });

  it("is named where it is missing", async () => {
    const err = expect.stringContaining("--allow-files");
    expect(await select("--dtd-from-doctype")).toMatchObject({ code: 2, out: "", err });
    expect(await select("--dtd", at("book/book.dtd"))).toMatchObject({ code: 1, out: "", err });
    expect(await select("--dtd-from-doctype", "--allow-files", at("book/parts"))).toMatchObject({
      code: 2,
      err,
    });
  });

  it("leaves all files as they are after an edit in a chapter", async () => {
    const flags = [
      "--dtd-from-doctype",
      "--allow-files",
      at("book"),
      "--select",
      "chapter",
      "--set-text",
      "x",
      "-i",
    ];
    const { code, err } = await tagwright(["edit", ...flags, at("book/book.sgml")]);
    expect([code, readFileSync(at("book/book.sgml"), "utf8")]).toEqual([2, BOOK]);
    expect(err).toContain("parts/c.sgml");
  });
});
