import { decodeBytes } from "../../parser/internal.js";
import type { Encoded, Terminal } from "../terminal.js";
import { Headers } from "./headers.js";
import { hunksOf } from "./hunks.js";

const COLOURS = { "@": "cyan", "-": "red", "+": "green" } as const;

/** Prints the diffs of one run. */
export class DiffPrinter {
  private readonly headers = new Headers();

  constructor(private readonly terminal: Terminal) {}

  /** A pipe gets the file's own bytes, so that the diff applies to them. A terminal gets text. */
  async print(realPath: string | null, before: Encoded, after: Encoded): Promise<void> {
    const { terminal } = this;
    const header = realPath === null ? ["--- <stdin>", "+++ <stdin>"] : this.headers.of(realPath);
    await terminal.writeLines(header.map((line) => terminal.paint("bold", line)));
    if (!terminal.host.stdout.isTTY) {
      const [old, young] = [before, after].map(({ bytes }) => Buffer.from(bytes).toString("latin1"));
      return terminal.writeBytes({
        bytes: Buffer.from(hunksOf(old, young), "latin1"),
        encoding: after.encoding,
      });
    }
    const [old, young] = [before, after].map(({ bytes, encoding }) => decodeBytes(bytes, { encoding }).text);
    const paint = (line: string, sign: keyof typeof COLOURS): string => terminal.paint(COLOURS[sign], line);
    const hunks = hunksOf(old, young).replace(/(?<=^|\n)([-+@])[^\r\n]*/g, paint);
    await terminal.write(hunks || `only the bytes differ: ${before.encoding} becomes ${after.encoding}\n`);
  }

  finish(): void {
    if (!this.headers.namedOutside || this.terminal.host.stdout.isTTY) return;
    this.terminal.say(
      "warning: git apply and patch refuse files outside the working folder; to apply this diff, make it from a folder that holds them",
    );
  }
}
