import { statSync } from "node:fs";
import type { Command } from "commander";
import { UsageError } from "../../errors.js";
import { type InputFlags, parserOptions, subcommand, withParsing } from "../options.js";
import { renderReport } from "../report/page.js";
import type { Session } from "../session.js";

interface Flags extends InputFlags {
  readonly output?: string;
}

export function addInspect(program: Command, session: Session): void {
  const command = subcommand(program, "inspect", {
    summary: "make a page that shows the source beside its tree, and explains the repairs",
    examples: ["inspect page.html -o report.html"],
  });
  withParsing(command)
    .argument("[file]", 'what to read; "-" or nothing is standard input')
    .option("-o, --output <file>", "write the report to this file")
    .action(async (file: string | undefined, flags: Flags) => {
      const { output } = flags;
      if (output === undefined && session.terminal.host.stdout.isTTY) {
        throw new UsageError("no-output", "the report is a web page: name a file for it with -o");
      }
      if (file !== undefined && output !== undefined && isSameFile(file, output)) {
        throw new UsageError("conflicting-options", `the report would overwrite ${file}`);
      }
      const options = parserOptions(flags, session);
      const inputs =
        file === undefined
          ? await session.find([], flags)
          : { paths: [file], found: new Set<string>(), many: false };
      await session.eachDocument(inputs, options, async (document, { name }) => {
        const report = renderReport(
          document,
          name,
          options.dtd === "auto" ? { ...options, dtd: document.dtd } : options,
        );
        await session.writeResult(report, output);
      });
    });
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}
