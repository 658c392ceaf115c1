import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const PAGE = Buffer.from(
  "<!DOCTYPE html><meta charset=latin1><ul><li CLASS='a'>caf\xe9<li><br></ul><template><li></template>",
  "latin1",
);

describe("edit --stream", () => {
  it.each([
    [["--set-attr", "class=é☃", "--remove-attr", "id"]],
    [["--set-text", "<&"]],
    [["--set-inner-html", "<b>x</b>", "--insert-after-start", "1", "--insert-before-end", "2"]],
    [["--insert-before-start", "<li>1", "--insert-after-end", "<li>2</li>"]],
    [["--set-outer-html", "<li>new</li>"]],
    [["--remove"]],
  ])("%j gives what edit gives without it", async (edits) => {
    const args = ["edit", "--select", "li:first-child", ...edits];
    const [streamed, whole] = [
      await tagwright([...args, "--stream"], { input: PAGE }),
      await tagwright(args, { input: PAGE }),
    ];
    expect(whole.bytes).not.toEqual(PAGE);
    expect([streamed.code, streamed.err, streamed.out]).toEqual([0, "", whole.out]);
    expect(streamed.bytes).toEqual(whole.bytes);
  });

  it("replaces the files that change, and leaves those that don't or that fail", async () => {
    const files = {
      "changes.html": "<p>a",
      "same.html": "<p id=x>",
      "other.html": "<b>",
      "refused.html": "<p></p>{% if a %}{% endif %}<p {% if a %}id=y{% endif %}>",
    };
    const folder = scratchFolder(files);
    const inodeOfSame = () => statSync(join(folder, "same.html")).ino;
    const inode = inodeOfSame();
    const { code, err } = await tagwright([
      "edit",
      folder,
      "--stream",
      "-i",
      "-s",
      "p",
      "--set-attr",
      "id=x",
    ]);
    expect([code, inodeOfSame()]).toEqual([2, inode]);
    expect(err).toMatch(/read as jinja.*line 1.*4 files: 1 changed, 2 unchanged, 1 failed/s);
    const now = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);
    expect(Object.fromEntries(now)).toEqual({ ...files, "changes.html": '<p id="x">a' });
  });

  it("passes the input on, with exit code 1, if nothing matches", async () => {
    const result = await tagwright(["edit", "--stream", "-s", "a", "--remove"], { input: "<p>x" });
    expect(result).toMatchObject({ code: 1, out: "<p>x", err: expect.stringContaining("nothing matches a") });
  });

  it.each([
    [["-s", "li:last-child", "--remove"], /does not know yet/],
    [["-s", "li", "--remove", "--diff"], /cannot be used with/],
    [["-s", "br", "--set-text", "x"], /cannot have content/],
    [["-s", "meta", "--set-attr", "charset=utf-8"], /would be read as utf-8/],
    [["-s", "ul", "--insert-after-start", "<b>", "--dtd", "xml"], /not well-formed/],
  ])("refuses %j", async (args, message) => {
    const { code, err } = await tagwright(["edit", "--stream", ...args], { input: PAGE });
    expect(code).toBe(2);
    expect(err).toMatch(message);
  });
});
