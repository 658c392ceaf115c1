import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { getSystemErrorMap } from "node:util";
import { HTMLDocument } from "../document/index.js";
import { TagwrightError, UsageError } from "../errors.js";
import type { ParserOptions } from "../parser/index.js";
import { concatenate, needsDefault } from "../parser/internal.js";
import { type Host, Terminal } from "./terminal.js";

export const STANDARD_INPUT = "-";

const MANY_FILES = 10;
const LARGE_FILE = 4_000_000;

/** One file of the command line, or standard input. */
export interface Source {
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  /** Whether the command has other files too, so that output has to say which it is from. */
  readonly oneOfMany: boolean;
  chunks(): AsyncIterable<Uint8Array>;
}

/** One run of the command: its terminal, its files and its exit code. */
export class Session {
  readonly terminal: Terminal;
  /** 0, 1 for findings or no match, 2 for a usage or I/O error. */
  exitCode = 0;
  /** Whether files are being replaced, which must not stop halfway because nobody reads the output. */
  changesFiles = false;

  constructor(host: Host) {
    this.terminal = new Terminal(host);
    for (const stream of [host.stdout, host.stderr]) {
      stream.on("error", ({ code, message }: NodeJS.ErrnoException) => {
        // A reader such as `head` may leave when it has seen enough.
        if (code !== "EPIPE") {
          if (stream === host.stdout) this.terminal.say(`standard output: ${message}`);
          host.exit(2);
        } else if (!this.changesFiles) host.exit(this.exitCode);
      });
    }
  }

  noteFindings(): void {
    this.exitCode = Math.max(this.exitCode, 1);
  }

  /** Tells the user of an error that they can mend. Any other is a bug, and is thrown on with its stack. */
  fail(error: unknown, file?: string): void {
    const message = messageOf(error, file);
    if (message === null) throw error;
    this.terminal.say(message);
    this.exitCode = 2;
  }

  /** Works through the files, or standard input if there are none. A bad file does not stop the rest. */
  async eachSource(files: readonly string[], work: (source: Source) => Promise<void>): Promise<void> {
    if (files.length === 0 && this.terminal.host.stdin.isTTY) {
      throw new UsageError("no-input", 'no input: name a file, or "-" to type it in');
    }
    const paths = files.length === 0 ? [STANDARD_INPUT] : files;
    for (const [index, path] of paths.entries()) {
      const name = path === STANDARD_INPUT ? "<stdin>" : path;
      const label = paths.length > 1 ? `[${index + 1}/${paths.length}] ${name}` : name;
      if (paths.length >= MANY_FILES) this.terminal.progress(label);
      try {
        await work({ path, name, oneOfMany: paths.length > 1, chunks: () => this.read(path, label) });
      } catch (error) {
        this.fail(error, name);
      }
    }
    this.terminal.progress("");
  }

  /** As `eachSource`, with each file parsed. */
  eachDocument(
    files: readonly string[],
    options: ParserOptions,
    work: (document: HTMLDocument, source: Source) => Promise<void>,
  ): Promise<void> {
    return this.eachSource(files, async (source) => {
      await work(HTMLDocument.parse(await this.bytesOf(source, options), options), source);
    });
  }

  /** All of a source, since in a whole input an encoding may be declared late. A guess at it is said. */
  async bytesOf(source: Source, options: ParserOptions): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of source.chunks()) chunks.push(chunk);
    const bytes = concatenate(chunks);
    if (needsDefault(bytes, options)) {
      this.terminal.say(
        `${source.name}: declares no encoding and is not UTF-8, so it is read as windows-1252; --encoding names another`,
      );
    }
    return bytes;
  }

  /** Names the file before its output, if there are several. */
  async heading(source: Source): Promise<void> {
    if (source.oneOfMany)
      await this.terminal.writeLines([this.terminal.paint("bold", `==> ${source.name} <==`)]);
  }

  private async *read(path: string, label: string): AsyncGenerator<Uint8Array> {
    const size = path === STANDARD_INPUT ? null : (await stat(path)).size;
    let done = 0;
    for await (const chunk of size === null ? this.terminal.host.stdin : createReadStream(path)) {
      done += chunk.length;
      if ((size || done) >= LARGE_FILE) {
        const amount = size ? `${Math.floor((done / size) * 100)}%` : `${Math.floor(done / 1e6)} MB`;
        this.terminal.progress(`${label}: ${amount} read`);
      }
      yield chunk;
    }
  }
}

function messageOf(error: unknown, file: string | undefined): string | null {
  const about = (subject: string | undefined, text: string): string =>
    subject ? `${subject}: ${text}` : text;
  if (error instanceof TagwrightError) return about(file, error.message);
  if (!(error instanceof Error)) return null;
  const { errno, path, code }: NodeJS.ErrnoException = error;
  if (code === "EISDIR") return about(path ?? file, "is a directory");
  if (code === "ERR_STRING_TOO_LONG") return about(file, "too large to hold; `tagwright events` streams it");
  return errno === undefined
    ? null
    : about(path ?? file, getSystemErrorMap().get(errno)?.[1] ?? error.message);
}
