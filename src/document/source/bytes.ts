import { UsageError } from "../../errors.js";
import { isStartTag, partsOf } from "../../markup/tags.js";
import {
  ASCII,
  canEncode,
  decodeBytes,
  encodePieces,
  type Original,
  type Piece,
  repertoireOfXML,
  templateTagOf,
} from "../../parser/internal.js";
import type { Source } from "./source.js";
import { isTag, type Token } from "./token.js";
import { isForXMLReaders } from "./xml-readers.js";

/** How a document was encoded. */
export interface Encoded {
  readonly encoding: string;
  /** The input; or only its byte-order mark, if encoding the text again gives the rest. */
  readonly bytes: Uint8Array;
  /** The input declares some other encoding that is not known, so only ASCII is sure to be read as it was meant. */
  readonly isGuess?: boolean;
}

const BEYOND_ASCII = /[^\0-\x7f]/gu;

/**
 * Writes a source. What was read keeps its bytes, and what is new is encoded or else written as a reference.
 */
export function encodeSource(source: Source, encoded: Encoded): Uint8Array {
  const { encoding, bytes } = encoded;
  const original: Original = { bytes, encoding, text: decodeBytes(bytes, { encoding }).text };
  const repertoire = repertoireOf(source, encoded);
  const pieces: Piece[] = [];
  let first = 0;
  for (const chunk of source.chunks) {
    const own = chunk.passage.pieces();
    if (own.every((piece) => typeof piece !== "string" || canEncode(piece, repertoire))) {
      for (const piece of own) pieces.push(piece);
    } else {
      for (let slot = 0; slot < chunk.count; slot++) {
        for (const piece of withReferences(source, first + slot, repertoire)) pieces.push(piece);
      }
    }
    first += chunk.count;
  }
  return encodePieces(original, pieces);
}

/** The characters that can be written as they are, by the name that `canEncode` knows. */
export function repertoireOf(source: Source, { encoding, isGuess }: Encoded): string {
  if (isGuess) return ASCII;
  const isXML = isForXMLReaders(source.tree) && source.count > 0;
  return isXML ? repertoireOfXML(source.at(0).passage.text, encoding) : encoding;
}

function withReferences(source: Source, index: number, encoding: string): Piece[] {
  const token = source.at(index);
  const takesReference = referencePlaces(source, index);
  let offset = 0;
  return token.passage.pieces().map((piece) => {
    const start = offset;
    offset += typeof piece === "string" ? piece.length : piece.end - piece.start;
    if (typeof piece !== "string") return piece;
    return piece.replace(BEYOND_ASCII, (character, at: number) => {
      if (canEncode(character, encoding)) return character;
      const code = character.codePointAt(0) ?? 0;
      // References to these are read as other characters.
      const misread =
        (code < 0xa0 && source.tree.syntax.tokenizer !== "xml") || (code >= 0xd800 && code <= 0xdfff);
      if (!misread && takesReference(start + at)) return `&#${code};`;
      const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
      const why = misread ? "no reference stands for it" : `a reference would not be read ${placeOf(token)}`;
      throw new UsageError("unencodable-character", `${name} cannot be written in ${encoding}, and ${why}`);
    });
  });
}

/** Says for an offset in the token whether a reference is read there. */
function referencePlaces(source: Source, index: number): (offset: number) => boolean {
  const { owner, passage } = source.at(index);
  if (owner?.type === "element" && isStartTag(passage.text)) {
    const { spans } = partsOf(passage.text, owner.kind.type);
    const codes = templateTagOf(passage.text, source.tree.grammar)?.codes ?? [];
    return (offset) =>
      spans.some(({ valueStart, valueEnd }) => valueStart <= offset && offset < valueEnd) &&
      !codes.some(({ start, end }) => start <= offset && offset < end);
  }
  const readsReferences =
    owner?.type === "text" && owner.up !== null && !source.tree.isRaw(owner.up) && !source.isInSection(index);
  return () => readsReferences;
}

function placeOf(token: Token): string {
  const { owner } = token;
  if (isTag(token)) return owner?.tree.grammar.language ? "in a name or in code" : "in a name";
  if (owner?.type === "text") return `in this <${owner.up?.name}>`;
  return owner === null ? "in ignored markup" : `in a ${owner.type}`;
}
