// biome-ignore-all assist/source/organizeImports: the order makes a web bundle smaller

// Bundlers put modules in the order in which they meet them, and gzip packs like things best when they are neighbours.
// So the tables come first, and then the layers from the bottom up. `export {}` exports nothing: it only gives a place.
export {} from "./dtd/generated/compiled.js";
export {} from "./dtd/other-languages.js";
export { LimitError, TagwrightError, UsageError } from "./errors.js";
export * from "./dtd/index.js";
export * from "./parser/index.js";
export * from "./document/index.js";
