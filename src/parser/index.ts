export { events, type ParserEvent, streamEvents } from "./driver/events.js";
export { DocumentParser, parse, parseStream } from "./driver/parser.js";
export type { ChunkSource } from "./input/chunks.js";
export type { Limits } from "./input/limits.js";
export type { Context, ParserOptions } from "./input/options.js";
export type { Attributes, Diagnostic, Doctype, Move, ParserCallback, Tag } from "./output/callback.js";
export { ParseError } from "./output/diagnostics.js";
export { validate } from "./validation/validate.js";
