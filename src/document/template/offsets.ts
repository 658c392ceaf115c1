import { subtreeOf } from "../model/cursor.js";
import { untilEdited } from "../model/snapshot.js";

/** The offsets at which a template's code stands in the content, in order. Code takes no offsets itself. */
export const codeOffsetsOf = untilEdited(({ tree }): readonly number[] => {
  if (tree.grammar.language === null) return [];
  const codes = subtreeOf(tree.container).filter(({ type }) => type === "instruction");
  return [...new Set(codes.map(({ startOffset }) => startOffset))];
});
