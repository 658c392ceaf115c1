import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const PAGE = "<!doctype html><P>a &amp;\n b<!-- c --><a href='/x?a&amp;b' id=l>d</a>";

describe("select --xpath", () => {
  const select = (...args) => tagwright(["select", "--xpath", ...args], { input: PAGE });

  it.each([
    [["//a"], "<a href='/x?a&amp;b' id=l>d</a>\n"],
    [["//a", "--attr", "id"], "l\n"],
    [["//a/@*"], "/x?a&b\nl\n"],
    [["//p/text()"], "a &\n b\n"],
    [["//p/node()", "--text"], "a & b\nc\nd\n"],
    [["/node()[1] | //comment()"], "<!doctype html>\n<!-- c -->\n"],
    [["/"], `${PAGE}\n`],
    [["count(//b)"], "0\n"],
    [["boolean(//b)"], "false\n"],
    [["//h:a/@id", "--namespace", "h=http://www.w3.org/1999/xhtml"], "l\n"],
  ])("prints %j", async (args, out) => {
    expect(await select(...args)).toMatchObject({ code: 0, out, err: "" });
  });

  it("gives each kind of match a JSON record", async () => {
    const records = async (expression) => JSON.parse((await select(expression, "--json")).out);
    const file = "<stdin>";
    expect(await records("//comment() | //@id")).toEqual([
      { file, line: 2, column: 3, type: "comment", text: " c " },
      { file, line: 2, column: 34, type: "attribute", name: "id", value: "l" },
    ]);
    expect(await records("count(//a)")).toEqual([{ file, type: "number", value: 1 }]);
    expect(await records("number(//a)")).toEqual([{ file, type: "number", value: "NaN" }]);
  });

  it("takes every argument for a file", async () => {
    const folder = scratchFolder({ "a.html": "<p>1", "b.html": "<p>2<p>3" });
    const [a, b] = [join(folder, "a.html"), join(folder, "b.html")];
    expect((await tagwright(["select", a, "--xpath", "count(//p)", b])).out).toBe(`${a}:1\n${b}:2\n`);
  });

  it.each([
    [["select", "--xpath", "//b"], 1, "nothing matches //b"],
    [["select", "--xpath", "//a[", "missing.html"], 2, "cannot evaluate the XPath `//a[`: it ends too early"],
    [["select", "--xpath", "//x:a"], 2, "does not have the prefix x"],
    [["select"], 2, "missing a selector or --xpath"],
    [["select", "--xpath", "a", "--namespace", "http://a/?b=c"], 2, "Expected prefix=uri"],
    [["select", "a", "--local-names"], 2, "--local-names is for --xpath"],
    [["edit", "--remove"], 2, "missing --select <selector> or --xpath"],
    [["edit", "--remove", "--select", "a", "--xpath", "a"], 2, "cannot be used with"],
  ])("says what is wrong with %j", async (args, code, message) => {
    expect(await tagwright(args, { input: PAGE })).toMatchObject({
      code,
      err: expect.stringContaining(message),
    });
  });
});

describe("edit --xpath", () => {
  const input = "<P id='a' class=b>x<b>y</b>z<!--c-->w";

  it.each([
    [["//b", "--set-attr", "k=v"], `<P id='a' class=b>x<b k="v">y</b>z<!--c-->w`],
    [["//@id", "--set-text", "<&"], "<P id='&lt;&amp;' class=b>x<b>y</b>z<!--c-->w"],
    [["//@*", "--remove"], "<P>x<b>y</b>z<!--c-->w"],
    [["//p/text()", "--set-text", "<i>"], "<P id='a' class=b>&lt;i&gt;<b>y</b>&lt;i&gt;<!--c-->&lt;i&gt;"],
    [["//comment()", "--set-outer-html", "<br>"], "<P id='a' class=b>x<b>y</b>z<br>w"],
    [["//b/text()", "--insert-after-end", "!"], "<P id='a' class=b>x<b>y!</b>z<!--c-->w"],
    [["//comment()", "--insert-before-start", "!"], "<P id='a' class=b>x<b>y</b>z!<!--c-->w"],
    // Removing the element or the comment first would join a text that is to stay to one that is to go.
    [["//p/text()[1] | //b | //comment()", "--remove"], "<P id='a' class=b>zw"],
    [["//p/text()[2] | //comment()", "--remove"], "<P id='a' class=b>x<b>y</b>w"],
  ])("makes the edit %j", async (args, out) => {
    expect(await tagwright(["edit", "--xpath", ...args], { input })).toMatchObject({ code: 0, out, err: "" });
  });

  it.each([
    [["count(//b)", "--remove"], "gives a number, and only nodes can be edited"],
    [["/", "--remove"], "finds the document itself"],
    [["//b | //@id", "--set-attr", "k=v"], "the attribute id at 1:4: it is no element"],
    [["//text()", "--insert-after-end", "!", "--remove"], "takes just one of"],
    [["//comment()", "--set-text", "-->"], "the comment at 1:29: "],
  ])("refuses %j, and leaves the file", async (args, message) => {
    const file = join(scratchFolder({ "a.html": input }), "a.html");
    const { code, err } = await tagwright(["edit", file, "--in-place", "--xpath", ...args]);
    expect([code, err, readFileSync(file, "utf8")]).toEqual([2, expect.stringContaining(message), input]);
  });
});
