import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { bytesOf } from "../support/bytes.js";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

/** Runs when a draft is whole, and is about to take its file's place. */
const hooks = vi.hoisted(() => ({ afterDraft: () => {} }));
vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  return { ...real, writeFile: (...given) => real.writeFile(...given).then(() => hooks.afterDraft()) };
});

it.each(["edit -s p --set-text x", "edit -s p --set-text x --stream", "format", "encode --to koi8-r"])(
  "%s --in-place keeps what someone saves during the run",
  async (line) => {
    const folder = scratchFolder({ "a.html": "<p>one" });
    const path = join(folder, "a.html");
    hooks.afterDraft = () => writeFileSync(path, "<p>two");
    const { code, err } = await tagwright([...line.split(" "), "-i", path]);
    hooks.afterDraft = () => {};
    expect([code, err]).toEqual([
      2,
      expect.stringContaining("a.html: the file has changed since it was read"),
    ]);
    expect([readFileSync(path, "utf8"), readdirSync(folder)]).toEqual(["<p>two", ["a.html"]]);
  },
);

it.each([[[]], [["--stream"]]])("edit %j does not guess where SGML's elements end", async (mode) => {
  for (const subset of ["", ' [<!ENTITY a "b">]', " [<!ELEMENT memo (to+>]"]) {
    const input = `<!DOCTYPE memo${subset}><memo><to id=a>a<to>b</memo>`;
    const { code, err } = await tagwright(["edit", "-s", "[id=a]", "--remove", ...mode], { input });
    expect([code, err]).toEqual([2, expect.stringContaining("where its elements end is a guess")]);
  }
});

describe("a folder", () => {
  const files = (names) => Object.fromEntries(names.split(" ").map((name) => [name, "<p>a"]));

  it("counts the markup files that it does not stand for", async () => {
    const names = "a.html a.ftl b/c.ftl D.FTL e.svg f.xml.erb g.css h.png node_modules/i.svg built.svg";
    const { code, err } = await tagwright([
      "text",
      scratchFolder({ ...files(names), ".git/HEAD": "", ".gitignore": "built.*" }),
    ]);
    expect([code, err]).toEqual([
      0,
      expect.stringContaining("passed over 5 markup files (3 .ftl, 1 .svg, 1 .xml.erb)"),
    ]);
  });

  it("does so too if it holds nothing else", async () => {
    const { code, err } = await tagwright(["text", scratchFolder(files("a.xml"))]);
    expect([code, err]).toEqual([2, expect.stringContaining("passed over 1 markup file (1 .xml)")]);
  });
});

describe("encode", () => {
  it("declares the encoding in pages, and not in partials", async () => {
    const site = {
      "page.html": "<!DOCTYPE html><title>\xe9</title>",
      "menu.html": "<nav>\xe9</nav>",
      "row.html": "<tr><td>\xe9",
      "head.html": "<meta charset=latin1><title>\xe9</title>",
      "links.php": "<link href=<?= $a ?>>\xe9",
    };
    const folder = scratchFolder(
      Object.fromEntries(Object.entries(site).map(([name, text]) => [name, bytesOf(text)])),
    );
    const convert = () => tagwright(["encode", folder, "--encoding", "latin1", "--to", "utf-8", "-i"]);
    const now = () =>
      Object.fromEntries(Object.keys(site).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
    const converted = {
      ...site,
      "page.html": '<!DOCTYPE html><meta charset="utf-8"><title>é</title>',
      "head.html": "<meta charset=utf-8><title>é</title>",
    };
    expect([(await convert()).code, now()]).toEqual([0, converted]);
    // A second run would read them all as latin1 again.
    expect([(await convert()).code, now()]).toEqual([2, converted]);
  });

  it("writes no <meta> into a component that is named alone", async () => {
    const input = "<script>let a</script><p>{a}</p>";
    expect((await tagwright(["encode", "--dtd", "svelte", "--to", "utf-8"], { input })).out).toBe(input);
  });
});

describe("a flag that is given twice", () => {
  it("prints both attributes, in columns", async () => {
    const input = '<a href=/a title="One\ntwo"></a><a title=B></a><a></a><a href=/c></a>';
    const { out } = await tagwright("select a --attr href --attr title".split(" "), { input });
    expect(out).toBe("/a\tOne two\n\tB\n/c\t\n");
  });

  it.each([
    "edit -s a --select b --remove",
    "edit -s a --insert-after-end 1 --insert-after-end 2",
    "edit -s a --set-attr class=b --set-attr class=c",
    "select --xpath //a --xpath //b",
    "select a --namespace p=urn:a --namespace p=urn:b",
    "tree --dtd xml --dtd=php",
    "tree --limit depth=5 --limit depth=6",
    "encode --to utf-8 --to koi8-r",
    "dtd --depth 1 --depth 2",
  ])("is refused in %s", async (line) => {
    const result = await tagwright(line.split(" "), { input: "<a></a>" });
    expect(result).toMatchObject({ code: 2, out: "", err: expect.stringContaining("takes one value") });
  });

  it("is taken if no value is lost", async () => {
    const line = "edit -s a -s a --set-attr b=1 --set-attr c=2 --remove-attr d --remove-attr e";
    expect((await tagwright(line.split(" "), { input: "<a d e></a>" })).out).toBe('<a b="1" c="2"></a>');
  });
});
