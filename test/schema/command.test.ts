import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { generateTags } from "../../src/build/index.js";
import { loadSchema } from "../../src/node/index.js";
import { tagwright } from "../support/command.js";
import { project } from "../support/consumer.js";
import { scratchFolder } from "../support/scratch.js";
import { complex, element, importing, inNamespace, ref, sequence, text, typed, xsd } from "./writing.js";

const ORDER = join(project, "examples/order.xsd");
const dtd = (...args) => tagwright(["dtd", "--dtd", ...args]);

describe("the command, given a schema", () => {
  it("describes it and its elements as JSON", async () => {
    expect(JSON.parse((await dtd(ORDER, "--json")).out)).toMatchObject({
      roots: ["order"],
      leaves: ["id", "price"],
    });
    expect(JSON.parse((await dtd(ORDER, "item", "--json")).out)).toMatchObject({
      type: "Item",
      model: "(id, price, part{0,9})",
    });
    expect(await dtd(ORDER, "id")).toMatchObject({
      code: 2,
      err: expect.stringContaining("such as order/id"),
    });
  });

  it("lists paths as JSON Lines", async () => {
    const lines = (await dtd(ORDER, "--paths", "--json")).out.trim().split("\n");
    expect(JSON.parse(lines[2])).toMatchObject({
      path: "order/id",
      min: 1,
      namespace: "urn:example:order",
      typeName: "Code",
      facets: { maxLength: 12 },
    });
  });

  it("lists paths as CSV, in which no text is a formula", async () => {
    const input = xsd(
      '<xs:element name="a" type="xs:int" default="-1"><xs:annotation><xs:documentation>=SUM(1,"2")</xs:documentation></xs:annotation></xs:element>',
    );
    const { out } = await tagwright(["dtd", "--dtd", "-", "--csv"], {
      input: `<?xml version="1.0"?>\n<!-- c -->${input}`,
    });
    expect(out.split("\n")[1]).toBe(`a,1,1,false,a,,int,int,,,false,-1,,,"'=SUM(1,""2"")"`);
    expect((await dtd("html32", "dl", "--csv", "--depth", "2", "--no-attributes")).out).toContain(
      "path,min,max,recursive\ndl,1,1,false\ndl/dt,0,unbounded,false\n",
    );
  });

  it("lists all paths, unless there are too many", async () => {
    const chain = (names) =>
      xsd(
        typed("r", "T0") +
          Array.from({ length: 20 }, (_, n) =>
            complex(`T${n}`, sequence(...names.map((name) => typed(name, `T${n + 1}`)))),
          ).join("") +
          complex("T20", ""),
      );
    const list = (names) => tagwright(["dtd", "--dtd", "-", "--paths"], { input: chain(names) });
    expect(await list(["a"])).toMatchObject({
      err: "",
      out: expect.stringContaining(`r${"/a".repeat(20)} 1..1`),
    });
    const cut = await list(["a", "b"]);
    expect([cut.out.trim().split("\n").length, cut.err]).toEqual([
      7,
      expect.stringContaining("to a depth of 3"),
    ]);
  });

  it("says what is unresolved, and takes further schemas", async () => {
    const folder = scratchFolder({
      "a.schema": inNamespace(
        "urn:a",
        `\n${importing("urn:b")}${element("a", sequence(ref("b:b")))}`,
        'xmlns:b="urn:b"',
      ),
      "other.xsd": inNamespace("urn:b", text("b")),
    });
    const [a, other] = ["a.schema", "other.xsd"].map((name) => join(folder, name));
    expect(await dtd(a)).toMatchObject({
      code: 0,
      err: expect.stringContaining('a.schema:2:1: unresolved: the import "urn:b" is not found'),
    });
    expect(await dtd(a, "--with", other, "--paths")).toMatchObject({
      err: "",
      out: "a 1..1\na/b 1..1 string\n",
    });
  });

  it("writes its types", async () => {
    expect((await tagwright(["types", ORDER])).out).toBe(generateTags(loadSchema(ORDER)));
  });

  it("does not pretend to validate by it", async () => {
    expect(await tagwright(["validate", "--dtd", ORDER], { input: "<order/>" })).toMatchObject({
      code: 2,
      err: expect.stringContaining("is an XML Schema"),
    });
  });
});
