// Law 5. A browser that runs scripts reads all of `<noscript><p>a</noscript>` up to the end tag as text, and one that
// does not reads it as markup. The check has parsed an edit in one of these ways, and this parses it in the other.

import { parse, type Tag } from "../../parser/internal.js";
import { grammarOptions } from "../reading/fragment.js";
import { type Site, TooNarrow } from "../reparse/site.js";
import { isExact } from "../reparse/terms.js";
import type { Overlap, Trial } from "../reparse/trial.js";
import { endIndexOf, isCopy } from "../source/edges.js";
import { isOuterElement } from "../source/late-tags.js";
import { safeStartTag } from "../source/markup.js";
import { firstTokenOf } from "../source/source.js";
import { beginsNoscript, closesNoscript, endsNoscript, leavesNoscriptOpen } from "../source/strays.js";
import { Flag, has, isWritten, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Change } from "./changes.js";
import type { Plan, Target } from "./plan.js";

/** What a browser with scripts made of the source before an edit. */
export interface Scripted {
  /** Whether the edit's new markup belongs in a `noscript`. Null if that is in doubt. */
  readonly belongs: boolean | null;
  /** Whether a `noscript` was open before each written token that follows a change, by the token's index. */
  readonly openBefore: ReadonlyMap<number, boolean>;
}

export function openAfterChanges(
  { source, grammar }: Tree,
  changes: readonly Change[],
): Scripted["openBefore"] {
  const open = new Map<number, boolean>();
  for (const { old, end } of changes) {
    const last = old.findLast(isWritten);
    let index = end;
    while (index < source.count && !isWritten(source.at(index))) index++;
    if (last !== undefined) open.set(index, leavesNoscriptOpen(last, grammar));
  }
  return open;
}

/** Whether new markup at a target belongs in a `noscript` for a browser with scripts. Null if that is in doubt. */
export function isHidden({ node, part }: Target): boolean | null {
  const { source, repairs, grammar } = node.tree;
  if (!repairs.hasNoscript || node.up === null || part === "tags") return null;
  if (node.type === "element" && isOuterElement(node)) return false;
  const index = source.firstIndexOf(node);
  if (node.type === "element" && node.kind.type.rawWhenScripting) {
    if (part === "afterStart" || part === "beforeEnd" || part === "content") return true;
    return index > 0 && leavesNoscriptOpen(source.at(index - 1), grammar) ? null : false;
  }
  if (!has(source.at(index), Flag.InNoscript)) return false;
  return leavesNoscriptOpen(source.at(endIndexOf(node) - 1), grammar) ? true : null;
}

/** What is wrong with a spelling for the other kind of browser, or null. */
export function scriptingFault(
  tree: Tree,
  trial: Trial,
  site: Site,
  plan: Plan,
  { belongs, openBefore }: Scripted,
): string | null {
  const { grammar } = tree;
  const { proposed, passage, overlaps } = trial;
  if (!tree.repairs.hasNoscript) return null;
  const isNear = (token: Token): boolean => has(token, Flag.InNoscript) || beginsNoscript(token);
  if (![...proposed, ...trial.tokens].some(isNear) && !(site.left && isNear(site.left.token))) return null;
  if (overlaps.some(changesNamespace))
    return "a <noscript> would enter or leave SVG or MathML, where it hides nothing";
  // A copy of formatting has no tags to say what a `noscript` around it would hold.
  const mayCross = plan.crossesNoscript && !(plan.target && isCopy(plan.target.node));
  const lead = leadOf(site);
  const scripted = read(tree, lead + passage.text, true);
  const other = tree.options.scripting ? read(tree, lead + passage.text, false) : scripted;
  /** The start tag of the `noscript` that is open, if it is in the window. */
  let opener: Token | null = null;
  let wasOpen = scripted.hides(lead.length);
  let offset = lead.length;
  for (const token of proposed.filter(isWritten)) {
    const { owner, role, passage } = token;
    const start = offset;
    offset += passage.text.length;
    const [before, after] = [scripted.hides(start), scripted.hides(offset)];
    const isOld = has(token, Flag.Parsed);
    wasOpen = openBefore.get(site.sourceIndexOf(token)) ?? wasOpen;
    const isInNew: boolean = before && !isOldOpener(opener);
    const isMeant = mayCross && site.holds(token, 0) && (isInNew || !before);
    if (isOld && !isMeant) {
      // An end tag is no content, whether it is left over from a removed `noscript` or takes over from an inner one.
      const isIdle =
        (!isInNew || role === Role.Gap) &&
        owner?.type !== "text" &&
        owner?.type !== "comment" &&
        role !== Role.Start &&
        endsNoscript(passage.text, grammar);
      const hasMoved = isInNew || (before || after) !== has(token, Flag.InNoscript) || wasOpen !== before;
      if (hasMoved && !isIdle) return crossing("other markup", before);
    }
    if (isOld) wasOpen = isMeant || wasOpen !== before ? leavesNoscriptOpen(token, grammar) : after;
    else if (before && role === Role.Repeat && !has(token, Flag.InNoscript)) return crossing("it", before);
    else if (!has(token, Flag.Supplied) && !isInNew && before !== (belongs ?? before))
      return crossing("it", before);
    else if (isExact(plan.meaning) && other.hasTagIn(owner?.type === "text" ? start : start + 1, offset))
      return "text in a <noscript> would be read as markup, with scripts or without";
    if (before && !after && !closesRightly(token, opener, site, trial)) return ENDS_ELSEWHERE;
    if (after && !before) opener = token;
  }
  const hadEnd = trial.right === null && openBefore.get(tree.source.count) === false;
  return hadEnd && scripted.hides(offset) && isOldOpener(opener) ? ENDS_ELSEWHERE : null;
}

const ENDS_ELSEWHERE = "a <noscript> would end elsewhere in a browser that runs scripts";

function crossing(what: string, enters: boolean): string {
  return `${what} would ${enters ? "enter" : "leave"} a <noscript> in a browser that runs scripts`;
}

/** An opener that lies before the window is old too. */
function isOldOpener(opener: Token | null): boolean {
  return opener === null || has(opener, Flag.Parsed);
}

/** Whether the token that ends a `noscript` for a browser with scripts did so before, or is the end tag of its opener. */
function closesRightly(
  token: Token,
  opener: Token | null,
  site: Site,
  { container, proposed }: Trial,
): boolean {
  const { owner, role } = token;
  const isOpenerOld = isOldOpener(opener);
  if (isOpenerOld && has(token, Flag.Parsed) && closesNoscript(token, container.tree.grammar)) return true;
  if (opener === null && site.left !== null) throw new TooNarrow();
  // A stray `</noscript>` will do if the new one has no end tag, or that comes right after it.
  const next = proposed[proposed.indexOf(token) + 1];
  const ownEnd = proposed.find((other) => other.role === Role.End && other.owner === opener?.owner);
  const standsIn = !has(token, Flag.Parsed) || ownEnd === undefined || ownEnd === next;
  if (role !== Role.End) return role === Role.Gap && !isOpenerOld && standsIn;
  return opener?.owner === owner;
}

/** The tags that are open at the start of a window, for a browser with scripts. */
function leadOf({ left }: Site): string {
  if (left === null) return "";
  const { node, token, leaving } = left;
  const open = left.open
    .slice(1, leaving ? -1 : undefined)
    .filter((it) => !has(firstTokenOf(it), Flag.InNoscript));
  const tags = open.map((element) => safeStartTag(element, firstTokenOf(element))).join("");
  const [name] = node.tree.grammar.rules.subjectsOf("raw-when-scripting");
  return leavesNoscriptOpen(token, node.tree.grammar) ? `${tags}<${name}>` : tags;
}

interface Reading {
  /** Whether what is written at this offset is the text of a `noscript`. */
  hides(offset: number): boolean;
  /** Whether a tag or a comment begins in a range. */
  hasTagIn(start: number, end: number): boolean;
}

function read(tree: Tree, markup: string, scripting: boolean): Reading {
  const [hidden, tags] = [new Uint8Array(markup.length + 1), new Uint8Array(markup.length + 1)];
  let open: Tag | null = null;
  const note = (tag: Tag): void => void (tag.implied || tags.fill(1, tag.start, tag.start + 1));
  const callback = {
    handleStartTag(tag: Tag): void {
      note(tag);
      if (tree.grammar.typeOf(tag.name, tag.namespace).rawWhenScripting) open = tag;
    },
    handleEndTag(tag: Tag): void {
      note(tag);
      if (tag.serial === open?.serial) hidden.fill(1, open.end, tag.start + 1);
    },
    handleComment: (_: string, start: number): void => void tags.fill(1, start, start + 1),
  };
  const { context, fragment } = tree.options;
  parse(markup, callback, { ...grammarOptions(tree), context, fragment, scripting });
  return {
    hides: (offset) => hidden[offset] === 1,
    hasTagIn: (start, end) => tags.subarray(start, end).includes(1),
  };
}

function changesNamespace([proposed, read]: Overlap): boolean {
  const areStartTags = proposed.role === Role.Start && read.role === Role.Start;
  return areStartTags && beginsNoscript(proposed) !== beginsNoscript(read);
}
