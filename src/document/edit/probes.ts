import { commit } from "../gate/gate.js";
import { type Point, pointAfter, pointBefore } from "../model/cursor.js";
import { RemarkNode } from "../nodes/node.js";
import { newToken, Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Editor } from "./editor.js";

/**
 * The point in the tree for a place between two tokens. Only the parser can tell, so a comment is put there and read.
 * It marks the point until the next plan has been made.
 */
export function pointAtToken(editor: Editor, index: number): Point {
  const marker = new RemarkNode("comment");
  const place = { ...pointAfterToken(editor.tree, index - 1), index };
  const make = (): void => editor.mark(marker, newToken(marker, Role.Literal, "<!---->"), place);
  commit(editor, { meaning: "probe", takes: [], leeway: { followsTags: true }, make });
  return pointBefore(marker);
}

/** Where the parser most likely stands after a token. A wrong guess only makes the check read more. */
function pointAfterToken({ source, container }: Tree, index: number): Point {
  for (let at = index; at >= 0; at--) {
    const [owner, role] = [source.ownerAt(at), source.roleAt(at)];
    if (owner === null || role === Role.Repeat) continue;
    const opens = owner.type === "element" && role === Role.Start && !owner.kind.type.empty;
    return opens ? { parent: owner, next: owner.first } : pointAfter(owner);
  }
  return { parent: container, next: container.first };
}
