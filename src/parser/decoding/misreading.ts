// An edit can change or remove the declaration that tells how to read all the rest: `<meta charset=windows-1251>`.
import { UsageError } from "../../errors.js";
import { type DecodingOptions, decodeBytes, StreamDecoder } from "./decoder.js";
import { decoderFor } from "./encodings.js";

/** The encoding that the next reader would take these bytes to be in, if that gives another text. Otherwise null. */
export function misreadingOf(bytes: Uint8Array, encoding: string, options: DecodingOptions): string | null {
  const read = decodeBytes(bytes, options);
  const isSame = read.encoding === encoding || read.text === decodeBytes(bytes, { encoding }).text;
  return isSame ? null : read.encoding;
}

export function misread(encoding: string, readAs: string): UsageError {
  return new UsageError(
    "undeclarable-encoding",
    `the page is in ${encoding}, but after this edit it would be read as ${readAs}; keep its declaration, ` +
      `convert it with toBytes({ encoding }) or \`tagwright encode\`, or give ${encoding} as the encoding to read it in`,
  );
}

/** Refuses a stream of output that would be misread, as soon as that is certain. */
export class MisreadingWatch {
  private readonly reader: StreamDecoder;
  private isASCII = true;

  constructor(options: DecodingOptions) {
    this.reader = new StreamDecoder(options);
  }

  add(bytes: Uint8Array, encoding: string, last: boolean): void {
    const { reader } = this;
    if (reader.encoding === encoding || (reader.encoding !== null && reader.declared === encoding)) return;
    reader.write(bytes);
    if (last) reader.end();
    this.isASCII &&= !/[^\0-\x7f]/.test(decoderFor(encoding).decode(bytes));
    if (this.isASCII || reader.encoding === null || reader.encoding === encoding) return;
    // Until the end, a declaration may still come.
    const readAs = reader.declared ?? (last ? reader.encoding : encoding);
    if (readAs !== encoding) throw misread(encoding, readAs);
  }
}
