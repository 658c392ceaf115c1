import { decodeBytes } from "../parser/internal.js";

type Output = NodeJS.WritableStream & { readonly isTTY?: boolean; readonly columns?: number };

/** What the command uses of `process`. */
export interface Host {
  readonly stdin: AsyncIterable<Uint8Array> & { readonly isTTY?: boolean };
  readonly stdout: Output;
  readonly stderr: Output;
  readonly env: Readonly<Record<string, string | undefined>>;
  exit(code: number): void;
  once?(signal: NodeJS.Signals, listener: () => void): void;
}

/** A document's bytes, and how to read them. */
export interface Encoded {
  readonly bytes: Uint8Array;
  readonly encoding: string;
}

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 } as const;
const BATCH_LENGTH = 65_536;
const CLEAR_LINE = "\r\x1b[K";

/**
 * Stands for the escape character in colours, until the text has been made printable. No document can hold it, since
 * it is different in each run.
 */
const OWN_ESCAPE = `<escape ${Math.random()}>`;

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

/**
 * Standard output and standard error, with back-pressure, colour and a line for progress. A document must not get to
 * command a terminal, so all that goes to one is made printable here. A pipe or a file gets it as it is.
 */
export class Terminal {
  readonly colours: boolean;
  private readonly showsProgress: boolean;
  private progressLine = "";

  constructor(readonly host: Host) {
    const capable = host.env.TERM !== "dumb";
    this.colours = capable && host.stdout.isTTY === true && !host.env.NO_COLOR;
    this.showsProgress = capable && host.stderr.isTTY === true;
  }

  readonly paint: Paint = (colour, text) =>
    this.colours ? `${OWN_ESCAPE}[${COLOURS[colour]}m${text}${OWN_ESCAPE}[0m` : text;

  write(text: string): Promise<void> {
    return this.send(this.host.stdout.isTTY ? printable(text).replaceAll(OWN_ESCAPE, "\x1b") : text);
  }

  writeBytes({ bytes, encoding }: Encoded): Promise<void> {
    return this.host.stdout.isTTY ? this.write(decodeBytes(bytes, { encoding }).text) : this.send(bytes);
  }

  async writeLines(lines: Iterable<string>): Promise<void> {
    let batch = "";
    for (const line of lines) {
      batch += `${line}\n`;
      if (batch.length < BATCH_LENGTH) continue;
      await this.write(batch);
      batch = "";
    }
    await this.write(batch);
  }

  /** JSON leaves some control characters bare. On a terminal they are escaped, which keeps the value. */
  json(value: unknown, indent?: number): string {
    const json = JSON.stringify(value, null, indent);
    if (!this.host.stdout.isTTY) return json;
    return json.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
  }

  say(message: string): void {
    this.progress("");
    this.host.stderr.write(`tagwright: ${printable(message)}\n`);
  }

  /** Shows a line on a terminal until the next one, or other output. */
  progress(line: string): void {
    if (!this.showsProgress || line === this.progressLine) return;
    this.progressLine = line;
    this.host.stderr.write(CLEAR_LINE + printable(line).slice(0, (this.host.stderr.columns || 80) - 1));
  }

  private async send(data: string | Uint8Array): Promise<void> {
    const { stdout } = this.host;
    if (stdout.isTTY) this.progress("");
    // The callback also comes when a write fails, which the session hears of from the stream.
    if (data.length > 0) await new Promise((done) => stdout.write(data, done));
  }
}

/** Replaces control characters, apart from tabs and line ends, one for one. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]|\r(?!\n)/gu, "\uFFFD");
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
