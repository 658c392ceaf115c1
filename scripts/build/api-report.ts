import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { SIDE_ENTRIES } from "./entries.js";

const project = fileURLToPath(new URL("../..", import.meta.url));

/** The checked-in report of each entry point, and the built declarations that it describes. */
export const REPORTS = [
  { report: "api/tagwright.api.md", declarations: "dist/index.d.ts" },
  ...SIDE_ENTRIES.map((name) => ({
    report: `api/tagwright-${name}.api.md`,
    declarations: `dist/${name}/index.d.ts`,
  })),
];

/** The public interface of an entry point, without its comments. */
export function describeInterface(declarations: string): string {
  const folder = mkdtempSync(join(tmpdir(), "tagwright-api-"));
  try {
    const config = ExtractorConfig.prepare({
      configObjectFullPath: undefined,
      packageJsonFullPath: join(project, "package.json"),
      configObject: {
        projectFolder: project,
        mainEntryPointFilePath: join(project, declarations),
        newlineKind: "lf",
        compiler: {
          overrideTsconfig: {
            compilerOptions: { module: "NodeNext", lib: ["ES2023"], types: ["node"], skipLibCheck: true },
            files: [declarations],
          },
        },
        apiReport: {
          enabled: true,
          reportFileName: "entry",
          reportFolder: folder,
          reportTempFolder: folder,
          // Types that are reachable but not exported are promised too. The other entries share most of them.
          includeForgottenExports: declarations === "dist/index.d.ts",
        },
      },
    });
    Extractor.invoke(config, {
      localBuild: true,
      messageCallback(message) {
        message.handled = true;
      },
    });
    const report = readFileSync(join(folder, "entry.api.md"), "utf8");
    return report.replace(/^ *\/\/ (?:@public|\(undocumented\)|\(No @packageDocumentation).*\n/gm, "");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
