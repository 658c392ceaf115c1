export { type AttributeOptions, DTDBuilder, type DTDBuilderOptions, type ElementOptions } from "./builder.js";
export type {
  AttributeDeclaration,
  AttributeType,
  ContentModel,
  DeclaredContent,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
  Occurrence,
  Syntax,
} from "./declarations.js";
export { DTD, type DTDOptions } from "./dtd.js";
export { DTDError, type DTDWarning } from "./error.js";
export { DTDExplorer } from "./explorer.js";
export type { DTDLimits } from "./limits.js";
export type { GrammarPath, PathOptions, PathStep } from "./paths.js";
export type { ResolvedEntity, Resolver } from "./resolver.js";
