import { statSync } from "node:fs";
import type { Command } from "commander";
import { UsageError } from "../../errors.js";
import { writeAtomically } from "../../node/atomic-write.js";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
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
  withDocuments(command, "[file]")
    .option("-o, --output <file>", "write the report to this file")
    .action((file: string | undefined, flags: Flags) => {
      const { output } = flags;
      if (output === undefined && session.terminal.host.stdout.isTTY) {
        throw new UsageError("no-output", "the report is a web page: name a file for it with -o");
      }
      if (file !== undefined && output !== undefined && isSameFile(file, output)) {
        throw new UsageError("conflicting-options", `the report would overwrite ${file}`);
      }
      const options = parserOptions(flags, session);
      return session.eachDocument(file === undefined ? [] : [file], options, (document, { name }) => {
        const report = new TextEncoder().encode(renderReport(document, name, options));
        return output === undefined ? session.terminal.write(report) : writeAtomically(output, report);
      });
    });
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false }));
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}
