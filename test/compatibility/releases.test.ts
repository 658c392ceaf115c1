// Each folder here belongs to one release, and is never changed to suit a later one:
//   *.ts      programs that use the package as its users do, and check their own results
//   api/      the release's reports from api/, its flags (a line for each subcommand) and its rule names
//   files/    DTDs and catalogs; those that end in every-rule.dtd use each rule
//   written/  modules that the release's `tagwright types` wrote
// A later release's folder holds only what that release added: in api/, in files/ and as programs.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { tagwright } from "../support/command.js";
import { consumerFolder, project, runNode } from "../support/consumer.js";

const HERE = join(project, "test/compatibility");
const RELEASES = readdirSync(HERE)
  .filter((name) => /^\d/.test(name))
  .sort((a, b) => a.localeCompare(b, "en", { numeric: true }));

const compilerOptions = {
  target: "ES2022",
  module: "NodeNext",
  lib: ["ES2023"],
  types: ["node"],
  typeRoots: [join(project, "node_modules/@types")],
  strict: true,
  // test/package/interface.test.ts checks the declarations themselves.
  skipLibCheck: true,
  // So an export that is imported is also used.
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
};

const read = (...path) => readFileSync(join(HERE, ...path), "utf8");
const filesIn = (folder, ending) => readdirSync(join(HERE, folder)).filter((name) => name.endsWith(ending));
const captures = (text, pattern) => [...text.matchAll(pattern)].map(([, captured]) => captured);

function expectAllAmong(wanted, found) {
  expect(wanted).not.toEqual([]);
  expect(wanted.filter((name) => !found.includes(name))).toEqual([]);
}

describe.each(RELEASES)("release %s", (release) => {
  const soFar = RELEASES.slice(0, RELEASES.indexOf(release) + 1);
  const textOf = (folder, ending) =>
    soFar
      .flatMap((each) => filesIn(join(each, folder), ending).map((name) => read(each, folder, name)))
      .join("\n");
  const programs = textOf(".", ".ts").replace(/^\s*\/\/.*/gm, "");
  const reports = filesIn(join(release, "api"), ".api.md");
  const flags = read(release, "api/flags.txt")
    .trim()
    .split("\n")
    .map((line) => line.split(" "));

  it("has programs that still compile and get their results", () => {
    const folder = consumerFolder({
      "tsconfig.json": JSON.stringify({ compilerOptions, include: ["*.ts"] }),
    });
    cpSync(join(HERE, release), folder, { recursive: true });
    const passed = { status: 0, stdout: "", stderr: "" };
    expect(runNode(folder, join(project, "node_modules/typescript/bin/tsc"))).toEqual(passed);
    for (const name of filesIn(release, ".ts")) {
      expect.soft(runNode(folder, name.replace(/ts$/, "js")), name).toEqual(passed);
    }
  });

  it.each(flags.map(([name, ...its]) => [name, its]))("has flags that %s still takes", async (name, its) => {
    const { out } = await tagwright([name, "--help"]);
    expectAllAmong(its, captures(out, /(?<=^ {2}(?:-\w, )?)(--?[\w-]+)/gm));
  });

  describe("has programs that use", () => {
    it.each(reports)("every export in %s", (report) => {
      const entry = report.replace(".api.md", "").replace("-", "/");
      const imports = captures(programs, new RegExp(`import \\{([^}]*)\\} from "${entry}"`, "g"));
      const exported = captures(read(release, "api", report), /^export (?:abstract )?\w+ (\w+)/gm);
      expectAllAmong(exported, imports.join().split(/\W+/));
    });

    // By name alone: a member counts as used if one of the same name is.
    it("every member and option", () => {
      // The tag functions are checked by a loop over the report.
      const declarations = reports.map((report) =>
        read(release, "api", report).replace(/^export interface Tags \{.*?^\}/ms, ""),
      );
      const member = /^ {4}(?:(?:static|abstract|readonly|get) )*(?!constructor)(\w+)[?(<:]/gm;
      const code = programs.replace(/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g, "");
      expectAllAmong(captures(declarations.join("\n"), member), code.split(/\W+/));
    });

    it("every subcommand and flag", () => {
      expectAllAmong(
        flags.flat(),
        captures(programs, /\brun\(\s*"(.*?)"/g)
          .join(" ")
          .split(" "),
      );
    });

    it("every rule", () => {
      const rules = read(release, "api/rules.txt").trim().split("\n");
      expectAllAmong(rules, captures(textOf("files", "every-rule.dtd"), /<\?tagwright ([\w-]+)/g));
    });
  });
});
