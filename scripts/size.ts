// Prints what the package adds to a browser bundle.
import { bundleForBrowser } from "./build/bundles.js";

const PROGRAMS = {
  "`parse`": 'export { parse } from "tagwright";',
  "`HTMLDocument`": 'export { HTMLDocument } from "tagwright";',
  "all of `tagwright`": 'export * from "tagwright";',
  "`tags` and `html`": 'export { html, tags } from "tagwright/build";',
};

const kilobytes = (bytes: number): string => `${Math.round(bytes / 1000)} kB`;

console.log("| imported | minified | gzipped |\n| --- | --- | --- |");
for (const [name, program] of Object.entries(PROGRAMS)) {
  const { minified, gzipped } = bundleForBrowser(program);
  console.log(`| ${name} | ${kilobytes(minified)} | ${kilobytes(gzipped)} |`);
}
