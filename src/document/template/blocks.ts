// Whether a stretch of a template stands on its own, whichever branches are taken.

import type { MarkupElement } from "../elements/element.js";
import type { Extent } from "../source/ranges.js";
import { strayName } from "../source/strays.js";
import { isWritten, Role } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { effectOfToken } from "./code.js";

/** One branch of a block, or the stretch itself. */
interface Branch {
  /** The index of the token that begins it, and of that which opens its block. */
  readonly start: number;
  readonly opener: number;
  isOver: boolean;
}

/**
 * The index of the first token whose block reaches out of the stretch, or null if there is none.
 *
 * With the element that the stretch belongs to, it also finds tags of that name which are not rendered in pairs, as
 * in `{{#a}}<div class=x>{{/a}}{{^a}}<div class=y>{{/a}}…</div>`. The element's end tag may then be another's.
 */
export function firstCutIn(tree: Tree, { start, end }: Extent, element?: MarkupElement): number | null {
  const open: Branch[] = [{ start, opener: start, isOver: false }];
  const pairing = element && new Pairing(element);
  for (const [at, token] of tree.source.slice(start, end).entries()) {
    const index = start + at;
    for (const step of effectOfToken(token, tree)) {
      if (step !== "(" && open.length === 1) return index;
      const over = step === "(" ? undefined : open.pop();
      if (over !== undefined) over.isOver = true;
      if (step !== ")") open.push({ start: index, opener: over?.opener ?? index, isOver: false });
    }
    const { owner, role } = token;
    if (pairing === undefined || !isWritten(token)) continue;
    const branch = open[open.length - 1];
    if (owner?.type === "element" && owner.kind.matches(pairing.element.kind)) {
      if (role === Role.Start) pairing.starts.set(owner, { index, branch });
      else if (role === Role.End) pairing.end(owner, branch);
    } else if (open.length > 1 && strayName(token) === `/${pairing.element.name.toLowerCase()}`)
      pairing.strays++;
  }
  return open[1]?.opener ?? pairing?.firstFault ?? null;
}

/** Counts the elements of one name of which only one tag depends on a branch. */
class Pairing {
  /** Those that have not had an end tag. */
  readonly starts = new Map<MarkupElement, { readonly index: number; readonly branch: Branch }>();
  strays = 0;
  private excess = 0;
  private first: number | null = null;
  /** The first block with a start tag whose end tag is in a branch too. Most likely one condition ties the two. */
  private firstTied: number | null = null;

  constructor(readonly element: MarkupElement) {}

  end(owner: MarkupElement, branch: Branch): void {
    const start = this.starts.get(owner);
    this.starts.delete(owner);
    if (start === undefined || start.branch === branch) return;
    if (start.branch.isOver && branch.start > start.index) {
      this.firstTied ??= start.branch.opener;
      return;
    }
    this.excess += start.branch.isOver ? 1 : -1;
    this.first ??= start.branch.isOver ? start.branch.opener : branch.opener;
  }

  /** The parser has matched a tag with its twin in another branch if it left a start tag or an end tag alone. */
  get firstFault(): number | null {
    const twins = [...this.starts.values()].filter(({ branch }) => branch.isOver).length;
    const spareStarts = twins - Math.max(this.excess, 0);
    const spareEnds = this.strays - Math.max(-this.excess, 0);
    if (spareStarts < 0 || spareEnds < 0) return this.first;
    // If only one of two tied tags has a twin, that one is always rendered and the other is not.
    return spareStarts > 0 === spareEnds > 0 ? null : this.firstTied;
  }
}
