import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

describe("edit --stream", () => {
  it("binds prefixes with --namespace", async () => {
    const args = ["edit", "--stream", "--dtd", "xml", "--namespace", "x=u", "-s", "x|a", "--remove"];
    const result = await tagwright(args, { input: '<r xmlns:p="u" xmlns:x="v"><p:a/><x:a/></r>' });
    expect(result).toMatchObject({ code: 0, out: '<r xmlns:p="u" xmlns:x="v"><x:a/></r>' });
  });

  it.each([[[]], [["--dtd", "xml"]]])("reads the files of --allow-files, given %j", async (dtd) => {
    const page = (attribute) =>
      `<!DOCTYPE r [<!ENTITY % e SYSTEM "e.ent">%e;]><r><a k="&v;"${attribute}/></r>`;
    const folder = scratchFolder({ "a.xml": page(""), "e.ent": '<!ENTITY v "1">' });
    const args = ["edit", join(folder, "a.xml"), "--stream", ...dtd, "-s", "[k='1']", "--set-attr", "b=2"];
    expect(await tagwright([...args, "--allow-files", folder])).toMatchObject({
      code: 0,
      out: page(' b="2"'),
    });
    expect(await tagwright(args)).toMatchObject({ code: 1, err: expect.stringContaining("--allow-files") });
  });

  it("leaves a file whose grammar is in doubt, until --dtd names one", async () => {
    const input = "<r><a>x<br></a></r>";
    const file = join(scratchFolder({ "a.xml": input }), "a.xml");
    const args = ["edit", file, "--stream", "-i", "-s", "a", "--set-attr", "b=2"];
    expect(await tagwright(args)).toMatchObject({
      code: 2,
      err: expect.stringContaining("give --dtd xml or --dtd html5"),
    });
    expect(readFileSync(file, "utf8")).toBe(input);
    expect((await tagwright([...args, "--dtd", "html5"])).code).toBe(0);
    expect(readFileSync(file, "utf8")).toBe('<r><a b="2">x<br></a></r>');
  });

  it("wants end tags in the new fields of a statement that is XML", async () => {
    const args = ["edit", "--stream", "--dtd", "ofx", "-s", "NAME", "--insert-after-end", "<MEMO>m"];
    const input = "<OFX><NAME>a</NAME></OFX>";
    expect((await tagwright(args, { input })).code).toBe(0);
    expect(await tagwright(args, { input: `<?xml version="1.0"?>${input}` })).toMatchObject({
      code: 2,
      err: expect.stringContaining("not well-formed"),
    });
  });
});
