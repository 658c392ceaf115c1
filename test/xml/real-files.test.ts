import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { describeWith } from "../support/needs.js";
import { realFiles } from "../support/real-xml.js";

/** Canonical XML as libxml2 writes it, or null if it finds a fault. No DTD outside the file is read. */
function canonical(bytes) {
  const input = Buffer.from(bytes)
    .toString("latin1")
    .replace(/(<!DOCTYPE\s+\S+)\s+(?:PUBLIC|SYSTEM)[^[>]*/, "$1");
  const options = { input: Buffer.from(input, "latin1"), encoding: "utf8", maxBuffer: 1e8 };
  const { status, stdout, stderr } = spawnSync("xmllint", ["--nonet", "--c14n", "-"], options);
  return status === 0 && stderr === "" ? stdout : null;
}

const hasXmllint = spawnSync("xmllint", ["--version"]).status === 0;

describeWith(
  hasXmllint && realFiles.length > 0,
  "Debian's libxml2-utils and XML files",
  "real XML files",
  () => {
    it("are recognized, read without a diagnostic, and edited as libxml2 sees it", () => {
      const sample = realFiles.filter(
        ({ bytes }, at) => process.env.PAGE === "all" || (at % 3 === 0 && bytes.length < 60_000),
      );
      let judged = 0;
      for (const { name, bytes } of sample) {
        const before = canonical(bytes);
        if (before === null) continue;
        judged++;
        const doc = HTMLDocument.parse(bytes, { dtd: "auto", fileName: name });
        expect([name, doc.dtd.syntax, doc.diagnostics]).toEqual([name, "xml", []]);
        const elements = doc
          .querySelectorAll("*")
          .filter(({ name }, at) => at % 7 === 0 && doc.dtd.getElement(name)?.content !== "EMPTY")
          .slice(0, 50);
        for (const element of elements) {
          doc.setAttribute(element, "zzz", "<é>");
          doc.insertBeforeEnd(element, "<zzz/>");
        }
        const parts = canonical(doc.toBytes()).split(/ zzz="&lt;é>"|<zzz><\/zzz>/);
        expect([name, parts.length - 1, parts.join("") === before]).toEqual([
          name,
          elements.length * 2,
          true,
        ]);
      }
      expect(judged).toBeGreaterThan(sample.length * 0.9);
    });
  },
);
