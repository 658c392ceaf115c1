import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { applyPatch } from "diff";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hunksOf } from "../../src/cli/diff/hunks.js";
import { consumerFolder, runIn } from "../support/consumer.js";

const EDIT = "tagwright edit -s p --set-attr id=x --diff";
const [OLD, NEW] = ["<h1>a</h1>\n<p>b\n", '<h1>a</h1>\n<p id="x">b\n'];

describe.each(["git apply", "patch -p0 --batch"])("a diff under %s", (tool) => {
  /** Makes a repository of like pages, runs a script there, and gives the pages that were edited. */
  function patched(names, script, prepare = (_) => {}) {
    const folder = consumerFolder(Object.fromEntries(names.map((name) => [name, OLD])));
    prepare(folder);
    const result = runIn(folder, "bash", "-c", `git init -q && ${script} | ${tool}`);
    return { ...result, edited: names.filter((name) => readFileSync(join(folder, name), "utf8") === NEW) };
  }

  const site = ["index.html", "blog/index.html", "blog/blog/index.html", "blog/z.html"];

  it.each([
    [`${EDIT} blog/index.html`, ["blog/index.html"]],
    [`${EDIT} "$PWD/blog/index.html"`, ["blog/index.html"]],
    [`${EDIT} ./blog//blog/../index.html index.html`, ["index.html", "blog/index.html"]],
    [`${EDIT} linked/index.html linked.html`, ["blog/index.html", "blog/z.html"]],
    [`cd blog && ${EDIT} blog/index.html z.html`, ["blog/blog/index.html", "blog/z.html"]],
    [`cd linked && ${EDIT} ../blog/index.html`, ["blog/index.html"]],
  ])("reaches the right file: %s", (script, edited) => {
    const link = (folder) => {
      symlinkSync("blog", join(folder, "linked"));
      symlinkSync("blog/z.html", join(folder, "linked.html"));
    };
    expect(patched(site, script, link)).toMatchObject({ status: 0, edited });
  });

  it("reaches files with odd names", () => {
    const names = [
      "a b",
      " a",
      "a ",
      "a  b/c d",
      'a"b',
      "a\\b",
      "a\tb",
      "a\nb",
      "é 日",
      "-a",
      "a\x1b\x85",
      "a 2020-01-02",
    ];
    const paths = names.map((name) => `site/${name}`);
    expect(patched([...paths, "a"], `${EDIT} 'site/**'`)).toMatchObject({
      status: 0,
      edited: paths,
    });
  });

  it("is refused, with a warning, for a file outside the working folder", () => {
    const { status, stderr, edited } = patched(site, `cd blog && ${EDIT} ../index.html`);
    expect({ refused: status !== 0, edited }).toEqual({ refused: true, edited: [] });
    expect(stderr).toContain("outside the working folder");
  });

  it("gives the bytes that --in-place does, in any encoding and with any line ends", () => {
    const page = "<h1>é</h1>\r\n<p>a\rb\n\n\\ c\n-- d\n<p>e";
    const utf16 = Buffer.from(`\uFEFF${page}\n`, "utf16le");
    const pages = [`\uFEFF${page}`, Buffer.from(page, "latin1"), utf16, Buffer.from(utf16).swap16(), ""];
    const folder = consumerFolder();
    for (const command of ["edit -s p --set-attr id=x", "format"]) {
      runIn(folder, "mkdir", "-p", "a", "b");
      for (const [index, bytes] of pages.entries()) {
        for (const copy of ["a", "b"]) writeFileSync(join(folder, copy, `${index}.html`), bytes);
      }
      const script = `tagwright ${command} a --diff | ${tool} && tagwright ${command} b -i && diff -r a b`;
      expect(runIn(folder, "bash", "-c", script)).toMatchObject({ status: 0 });
      expect(readFileSync(join(folder, "a/2.html"))).not.toEqual(utf16);
    }
  });
});

describe("hunks", () => {
  it("turn any text into any other", () => {
    const line = fc.oneof(
      fc.constantFrom("a\n", "b\n", "\n", "a"),
      fc.nat(60).map((number) => `${number}\n`),
    );
    const text = fc.array(line, { maxLength: 300, size: "max" }).map((lines) => lines.join(""));
    fc.assert(
      fc.property(text, text, (before, after) => {
        expect(applyPatch(before, `--- a\n+++ a\n${hunksOf(before, after)}`)).toBe(after);
      }),
    );
  });

  it("have three lines of context, and join where those meet", () => {
    const lines = (text) => [...text].map((letter) => `${letter}\n`).join("");
    expect(hunksOf(lines("abcdefghijklmnopq"), lines("AbcdefgHijklmnoq")).match(/^@@.*/gm)).toEqual([
      "@@ -1,11 +1,11 @@",
      "@@ -13,5 +13,4 @@",
    ]);
  });

  it("hold only what changed, though no line is unique", () => {
    const row = "<tr>\n<td>a\n<td>b\n<td>b\n</tr>\n";
    const hunks = hunksOf(row.repeat(500), row.replace("<td>b\n", "").repeat(500));
    expect(hunks.match(/^[-+].*/gm)).toEqual(Array(500).fill("-<td>b"));
  });
});
