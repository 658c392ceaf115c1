import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

async function format(text, ...flags) {
  const file = join(scratchFolder({ "a.html": text }), "a.html");
  const result = await tagwright(["format", file, ...flags]);
  return { ...result, saved: readFileSync(file, "utf8") };
}

// The code in these is of no language that Tagwright knows.
describe.each([
  ["text in a table", "<table>~each a~<tr><td>x</td></tr>~end~</table>"],
  ["text in the head", "<html><head>~styles~<title>t</title></head><body>x</body></html>"],
  ["text before the doctype", "~extends a~<!DOCTYPE html><p>x"],
  ["text after the end", "<html><body><p>x</p></body></html>~end~"],
  ["quotes in a value", '<a href="~url "U"~">x</a>'],
  ["code in a tag", "<input ~if a~checked~/if~>"],
  ["an attribute in two branches", "<p ~if a~ id=a ~else~ id=b ~end~>x"],
  ["a tag that is none", "<~if a><p>x</p></~if>"],
  ["a tag that closes itself", "<div><x-menu /><form>x</form></div>"],
])("a file with %s", (_, text) => {
  it.each([["--in-place"], ["--diff"], ["-i", "--normalized"], ["-i", "--dtd", "auto"]])(
    "is refused under %s %s",
    async (...flags) => {
      expect(await format(text, ...flags)).toMatchObject({
        code: 2,
        out: "",
        err: expect.stringContaining("give --dtd html5"),
        saved: text,
      });
    },
  );

  it("is formatted once its grammar is named", async () => {
    const { code, saved } = await format(text, "-i", "--dtd", "html5");
    expect([code, saved]).toEqual([0, (await format(text)).out]);
    expect(saved).not.toBe(text);
  });
});

it("formats a page that only leaves tags out", async () => {
  const { code, saved } = await format("<ul><li>a<li><b>b</ul>", "-i");
  expect([code, saved]).toEqual([0, expect.stringContaining("<li><b>b</b></li>")]);
});

it("refuses a server-side include in a value", async () => {
  const text = '<a href="<!--#echo var="U" -->">x</a>';
  expect(await format(text, "-i")).toMatchObject({ code: 2, saved: text });
});
