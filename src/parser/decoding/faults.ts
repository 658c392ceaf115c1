import type { Declaration } from "./declaration.js";
import { type Decoder, decoderFor, REPLACEMENT, replacementBytes } from "./encodings.js";

/** A diagnostic that has no line and column yet. Offsets are in the decoded text. */
export interface Fault {
  readonly code: string;
  readonly message: string;
  readonly start: number;
  readonly end: number;
}

/** Decoded text and the faults that end in it, in order. */
export interface Decoded {
  readonly text: string;
  readonly faults: readonly Fault[];
}

export function unknownEncoding({ label, start, end }: Declaration): Fault {
  const message = `the declared encoding ${JSON.stringify(label)} is unknown, and is ignored`;
  return { code: "unknown-encoding", message, start, end };
}

export function lateEncoding({ encoding, start, end }: Declaration, used: string): Fault {
  const message =
    `the encoding ${encoding} is declared too late, as earlier text was already read as ${used}; ` +
    "declare it in the first 1024 bytes";
  return { code: "late-encoding", message, start, end };
}

/** Decodes a stream in one encoding, and tells bad bytes from a U+FFFD that the page really holds. */
export class CheckedDecoder {
  readonly #decoder: Decoder;
  readonly #genuine: readonly number[];
  readonly #message: string;
  /** The last bytes of earlier chunks, where a genuine U+FFFD may have begun. */
  #tail: number[] = [];
  #offset: number;

  /** `offset` is that of the first character to come. */
  constructor(encoding: string, offset: number) {
    this.#offset = offset;
    this.#decoder = decoderFor(encoding);
    this.#genuine = replacementBytes(encoding) ?? [];
    this.#message = `bytes that are not valid ${encoding} are read as U+FFFD`;
  }

  decode(bytes: Uint8Array, last: boolean): Decoded {
    const faults: Fault[] = [];
    let text = "";
    let from = 0;
    for (const at of this.#genuineEnds(bytes)) {
      text += this.#check(this.#decoder.decode(bytes.subarray(from, at), { stream: true }), faults, 0);
      from = at + 1;
      text += this.#check(this.#decoder.decode(bytes.subarray(at, from), { stream: true }), faults, 1);
    }
    text += this.#check(this.#decoder.decode(bytes.subarray(from), { stream: !last }), faults, 0);
    this.#tail = [...this.#tail, ...bytes.subarray(-3)].slice(-3);
    return { text, faults };
  }

  /** Adds a fault for each U+FFFD in `text`, apart from its last `trusted` characters. */
  #check(text: string, faults: Fault[], trusted: number): string {
    let at = text.indexOf(REPLACEMENT);
    while (at >= 0 && at < text.length - trusted) {
      const start = this.#offset + at;
      faults.push({ code: "undecodable-bytes", message: this.#message, start, end: start + 1 });
      at = text.indexOf(REPLACEMENT, at + 1);
    }
    this.#offset += text.length;
    return text;
  }

  /** The index of the last byte of each sequence that spells U+FFFD. */
  *#genuineEnds(bytes: Uint8Array): Generator<number> {
    const genuine = this.#genuine;
    const tail = this.#tail;
    const last = genuine.length - 1;
    if (last < 0) return;
    for (let at = bytes.indexOf(genuine[last]); at >= 0; at = bytes.indexOf(genuine[last], at + 1)) {
      let back = 1;
      while (back <= last && (back > at ? tail.at(at - back) : bytes[at - back]) === genuine[last - back])
        back++;
      if (back > last) yield at;
    }
  }
}
