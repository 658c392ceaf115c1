import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { consumerFolder, runIn } from "../support/consumer.js";
import { scratchFolder } from "../support/scratch.js";

const SUBCOMMANDS = [
  "tree",
  "events",
  "text",
  "select",
  "edit",
  "validate",
  "format",
  "encode",
  "inspect",
  "dtd",
  "types",
];

describe("usage", () => {
  it.each(SUBCOMMANDS)("%s has help with an example, and the common options", async (name) => {
    const { code, out } = await tagwright([name, "--help"]);
    expect(code).toBe(0);
    for (const text of [`$ tagwright ${name}`, "--dtd", "--catalog", "--encoding"])
      expect(out).toContain(text);
  });

  it.each([
    [[], "Usage: tagwright"],
    [["tre"], "Did you mean tree?"],
    [["tree", "--nope"], "unknown option '--nope'"],
    [["tree", "--dtd", "html6"], 'the DTD "html6" is not a file, nor one of html5'],
    [["tree", "--dtd", "test"], "test"],
    [["tree", "--encoding", "klingon"], 'not "klingon"'],
    [["tree", "--catalog", "missing.cat"], "missing.cat"],
    [["tree", "--limit", "deep=1"], 'there is no limit "deep"'],
    [["tree", "--limit", "depth=2"], "limits.depth"],
    [["tree", "missing.html"], "missing.html: no such file or directory"],
    [["inspect", "test"], "test: is a directory"],
    [["select", "a["], "a["],
    [["select", "a", "--text", "--json"], "cannot be used with"],
    [["dtd", "blink2"], 'declares no element "blink2"'],
    [["dtd", "--dtd", "-"], "<stdin>:1:"],
  ])("%j exits with 2 and says why, without a stack", async (args, message) => {
    const { code, out, err } = await tagwright(args, { input: "<!ELEMENT><p><b><i>" });
    expect({ code, out }).toEqual({ code: 2, out: "" });
    expect(err).toContain(message);
    expect(err).not.toMatch(/^\s+at /m);
  });

  it("goes on after a bad file", async () => {
    const good = join(scratchFolder({ "a.html": "text" }), "a.html");
    const result = await tagwright(["text", "missing.html", good]);
    expect(result).toMatchObject({ code: 2, out: `==> ${good} <==\ntext\n` });
  });
});

describe("on a terminal", () => {
  it("uses colour, unless NO_COLOR is set", async () => {
    const coloured = async (options) => (await tagwright(["tree", "-"], options)).out.includes("\x1b[");
    expect(await coloured({ terminal: true })).toBe(true);
    expect(await coloured({ terminal: true, env: { NO_COLOR: "1" } })).toBe(false);
    expect(await coloured({ terminal: false })).toBe(false);
  });

  it("shows progress for many files and for a large one", async () => {
    const folder = scratchFolder({ "a.html": "a", "large.html": `<!--${"x".repeat(4_000_000)}-->` });
    const many = ["text", ...Array(10).fill(join(folder, "a.html"))];
    expect((await tagwright(many, { terminal: true })).err).toContain("[10/10]");
    expect((await tagwright(many)).err).toBe("tagwright: 10 files: 10 read\n");
    expect((await tagwright(["text", join(folder, "large.html")], { terminal: true })).err).toContain("100%");
  });

  it("does not wait for input that was not asked for", async () => {
    expect(await tagwright(["tree"], { terminal: true })).toMatchObject({ code: 2, out: "" });
  });

  it.each([["tree"], ["text"], ["select", "p"], ["validate"]])(
    "%s lets no page send it commands",
    async (...args) => {
      const options = { input: "<p a\x1b=\x9b>\x1b[2Jword", terminal: true, env: { NO_COLOR: "1" } };
      const { out } = await tagwright([...args, "-"], options);
      expect(out).toContain("word");
      expect(out).not.toMatch(/[^\P{Cc}\n]/u);
    },
  );
});

describe("the installed command", () => {
  it("tells its version", () => {
    expect(runIn(consumerFolder(), "tagwright", "--version").stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  });

  it("is quiet when its pipe closes", () => {
    const folder = consumerFolder({ "long.html": "<p>a".repeat(50_000) });
    const result = runIn(folder, "bash", "-o", "pipefail", "-c", "tagwright tree long.html | head -n 1");
    expect(result).toEqual({ status: 0, stdout: "html (implied)\n", stderr: "" });
  });

  it("keeps its findings in the exit code when its pipe closes", () => {
    const folder = consumerFolder({ "long.html": "</b>\n".repeat(5000) });
    const result = runIn(folder, "bash", "-o", "pipefail", "-c", "tagwright validate long.html | head -c 9");
    expect(result).toEqual({ status: 1, stdout: "long.html", stderr: "" });
  });

  it("changes every file though nobody reads the diff", () => {
    const page = `<p>${"a".repeat(200_000)}`;
    const folder = consumerFolder({ "1.html": page, "2.html": page, "3.html": page });
    const script = "tagwright edit ?.html -s p --set-attr id=x -i --diff | head -n 1 && grep -l id= ?.html";
    expect(runIn(folder, "bash", "-o", "pipefail", "-c", script)).toEqual({
      status: 0,
      stdout: "--- ./1.html\n1.html\n2.html\n3.html\n",
      stderr: "tagwright: 3 files: 3 changed\n",
    });
  });
});
