import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readDocument } from "../../src/node/index.js";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const FILES = {
  "a.php": '<a href="<?= $p["u"] ?>">',
  "b.html": "<a {% if n > 1 %}hidden{% endif %}>",
  "c.html": "<a>",
  "d.vue": "<template><a/></template>",
};

it("the command edits a folder of templates, and says how it read each", async () => {
  const folder = scratchFolder(FILES);
  const { code, err } = await tagwright(["edit", folder, "-s", "a", "--set-attr", "rel=x", "--in-place"]);
  expect(Object.keys(FILES).map((name) => readFileSync(join(folder, name), "utf8"))).toEqual([
    '<a href="<?= $p["u"] ?>" rel="x">',
    '<a rel="x" {% if n > 1 %}hidden{% endif %}>',
    '<a rel="x">',
    '<template><a rel="x"/></template>',
  ]);
  expect([code, err.match(/\w\.\w+: read as \w+/g)]).toEqual([
    0,
    ["a.php: read as php", "b.html: read as jinja", "d.vue: read as vue"],
  ]);
});

it.each([["events"], ["validate"], ["tree"], ["text"], ["inspect"]])(
  "%s chooses the DTD too",
  async (name) => {
    const { code, out, err } = await tagwright([name], { input: FILES["b.html"].concat("x</a>") });
    expect([code, err]).toEqual([0, expect.stringContaining("read as jinja")]);
    expect(out).not.toContain("unexpected-character");
  },
);

it("the command refuses what would damage a template", async () => {
  const input = FILES["b.html"];
  expect(await tagwright(["format"], { input })).toMatchObject({ code: 2, out: "" });
  expect(
    await tagwright(["edit", "--dtd", "html5", "-s", "a", "--set-attr", "a=b"], { input }),
  ).toMatchObject({
    code: 2,
    err: expect.stringContaining('"jinja"'),
  });
});

it("readDocument goes by the file's name", async () => {
  const path = join(scratchFolder({ "d.vue": "<p>" }), "d.vue");
  expect((await readDocument(path, { dtd: "auto" })).dtd.name).toBe("vue");
});
