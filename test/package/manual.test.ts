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

const RECORDER = `
  import { writeFileSync } from "node:fs";
  import { format } from "node:util";
  const outputs = [];
  globalThis.logOf = (index) => (...values) => (outputs[index] ??= []).push(format(...values));
  process.on("exit", () => writeFileSync(new URL("outputs.json", import.meta.url), JSON.stringify(outputs)));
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
  it.each(samples("js", "ts"))("%s runs and prints what it states", (_, sample, language) => {
    const { code, stated } = instrument(sample);
    const folder = consumerFolder({
      "recorder.js": RECORDER,
      "sample.js": language === "ts" ? transformSync(code, { loader: "ts" }).code : code,
    });
    expect(runNode(folder, "--import", "./recorder.js", "sample.js")).toMatchObject({
      status: 0,
      stderr: "",
    });
    const outputs = JSON.parse(readFileSync(join(folder, "outputs.json"), "utf8"));
    expect(outputs.map((lines) => lines && flat(lines.join("\n")))).toEqual(stated.map(flat));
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
