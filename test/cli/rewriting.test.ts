import { chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { bytesOf } from "../support/bytes.js";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

describe("edit", () => {
  it.each([
    [["--set-attr", "a=1=2", "--set-attr", "b="], `<DIV a='1=2' b="">x</DIV>`],
    [["--remove-attr", "a"], "<DIV>x</DIV>"],
    [["--set-text", "<&"], "<DIV a='0'>&lt;&amp;</DIV>"],
    [["--set-text", ""], "<DIV a='0'></DIV>"],
    [["--set-inner-html", "<hr>"], "<DIV a='0'><hr></DIV>"],
    [["--set-outer-html", "<hr>"], "<hr>"],
    [["--insert-after-start", "<hr>"], "<DIV a='0'><hr>x</DIV>"],
    [["--insert-before-end", "<hr>"], "<DIV a='0'>x<hr></DIV>"],
    [["--insert-before-start", "<hr>"], "<hr><DIV a='0'>x</DIV>"],
    [["--insert-after-end", "<hr>"], "<DIV a='0'>x</DIV><hr>"],
    [["--remove"], ""],
  ])("%j", async (flags, expected) => {
    const result = await tagwright(["edit", "--select", "div", ...flags], {
      input: "<br><DIV a='0'>x</DIV><p>&#169;",
    });
    expect(result).toMatchObject({ code: 0, out: `<br>${expected}<p>&#169;` });
  });

  it("edits matches inside matches", async () => {
    const result = await tagwright(["edit", "-s", "div", "--remove"], { input: "a<div><div>b</div></div>" });
    expect(result).toMatchObject({ code: 0, out: "a" });
  });

  it("says that nothing matches, and passes the page on unchanged", async () => {
    const result = await tagwright(["edit", "-s", "b", "--remove"], { input: "<p>" });
    expect(result).toMatchObject({ code: 1, out: "<p>", err: "tagwright: <stdin>: nothing matches b\n" });
  });

  it.each([
    [["-s", "p"], "nothing to do"],
    [["--remove"], "--select"],
    [["-s", "p", "--set-attr", "id"], "Expected name=value"],
    [["-s", "p", "--remove", "--in-place"], "--in-place needs files"],
    [["-s", "p", "--remove", "a", "b"], "several files need"],
    [["-s", "p", "--remove", "--set-outer-html", "a"], "cannot be used with"],
  ])("refuses %j", async (args, message) => {
    expect(await tagwright(["edit", ...args])).toMatchObject({
      code: 2,
      err: expect.stringContaining(message),
    });
  });

  it("works in place, keeping the mode and encoding, and leaves a file alone if an edit fails", async () => {
    const bad = "<img class=a>\n<p class=a>";
    const folder = scratchFolder({ "bad.html": bad, "good.html": bytesOf("\x93<p class=a>\r\n") });
    const files = [join(folder, "bad.html"), join(folder, "good.html")];
    chmodSync(files[1], 0o600);
    const result = await tagwright(["edit", ...files, "-s", ".a", "--set-inner-html", "€日", "--in-place"]);
    expect(result).toMatchObject({
      code: 2,
      out: "",
      err: expect.stringContaining("bad.html: <img> at 1:1"),
    });
    expect(readFileSync(files[0], "latin1")).toBe(bad);
    expect(readFileSync(files[1], "latin1")).toMatch(/^\x93<p class=a>\x80&#(26085|x65e5);$/i);
    expect(statSync(files[1]).mode & 0o777).toBe(0o600);
  });

  it("changes nothing under --diff", async () => {
    const file = join(scratchFolder({ "a.html": "<p>a\n" }), "a.html");
    expect((await tagwright(["edit", file, "-s", "p", "--remove", "--diff"])).out).toContain("\n-<p>a\n");
    expect(readFileSync(file, "utf8")).toBe("<p>a\n");
  });

  it.each([[["--set-attr", "charset=utf-8"]], [["--remove"]]])(
    "refuses %j if the page would be misread",
    async (edit) => {
      const input = bytesOf("<meta charset=koi8-r>\xc1");
      expect(await tagwright(["edit", "-s", "meta", ...edit], { input })).toMatchObject({
        code: 2,
        out: "",
        err: expect.stringContaining("tagwright encode"),
      });
      expect((await tagwright(["edit", "-s", "meta", ...edit, "--encoding", "koi8-r"], { input })).code).toBe(
        0,
      );
    },
  );
});

describe("encode", () => {
  it("converts a folder, but no page whose encoding would be a guess", async () => {
    const folder = scratchFolder({
      "a.html": bytesOf("<meta charset=koi8-r>\xd1"),
      "b.html": bytesOf("\xd1"),
    });
    const read = () => ["a.html", "b.html"].map((name) => readFileSync(join(folder, name), "utf8"));
    const result = await tagwright(["encode", folder, "--to", "utf-8", "-i"]);
    expect(result).toMatchObject({ code: 2, err: expect.stringContaining("b.html: declares no encoding") });
    await tagwright(["encode", join(folder, "b.html"), "--encoding", "koi8-r", "--to", "utf-8", "-i"]);
    expect(read()).toEqual(["<meta charset=utf-8>я", '<meta charset="utf-8">я']);
  });

  it.each([[[]], [["--to", "klingon"]], [["--to", "ascii"]]])("refuses %j", async (flags) => {
    expect(await tagwright(["encode", ...flags], { input: "a" })).toMatchObject({ code: 2, out: "" });
  });
});

describe("format", () => {
  it.each([
    [[], "<ul>\n  <li>a<br></li>\n</ul>\n"],
    [["--normalized"], "<ul><li>a<br></li></ul>"],
  ])("%j", async (flags, expected) => {
    expect((await tagwright(["format", "--fragment", ...flags], { input: "<UL><li>a<br>" })).out).toBe(
      expected,
    );
  });

  it("does not replace a file whose bad bytes it would lose", async () => {
    const file = join(scratchFolder({ a: bytesOf("<meta charset=utf-8>\xe9") }), "a");
    expect(await tagwright(["format", file, "-i"])).toMatchObject({
      code: 2,
      err: expect.stringContaining("lost"),
    });
    expect(readFileSync(file, "latin1")).toBe("<meta charset=utf-8>\xe9");
  });

  it("keeps the encoding that the page declares, but writes XML in UTF-8", async () => {
    const input = bytesOf("<meta charset=latin1>\xe9&#x65e5;<br>");
    const html = await tagwright(["format", "--normalized"], { input });
    expect(html.bytes.toString("latin1")).toMatch(/<body>\xe9&#(26085|x65e5);<br>/i);
    expect((await tagwright(["format", "--xml"], { input })).out).toMatch(/charset="utf-8".*é日<br ?\/>/);
  });
});
