import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { describe, expect, it } from "vitest";
import { run } from "../../src/cli/program.js";
import { bytesOf } from "../support/bytes.js";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const output = async (args, input) => (await tagwright(args, { input })).out;
const lines = (...list) => `${list.join("\n")}\n`;

describe("tree", () => {
  it("prints the markup, and marks implied tags", async () => {
    expect(await output(["tree", "-"], "<!DOCTYPE html><p id=a hidden>x<!--c--></p> ")).toBe(
      lines(
        "#doctype html",
        "html (implied)",
        "  head (implied)",
        "  body (implied)",
        '    p id="a" hidden',
        '      "x"',
        '      #comment "c"',
      ),
    );
  });

  it("prints blocks and runs", async () => {
    expect(await output(["tree", "--blocks"], "<p>a<b>b<br></b>")).toContain(
      lines("    p 0..4", '      "a" 0..1', '      "b" [b] 1..2', "      br [b] 2..3", '      "\\n" 3..4'),
    );
  });

  it("stops indenting deep nesting, and numbers the levels", async () => {
    const last = (await output(["tree", "--fragment"], "<div>".repeat(20_000))).trimEnd().split("\n").at(-1);
    expect(last).toBe(`${" ".repeat(200)}[19999] div`);
  });

  it("takes a DTD file with a catalog", async () => {
    const folder = scratchFolder({
      "a.dtd": '<!ELEMENT list O O (item+)> <!ENTITY % items PUBLIC "-//Test//ELEMENTS Items//EN"> %items;',
      "parts/items.ent": "<!ELEMENT item - O (#PCDATA)>",
      "parts/catalog": 'PUBLIC "-//Test//ELEMENTS Items//EN" items.ent',
    });
    const args = ["tree", "--dtd", join(folder, "a.dtd"), "--catalog", join(folder, "parts/catalog")];
    expect(await output(args, "<item>a<item>b")).toBe(
      lines("list (implied)", "  item", '    "a"', "  item", '    "b"'),
    );
  });
});

describe("events", () => {
  it("prints JSON Lines", async () => {
    const list = (await output(["events"], "<table id=t>x</table>")).trimEnd().split("\n").map(JSON.parse);
    expect(list.find((event) => event.name === "table")).toMatchObject({ attributes: { id: "t" }, end: 12 });
    expect(list).toContainEqual({
      type: "move",
      move: { type: "before", target: { name: "table", serial: 3 } },
    });
    expect(list).toContainEqual({ type: "text", text: "x", start: 12, end: 13 });
  });

  it("prints events before the input has ended", async () => {
    const [stdin, stdout] = [new PassThrough(), new PassThrough()];
    const running = run(["events", "--fragment"], { stdin, stdout, stderr: stdout, env: {} });
    stdin.write("<hr>");
    expect(String(await new Promise((resolve) => stdout.once("data", resolve)))).toContain('"name":"hr"');
    stdin.end();
    expect(await running).toBe(0);
  });
});

describe("text", () => {
  it("says when it has had to guess the encoding", async () => {
    const guessed = await tagwright(["text"], { input: bytesOf("caf\xe9") });
    expect(guessed).toMatchObject({
      code: 0,
      out: "café\n",
      err: expect.stringContaining("read as windows-1252"),
    });
    expect((await tagwright(["text"], { input: bytesOf("<meta charset=latin1>caf\xe9") })).err).toBe("");
  });

  it("prints UTF-8, whatever the input is in", async () => {
    expect(await output(["text", "--encoding", "koi8-r"], bytesOf("<script>no</script><p>\xc4\xc1"))).toBe(
      "да\n",
    );
  });
});

describe("select", () => {
  const page = "<p><a HREF=/a>one\n two</a><a>&amp;</a>";

  it.each([
    [[], lines("<a HREF=/a>one\n two</a>", "<a>&amp;</a>")],
    [["--text"], lines("one two", "&")],
    [["--attr", "href"], lines("/a")],
  ])("with %j", async (flags, expected) => {
    expect(await tagwright(["select", "a", ...flags], { input: page })).toMatchObject({
      code: 0,
      out: expected,
    });
  });

  it.each([
    ["div", "<div><p>a</p><p>b<br>c</p></div>", "a b c"],
    ["p", "<p>un<b>believ</b>able<button>a</button><button>b</button>", "unbelievable a b"],
    ["table", "<table><tr><td>a<td>b<tr><th>c</table>", "a b c"],
    ["ol", "<ol><li>a<li hidden>b<template>c</template></ol>", "a b"],
    ["select", "<select><option>a<option>b</select>", "a b"],
    ["head", "<title>a</title><script>b</script>", "a b"],
    ["svg", "<svg><text>a<tspan>b</tspan></text><text>c</text></svg>", "ab c"],
  ])("keeps the words of %s apart", async (selector, input, words) => {
    expect(await output(["select", selector, "--text"], input)).toBe(lines(words));
  });

  it("prints JSON", async () => {
    expect(JSON.parse(await output(["select", "a + a", "--json"], page))).toEqual([
      { file: "<stdin>", line: 2, column: 9, name: "a", attributes: {}, text: "&", html: "<a>&amp;</a>" },
    ]);
  });

  it("exits with 1 and says so if nothing is found", async () => {
    expect(await tagwright(["select", "b"], { input: page })).toMatchObject({
      code: 1,
      err: "tagwright: <stdin>: nothing matches b\n",
    });
    expect((await tagwright(["select", "a", "--attr", "id"], { input: page })).code).toBe(1);
  });

  it("names the file of each match, and succeeds if any file has one", async () => {
    const folder = scratchFolder({ a: "<b>1</b>", b: "" });
    const result = await tagwright(["select", "b", "--text", join(folder, "a"), join(folder, "b")]);
    expect(result).toMatchObject({ code: 0, out: `${join(folder, "a")}:1\n` });
  });
});

describe("validate", () => {
  const start = "<!DOCTYPE html><title>t</title>\r\n";

  it("is silent on a valid page", async () => {
    expect(await tagwright(["validate"], { input: `${start}<p>a` })).toMatchObject({
      code: 0,
      out: "",
      err: "",
    });
  });

  it("shows the place, the line and a caret under it", async () => {
    const { code, out, err } = await tagwright(["validate"], { input: `${start}\t<p>日</b>.\r\n` });
    expect({ code, err }).toEqual({ code: 1, err: "tagwright: 1 problem in 1 file\n" });
    expect(out).toMatch(/^<stdin>:2:6: .*\n {2}\t<p>日<\/b>\.\n {2}\t {5}\^{4}\n$/);
  });

  it("reports obsolete markup when asked to", async () => {
    const input = `${start}<center>a</center>`;
    expect(await output(["validate"], input)).toBe("");
    expect(await output(["validate", "--obsolete"], input)).toContain("[obsolete-element]");
  });

  it("reports bytes that are not in the declared encoding", async () => {
    expect(await output(["validate", "--encoding", "utf-8"], bytesOf(`${start}\xff`))).toContain(
      "[undecodable-bytes]",
    );
  });

  it("shows only a part of a long line", async () => {
    const out = await output(["validate"], `${start}${"a".repeat(5000)}</b>${"a".repeat(5000)}`);
    expect(out.split("\n")[1]).toMatch(/^ {2}…a{60}<\/b>a{56}…$/);
  });

  it("prints faults of markup and of validity as JSON", async () => {
    const problems = JSON.parse(await output(["validate", "--json"], `${start}</b>\n<p colour=red>`));
    expect(problems).toMatchObject([
      { file: "<stdin>", line: 2, column: 1 },
      { line: 3, message: expect.stringContaining("colour") },
    ]);
  });
});

describe("dtd", () => {
  const grammar =
    "<!ELEMENT list - O (item+)> <!ELEMENT item - O (#PCDATA | list)*> <!ATTLIST item n NUMBER #IMPLIED>";

  it("describes an element", async () => {
    expect(await output(["dtd", "--dtd", "-", "item"], grammar)).toBe(
      lines(
        "element     item",
        "start tag   required",
        "end tag     optional",
        "model       (#PCDATA | list)*",
        "children    list",
        "parents     list",
        "attributes  n NUMBER #IMPLIED",
      ),
    );
  });

  it("warns of a DTD that declares no elements", async () => {
    expect((await tagwright(["dtd", "--dtd", "-"])).err).toContain("declares no elements");
  });

  it("lists paths", async () => {
    expect(await output(["dtd", "--dtd", "-", "--paths"], grammar)).toBe(
      lines("list 1..1", "list/item 1..*", "list/item/@n 0..1", "list/item/list 0..* (recursive)"),
    );
  });

  it("describes a whole DTD as JSON", async () => {
    expect(JSON.parse(await output(["dtd", "--json"]))).toMatchObject({ name: "html5", root: "html" });
  });
});

describe("types", () => {
  it("writes a module for a DTD file, read in the given encoding", async () => {
    const folder = scratchFolder({
      "a.dtd": bytesOf("<!ELEMENT memo - - (#PCDATA)><!ENTITY yes CDATA '\xc4\xc1'>"),
    });
    const args = ["types", join(folder, "a.dtd"), "--encoding", "koi8-r", "-o", join(folder, "a.ts")];
    expect(await tagwright(args)).toMatchObject({ code: 0, out: "", err: "" });
    expect(readFileSync(join(folder, "a.ts"), "utf8")).toMatch(/from "tagwright\/build".*memo/s);
  });
});
