import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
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
