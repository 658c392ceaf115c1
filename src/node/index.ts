export { catalogResolver } from "./catalog.js";
export { readDocument, writeDocument } from "./files.js";
export { type LoadDTDOptions, loadDTD } from "./load-dtd.js";
export { type LoadSchemaOptions, loadSchema } from "./load-schema.js";
export { createRewriteStream } from "./rewrite-stream.js";
