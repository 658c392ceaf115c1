// The one door through which the rest of Tagwright uses the parser. Users see only what index.ts exports.

export { TemplateAttributes } from "./code/attributes.js";
export { CodeReader } from "./code/code-reader.js";
export { type Code, combine, type Effect, effectOf, nameIn } from "./code/effects.js";
export { readHTMLTag, scanTag, type TemplateSpan, type TemplateTag, templateTagOf } from "./code/tag.js";
export { declarationsIn } from "./decoding/declaration.js";
export { decodeBytes, needsDefault, StreamDecoder } from "./decoding/decoder.js";
export { canEncode, encodePieces, encodeText, type Original, type Piece } from "./decoding/encoder.js";
export {
  byteOrderMark,
  concatenate,
  decoderFor,
  encodingNamed,
  encodingOption,
} from "./decoding/encodings.js";
export { checkStillDeclared, MisreadingWatch, misread, misreadingOf } from "./decoding/misreading.js";
export { ASCII, declaresUnknownEncoding, repertoireOfXML } from "./decoding/xml-encoding.js";
export {
  detectDTD,
  givenDTD,
  hasOwnDoctype,
  isAuto,
  isGuessed,
  needsOwnDTD,
  rivalOf,
  SAMPLE_SIZE,
} from "./detection/choice.js";
export { claimantOfName, claimedEndings, dtdsSuggestedBy } from "./detection/claims.js";
export { checkOptions, refuseOption } from "./driver/arguments.js";
export { type DocumentParser, parse, parseStream, type SourceCallback } from "./driver/parser.js";
export { TextParser } from "./driver/text-parser.js";
export { Engine } from "./engine/engine.js";
export { type Leftovers, sameLeftovers } from "./engine/leftovers.js";
export type { CodePlace } from "./grammar/code-kind.js";
export type { ElementType } from "./grammar/element-type.js";
export { type Grammar, grammarOf } from "./grammar/grammar.js";
export type { Language } from "./grammar/language.js";
export { isBlank, isSpace, LESS_THAN } from "./input/characters.js";
export { type ChunkSource, chunksOf } from "./input/chunks.js";
export { type AnyInput, checkInput, type Input, isBuilt, kindOf } from "./input/input.js";
export { resolveLimits } from "./input/limits.js";
export { CHOSEN, type ParserOptions, SURROUNDINGS } from "./input/options.js";
export type { Attributes, Diagnostic, Doctype, Move, ParserCallback, Tag } from "./output/callback.js";
export { Lines } from "./output/lines.js";
export { Standing } from "./output/standing.js";
export { defaultsOf, readSGMLTag } from "./sgml/attributes.js";
export { ShortReferences } from "./sgml/short-references.js";
export { typeOfContext } from "./structure/top-level.js";
export { ListedAttributes, NO_ATTRIBUTES, SourceAttributes, sameAttributes } from "./tokenizer/attributes.js";
export { HTMLTokenizer } from "./tokenizer/html-tokenizer.js";
export { findRawTextEnd, type RawText } from "./tokenizer/raw-text.js";
export { decodeText, readReference, replaceReferences } from "./tokenizer/references.js";
export { type AttributeSpan, readTagAt, tagScanner } from "./tokenizer/tag.js";
export { lastSafeCut, PIECE_SIZE } from "./tokenizer/text-cut.js";
export type { TokenSink } from "./tokenizer/tokens.js";
export { Children } from "./validation/children.js";
export { type Child, insertable } from "./validation/insertion.js";
export { validate } from "./validation/validate.js";
