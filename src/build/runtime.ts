// All that a generated module of tags refers to.
export type { Markup, Raw } from "./markup.js";
export type { Typed, VariedTag } from "./schema/tag-types.js";
export { defineSchemaTags } from "./schema/tags.js";
export type {
  Attributes,
  AttributeValue,
  Child,
  CodeChild,
  ElementChild,
  MarkupOf,
  Optional,
} from "./tag-types.js";
export { defineTags } from "./tags.js";
