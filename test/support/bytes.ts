import { StreamDecoder } from "../../src/parser/decoding/decoder.js";

/** Bytes from a string with one character for each, as in `"caf\xe9"`. */
export const bytesOf = (input) => new Uint8Array(Buffer.from(input, "latin1"));

export const cutEvery = (input, size) =>
  Array.from({ length: Math.ceil(input.length / size) }, (_, at) => input.slice(at * size, (at + 1) * size));

/** Decodes chunks as a stream, and gives the result in the shape of `decodeBytes`. */
export function decodeStream(chunks, options = {}) {
  const decoder = new StreamDecoder(options);
  const pieces = [...chunks.map((chunk) => decoder.write(chunk)), decoder.end()];
  return {
    text: pieces.map((piece) => piece.text).join(""),
    faults: pieces.flatMap((piece) => piece.faults),
    encoding: decoder.encoding,
  };
}
