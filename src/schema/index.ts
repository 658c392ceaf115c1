export type { Facets, SchemaElement, SchemaType, Wildcard } from "./components.js";
export type { SchemaWarning, UnresolvedReference } from "./findings.js";
export type { SchemaLimits } from "./limits.js";
export type { SchemaPath, SchemaPathOptions } from "./paths.js";
export { Schema, type SchemaOptions } from "./schema.js";
export type { SchemaStep } from "./steps.js";
