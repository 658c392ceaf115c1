import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { addDTD } from "./commands/dtd.js";
import { addEdit } from "./commands/edit.js";
import { addEncode } from "./commands/encode.js";
import { addEvents } from "./commands/events.js";
import { addFormat } from "./commands/format.js";
import { addInspect } from "./commands/inspect.js";
import { addSelect } from "./commands/select.js";
import { addText } from "./commands/text.js";
import { addTree } from "./commands/tree.js";
import { addTypes } from "./commands/types.js";
import { addValidate } from "./commands/validate.js";
import { refuseDroppedValues } from "./repeated-flags.js";
import { Session } from "./session.js";
import { type Host, printable } from "./terminal.js";

const SUBCOMMANDS = [
  addTree,
  addEvents,
  addText,
  addSelect,
  addEdit,
  addValidate,
  addFormat,
  addEncode,
  addInspect,
  addDTD,
  addTypes,
];

const EPILOGUE = `
Examples:
  $ tagwright tree page.html
  $ tagwright edit --help

Exit codes: 0 success, 1 findings or no match, 2 a usage or I/O error.`;

/** Runs the command and gives its exit code. */
export async function run(args: readonly string[], host: Host): Promise<number> {
  // This file and its bundle are both two folders below the package's root.
  const { version } = createRequire(import.meta.url)("../../package.json");
  const session = new Session(host);
  const program = new Command("tagwright")
    .description("Parse, query, edit and validate HTML and SGML, keeping each file as it was written.")
    .version(version)
    .addHelpText("after", EPILOGUE)
    .showHelpAfterError("(add --help to see the usage)")
    .exitOverride()
    .configureOutput({
      writeOut: (text) => host.stdout.write(text),
      writeErr: (text) => host.stderr.write(printable(text)),
      outputError: (text, write) => write(text.replace(/^error:/, "tagwright:")),
    });
  for (const add of SUBCOMMANDS) add(program, session);
  for (const command of program.commands) refuseDroppedValues(command);
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    session.fail(error);
  }
  return session.finish();
}
