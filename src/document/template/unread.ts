import { UnreadCode } from "../../markup/unread-code.js";
import type { Tree } from "../state/tree.js";

const known = new WeakMap<Tree, UnreadCode | null>();

/** The code that the document's DTD does not read. No edit that is allowed changes it, so the answer is kept. */
export function unreadCodeOf(tree: Tree): UnreadCode | null {
  let code = known.get(tree);
  if (code === undefined) {
    code = UnreadCode.in(tree.source.toString(), tree.grammar, tree.options);
    if (tree.source.length > 0) known.set(tree, code);
  }
  return code;
}
