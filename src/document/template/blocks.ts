// Whether a range of a template's tokens stands on its own, whichever branches are taken. See `markup/blocks.ts`.

import { Blocks, type Branch, Stretch } from "../../markup/blocks.js";
import type { MarkupElement } from "../elements/element.js";
import type { Extent } from "../source/ranges.js";
import { strayName } from "../source/strays.js";
import { isWritten, Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { effectOfToken } from "./code.js";

/**
 * The index of the first token whose block reaches out of the range, or null if there is none. Given the element that
 * the range belongs to, it also finds tags of that name which are not rendered in pairs.
 */
export function firstCutIn(tree: Tree, { start, end }: Extent, element?: MarkupElement): number | null {
  const blocks = new Blocks();
  const stretch = new Stretch(blocks);
  const open = new Map<MarkupElement, readonly [index: number, Branch]>();
  for (const [at, token] of tree.source.slice(start, end).entries()) {
    blocks.follow(effectOfToken(token, tree), start + at);
    const { owner, role } = token;
    if (element === undefined || !isWritten(token)) continue;
    if (strayName(token) === `/${element.name.toLowerCase()}`) stretch.noteStrayEnd();
    if (owner?.type !== "element" || !owner.kind.matches(element.kind)) continue;
    const startTag = open.get(owner);
    if (role === Role.Start) open.set(owner, [start + at, blocks.branch]);
    else if (role === Role.End && startTag !== undefined) {
      stretch.noteNamesake(...startTag, true);
      open.delete(owner);
    }
  }
  for (const startTag of open.values()) stretch.noteNamesake(...startTag, false);
  return stretch.firstCut;
}
