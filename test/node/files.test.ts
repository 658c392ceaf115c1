import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { HTMLDocument, UsageError } from "../../src/index.js";
import { readDocument, writeDocument } from "../../src/node/index.js";
import { bytesOf } from "../support/bytes.js";
import { scratchFolder } from "../support/scratch.js";

describe("readDocument and writeDocument", () => {
  it("keep a file's encoding and mode, follow a link, and leave nothing behind", async () => {
    const folder = scratchFolder({ "page.html": bytesOf("<p>\x93hi\x94") });
    const [page, link] = [join(folder, "page.html"), join(folder, "link.html")];
    chmodSync(page, 0o640);
    symlinkSync("page.html", link);
    const doc = await readDocument(link);
    doc.setAttribute(doc.querySelector("p"), "title", "€");
    await writeDocument(link, doc);
    expect(readFileSync(page, "latin1")).toBe('<p title="\x80">\x93hi\x94');
    expect(statSync(page).mode & 0o777).toBe(0o640);
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
    expect(readdirSync(folder).sort()).toEqual(["link.html", "page.html"]);
  });

  it("make a new file, but not its folder", async () => {
    const folder = scratchFolder();
    await writeDocument(join(folder, "new.html"), HTMLDocument.parse("é"));
    expect(readFileSync(join(folder, "new.html"), "utf8")).toBe("é");
    const nowhere = writeDocument(join(folder, "no/new.html"), HTMLDocument.parse(""));
    await expect(nowhere).rejects.toMatchObject({ code: "ENOENT", path: join(folder, "no") });
  });

  it("make the file that a dangling link names, and keep the link", async () => {
    const folder = scratchFolder({ "real/inner/other": "" });
    symlinkSync("real/inner", join(folder, "linked"));
    symlinkSync("linked/../next", join(folder, "first"));
    symlinkSync("page.html", join(folder, "real/next"));
    await writeDocument(join(folder, "first"), HTMLDocument.parse("a"));
    expect(readFileSync(join(folder, "real/page.html"), "utf8")).toBe("a");
    expect(lstatSync(join(folder, "first")).isSymbolicLink()).toBe(true);
  });

  it("refuse bad arguments", async () => {
    await expect(readDocument(3)).rejects.toThrow(UsageError);
    await expect(writeDocument(join(scratchFolder(), "a"), "<p>")).rejects.toThrow(UsageError);
  });
});

/** Reads a file, edits it and writes it back. It gives the new text, or the code of the refusal. */
async function edited(name, text, edit, options?) {
  const path = join(scratchFolder({ [name]: text }), name);
  try {
    const doc = await readDocument(path, options);
    edit(doc);
    await writeDocument(path, doc);
  } catch (error) {
    expect(error).toBeInstanceOf(UsageError);
    expect(readFileSync(path, "utf8")).toBe(text);
    return error.code;
  }
  return readFileSync(path, "utf8");
}

describe("the grammar of a file", () => {
  const remove = (selector) => (doc) => doc.removeElement(doc.querySelector(selector));
  const FEED = '<?xml version="1.0"?><rss><link>a</link><b>c</b></rss>';
  const XHTML =
    '<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"><body><a id="a"/><p>b</p></body></html>';
  const LOOP = "<list>{% for a in b %}<a>{{ a }}{% endfor %}</a><b>c</b></list>";

  it.each([
    ["data.xml", '<data><item id="a"/><item id="b"/></data>', "#a", '<data><item id="b"/></data>'],
    ["list.php", "<p title='<?= $a['b'] ?>'><b>c</b></p>", "b", "<p title='<?= $a['b'] ?>'></p>"],
    [
      "memo.sgml",
      "<!DOCTYPE memo [<!ELEMENT memo - - (to+)><!ELEMENT to - O (#PCDATA)>]><memo><to>a<to>b</memo>",
      "to",
      "<!DOCTYPE memo [<!ELEMENT memo - - (to+)><!ELEMENT to - O (#PCDATA)>]><memo><to>b</memo>",
    ],
    ["memo.sgml", "<memo><to>a<to>b</memo>", "to", "unknown-dtd"],
    ["memo.sgml", '<!DOCTYPE memo SYSTEM "memo.dtd"><memo><to>a<to>b</memo>', "to", "unresolved-doctype"],
    ["memo.sgml", "<!DOCTYPE memo><memo><to>a<to>b</memo>", "to", "unresolved-doctype"],
    [
      "memo.sgml",
      "<!DOCTYPE memo [<!ELEMENT memo (to+>]><memo><to>a<to>b</memo>",
      "to",
      "unresolved-doctype",
    ],
    [
      "memo.sgml",
      "<!DOCTYPE memo><memo><to>a</to><to>b</to></memo>",
      "to",
      "<!DOCTYPE memo><memo><to>b</to></memo>",
    ],
    ["app.js.erb", 'show("<b>a</b>")', "b", "ambiguous-dtd"],
  ])("is chosen as the command does: %s with %s", async (name, text, selector, result) => {
    expect(await edited(name, text, remove(selector))).toBe(result);
  });

  it.each([
    ["feed.html", FEED, remove("link")],
    ["page.html", XHTML, (doc) => doc.insertBeforeEnd(doc.querySelector("p"), "<br>")],
    ["list.xml", LOOP, remove("a")],
  ])("may be in doubt, and an edit that depends on it is not written: %s", async (name, text, edit) => {
    expect(await edited(name, text, edit)).toMatch(/^(?:ambiguous-dtd|inexpressible-edit)$/);
  });

  it("may be in doubt, and text is then written so that it is text under both", async () => {
    const edit = (doc) => doc.setText(doc.querySelector("b"), "{{ secret }}");
    expect(await edited("list.xml", LOOP, edit)).toContain("<b>&#123;{ secret }}</b>");
  });

  it.each([
    ["feed.html", FEED],
    ["list.xml", LOOP],
  ])("does not matter to other edits of %s", async (name, text) => {
    const result = await edited(name, text, (doc) => {
      const bold = doc.querySelector("b");
      const [added] = doc.insertBeforeEnd(bold, "<i>d</i>");
      doc.transaction(() => doc.setText(added.firstChild, "e"));
      doc.setAttribute(added, "id", "f");
      doc.removeElement(bold);
      doc.undo();
    });
    expect(result).toBe(text.replace("c</b>", 'c<i id="f">e</i></b>'));
  });

  it("is not in doubt once it is named", async () => {
    expect(await edited("feed.html", FEED, remove("link"), { dtd: "xml" })).toBe(
      FEED.replace("<link>a</link>", ""),
    );
  });
});

describe("a file that someone saves after it was read", () => {
  async function opened() {
    const folder = scratchFolder({ "page.html": "<p>one" });
    const path = join(folder, "page.html");
    utimesSync(path, 1, 1);
    const doc = await readDocument(path);
    doc.setText(doc.querySelector("p"), "ours");
    return { folder, path, doc };
  }

  it.each(["page.html", "link.html"])(
    "is not overwritten as %s, even with its old size and time",
    async (name) => {
      const { folder, path, doc } = await opened();
      symlinkSync("page.html", join(folder, "link.html"));
      writeFileSync(path, "<p>two");
      utimesSync(path, 1, 1);
      await expect(writeDocument(join(folder, name), doc)).rejects.toMatchObject({
        name: "UsageError",
        code: "file-changed",
      });
      expect(readFileSync(path, "utf8")).toBe("<p>two");
      expect(readdirSync(folder).sort()).toEqual(["link.html", "page.html"]);
    },
  );

  it("may be saved by another document, at the same time", async () => {
    const { path } = await opened();
    const docs = [await readDocument(path), await readDocument(path)];
    for (const [index, doc] of docs.entries()) doc.setText(doc.querySelector("p"), `writer ${index}`);
    const results = await Promise.allSettled(docs.map((doc) => writeDocument(path, doc)));
    const winner = results.findIndex(({ status }) => status === "fulfilled");
    expect(results[1 - winner].reason.code).toBe("file-changed");
    expect(readFileSync(path, "utf8")).toBe(`<p>writer ${winner}`);
  });

  it("is no obstacle if the document itself saved it, or if it was moved away as a backup", async () => {
    const { path, doc } = await opened();
    await Promise.all([writeDocument(path, doc), writeDocument(path, doc)]);
    doc.setText(doc.querySelector("p"), "again");
    await writeDocument(path, doc);
    renameSync(path, `${path}.bak`);
    await writeDocument(path, doc);
    expect(readFileSync(path, "utf8")).toBe("<p>again");
  });
});
