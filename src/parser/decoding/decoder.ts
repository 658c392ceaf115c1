import { isAuto, isReadAsXML } from "../detection/choice.js";
import { GREATER_THAN } from "../input/characters.js";
import type { ParserOptions } from "../input/options.js";
import { type Declaration, declarationsIn, MetaScanner, PRESCAN_LENGTH } from "./declaration.js";
import { byteOrderMark, concatenate, decoderFor, encodingOption, isUTF8, REPLACEMENT } from "./encodings.js";
import { CheckedDecoder, type Decoded, type Fault, lateEncoding, unknownEncoding } from "./faults.js";
import { showsSignature, unmarkedUTF16 } from "./signature.js";
import { encodingOfXML, faultsOfXMLEncoding } from "./xml-encoding.js";

export type DecodingOptions = Pick<
  ParserOptions,
  "encoding" | "defaultEncoding" | "dtd" | "fileName" | "dtdFromDoctype"
>;

const NOTHING: Decoded = { text: "", faults: [] };
const NO_BYTES: Uint8Array = new Uint8Array(0);

/** How many bytes a stream holds back, from its first that is not ASCII, to judge whether it is UTF-8. */
const SAMPLE_LENGTH = 1024;

/** Chooses the encoding of a whole input, and decodes it. The text has no byte-order mark. */
export function decodeBytes(
  bytes: Uint8Array,
  options: DecodingOptions = {},
): Decoded & { encoding: string } {
  const certain = certainEncoding(bytes, options);
  if (certain !== null) {
    const { encoding, length } = certain;
    const decoded = decodeAs(encoding, bytes.subarray(length));
    const isXML = options.encoding === undefined && isReadAsXML(decoded.text, options);
    return { ...(isXML ? withXMLFaults(decoded, encoding) : decoded), encoding };
  }
  const utf8 = decoderFor("utf-8").decode(bytes);
  if (isReadAsXML(utf8, options)) {
    const encoding = encodingOfXML(utf8, options.defaultEncoding);
    return {
      ...withXMLFaults(decodeAs(encoding, bytes, encoding === "utf-8" ? utf8 : undefined), encoding),
      encoding,
    };
  }
  const found = declarationsIn(utf8);
  const encoding =
    found.at(-1)?.encoding ?? (utf8.includes(REPLACEMENT) ? guess(bytes, false, options) : "utf-8");
  const { text, faults } = decodeAs(encoding, bytes, encoding === "utf-8" ? utf8 : undefined);
  // Offsets in the trial decoding are not those of the real one.
  const unknown = found.some(isUnknown) ? declarationsIn(text).filter(isUnknown) : [];
  return { text, faults: merge(faults, unknown.map(unknownEncoding)), encoding };
}

/** Whether nothing but `defaultEncoding` says how to read a whole input. */
export function needsDefault(bytes: Uint8Array, options: DecodingOptions): boolean {
  if (certainEncoding(bytes, options) !== null || isUTF8(bytes, false)) return false;
  const text = decoderFor("utf-8").decode(bytes);
  return !isReadAsXML(text, options) && !declarationsIn(text).at(-1)?.encoding;
}

/**
 * Decodes a stream. ASCII passes at once while the encoding is open. The choice is made from what was
 * declared before the first other byte or in the first 1024, and from a sample of fixed length, so it does
 * not depend on how the stream was cut.
 */
export class StreamDecoder {
  /** Null until it is chosen. */
  encoding: string | null = null;
  /** What a `<meta>` has named, even if that came too late to count. */
  declared: string | null = null;
  #decoder: CheckedDecoder | null = null;
  #started = false;
  #held = NO_BYTES;
  /** The ASCII that has passed: how much, and the first of it. */
  #passed = 0;
  #head = "";
  /** Null if declarations don't count. */
  #scanner: MetaScanner | null = null;
  readonly #options: DecodingOptions;

  constructor(options: DecodingOptions) {
    this.#options = options;
  }

  write(bytes: Uint8Array): Decoded {
    return this.#decode(bytes, false);
  }

  end(): Decoded {
    return this.#decode(NO_BYTES, true);
  }

  #decode(chunk: Uint8Array, last: boolean): Decoded {
    if (this.#decoder !== null) return this.#scan(this.#decoder.decode(chunk, last));
    const bytes = this.#held.length === 0 ? chunk : concatenate([this.#held, chunk]);
    this.#held = NO_BYTES;
    if (!this.#started) {
      if (!last && (!showsSignature(bytes) || this.#awaitsHead(bytes))) return this.#hold(bytes);
      this.#started = true;
      const options = this.#options;
      const certain = certainEncoding(bytes, options);
      const body = bytes.subarray(certain?.length ?? 0);
      const head = decoderFor(certain?.encoding ?? "utf-8").decode(body.subarray(0, PRESCAN_LENGTH));
      if (options.encoding === undefined && isReadAsXML(head, options)) {
        const encoding = certain?.encoding ?? encodingOfXML(head, options.defaultEncoding);
        return withXMLFaults(this.#begin(encoding, body, last), encoding);
      }
      if (certain !== null) return this.#begin(certain.encoding, body, last);
      this.#scanner = new MetaScanner();
    }
    const count = asciiLength(bytes);
    const ascii = this.#pass(bytes.subarray(0, count));
    const rest = this.#choose(bytes.subarray(count), last);
    return { text: ascii.text + rest.text, faults: [...ascii.faults, ...rest.faults] };
  }

  /** Whether the input may be XML, and what tells that or gives its encoding has not all come. */
  #awaitsHead(bytes: Uint8Array): boolean {
    const options = this.#options;
    if (bytes.length >= PRESCAN_LENGTH || options.encoding !== undefined) return false;
    if (isAuto(options) || options.dtdFromDoctype) return true;
    // In UTF-16 the byte after a `>` belongs to it.
    return (
      isReadAsXML("", options) &&
      !bytes.subarray(0, bytes.includes(0) ? -1 : undefined).includes(GREATER_THAN)
    );
  }

  #pass(bytes: Uint8Array): Decoded {
    const text = decoderFor("utf-8").decode(bytes);
    this.#head += text.slice(0, PRESCAN_LENGTH - this.#head.length);
    this.#passed += text.length;
    return this.#scan({ text, faults: [] });
  }

  /** Chooses the encoding if it can be chosen yet. `bytes` starts at the first that is not ASCII. */
  #choose(bytes: Uint8Array, last: boolean): Decoded {
    if (this.declared !== null) return this.#begin(this.declared, bytes, last);
    if (!last && bytes.length < SAMPLE_LENGTH) return this.#hold(bytes);
    const head =
      this.#head + decoderFor("utf-8").decode(bytes.subarray(0, PRESCAN_LENGTH - this.#head.length));
    const encoding =
      declarationsIn(head).at(-1)?.encoding ??
      guess(bytes.subarray(0, SAMPLE_LENGTH), bytes.length >= SAMPLE_LENGTH, this.#options);
    return this.#begin(encoding, bytes, last);
  }

  #hold(bytes: Uint8Array): Decoded {
    // A copy, as the caller may fill its buffer again.
    this.#held = new Uint8Array(bytes);
    return NOTHING;
  }

  #begin(encoding: string, bytes: Uint8Array, last: boolean): Decoded {
    this.encoding = encoding;
    this.#decoder = new CheckedDecoder(encoding, this.#passed);
    return this.#scan(this.#decoder.decode(bytes, last));
  }

  #scan(decoded: Decoded): Decoded {
    if (this.#scanner === null || this.#scanner.done) return decoded;
    const faults: Fault[] = [];
    for (const declaration of this.#scanner.scan(decoded.text)) {
      this.declared = declaration.encoding;
      if (declaration.encoding === null) faults.push(unknownEncoding(declaration));
      else if (this.encoding !== null && this.encoding !== declaration.encoding)
        faults.push(lateEncoding(declaration, this.encoding));
    }
    return { text: decoded.text, faults: merge(decoded.faults, faults) };
  }
}

/** An encoding that no declaration can change, and the length of its byte-order mark. */
function certainEncoding(
  head: Uint8Array,
  options: DecodingOptions,
): { encoding: string; length: number } | null {
  const mark = byteOrderMark(head);
  if (mark !== null) return mark;
  const encoding =
    options.encoding === undefined ? unmarkedUTF16(head) : encodingOption("encoding", options.encoding);
  return encoding === null ? null : { encoding, length: 0 };
}

function isUnknown(declaration: Declaration): boolean {
  return declaration.encoding === null;
}

function guess(bytes: Uint8Array, partial: boolean, options: DecodingOptions): string {
  if (isUTF8(bytes, partial)) return "utf-8";
  return encodingOption("defaultEncoding", options.defaultEncoding ?? "windows-1252");
}

function decodeAs(encoding: string, bytes: Uint8Array, text = decoderFor(encoding).decode(bytes)): Decoded {
  return text.includes(REPLACEMENT)
    ? new CheckedDecoder(encoding, 0).decode(bytes, true)
    : { text, faults: [] };
}

/** Counts the leading bytes that mean the same in every encoding; ISO-2022-JP shifts with ESC, SO and SI. */
function asciiLength(bytes: Uint8Array): number {
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte > 0x7f || (byte < 0x20 && (byte === 0x1b || byte === 0x0e || byte === 0x0f))) return at;
  }
  return bytes.length;
}

function merge(first: readonly Fault[], second: readonly Fault[]): readonly Fault[] {
  return second.length === 0 ? first : [...first, ...second].sort((a, b) => a.end - b.end);
}

function withXMLFaults({ text, faults }: Decoded, encoding: string): Decoded {
  return { text, faults: merge(faults, faultsOfXMLEncoding(text, encoding)) };
}
