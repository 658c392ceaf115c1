// All that a generated module of tags refers to.
export type { Markup, Raw } from "./markup.js";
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
