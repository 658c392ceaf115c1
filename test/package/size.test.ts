import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { bundleForBrowser } from "../../scripts/build/bundles.js";
import { compileFolder } from "../../scripts/generate/folder.js";
import { Decoder } from "../../src/dtd/compiled.js";
import { DTD } from "../../src/dtd/dtd.js";
import { loadDTD } from "../../src/node/load-dtd.js";
import { project } from "../support/consumer.js";
import { factsOf } from "../support/dtd-facts.js";
import { scratchFolder } from "../support/scratch.js";

const TABLES = /multi-byte|single-byte|node_modules\/(?:entities|domutils)/;

describe("a browser bundle", () => {
  it.each([
    ["parse", 113_000, /dist\/(?:document|build)|css/],
    ["HTMLDocument", 230_000, /dist\/build/],
  ])("of %s is under %i bytes gzipped, and has no tables of other packages", (name, limit, unused) => {
    const { modules, gzipped } = bundleForBrowser(`export { ${name} } from "tagwright";`);
    expect(modules).toContain("dist/dtd/generated/compiled.js");
    expect(modules.filter((file) => unused.test(file) || TABLES.test(file))).toEqual([]);
    expect(gzipped).toBeLessThan(limit);
  });
});

describe("bundled DTDs that extend html5", () => {
  const extension = (name) => `
    <!ENTITY % html5 SYSTEM "html5.dtd"> %html5;
    <!ELEMENT ${name} - - (%flow;)*> <!ATTLIST ${name} when CDATA #REQUIRED>
    <?tagwright block ${name}> <!ENTITY ${name} CDATA "&#10003;&#10003;">`;
  const names = [..."klmn"].map((letter) => `part-${letter}`);

  it("cost only what they add, and decode to what their text says", async () => {
    const folder = scratchFolder({});
    for (const file of ["html5.dtd", "html5-entities.ent"])
      cpSync(join(project, "dtds", file), join(folder, file));
    const before = gzipSync(compileFolder(folder)).length;
    for (const name of names) writeFileSync(join(folder, `${name}.dtd`), extension(name.replace("-", "")));
    const source = compileFolder(folder);
    expect((gzipSync(source).length - before) / names.length).toBeLessThan(150);

    const { POOLS, DTDS } = await import(generatedModule(folder, source));
    const decoded = DTD.from("part-n", new Decoder(POOLS).tables(DTDS["part-n"]));
    expect(decoded.getEntity("partn").text).toBe("✓✓");
    expect(factsOf(decoded)).toEqual(factsOf(loadDTD(join(folder, "part-n.dtd"))));
  });
});

function generatedModule(folder, source) {
  const file = join(folder, "compiled.ts");
  writeFileSync(file, source);
  return file;
}
