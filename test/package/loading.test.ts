import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { consumerFolder, project, runNode } from "../support/consumer.js";

const output = (name, program, ...flags) => runNode(consumerFolder({ [name]: program }), ...flags, name);
const printed = (stdout) => ({ status: 0, stdout, stderr: "" });

const USE = `
  const doc = HTMLDocument.parse(Uint8Array.of(0x93), { dtd: loadDTD("dtds/html32.dtd") });
  doc.insertBeforeEnd(doc.querySelector("body"), tags.p({ style: "color: red" }, "€"));
  console.log(loadDTD("dtds/html32.dtd") instanceof DTD, doc.toBytes().at(-5), doc.styleSheet.rules.length);
`;

const IMPORTS = `
  import { DTD, HTMLDocument } from "tagwright";
  import { tags } from "tagwright/build";
  import { loadDTD } from "tagwright/node";
`;

describe("the built package", () => {
  it("can be imported, and its entries share their classes", () => {
    expect(output("a.mjs", IMPORTS + USE)).toEqual(printed("true 128 1\n"));
  });

  it("can be required", () => {
    const requires = IMPORTS.replace(/import (.*) from (.*);/g, "const $1 = require($2);");
    expect(output("a.cjs", requires + USE)).toEqual(printed("true 128 1\n"));
  });

  it("works the same as the plain modules that bundlers get", () => {
    expect(output("a.mjs", IMPORTS + USE, "--conditions=module")).toEqual(printed("true 128 1\n"));
  });

  it("loads the library from its own files and Node's, and never by a computed require", () => {
    const { metafile, outputFiles } = buildSync({
      absWorkingDir: project,
      entryPoints: ["dist/bundle/index.js"],
      bundle: true,
      format: "esm",
      platform: "node",
      metafile: true,
      write: false,
    });
    expect(Object.keys(metafile.inputs).filter((file) => !file.startsWith("dist/bundle/"))).toEqual([]);
    expect(outputFiles[0].text.match(/createRequire|getBuiltinModule|Dynamic require/g)).toBeNull();
  });

  it("keeps the names of its classes, for stack traces and console.log", () => {
    const program = `${IMPORTS} console.log(HTMLDocument.name, DTD.name);`;
    expect(output("a.mjs", program)).toEqual(printed("HTMLDocument DTD\n"));
  });

  it("has the licences of the packages whose code it holds", () => {
    const notices = readFileSync(join(project, "dist/THIRD-PARTY-LICENSES.txt"), "utf8");
    expect(notices).toMatch(/^@exodus\/bytes \d.{0,200}Copyright/ms);
  });
});
