// Puts one program through the tools that users build, deploy and test with.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { install, run } from "./run.js";

/** They are large, so only this check installs them. */
const TOOLS = ["@vercel/nft@1.11.23", "bun@1.5.0", "esbuild@0.28.2", "jest@30.5.2"];

const FILES = {
  "main.mjs": 'import { work } from "./app.mjs"; console.log(JSON.stringify(work()));',
  "trace.mjs": `
    import { nodeFileTrace } from "@vercel/nft";
    console.log(JSON.stringify([...(await nodeFileTrace(["main.mjs"])).fileList]));`,
  "app.test.mjs": `
    import { writeFileSync } from "node:fs";
    import { work } from "./app.mjs";
    test("the app", () => writeFileSync("jest.json", JSON.stringify(work())));`,
};

function check(tool: string, output: string): void {
  const { stack, ...results } = JSON.parse(output);
  assert.deepEqual(results, {
    text: "日本",
    rules: 1,
    bytes: "\x93\xfa<b>\x96\x7b</b>",
    validInHTML32: true,
    others: '<P class=a id="a">x 1 r',
    missingFile: true,
    badSelector: "invalid-selector",
  });
  assert.match(stack, /at compileSelector .*at \S*querySelector /s, `${tool} loses the names in:\n${stack}`);
  console.log(`The package works with ${tool}.`);
}

/** `folder` has the package installed. What the tools make is run beside it, where there is no node_modules. */
export function checkTools(folder: string): void {
  install(folder, ...TOOLS);
  cpSync(new URL("app.mjs", import.meta.url), join(folder, "app.mjs"));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const binary = (name: string): string => join(folder, "node_modules/.bin", name);
  const emptyFolder = (): string => mkdtempSync(join(dirname(folder), "deployed-"));

  check("Node", run(folder, "node", "main.mjs"));
  check("Bun", run(folder, binary("bun"), "--no-install", "main.mjs"));
  const mapped = JSON.parse(run(folder, "node", "--enable-source-maps", "main.mjs")).stack;
  assert.match(mapped, /tagwright\/dist\/document\/query\/selector\.js:\d+/);

  const traced = emptyFolder();
  for (const file of JSON.parse(run(folder, "node", "trace.mjs")))
    cpSync(join(folder, file), join(traced, file));
  check("@vercel/nft", run(traced, "node", "main.mjs"));

  for (const [command, output] of [
    ["bun build --target=node", "out.mjs"],
    ["bun build --target=bun", "out.mjs"],
    ["esbuild --bundle --platform=node", "out.cjs"],
    ["esbuild --bundle --platform=node --conditions=production", "out.cjs"],
    ["esbuild --bundle --platform=node --conditions=production --format=esm", "out.mjs"],
  ]) {
    const [tool, ...flags] = command.split(" ");
    const deployed = emptyFolder();
    const quiet = tool === "esbuild" ? ["--log-level=warning"] : [];
    run(folder, binary(tool), ...flags, ...quiet, "main.mjs", `--outfile=${join(deployed, output)}`);
    const [runtime, ...options] = flags.includes("--target=bun") ? [binary("bun"), "--no-install"] : ["node"];
    check(command, run(deployed, runtime, ...options, output));
  }

  const jest = ["node_modules/jest/bin/jest.js", "--config", '{ "transform": {} }', "app.test.mjs"];
  run(folder, "node", "--experimental-vm-modules", "--no-warnings", ...jest);
  check("Jest in ESM mode", readFileSync(join(folder, "jest.json"), "utf8"));
}
