export * from "./document/index.js";
export * from "./dtd/index.js";
export { LimitError, TagwrightError, UsageError } from "./errors.js";
export * from "./parser/index.js";
