// The one door through which the rest of Tagwright uses the parser. Users see only what index.ts exports.

export { decodeBytes, needsDefault } from "./decoding/decoder.js";
export { canEncode, encodePieces, encodeText, type Original, type Piece } from "./decoding/encoder.js";
export { byteOrderMark, concatenate, encodingOption } from "./decoding/encodings.js";
export { checkOptions, refuseOption } from "./driver/arguments.js";
export { type DocumentParser, parse, parseStream, type SourceCallback } from "./driver/parser.js";
export { TextParser } from "./driver/text-parser.js";
export { type Leftovers, sameLeftovers } from "./engine/leftovers.js";
export type { ElementType } from "./grammar/element-type.js";
export { type Grammar, grammarOf } from "./grammar/grammar.js";
export { isBlank, isSpace, LESS_THAN } from "./input/characters.js";
export { type ChunkSource, chunksOf } from "./input/chunks.js";
export { type AnyInput, checkInput, type Input, isBuilt, kindOf } from "./input/input.js";
export { resolveLimits } from "./input/limits.js";
export { type ParserOptions, SURROUNDINGS } from "./input/options.js";
export type { Attributes, Diagnostic, Doctype, Move, ParserCallback, Tag } from "./output/callback.js";
export { Standing } from "./output/standing.js";
export { defaultsOf, readSGMLTag } from "./sgml/attributes.js";
export { typeOfContext } from "./structure/top-level.js";
export { ListedAttributes, NO_ATTRIBUTES, SourceAttributes, sameAttributes } from "./tokenizer/attributes.js";
export { HTMLTokenizer } from "./tokenizer/html-tokenizer.js";
export type { RawText } from "./tokenizer/raw-text.js";
export { decodeText, readReference, replaceReferences } from "./tokenizer/references.js";
export { type AttributeSpan, readTagAt, tagScanner } from "./tokenizer/tag.js";
export type { TokenSink } from "./tokenizer/tokens.js";
export { Children } from "./validation/children.js";
export { type Child, insertable } from "./validation/insertion.js";
export { validate } from "./validation/validate.js";
