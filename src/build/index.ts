export { type Content, lazy } from "./content.js";
export { type Tags, tags } from "./generated/html5.js";
export { generateTags } from "./generator/generate.js";
export { raw } from "./markup.js";
export { chunks, indent } from "./output.js";
export * from "./runtime.js";
export { compileTemplate, type Template } from "./template/compiled.js";
export { html } from "./template/tagged.js";
