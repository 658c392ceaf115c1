// A compiler, such as Vue's, nests tags as they are written. Where our tree has a browser's repair, the two differ.

import { takesEndTag } from "../../markup/tags.js";
import type { MarkupElement } from "../elements/element.js";
import { contains } from "../model/cursor.js";
import { endTagIndexOf } from "../source/edges.js";
import { isOuterElement } from "../source/late-tags.js";
import { firstTokenOf } from "../source/source.js";
import { Flag, has } from "../source/token.js";
import { inTheWay } from "../template/code.js";

/** Refuses an element that only a browser has, such as a `tbody` without tags. */
export function checkNotImplied(element: MarkupElement): void {
  if (element.implied || has(firstTokenOf(element), Flag.Supplied)) refuseIfCompiled(element);
}

/** Refuses an element that does not hold just what stands before `tag`, the end tag that was written for it. */
export function checkNotRepaired(element: MarkupElement, tag: number | undefined): void {
  const { source, grammar } = element.tree;
  if (element.implied || !grammar.language?.keepsCase) return;
  const { type } = element.kind;
  const isAsWritten =
    tag === undefined
      ? type.omitEnd || !takesEndTag(type, firstTokenOf(element).passage.text)
      : tag === endTagIndexOf(element) &&
        source
          .slice(source.firstIndexOf(element), tag)
          .every(({ owner }) => contains(element, owner ?? element));
  if (!isAsWritten) refuseIfCompiled(element);
}

function refuseIfCompiled(element: MarkupElement): void {
  const { tree, name } = element;
  if (!tree.grammar.language?.keepsCase || isOuterElement(element)) return;
  throw inTheWay(
    tree,
    tree.source.firstIndexOf(element) + Number(element.implied),
    `a browser and the compiler differ on this <${name}>; write out its tags, and nest them as HTML allows`,
  );
}
