export type { EditTarget, MarkupInput } from "./arguments.js";
export { type Content, GapBuffer } from "./content.js";
export { HTMLDocument } from "./document.js";
export type { Mark, Marks } from "./edit/marks.js";
export type { Placement } from "./edit/targets.js";
export { BlockElement, InlineElement, MarkupElement } from "./element.js";
export type { Format } from "./format/format.js";
export type { ChangeListener, DocumentEvent } from "./history.js";
export type { TagAction } from "./kinds.js";
export type { Position } from "./layout/positions.js";
export type { CommentNode, DoctypeNode, InstructionNode, MarkupNode, ParentNode, TextNode } from "./node.js";
export type { DocumentOptions, Parser, WriteOptions } from "./options.js";
export type { FormControl, FormOption } from "./page/controls.js";
export type { Form, RadioGroup } from "./page/forms.js";
export type { Link } from "./page/frames.js";
export type { ImageMap, MapArea } from "./page/image-maps.js";
export type {
  CascadeOptions,
  LinkedSheet,
  StyleDeclaration,
  StyleRule,
  StyleSheet,
} from "./page/style-sheet.js";
export type { Visitor } from "./query/walk.js";
export type { HTMLReader, TagHandler } from "./reading/reader.js";
export { RunElement } from "./run.js";
export type { TextMatch } from "./search.js";
export type { AttributeRange } from "./source/locations.js";
export type { SourceRange } from "./source/ranges.js";
