import type { Command } from "commander";
import { type Diagnostic, validate } from "../../parser/index.js";
import { decodeBytes } from "../../parser/internal.js";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import type { Session } from "../session.js";
import { type Paint, plural, printable } from "../terminal.js";

interface Flags extends InputFlags {
  readonly json?: boolean;
  readonly obsolete?: boolean;
}

/** How much of a long line is shown before and after the place of a problem. */
const CONTEXT = 60;

/** Characters that take two columns of a terminal, and none. */
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}]/gu;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;

export function addValidate(program: Command, session: Session): void {
  const command = subcommand(program, "validate", {
    summary: "report faults in the markup, and what its DTD does not allow",
    examples: ["validate site", "validate --dtd html401-strict --json old.html"],
  });
  withDocuments(command)
    .option("--json", "print one JSON array of the problems")
    .option("--obsolete", "also report obsolete elements and attributes, such as font and bgcolor")
    .action(async (files: string[], flags: Flags) => {
      const { terminal } = session;
      const records: object[] = [];
      let problemCount = 0;
      const options = parserOptions(flags, session);
      const inputs = await session.find(files, flags);
      await session.eachSource(inputs, async (source) => {
        const { name } = source;
        const bytes = await session.bytesOf(source, options);
        const own = session.optionsFor(source, bytes, options);
        const problems = validate(bytes, { ...own, obsolete: flags.obsolete });
        session.count(problems.length === 0 ? "valid" : "with problems");
        if (problems.length === 0) return;
        session.noteFindings();
        problemCount += problems.length;
        if (flags.json) {
          for (const { line, column, code, message, start, end } of problems) {
            records.push({ file: name, line, column, code, message, start, end });
          }
        } else {
          const { text } = decodeBytes(bytes, own);
          await terminal.writeLines(problems.map((problem) => describe(problem, name, text, terminal.paint)));
        }
      });
      if (flags.json) await terminal.writeLines([terminal.json(records, 2)]);
      if (problemCount === 0) return;
      if (inputs.many) session.remark = `; ${plural(problemCount, "problem")} in all`;
      else if (!flags.json) terminal.say(`${plural(problemCount, "problem")} in 1 file`);
    });
}

function describe(problem: Diagnostic, file: string, source: string, paint: Paint): string {
  const { line, column, code, message, start, end } = problem;
  const lineStart = start - column + 1;
  const from = Math.max(lineStart, start - CONTEXT);
  const before = (from > lineStart ? "…" : "") + source.slice(from, start).replace(/^[\udc00-\udfff]/, "");
  const [rest] = source.slice(start, start + CONTEXT + 1).split(/[\r\n]/, 1);
  const after = rest.length > CONTEXT ? `${rest.slice(0, CONTEXT).replace(/[\ud800-\udbff]$/, "")}…` : rest;
  const carets = "^".repeat(Math.max(1, blanks(after.slice(0, end - start)).length));
  return [
    `${paint("bold", `${file}:${line}:${column}:`)} ${printable(message)} ${paint("dim", `[${code}]`)}`,
    `  ${printable(before + after)}`,
    `  ${blanks(before)}${paint("red", carets)}`,
  ].join("\n");
}

/** White space as wide as the text. */
function blanks(text: string): string {
  return text.replace(ZERO_WIDTH, "").replace(WIDE, "  ").replace(/[^\t]/gu, " ");
}
