import { isUtf8 } from "node:buffer";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { getSystemErrorMap } from "node:util";
import { HTMLDocument } from "../document/index.js";
import { TagwrightError, UsageError } from "../errors.js";
import { writeAtomically } from "../node/atomic-write.js";
import type { ParserOptions } from "../parser/index.js";
import { concatenate, needsDefault } from "../parser/internal.js";
import { withChosenDTD } from "./choice.js";
import { withDocumentFiles } from "./document-files.js";
import { filesFor, type Inputs, STANDARD_INPUT } from "./files/inputs.js";
import type { InputFlags } from "./options.js";
import { type Host, plural, Terminal } from "./terminal.js";

const MANY_FILES = 10;
const SMALL_FILE = 262_144;
const LARGE_FILE = 4_000_000;

/** The signals that ask a program to stop, each with the exit code that a shell gives for it. */
const STOP_SIGNALS = [
  ["SIGHUP", 129],
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const;

/** What can become of a file, in the order of the closing line. */
const OUTCOMES = [
  "changed",
  "to change",
  "unchanged",
  "with matches",
  "without a match",
  "with problems",
  "valid",
  "read",
  "failed",
  "not reached",
] as const;

/** One file of the command line, or standard input. */
export interface Source {
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  /** Whether the command has other files too, so that output has to say which it is from. */
  readonly oneOfMany: boolean;
  /** Whether a folder or a glob gave it, so that the user may not know what it holds. */
  readonly wasFound: boolean;
  chunks(): AsyncIterable<Uint8Array>;
  bytes(): Promise<Uint8Array>;
}

/** One run of the command: its terminal, its files and its exit code. */
export class Session {
  readonly terminal: Terminal;
  /** 0, 1 for findings or no match, 2 for a usage or I/O error. */
  exitCode = 0;
  /** Whether files are being replaced, which must not stop halfway because nobody reads the output. */
  private changesFiles = false;
  /** The exit code for a signal that has asked for a stop. */
  private stopCode: number | null = null;
  /** How many files a run over many has, and what became of them. */
  private total = 0;
  private readonly counts = new Map<string, number>();
  /** Something to add to those counts. */
  remark = "";
  private partials = 0;

  constructor(host: Host) {
    this.terminal = new Terminal(host);
    for (const stream of [host.stdout, host.stderr]) {
      stream.on("error", (error: NodeJS.ErrnoException) => {
        // A reader such as `head` may leave when it has seen enough.
        if (error.code !== "EPIPE") {
          if (stream === host.stdout)
            this.terminal.say(`standard output: ${messageOf(error) ?? error.message}`);
          this.exitCode = 2;
        }
        if (!this.changesFiles) host.exit(this.exitCode);
      });
    }
  }

  /** From now on a signal stops the run between two files, so that no draft is left behind. */
  beginChangingFiles(): void {
    this.changesFiles = true;
    for (const [signal, code] of STOP_SIGNALS) {
      this.terminal.host.once?.(signal, () => {
        this.stopCode = code;
      });
    }
  }

  count(outcome: (typeof OUTCOMES)[number], files = 1): void {
    this.counts.set(outcome, (this.counts.get(outcome) ?? 0) + files);
  }

  /** Ends a run over many files with one line of counts, and gives the exit code. */
  finish(): number {
    const uncounted = [...this.counts.values()].reduce((left, count) => left - count, this.total);
    if (uncounted > 0) this.count("read", uncounted);
    const counts = OUTCOMES.flatMap((outcome) => {
      const count = this.counts.get(outcome);
      return count ? `${count.toLocaleString("en")} ${outcome}` : [];
    });
    if (this.total > 0)
      this.terminal.say(`${plural(this.total, "file")}: ${counts.join(", ")}${this.remark}`);
    return this.stopCode ?? this.exitCode;
  }

  /** Counts a file in which a match was passed over, since its tag is in another file. */
  countPartial(): void {
    this.remark = `; ${plural(++this.partials, "partial")} passed over`;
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

  /** As `fail`, for one of the files that are counted. */
  failFile(error: unknown, file: string): void {
    this.fail(error, file);
    this.count("failed");
  }

  /** The files that the arguments stand for, or standard input if there are none. */
  async find(names: readonly string[], { ignore }: InputFlags): Promise<Inputs> {
    if (names.length === 0 && this.terminal.host.stdin.isTTY) {
      throw new UsageError("no-input", 'no input: name a file, or "-" to type it in');
    }
    if (names.length === 0) return { paths: [STANDARD_INPUT], found: new Set(), many: false };
    const lists: string[][] = [];
    const allFound = new Set<string>();
    let many = names.length > 1;
    for (const name of names) {
      try {
        const found = await filesFor(name, {
          heedsGitignore: ignore !== false,
          onError: (error) => this.fail(error),
          onPassedOver: (message) => this.terminal.say(`${name}: ${message}`),
        });
        lists.push(found ?? [name]);
        for (const path of found ?? []) allFound.add(path);
        many ||= found !== null;
      } catch (error) {
        this.fail(error, name);
      }
    }
    return { paths: lists.flat(), found: allFound, many };
  }

  /** Works through the inputs. A bad file does not stop the rest. */
  async eachSource({ paths, found, many }: Inputs, work: (source: Source) => Promise<void>): Promise<void> {
    if (many) this.total = paths.length;
    for (const [index, path] of paths.entries()) {
      // Lets writes go on, and signals arrive.
      if (this.changesFiles) await setImmediate();
      if (this.stopCode !== null) {
        this.count("not reached", paths.length - index);
        break;
      }
      const name = path === STANDARD_INPUT ? "<stdin>" : path;
      const label = many ? `[${index + 1}/${paths.length}] ${name}` : name;
      if (paths.length >= MANY_FILES) this.terminal.progress(label);
      const chunks = (): AsyncIterable<Uint8Array> => this.read(path, label);
      try {
        await work({
          path,
          name,
          oneOfMany: many,
          wasFound: found.has(path),
          chunks,
          bytes: () => gather(chunks()),
        });
      } catch (error) {
        this.failFile(error, name);
      }
    }
    this.terminal.progress("");
  }

  /** As `eachSource`, with each file parsed. */
  eachDocument(
    inputs: Inputs,
    options: ParserOptions,
    work: (document: HTMLDocument, source: Source) => Promise<void>,
  ): Promise<void> {
    return this.eachSource(inputs, async (source) => {
      const bytes = await this.bytesOf(source, options);
      const document = HTMLDocument.parse(bytes, this.optionsFor(source, bytes, options));
      // XML has no other encoding to fall back on.
      if (document.dtd.syntax === "xml" && document.encoding === "utf-8" && !isUtf8(bytes))
        this.terminal.say(
          `${source.name}: some bytes are not UTF-8, and are read as U+FFFD; --encoding names another`,
        );
      await work(document, source);
    });
  }

  /** The options for one source: with the DTD that it chooses, if it is to choose, and the files that it may read. */
  optionsFor(source: Source, bytes: Uint8Array, options: ParserOptions): ParserOptions {
    const chosen = options.dtd === "auto" ? withChosenDTD(options, source, bytes, this.terminal) : options;
    return withDocumentFiles(chosen, source, this.terminal);
  }

  /** All of a source, since in a whole input an encoding may be declared late. A guess at it is said. */
  async bytesOf(source: Source, options: ParserOptions): Promise<Uint8Array> {
    const bytes = await source.bytes();
    if (needsDefault(bytes, { ...options, fileName: source.path })) {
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

  /** Writes to the file that `--output` names, or else to standard output. */
  async writeResult(text: string, file: string | undefined): Promise<void> {
    if (file === undefined) return this.terminal.write(text);
    await writeAtomically(file, new TextEncoder().encode(text)).catch((error) => this.fail(error, file));
  }

  private async *read(path: string, label: string): AsyncGenerator<Uint8Array> {
    const size = path === STANDARD_INPUT ? null : statSync(path).size;
    // A stream costs more than parsing a small page does. A pipe has no size.
    if (size && size <= SMALL_FILE) return yield readFileSync(path);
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

async function gather(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return concatenate(chunks);
}

function messageOf(error: unknown, file?: string): string | null {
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
