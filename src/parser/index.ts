export type { Attributes, Diagnostic, Doctype, Move, ParserCallback, Tag } from "./callback.js";
export type { ChunkSource } from "./chunks.js";
export { ParseError } from "./diagnostics.js";
export { events, type ParserEvent, streamEvents } from "./events.js";
export type { Limits } from "./limits.js";
export type { Context, ParserOptions } from "./options.js";
export { DocumentParser, parse, parseStream } from "./parser.js";
export { validate } from "./validation/validate.js";
