// The door through which other entry points use the inside of a document. Users see only what index.ts exports.

export { changeAttribute } from "./edit/attributes.js";
export { Sources } from "./edit/drafts.js";
export { checkHolder } from "./edit/elements.js";
export { checkAttributeName, checkTagName } from "./edit/names.js";
export { planOfAll, planOfStep, type Region, type Step } from "./edit/restructuring.js";
export { type Spelling, TextSource } from "./edit/text-source.js";
export { rewritingPlan, type Trust, unseenPlan } from "./edit/unseen.js";
export { goesOnAfterEndTag, isSkeleton, isSpilled, isSplit } from "./edit/written-edges.js";
export { invalid } from "./model/arguments.js";
export { siblings, subtreeOf } from "./model/cursor.js";
export type { Kind } from "./model/kinds.js";
export type { TextNode } from "./nodes/node.js";
export { grammarOptions, parseApart } from "./reading/fragment.js";
export { refusal } from "./reparse/terms.js";
export { isOnlyTrailing } from "./source/edges.js";
export { hasWrittenEnd, hasWrittenStart, isOuterElement } from "./source/late-tags.js";
export { firstTokenOf } from "./source/source.js";
export { measure, type Span } from "./source/spans.js";
export { Role } from "./source/token.js";
export { attributesOf } from "./source/values.js";
export type { Tree } from "./state/tree.js";
export { codesIn, inTheWay } from "./template/code.js";
export { markupWithCode } from "./template/spelling.js";
