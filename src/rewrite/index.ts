export type {
  Comment,
  Content,
  ContentOptions,
  Doctype,
  DocumentEnd,
  DocumentHandlers,
  Element,
  ElementHandlers,
  EndTag,
  RewriterOptions,
  TextChunk,
} from "./interface.js";
export { HTMLRewriter } from "./rewriter.js";
