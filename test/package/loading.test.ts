import { describe, expect, it } from "vitest";
import { consumerFolder, runNode } from "../support/consumer.js";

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

  it("loads a dependency only when it is used", () => {
    const program = `
      import Module from "node:module";
      const loaded = new Set();
      const { require } = Module.prototype;
      Module.prototype.require = function (name) {
        loaded.add(name);
        return require.call(this, name);
      };
      const { HTMLDocument } = await import("tagwright");
      const doc = HTMLDocument.parse("<p id=a>text");
      doc.setText(doc.getElement("a"), "more");
      console.log(doc.toHTML(), loaded.size);
      doc.querySelector("p + p");
      console.log(loaded.has("css-what"));
    `;
    expect(output("a.mjs", program)).toEqual(printed("<p id=a>more 0\ntrue\n"));
  });
});
