type Output = NodeJS.WritableStream & { readonly isTTY?: boolean; readonly columns?: number };

/** What the command uses of `process`. */
export interface Host {
  readonly stdin: AsyncIterable<Uint8Array> & { readonly isTTY?: boolean };
  readonly stdout: Output;
  readonly stderr: Output;
  readonly env: Readonly<Record<string, string | undefined>>;
  exit(code: number): void;
}

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 } as const;
const BATCH_LENGTH = 65_536;
const CLEAR_LINE = "\r\x1b[K";

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

/** Standard output and standard error, with back-pressure, colour and a line for progress. */
export class Terminal {
  readonly colours: boolean;
  private readonly showsProgress: boolean;
  private progressLine = "";

  constructor(readonly host: Host) {
    const capable = host.env.TERM !== "dumb";
    this.colours = capable && host.stdout.isTTY === true && !host.env.NO_COLOR;
    this.showsProgress = capable && host.stderr.isTTY === true;
  }

  readonly paint: Paint = (colour, text) => (this.colours ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);

  async write(data: string | Uint8Array): Promise<void> {
    const { stdout } = this.host;
    if (stdout.isTTY) this.progress("");
    // The callback also comes when a write fails, which the session hears of from the stream.
    if (data.length > 0) await new Promise((done) => stdout.write(data, done));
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

  /** Text of a document, which must not get to command a terminal. A pipe gets it as it is. */
  shown(text: string): string {
    return this.host.stdout.isTTY ? printable(text) : text;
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
}

/** Replaces control characters, apart from tabs and line ends, one for one. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]|\r(?!\n)/gu, "\uFFFD");
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
