import { UsageError } from "../../errors.js";
import { decodeBytes } from "../../parser/decoding/decoder.js";
import { canEncode, encodePieces, type Original, type Piece } from "../../parser/decoding/encoder.js";
import type { Tree } from "../tree.js";
import type { Source } from "./source.js";
import { isStartTag, partsOf } from "./tags.js";
import { isTag, Role, type Token } from "./token.js";

/** How a document was encoded. */
export interface Encoded {
  readonly encoding: string;
  /** The input; or only its byte-order mark, if encoding the text again gives the rest. */
  readonly bytes: Uint8Array;
}

const BEYOND_ASCII = /[^\0-\x7f]/gu;

/** Writes a source. What was read keeps its bytes, and what is new is encoded or else written as a reference. */
export function encodeSource(source: Source, { encoding, bytes }: Encoded): Uint8Array {
  const original: Original = { bytes, encoding, text: decodeBytes(bytes, { encoding }).text };
  const pieces: Piece[] = [];
  for (const chunk of source.chunks) {
    const own = chunk.passage.pieces();
    if (own.every((piece) => typeof piece !== "string" || canEncode(piece, encoding))) {
      for (const piece of own) pieces.push(piece);
    } else {
      for (let slot = 0; slot < chunk.count; slot++) {
        for (const piece of withReferences(chunk.token(slot), encoding, source.tree)) pieces.push(piece);
      }
    }
  }
  return encodePieces(original, pieces);
}

function withReferences(token: Token, encoding: string, tree: Tree): Piece[] {
  const takesReference = referencePlaces(token, tree);
  let offset = 0;
  return token.passage.pieces().map((piece) => {
    const start = offset;
    offset += typeof piece === "string" ? piece.length : piece.end - piece.start;
    if (typeof piece !== "string") return piece;
    return piece.replace(BEYOND_ASCII, (character, at: number) => {
      if (canEncode(character, encoding)) return character;
      const code = character.codePointAt(0) ?? 0;
      // References to these are read as other characters.
      const misread = code < 0xa0 || (code >= 0xd800 && code <= 0xdfff);
      if (!misread && takesReference(start + at)) return `&#${code};`;
      const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
      const why = misread ? "no reference stands for it" : `a reference would not be read ${placeOf(token)}`;
      throw new UsageError("unencodable-character", `${name} cannot be written in ${encoding}, and ${why}`);
    });
  });
}

/** Says for an offset in the token whether a reference is read there. */
function referencePlaces(token: Token, tree: Tree): (offset: number) => boolean {
  const { owner, passage } = token;
  if (owner?.type === "element" && isStartTag(passage.text)) {
    const { spans } = partsOf(passage.text, owner.kind.type);
    return (offset) => spans.some(({ valueStart, valueEnd }) => valueStart <= offset && offset < valueEnd);
  }
  if (owner?.type !== "text" || owner.up === null || tree.isRaw(owner.up)) return () => false;
  const { source } = owner.tree;
  const before =
    owner.isConnected && source.firstIndexOf(owner) > 0 ? source.at(source.firstIndexOf(owner) - 1) : null;
  const inSection = before?.role === Role.Gap && before.passage.text.endsWith("CDATA[");
  return () => !inSection;
}

function placeOf(token: Token): string {
  const { owner } = token;
  if (isTag(token)) return "in a name";
  if (owner?.type === "text") return `in this <${owner.up?.name}>`;
  return owner === null ? "in ignored markup" : `in a ${owner.type}`;
}
