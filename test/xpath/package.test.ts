import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { bundleForBrowser } from "../../scripts/build/bundles.js";
import { useBrowserPage } from "../support/browser-page.js";
import { describeWithChromium } from "../support/chromium.js";
import { consumerFolder, project, runNode } from "../support/consumer.js";

const PROGRAM = `
  import { HTMLDocument } from "tagwright";
  import { pathOf, xpath } from "tagwright/xpath";
  globalThis.result = xpath(HTMLDocument.parse("<p>a<p>b"), "//p[. = 'b']").map(pathOf).join();
`;

it("the built entry can be imported", () => {
  const folder = consumerFolder({ "a.mjs": `${PROGRAM} console.log(result);` });
  expect(runNode(folder, "a.mjs")).toEqual({ status: 0, stdout: "/html/body/p[2]\n", stderr: "" });
});

it("the command starts without the XPath library", () => {
  const { inputs } = buildSync({
    absWorkingDir: project,
    entryPoints: ["dist/bundle/cli.js", "dist/bundle/xpath.js"],
    bundle: true,
    format: "esm",
    packages: "external",
    platform: "node",
    outdir: "unwritten",
    logLevel: "error",
    metafile: true,
    write: false,
  }).metafile;
  const loadedWith = (file) =>
    (inputs[file]?.imports ?? [])
      .filter(({ kind }) => kind === "import-statement")
      .flatMap(({ path }) => [path, ...loadedWith(path)]);
  expect(loadedWith("dist/bundle/xpath.js")).toContain("xpath");
  expect(loadedWith("dist/bundle/cli.js")).not.toContain("xpath");
});

describeWithChromium("the XPath entry, bundled", () => {
  const run = useBrowserPage();

  it("works in a page, and leaves the page's own XPath alone", async () => {
    const { code } = bundleForBrowser(PROGRAM);
    const answer = await run(
      `() => { ${code}; return [result, Object.hasOwn(document, "evaluate")]; }`,
      null,
    );
    expect(answer).toEqual(["/html/body/p[2]", false]);
  });
});
