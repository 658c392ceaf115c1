import type { Command } from "commander";
import { UsageError } from "../errors.js";
import { writeAtomically } from "../node/atomic-write.js";
import { decodeBytes } from "../parser/internal.js";
import { type Session, type Source, STANDARD_INPUT } from "./session.js";
import type { Terminal } from "./terminal.js";

export interface OutputFlags {
  readonly diff?: boolean;
  readonly inPlace?: boolean;
}

/** A file's bytes before and after a command, and the encoding that it was read in. */
interface Rewrite {
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  readonly encoding: string | null;
}

/** Adds the options of a subcommand that rewrites files. */
export function withDestination(command: Command): Command {
  return command
    .option("--diff", "print a unified diff in place of the result")
    .option("-i, --in-place", "replace each file atomically, keeping its mode and encoding");
}

export function chooseDestination(
  session: Session,
  files: readonly string[],
  { diff, inPlace }: OutputFlags,
): void {
  if (inPlace && (files.length === 0 || files.includes(STANDARD_INPUT))) {
    throw new UsageError("conflicting-options", "--in-place needs files, not standard input");
  }
  if (files.length > 1 && !diff && !inPlace) {
    throw new UsageError("conflicting-options", "several files need --in-place or --diff");
  }
  session.changesFiles = inPlace === true;
}

/** Sends the result where the options say. A file that has not changed is not touched. */
export async function deliver(
  session: Session,
  source: Source,
  flags: OutputFlags,
  rewrite: Rewrite,
): Promise<void> {
  if (!flags.diff && !flags.inPlace) return session.terminal.write(rewrite.after);
  if (Buffer.compare(rewrite.before, rewrite.after) === 0) return;
  if (flags.inPlace) await writeAtomically(source.path, rewrite.after);
  if (flags.diff) await writeDiff(session.terminal, source.name, rewrite);
}

/** A pipe gets the file's own bytes, so that `patch` can apply the diff. A terminal gets text, as does UTF-16. */
async function writeDiff(
  terminal: Terminal,
  name: string,
  { before, after, encoding }: Rewrite,
): Promise<void> {
  const { createTwoFilesPatch, OMIT_HEADERS } = await import("diff");
  const asText = terminal.host.stdout.isTTY || encoding?.startsWith("utf-16");
  const read = (bytes: Uint8Array): string =>
    asText
      ? decodeBytes(bytes, { encoding: encoding ?? undefined }).text
      : Buffer.from(bytes).toString("latin1");
  const options = { context: 3, headerOptions: OMIT_HEADERS };
  const hunks = createTwoFilesPatch(name, name, read(before), read(after), undefined, undefined, options);
  await terminal.writeLines([`--- ${name}`, `+++ ${name}`].map((line) => terminal.paint("bold", line)));
  if (!asText) return terminal.write(Buffer.from(hunks, "latin1"));
  const colours = { "@": "cyan", "-": "red", "+": "green" } as const;
  const paint = (line: string, sign: keyof typeof colours): string => terminal.paint(colours[sign], line);
  await terminal.write(terminal.shown(hunks).replace(/^([-+@]).*/gm, paint));
}
