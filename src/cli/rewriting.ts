import { readFileSync, realpathSync, statSync } from "node:fs";
import type { Command } from "commander";
import type { HTMLDocument } from "../document/index.js";
import { UsageError } from "../errors.js";
import { type IsAsRead, writeAtomically } from "../node/atomic-write.js";
import type { DiffPrinter } from "./diff/printer.js";
import { type Inputs, STANDARD_INPUT } from "./files/inputs.js";
import type { InputFlags } from "./options.js";
import type { Session, Source } from "./session.js";
import { type Encoded, plural } from "./terminal.js";

export interface OutputFlags {
  readonly diff?: boolean;
  readonly inPlace?: boolean;
}

/** How many files may be on their way to the disk while the next is edited. */
const WRITES_AT_ONCE = 32;

/** Adds the options of a subcommand that rewrites files. */
export function withDestination(command: Command): Command {
  return command
    .option("--diff", "print a unified diff in place of the result, for git apply or patch -p0")
    .option("-i, --in-place", "replace each file atomically, keeping its mode and group");
}

/** Runs the `work` of such a subcommand, which hands the result for each input to the destination. */
export async function rewrite(
  session: Session,
  names: readonly string[],
  flags: InputFlags & OutputFlags,
  work: (inputs: Inputs, destination: Destination) => Promise<void>,
): Promise<void> {
  if (flags.inPlace && (names.length === 0 || names.includes(STANDARD_INPUT))) {
    throw new UsageError("conflicting-options", "--in-place needs files, not standard input");
  }
  const { paths, found, many } = await session.find(names, flags);
  if (paths.length > 1 && !flags.diff && !flags.inPlace) {
    throw new UsageError("conflicting-options", "several files need --in-place or --diff");
  }
  if (flags.inPlace) session.beginChangingFiles();
  const diffs = flags.diff ? new (await import("./diff/printer.js")).DiffPrinter(session.terminal) : null;
  const destination = new Destination(session, flags.inPlace === true, diffs);
  // A file that is named twice, or also through a link, must not be edited twice.
  const firstNames = new Map<string, string>();
  for (const path of paths) {
    const real = realPathOf(path) ?? path;
    if (!firstNames.has(real)) firstNames.set(real, path);
  }
  try {
    await work({ paths: [...firstNames.values()], found, many }, destination);
  } finally {
    await destination.finish();
  }
}

/** A document's bytes as they are now. */
export function encodedOf(document: HTMLDocument): Encoded {
  return { bytes: document.toBytes(), encoding: document.encoding ?? "utf-8" };
}

/** Thrown by a result that has turned out to be the same as the file, which is then left as it is. */
export class Unchanged extends Error {}

/** Sends results where the options say. A file that has not changed is not touched. */
export class Destination {
  /** For each file that is being written, in order: waits for it, and reports it. */
  private readonly pending: (() => Promise<void>)[] = [];
  private newOwners = 0;

  constructor(
    private readonly session: Session,
    private readonly inPlace: boolean,
    private readonly diffs: DiffPrinter | null,
  ) {}

  async deliver(source: Source, before: Encoded, after: Encoded): Promise<void> {
    const { session, diffs } = this;
    if (!this.inPlace && diffs === null) return session.terminal.writeBytes(after);
    if (Buffer.compare(before.bytes, after.bytes) === 0) return session.count("unchanged");
    const printDiff = async (): Promise<void> => diffs?.print(realPathOf(source.path), before, after);
    if (!this.inPlace) {
      session.count("to change");
      return printDiff();
    }
    const replaced = this.replace(source, after.bytes, (path) => readFileSync(path).equals(before.bytes));
    this.pending.push(async () => {
      if (await replaced) await printDiff();
    });
    // A bug in a write is thrown when its turn comes.
    replaced.catch(() => {});
    if (this.pending.length >= WRITES_AT_ONCE) await this.pending.shift()?.();
  }

  /** As `deliver` under `--in-place`, for a result that is made while it is written. */
  async replaceWith(source: Source, chunks: AsyncIterable<Uint8Array>, isAsRead: IsAsRead): Promise<void> {
    await this.replace(source, chunks, isAsRead);
  }

  async finish(): Promise<void> {
    for (const report of this.pending.splice(0)) await report();
    this.diffs?.finish();
    if (this.newOwners > 0) {
      this.session.terminal.say(
        `warning: you are not allowed to keep the owner or group of ${plural(this.newOwners, "file")}, so yours took their place`,
      );
    }
  }

  private async replace(
    { path, name }: Source,
    bytes: Uint8Array | AsyncIterable<Uint8Array>,
    isAsRead: IsAsRead,
  ): Promise<boolean> {
    try {
      checkIsFile(path);
      const { keptOwners } = await writeAtomically(path, bytes, isAsRead);
      if (!keptOwners) this.newOwners++;
      this.session.count("changed");
      return true;
    } catch (error) {
      if (error instanceof Unchanged) this.session.count("unchanged");
      else this.session.failFile(explained(error, path), name);
      return false;
    }
  }
}

export function checkIsFile(path: string): void {
  if (statSync(path).isFile()) return;
  throw new UsageError("conflicting-options", "--in-place needs a file, not a pipe or a device");
}

function explained(error: unknown, file: string): unknown {
  const { syscall, path } = error as NodeJS.ErrnoException;
  if (syscall !== "access" || path === file) return error;
  const message = `cannot be replaced in one step, because the folder ${path} is read-only`;
  return new UsageError("read-only-folder", message, { cause: error });
}

/** Null for standard input, a pipe, or a file that is missing. */
function realPathOf(path: string): string | null {
  try {
    return path === STANDARD_INPUT ? null : realpathSync.native(path);
  } catch {
    return null;
  }
}
