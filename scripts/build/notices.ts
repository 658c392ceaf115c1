import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Writes the name, version and licence of each package that one of the bundled `files` belongs to. */
export function writeNotices(dist: string, files: readonly string[]): void {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (file: string): string => readFileSync(join(dist, folder, file), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const file = readdirSync(join(dist, folder)).find((file) => /^licen[cs]e/i.test(file));
    if (file === undefined) throw new Error(`${name} has no licence file, so it cannot be copied into dist/`);
    return `${name} ${version} (${license})\n\n${read(file).trim()}\n`;
  });
  const heading = "The folder bundle/ holds code from these packages.\n";
  writeFileSync(
    join(dist, "THIRD-PARTY-LICENSES.txt"),
    [heading, ...notices].join(`\n${"-".repeat(80)}\n\n`),
  );
}
