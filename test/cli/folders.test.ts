import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { consumerFolder, runIn } from "../support/consumer.js";
import { scratchFolder } from "../support/scratch.js";

const pagesAt = (...names) => Object.fromEntries(names.map((name) => [name, "<p>a"]));

/** The files that the command reads for a name in a folder. */
async function found(folder, name, ...flags) {
  const { out } = await tagwright(["select", "html", "--json", `${folder}/${name}`, ...flags]);
  return JSON.parse(out).map(({ file }) => file.slice(folder.length + 1));
}

describe("a folder or a glob", () => {
  const files = pagesAt(
    ...["a.html", "B.HTM", "c.txt", "._a.html", "sub/d.html", "sub/e.php", ".cache/f.html"],
    ...["sub/node_modules/x/g.html", "[id] (2)/h.html", "i[1].html", "back\\slash/j.html"],
  );

  it.each([
    [
      "",
      ["B.HTM", "[id] (2)/h.html", "a.html", "back\\slash/j.html", "i[1].html", "sub/d.html", "sub/e.php"],
    ],
    ["sub/", ["sub/d.html", "sub/e.php"]],
    ["*.html", ["a.html", "i[1].html"]],
    ["**/*.{php,txt}", ["c.txt", "sub/e.php"]],
    ["s*/*", ["sub/d.html", "sub/e.php"]],
    ["sub/../a*", ["sub/../a.html"]],
    [".cache", [".cache/f.html"]],
    ["**/.cache/*", [".cache/f.html"]],
    ["sub/node_modules/**/*.html", ["sub/node_modules/x/g.html"]],
    ["[id] (2)", ["[id] (2)/h.html"]],
    ["[id] (2)/*.html", ["[id] (2)/h.html"]],
    ["i[1].html", ["i[1].html"]],
    ["back\\slash", ["back\\slash/j.html"]],
  ])("%j stands for %j", async (name, expected) => {
    expect(await found(scratchFolder(files), name)).toEqual(expected);
  });

  it("follows no link that it comes upon", async () => {
    const folder = scratchFolder(pagesAt("site/a.html", "other/b.html"));
    symlinkSync("../other", join(folder, "site/other"));
    symlinkSync("../other/b.html", join(folder, "site/b.html"));
    expect(await found(folder, "site")).toEqual(["site/a.html"]);
    expect(await found(folder, "site/other")).toEqual(["site/other/b.html"]);
  });

  it.each([
    ["empty", "holds no .html or .htm file, and no template\n"],
    ["*.php", "matches no file\n"],
    ["missing/*.php", "matches no file\n"],
    ["out", "--no-ignore"],
  ])("is an error if %j has nothing", async (name, message) => {
    const folder = scratchFolder({ ...pagesAt("empty/a.txt", "out/a.html"), "out/.gitignore": "*" });
    const result = await tagwright(["edit", join(folder, name), "-s", "p", "--remove", "-i"]);
    expect(result).toMatchObject({ code: 2, out: "", err: expect.stringContaining(message) });
  });
});

describe(".gitignore", () => {
  it("counts from the top of the repository, but not against what is named", async () => {
    const folder = scratchFolder({
      ".gitignore": "*.html",
      "repo/.git/HEAD": "",
      "repo/.gitignore": "\uFEFF/site/old\r\ndraft*\r\n",
      "repo/site/.gitignore": "!draft2.html",
      ...pagesAt(...["a", "old/b", "draft1", "draft2"].map((name) => `repo/site/${name}.html`)),
    });
    const site = join(folder, "repo/site");
    expect(await found(site, "")).toEqual(["a.html", "draft2.html"]);
    expect(await found(site, "d*")).toEqual(["draft2.html"]);
    expect(await found(site, "old")).toEqual(["old/b.html"]);
    expect(await found(site, "draft1.html")).toEqual(["draft1.html"]);
    expect(await found(site, "", "--no-ignore")).toHaveLength(4);
  });

  it("counts from the working folder where there is no repository", () => {
    const folder = consumerFolder({ ".gitignore": "b.html", ...pagesAt("site/a.html", "site/b.html") });
    expect(runIn(folder, "tagwright", "select", "p", "--text", "site").stdout).toBe("site/a.html:a\n");
  });

  it("leaves the files that Git sees", async () => {
    const folders = ["", "a/", "b/", "a/a/", "a/b/", "a/b/a/", "a/[c]/"];
    const pages = pagesAt(...folders.flatMap((folder) => [`${folder}x.html`, `${folder}Y.html`]));
    const names = ["a", "b", "*", "x.html", "y.html", "*.html", "a/b", "**/b", "a/**", "a/*", "\\[c\\]"];
    const rule = fc
      .tuple(
        fc.constantFrom("", "!", "/", "!/"),
        fc.constantFrom(...names),
        fc.constantFrom("", "", "/", " "),
      )
      .map((parts) => parts.join(""));
    const rules = fc.array(rule, { maxLength: 3 }).map((lines) => lines.join("\n"));
    await fc.assert(
      fc.asyncProperty(rules, rules, rules, async (top, middle, inner) => {
        const ignores = { ".gitignore": top, "a/.gitignore": middle, "a/b/.gitignore": inner };
        const folder = scratchFolder({ ...pages, ...ignores });
        runIn(folder, "git", "init", "--template=");
        const { stdout } = runIn(folder, "git", "ls-files", "-o", "--exclude-per-directory=.gitignore");
        expect(await found(folder, "")).toEqual(stdout.split("\n").filter((name) => name.endsWith("html")));
      }),
      { numRuns: 25, examples: [["b/\n\\[c\\]", "!b/\n!\\[c\\]/", "x.html"]] },
    );
  });
});

describe("a run over many files", () => {
  const files = {
    "a.html": "<!DOCTYPE html><title>a</title><p class=a></i>",
    "b.html": "<!DOCTYPE html><title>b</title>",
    "c.html": "<!DOCTYPE html><title>c</title><br class=a></i>",
  };

  it.each([
    ["edit -s p --remove -i", 0, "3 files: 1 changed, 2 unchanged"],
    ["edit -s p --remove --diff", 0, "3 files: 1 to change, 2 unchanged"],
    ["edit -s .a --set-text x -i", 2, "3 files: 1 changed, 1 unchanged, 1 failed"],
    ["edit -s i --remove -i", 1, "3 files: 3 unchanged"],
    ["select .a", 0, "3 files: 2 with matches, 1 without a match"],
    ["validate", 1, "3 files: 2 with problems, 1 valid; 2 problems in all"],
    ["text", 0, "3 files: 3 read"],
  ])("%s ends with its counts", async (command, code, counts) => {
    const result = await tagwright([...command.split(" "), scratchFolder(files)]);
    expect(result.code).toBe(code);
    expect(result.err.trimEnd().split("\n").at(-1)).toContain(`tagwright: ${counts}`);
    expect(result.err).not.toMatch(/html: nothing matches/);
  });

  it("edits a file once, however often it is named", async () => {
    const folder = scratchFolder(pagesAt("a.html"));
    symlinkSync("a.html", join(folder, "link"));
    const names = [folder, join(folder, "*.html"), join(folder, "a.html"), join(folder, "link")];
    const { err } = await tagwright(["edit", ...names, "-s", "p", "--insert-before-end", "b", "-i"]);
    expect(err).toBe("tagwright: 1 file: 1 changed\n");
    expect(readFileSync(join(folder, "a.html"), "utf8")).toBe("<p>ab");
  });
});
