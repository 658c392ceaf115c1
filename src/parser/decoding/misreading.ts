// An edit can change or remove the declaration that tells how to read all the rest: `<meta charset=windows-1251>`.
import { UsageError } from "../../errors.js";
import { isReadAsXML } from "../detection/choice.js";
import { declarationsIn, PRESCAN_LENGTH } from "./declaration.js";
import { type DecodingOptions, decodeBytes, StreamDecoder } from "./decoder.js";
import { byteOrderMark, decoderFor, encodingOption } from "./encodings.js";

const BEYOND_ASCII = /[^\0-\x7f]/;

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

/** We see that a page without a declaration is UTF-8, but a browser does not look. So `café` needs the one that it had. */
export function checkStillDeclared(
  before: Uint8Array | string,
  after: Uint8Array,
  options: DecodingOptions,
): void {
  const textOf = (bytes: Uint8Array): string => decoderFor("utf-8").decode(bytes);
  const declares = (text: string): boolean => declarationsIn(text).at(-1)?.encoding === "utf-8";
  if (options.encoding || byteOrderMark(after) || declares(textOf(after.subarray(0, PRESCAN_LENGTH)))) return;
  if (!declares(typeof before === "string" ? before : textOf(before))) return;
  const text = textOf(after);
  if (!BEYOND_ASCII.test(text) || declares(text) || isReadAsXML(text, options)) return;
  if (fallbackOf(options) !== "utf-8") throw misread("utf-8", fallbackOf(options));
}

function fallbackOf({ defaultEncoding = "windows-1252" }: DecodingOptions): string {
  return encodingOption("defaultEncoding", defaultEncoding);
}

/** Refuses a stream of output that would be misread, as soon as that is certain. */
export class MisreadingWatch {
  readonly #reader: StreamDecoder;
  #isASCII = true;
  readonly #options: DecodingOptions;

  constructor(options: DecodingOptions) {
    this.#options = options;
    this.#reader = new StreamDecoder(options);
  }

  /** `wasDeclared` says that the input had a declaration, without which a good guess is not enough. */
  add(bytes: Uint8Array, encoding: string, last: boolean, wasDeclared: boolean): void {
    const reader = this.#reader;
    const needsDeclaration = wasDeclared && encoding === "utf-8";
    const isRight = (): boolean =>
      (reader.encoding === encoding && !needsDeclaration) ||
      (reader.encoding !== null && reader.declared === encoding);
    if (isRight()) return;
    reader.write(bytes);
    if (last) reader.end();
    this.#isASCII &&= !BEYOND_ASCII.test(decoderFor(encoding).decode(bytes));
    if (this.#isASCII || reader.encoding === null || isRight()) return;
    // Until the end, a declaration may still come.
    const readAs =
      reader.declared ?? (!last ? encoding : needsDeclaration ? fallbackOf(this.#options) : reader.encoding);
    if (readAs !== encoding) throw misread(encoding, readAs);
  }
}
