import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

/** Runs a subcommand in place on a folder, or on the files named, and gives those that changed. */
async function run(files, subcommand, flags, names = [""]) {
  const folder = scratchFolder(files);
  const paths = names.map((name) => join(folder, name));
  const { code, err } = await tagwright([subcommand, ...paths, "--in-place", ...flags]);
  const now = Object.keys(files).map((name) => [name, readFileSync(join(folder, name), "utf8")]);
  return { code, err, changed: Object.fromEntries(now.filter(([name, text]) => text !== files[name])) };
}

describe.each([[[]], [["--stream"]]])("edit %j", (mode) => {
  const site = {
    "page.html": "<!DOCTYPE html><title>t</title><p>a</p>",
    "old.html": "<body>a",
    "menu.html": "<nav>a</nav>",
    "header.php": "<!DOCTYPE html><html><head></head><body><?= $a ?>",
    "row.php": "<p><?= $a ?></p>",
    "head.ejs": "<!DOCTYPE html><head><%= a %></head>",
  };
  const edit = (files, flags, names?) => run(files, "edit", [...mode, ...flags.split(" ")], names);

  it.each([
    ["-s body --insert-before-end <hr>", ["page.html", "old.html"], 4],
    ["-s body --insert-after-start <hr>", ["page.html", "old.html", "header.php"], 3],
    ["-s head --insert-before-end <meta>", ["page.html", "header.php", "head.ejs"], 3],
  ])("%s passes over the partials of a folder", async (flags, names, count) => {
    const { code, err, changed } = await edit(site, flags);
    expect([code, Object.keys(changed)]).toEqual([0, names]);
    expect(err).toContain(`; ${count} partials passed over`);
  });

  it("adds to the end of the body in the footer that has its end tag", async () => {
    const footer = { "footer.html": "</div></body></html>" };
    expect((await edit(footer, "-s body --set-attr id=a")).changed).toEqual({});
    expect((await edit(footer, "-s body --insert-before-end <hr>")).changed).toEqual({
      "footer.html": "</div><hr></body></html>",
    });
  });

  it("takes a named file for a page, unless it is a template among several", async () => {
    const { changed } = await edit(site, "-s body --insert-before-end <hr>", ["menu.html", "row.php"]);
    expect(changed).toEqual({ "menu.html": "<nav>a</nav><hr>" });
  });

  it("leaves a template of another language alone, unless it is told the grammar", async () => {
    const link = 'show("<a>")';
    const files = { "a.js.erb": link, "b.CONF.j2": link, "c.inc.php": link, "d.js.html": link };
    const flags = "-s a --set-attr id=a";
    expect(Object.keys((await edit(files, flags)).changed)).toEqual(["c.inc.php", "d.js.html"]);
    expect(await edit(files, flags, ["a.js.erb"])).toEqual({
      code: 2,
      err: expect.stringContaining("template of a .js file"),
      changed: {},
    });
    expect(Object.keys((await edit(files, `${flags} --dtd erb`, ["a.js.erb"])).changed)).toEqual([
      "a.js.erb",
    ]);
  });
});

it("format writes no page around the partials of a folder, and refuses those with loose tags", async () => {
  const files = { "row.html": "<tr><td>a</tr>", "open.html": "<div>", "close.html": "</div></body>" };
  const { code, err, changed } = await run(files, "format", []);
  expect([code, changed]).toEqual([2, { "row.html": "<tr>\n  <td>a</td>\n</tr>\n" }]);
  expect(err.match(/may be a partial/g)).toHaveLength(2);
});
