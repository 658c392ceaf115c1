// An image in a `noscript` ends the head for us, but not for a browser with scripts, nor for cheerio. A change at such a
// place is meant for the written tags, and not for our tree. So it is held back, and made last by the document's methods.

import type { HTMLDocument } from "../document/index.js";
import {
  goesOnAfterEndTag,
  isOuterElement,
  isSpilled,
  isSplit,
  markupWithCode,
  refusal,
} from "../document/internal.js";
import type { Baseline } from "./baseline.js";
import { markupOf } from "./markup.js";
import { elementOf, flatten, hasSameChildren, isWhiteSpace, type Original, type Wanted } from "./shapes.js";

type Edit = () => void;

/** Takes such changes out of the wanted tree, and gives the edits that make them. */
export function holdBack(changed: readonly Wanted[], baseline: Baseline): Edit[] {
  const { tree } = baseline;
  const { document } = tree;
  const restore = (old: Original, parent: Wanted): Wanted => {
    old.keeper = null;
    return baseline.keepWhole(old, parent) as Wanted;
  };
  if (!tree.syntax.recoversLikeBrowser) return [];
  const insertions: Edit[] = [];
  const removals: Edit[] = [];
  for (const parent of changed) {
    const { origin } = parent;
    if (origin === null || !parent.keeps || parent.name !== origin.name || hasSameChildren(parent)) continue;
    const element = elementOf(origin);
    if (element.kind.type.merges && isSplit(origin.node) && isReplaced(origin)) {
      if (parent.children.every(isWhiteSpace))
        throw refusal(
          `it is not clear whether what a <noscript> has pushed into the <${element.name}> is to go too`,
        );
      const markup = release(parent.children, parent, document);
      parent.children = origin.children.map((old) => restore(old, parent));
      insertions.push(() => document.setInnerHTML(element, markup));
      continue;
    }
    const going = origin.children.filter(
      (old) => old.type === "element" && isGone(old) && (isSplit(old.node) || isSpilled(old.node)),
    );
    for (const old of going) {
      const before = origin.children
        .slice(0, origin.children.indexOf(old))
        .findLast(({ keeper }) => keeper?.parent === parent);
      const at = before === undefined ? 0 : parent.children.indexOf(before.keeper as Wanted) + 1;
      if (
        at === 0 &&
        isSpilled(old.node) &&
        isSplit(origin.node) &&
        parent.children.length > 0 &&
        isNewIn(parent, parent.children[0])
      )
        throw refusal(
          `it is not clear whether the new nodes take the place of this <${old.name}> in its <noscript>`,
        );
      parent.children.splice(at, 0, restore(old, parent));
      removals.push(() => document.removeElement(old.node));
    }
    for (const edit of holdInsertions(parent, document)) insertions.push(edit);
  }
  return [...insertions, ...removals];
}

function* holdInsertions(parent: Wanted, document: HTMLDocument): Generator<Edit> {
  const origin = parent.origin as Original;
  const element = elementOf(origin);
  const { children } = parent;
  for (let end = children.length; end > 0; end--) {
    let start = end;
    while (start > 0 && isNewIn(parent, children[start - 1])) start--;
    if (start === end) continue;
    const previous = children[start - 1]?.keeps ? children[start - 1].origin : null;
    const replaces =
      previous !== null && origin.children[origin.children.indexOf(previous) + 1]?.keeper === null;
    const isBody = element.kind.type.merges;
    // After the end tag of a head, only elements go back into it.
    const staysOut = (): boolean =>
      goesOnAfterEndTag(element) && children.slice(start).some(({ type }) => type !== "element");
    const atEdge = isBody
      ? start === 0 && isSplit(origin.node)
      : end === children.length && (isSplit(origin.node) || staysOut());
    if (
      atEdge ||
      (previous !== null && !replaces && isSplit(previous.node) && !isOuterElement(elementOf(previous)))
    ) {
      const markup = release(children.splice(start, end - start), parent, document);
      if (!atEdge) yield () => document.insertAfterEnd((previous as Original).node, markup);
      else
        yield () =>
          isBody ? document.insertAfterStart(element, markup) : document.insertBeforeEnd(element, markup);
    }
    end = start + 1;
  }
}

const isGone = (original: Original): boolean =>
  original.keeper === null && flatten([original]).every(({ keeper }) => keeper === null);

/** Whether all of an element's children have gone. White space may have been matched with new. */
function isReplaced({ children }: Original): boolean {
  return children.every((old) => isGone(old) || (isWhiteSpace(old) && old.keeper?.foreign !== old.foreign));
}

/** Whether the node, with all that it holds, was not in the parent. */
function isNewIn(parent: Wanted, child: Wanted): boolean {
  const wasThere = ({ keeps, origin }: Wanted): boolean => {
    let home = keeps ? (origin as Original).parent : null;
    while (home !== null && home.keeper === null) home = home.parent;
    return home?.keeper === parent;
  };
  return !(child.keeps ? wasThere(child) : flatten([child], ({ keeps }) => !keeps).some(wasThere));
}

/** The markup of nodes that leave the wanted tree. Those of the document's nodes that are among them get removed. */
function release(nodes: readonly Wanted[], parent: Wanted, { tree }: HTMLDocument): string {
  const spelled = ({ pristine, origin, type }: Wanted): string | null =>
    pristine && type !== "text" ? markupWithCode([(origin as Original).node]) : null;
  const markup = markupOf(nodes, elementOf(parent.origin as Original).kind, tree, spelled);
  for (const node of flatten(nodes)) if (node.keeps) (node.origin as Original).keeper = null;
  return markup;
}
