// A browser that runs scripts reads a `noscript` as text, up to the first `</noscript`, and one that does not reads
// it as markup. The parser checks an edit under one reading, and this checks it under the other.
import type { Grammar } from "../../parser/internal.js";
import type { MarkupNode } from "../nodes/node.js";
import { beginsNoscript, closesNoscript, endsNoscript, leavesNoscriptOpen } from "../source/strays.js";
import { Flag, has, isWritten, Role, type Token } from "../source/token.js";
import type { Anchor } from "./anchors.js";
import type { Terms } from "./terms.js";
import type { Overlap, Trial } from "./trial.js";

/** What is wrong with this spelling of a window under the other reading, or null. */
export function noscriptFault(
  { proposed: tokens, overlaps }: Trial,
  left: Anchor | null,
  grammar: Grammar,
  terms: Terms,
): string | null {
  const wasIgnored = (token: Token): boolean => token.role === Role.Gap && !has(token, Flag.InNoscript);
  if (overlaps.some(([proposed, read]) => wasIgnored(proposed) && beginsNoscript(read)))
    return "a <noscript> tag that was ignored would begin to count";
  if (overlaps.some(changesNamespace))
    return "a <noscript> would enter or leave SVG or MathML, where it hides nothing from a browser that runs scripts";
  let open = left !== null && leavesNoscriptOpen(left.token, grammar);
  const nested = new Set<MarkupNode | null>();
  /** Whether the `noscript` that is open came with the edit. */
  let isOwn = false;
  /** Whether one was open after the last of the old tokens, before the edit. */
  let wasOpen = open;
  for (const token of tokens) {
    if (!isWritten(token)) continue;
    const { owner, role, passage } = token;
    const isOld = has(token, Flag.Parsed);
    const inside = open || beginsNoscript(token);
    // An end tag is no content, whether it is left over from a removed `noscript` or takes over from an inner one.
    const isIdle = inside
      ? role === Role.End && !isOwn && endsNoscript(passage.text, grammar)
      : role === Role.Gap && closesNoscript(token, grammar);
    const isFreed = wasOpen && !open && beginsNoscript(token);
    const crosses = (open && isOwn) || inside !== has(token, Flag.InNoscript);
    if (isOld && isFreed && !terms.crossesNoscript) return "a <noscript> would leave the one around it";
    if (isOld) wasOpen = leavesNoscriptOpen(token, grammar);
    if (isOld && !terms.crossesNoscript && !isIdle && crosses) {
      return `other markup would ${inside ? "enter" : "leave"} a <noscript> in a browser that runs scripts`;
    }
    if (!isOld && !has(token, Flag.Supplied) && !(open && isOwn) && open !== (terms.inNoscript ?? open)) {
      return `a browser that runs scripts would read it ${open ? "as part of a" : "after its"} <noscript>`;
    }
    if (!isOld && terms.exact && isRawInNoscript(owner) && /<[!/?A-Za-z]/.test(passage.text)) {
      return "text in a <noscript> would be read as markup by a browser that runs no scripts";
    }
    if (beginsNoscript(token)) {
      if (open) nested.add(owner);
      else isOwn = !isOld;
      open = true;
    } else if (open && endsNoscript(passage.text, grammar)) {
      open = false;
      const didBefore =
        isOld && closesNoscript(token, grammar) && !(terms.crossesNoscript && nested.size > 0);
      const isEndTag = role === Role.End || (isOwn && !isOld && role === Role.Gap);
      if (!didBefore && (!isEndTag || nested.has(owner))) {
        return "a browser that runs scripts would end the <noscript> around it too early";
      }
      nested.clear();
    }
  }
  return null;
}

function changesNamespace([proposed, read]: Overlap): boolean {
  const areStartTags = proposed.role === Role.Start && read.role === Role.Start;
  return areStartTags && beginsNoscript(proposed) !== beginsNoscript(read);
}

function isRawInNoscript(node: MarkupNode | null): boolean {
  return node?.type === "text" && node.up?.kind.type.rawWhenScripting === true && node.tree.isRaw(node.up);
}
