import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { describeInterface, REPORTS } from "../../scripts/build/api-report.js";
import { consumerFolder, project, runNode } from "../support/consumer.js";

describe("the public interface", () => {
  it.each(REPORTS)("is as $report says (`npm run api` updates it)", ({ report, declarations }) => {
    expect(describeInterface(declarations)).toBe(readFileSync(join(project, report), "utf8"));
  });
});

const PROGRAM = `
  import { events, HTMLDocument, parse } from "tagwright";
  import { tags } from "tagwright/build";
  import { loadDTD } from "tagwright/node";

  parse("<p>", { handleStartTag: (tag) => void tag.attributes.get("id")?.length }, { dtd: loadDTD("a.dtd") });
  for (const event of events("<p>")) if (event.type === "startTag") event.name.toUpperCase();
  const doc = HTMLDocument.parse("<p>");
  const p = doc.querySelector("p");
  if (p !== null) doc.insertAfterEnd(p, tags.p("text"));
  // @ts-expect-error The types are not "any".
  doc.toHTML().toFixed();
`;

describe("the types", () => {
  it.each([
    ["an ES module, without the DOM's or Node's types", "a.mts", { module: "NodeNext", lib: ["ES2022"] }, ""],
    ["a CommonJS module", "a.cts", { module: "NodeNext", lib: ["ES2022"] }, ""],
    [
      "a bundled program that reads a web stream",
      "a.ts",
      { module: "Preserve", lib: ["ES2020", "DOM"] },
      "HTMLDocument.load(new Blob([]).stream());",
    ],
  ])("resolve in %s", (_, file, options, more) => {
    const compilerOptions = { ...options, strict: true, noEmit: true, types: [], skipLibCheck: false };
    const folder = consumerFolder({
      [file]: PROGRAM + more,
      "tsconfig.json": JSON.stringify({ compilerOptions, files: [file] }),
    });
    // A copy, so that nothing resolves through the project's development dependencies.
    const installed = join(folder, "node_modules/tagwright");
    rmSync(installed);
    for (const name of ["package.json", "dist"]) {
      cpSync(join(project, name), join(installed, name), { recursive: true });
    }
    const tsc = join(project, "node_modules/typescript/bin/tsc");
    expect(runNode(folder, tsc)).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});
