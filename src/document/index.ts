// This order makes a bundle smaller, as in ../index.ts. First the tree, with all that reads it.
export {} from "./state/tree.js";

// Then what keeps a template's code safe, which the other edits build on.

export {} from "./edit/template-code.js";

// What users see.

export type {
  CascadeOptions,
  LinkedSheet,
  StyleDeclaration,
  StyleRule,
  StyleSheet,
} from "./css/style-sheet.js";
export type { Mark, Marks } from "./edit/marks.js";
export { BlockElement, InlineElement, MarkupElement } from "./elements/element.js";
export type { Format } from "./format/format.js";
export type { Placement } from "./gate/plan.js";
export { type Content, GapBuffer } from "./layout/content.js";
export type { Position } from "./layout/positions.js";
export type { MarkupInput } from "./model/arguments.js";
export type { TagAction } from "./model/kinds.js";
export type { DocumentOptions, Parser, WriteOptions } from "./model/options.js";
export type {
  CommentNode,
  DoctypeNode,
  InstructionNode,
  MarkupNode,
  ParentNode,
  TextNode,
} from "./nodes/node.js";
export { RunElement } from "./nodes/run.js";
export type { EditTarget } from "./nodes/targets.js";
export type { FormControl, FormOption } from "./page/controls.js";
export type { Form, RadioGroup } from "./page/forms.js";
export type { Link } from "./page/frames.js";
export type { ImageMap, MapArea } from "./page/image-maps.js";
export { HTMLDocument } from "./public/document.js";
export type { SelectorOptions } from "./query/prefixes.js";
export type { TextMatch } from "./query/text-search.js";
export type { Visitor } from "./query/walk.js";
export type { HTMLReader, TagHandler } from "./reading/reader.js";
export type { AttributeRange } from "./source/locations.js";
export type { SourceRange } from "./source/ranges.js";
export type { ChangeListener, DocumentEvent } from "./state/history.js";
