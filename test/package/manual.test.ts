import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { DTD } from "../../src/index.js";
import { consumerFolder, project, runIn, runNode } from "../support/consumer.js";

const pages = [...readdirSync(project), ...readdirSync(join(project, "docs")).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: readFileSync(join(project, name), "utf8") }));

const samples = (...languages) =>
  pages.flatMap(({ name, text }) =>
    [...text.matchAll(/^( *)```(\w*)\n(.*?)^\1```/gms)]
      .filter((match) => languages.includes(match[2]))
      .map((match) => [`${name}:${text.slice(0, match.index).split("\n").length}`, match[3], match[2]]),
  );

/** Runs the samples of a page one after another, since starting a process takes longer than most of them. */
const RUNNER = `
  import { writeFileSync } from "node:fs";
  import { format } from "node:util";
  const all = [];
  for (let sample = 0; sample < Number(process.argv[2]); sample++) {
    const outputs = (all[sample] = []);
    globalThis.logOf = (index) => (...values) => (outputs[index] ??= []).push(format(...values));
    await import(\`./sample-\${sample}.js\`);
  }
  writeFileSync(new URL("outputs.json", import.meta.url), JSON.stringify(all));
`;

/** Ties each `// => text`, and any such lines right below it, to the last `console.log` before it. */
function instrument(code) {
  const stated = [];
  const pieces = code.split(/(\/\/ =>.*(?:\n *\/\/ =>.*)*)/).map((piece, index, all) => {
    if (index % 2 === 1) stated.push(piece.replaceAll("// =>", ""));
    if (index % 2 === 1 || index === all.length - 1) return piece;
    return piece.replace(/^(.*)console\.log\(/s, `$1logOf(${index / 2})(`);
  });
  return { code: pieces.join(""), stated };
}

/** Line breaks don't count, so that a long value, or what a loop prints, may be stated on one line. */
const flat = (text) => text.replace(/\s+/g, " ").trim();

describe("the manual", () => {
  const programs = pages
    .map(({ name }) => [name, samples("js", "ts").filter(([place]) => place.startsWith(`${name}:`))])
    .filter(([, own]) => own.length > 0);

  it.each(programs)("%s has samples that run and print what they state", (_, own) => {
    const instrumented = own.map(([, sample]) => instrument(sample));
    const files = instrumented.map(({ code }, at) => [
      `sample-${at}.js`,
      own[at][2] === "ts" ? transformSync(code, { loader: "ts" }).code : code,
    ]);
    const folder = consumerFolder({ "runner.js": RUNNER, ...Object.fromEntries(files) });
    expect(runNode(folder, "runner.js", String(own.length))).toMatchObject({ status: 0, stderr: "" });
    const all = JSON.parse(readFileSync(join(folder, "outputs.json"), "utf8"));
    expect(
      all.map((outputs, at) => [own[at][0], outputs.map((lines) => lines && flat(lines.join("\n")))]),
    ).toEqual(instrumented.map(({ stated }, at) => [own[at][0], stated.map(flat)]));
  });

  it.each(samples("console"))("%s shows what its commands print", (_, sample) => {
    const folder = consumerFolder();
    for (const [, command, shown] of sample.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      expect(runIn(folder, "sh", "-c", `exec 2>&1; ${command}`).stdout.trimEnd()).toBe(shown.trimEnd());
    }
  });

  it.each(samples("dtd"))("%s loads", (_, sample) => {
    expect(DTD.get("html5").extend(sample).warnings).toEqual([]);
  });

  it.each(pages)("$name links only to files that exist", ({ name, text }) => {
    const prose = text.replace(/```.*?```|`[^`\n]*`/gs, "");
    const targets = [...prose.matchAll(/\]\((?!https?:)([^)#]+)/g)].map((match) => match[1]);
    expect(targets.filter((target) => !existsSync(join(project, dirname(name), target)))).toEqual([]);
  });
});
