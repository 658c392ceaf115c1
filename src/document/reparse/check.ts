// An edit makes the plain splice in the source, and changes the tree as it means to. The check then parses the
// changed part again, and the tree follows what was read. If that is not what was asked, the check writes out
// omitted tags, as few as will do. If none will do, it refuses the edit.

import type { MarkupNode } from "../nodes/node.js";
import { lateEndTagOf, lateStartTagOf } from "../source/late-tags.js";
import type { Extent } from "../source/ranges.js";
import { Flag, has, Role, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { adopt } from "./adoption.js";
import { isMovedLater } from "./anchors.js";
import { codeFault } from "./code.js";
import { Comparison } from "./comparison.js";
import type { Excerpt } from "./excerpt.js";
import { fewFixes } from "./few-fixes.js";
import { type Fix, fixesFor, withFixes, withTidyMarkup } from "./fixes.js";
import type { Twin } from "./identity.js";
import { reachesEdit } from "./inherited.js";
import { noscriptFault } from "./noscript.js";
import { type Entry, sameOutline, withoutBlanks } from "./outline.js";
import { distancesFrom, economize, type Goal, type Solution, setsOf, splitOffSupplied } from "./search.js";
import { serialize } from "./serialization.js";
import { refusal, type Terms } from "./terms.js";
import { tryOut } from "./trial.js";
import { doctypeFault, wellFormednessFault } from "./well-formed.js";
import { type Window, widened, windowAround } from "./window.js";

/** An edit can make a written-out tag needless that is this many tokens away. */
const NEARBY = 8;

/** The window is too narrow to tell. */
const WIDEN = "widen";

/** Makes the tree and the source agree again, or throws. It gives the elements whose tags were written out for this edit. */
export function check(tree: Tree, edited: Extent, terms: Terms): MarkupNode[] {
  const fault = terms.forced ? null : doctypeFault(tree, terms.premises.doctype);
  if (fault !== null) throw refusal(fault);
  for (let around = edited, round = 0; ; round++) {
    const window = windowAround(tree, around, terms.premises);
    const { start, intended } = window;
    const outcome = new Check(tree, window, intended, edited, terms).run();
    if (outcome !== WIDEN && (outcome.isExact || !isMovedLater(intended.left, intended.right))) {
      adopt(tree, start, intended, outcome.trial, outcome.identities);
      return outcome.newlySupplied;
    }
    if (intended.left === null && intended.right === null) throw refusal("it would not read back");
    around = widened(window);
    // Mostly the parser only needs a few more tokens to come back to its old state.
    if (round === 0 && intended.right !== null) around = { start, end: around.end };
  }
}

class Check {
  private readonly plain: Comparison | null;
  private fixes: Fix[] | null = null;
  private twin: Twin | null = null;
  /** What was wrong with a spelling that would have done but for `holdsElsewhere`. */
  private objection: string | null = null;

  constructor(
    private readonly tree: Tree,
    private readonly window: Window,
    private readonly intended: Excerpt,
    private readonly edited: Extent,
    private readonly terms: Terms,
  ) {
    this.plain = this.read(intended.tokens);
  }

  run(): Comparison | typeof WIDEN {
    const found = this.solve();
    return found === WIDEN ? found : this.withoutNeedlessTags(found);
  }

  /** Tries three goals in turn: the tree that was meant, the tree that a reload makes of it, and a harmless one. */
  private solve(): Comparison | typeof WIDEN {
    const { terms, plain, intended } = this;
    const isAsMeant: Goal = (reading) => reading.isExact || reading.isTolerable(terms);
    if (!terms.exact && (plain === null || !isAsMeant(plain))) {
      if (this.hasLateTagsAhead()) return WIDEN;
      const follows =
        terms.followsTags || (!terms.keepsTree && plain?.revivesTag === true && isHarmless(plain));
      const found = follows ? this.search(isHarmless) : null;
      if (found !== null) return found;
    }
    const asMeant = this.search(isAsMeant);
    if (asMeant !== null) return asMeant;

    const reload = this.read(serialize(intended));
    if (reload === null || !reload.endsInSameElements) return WIDEN;
    if (reachesEdit(intended, reload.trial, this.edited.start - this.window.start)) return WIDEN;
    const loss = terms.forced ? null : reload.loss(terms.fresh);
    if (loss !== null || terms.exact) throw refusal(this.objection ?? loss ?? reload.difference);
    // Among short references, a tree that is only harmless may have new markup on the wrong side of an old tag.
    if (reload.isExact && !terms.forced && this.tree.dtd.tables.shortReferences !== undefined)
      throw refusal("a short reference beside it would be read differently; write its tags out first");
    const { outline } = reload.trial;
    this.twin = { outline, identities: reload.identities };
    // White space from after `</body>` is not in the serialization, and comes to life if content follows it.
    const hasTrailing = intended.tokens.some(({ role }) => role === Role.Trailing);
    const comparable = (entries: readonly Entry[]): readonly Entry[] =>
      hasTrailing ? withoutBlanks(entries) : entries;
    const isAsReloaded: Goal = (reading) =>
      sameOutline(comparable(reading.trial.outline), comparable(outline)) &&
      (terms.forced || reading.loss(terms.fresh) === null);
    const changesLittle: Goal = (reading) =>
      terms.forced || (isHarmless(reading) && reading.keepsFormatting(() => true));
    const found = (reload.isExact ? null : this.search(isAsReloaded)) ?? this.search(changesLittle);
    if (found !== null) return found;
    throw refusal(this.objection ?? reload.difference);
  }

  /** The reading with the fewest fixes that meets a goal, or null if there is none. */
  private search(meetsGoal: Goal): Comparison | typeof WIDEN | null {
    const { tokens } = this.intended;
    const goal: Goal = (reading) => meetsGoal(reading) && this.holdsElsewhere(reading);
    const plain =
      this.plain && this.twin ? new Comparison(this.plain.trial, this.intended, this.twin) : this.plain;
    const works = plain !== null && goal(plain);
    if (works && !plain.converges) return WIDEN;
    if (works && (plain.trial.repairs === 0 || this.terms.attributesOnly)) return plain;
    if (this.tree.dtd.tables.shortReferences !== undefined) {
      this.fixes ??= fixesFor(this.tree, this.intended, this.terms.exact);
      for (const fixes of fewFixes(this.fixes, this.distances)) {
        const reading = this.read(withFixes(tokens, fixes));
        if (reading?.trial.repairs === 0 && goal(reading) && reading.converges) return reading;
      }
    }
    let last = plain;
    for (const fixes of this.candidates()) {
      last = this.read(withFixes(tokens, fixes));
      const helps = last !== null && goal(last) && !(works && plain.trial.repairs <= last.trial.repairs);
      if (last !== null && helps) {
        if (!last.converges) return works ? plain : WIDEN;
        return economize(tokens, { fixes, reading: last }, goal, (tokens) => this.read(tokens)).reading;
      }
    }
    if (works) return plain;
    const isWhole = this.intended.left === null && this.intended.right === null;
    return isWhole || last?.endsInSameElements ? null : WIDEN;
  }

  private *candidates(): Generator<Fix[]> {
    const { tree, intended, terms } = this;
    this.fixes ??= fixesFor(tree, intended, terms.exact || terms.keepsTree);
    yield* setsOf(this.fixes, this.distances);
    const tidied = withTidyMarkup(tree, intended, this.fixes, terms.fresh);
    if (tidied !== null) yield tidied;
  }

  /** Drops the tags that this or an earlier edit has written out, if the tree is the same without them. */
  private withoutNeedlessTags(reading: Comparison): Comparison | typeof WIDEN {
    const { intended, terms } = this;
    if (!intended.tokens.some((token) => has(token, Flag.Supplied))) return reading;
    const { distances } = this;
    const isAffected = (token: Token, at: number): boolean =>
      distances[at] <= NEARBY || (token.owner !== null && terms.reviewed.has(token.owner));
    const affected = new Set(
      intended.tokens.filter((token, at) => has(token, Flag.Supplied) && isAffected(token, at)),
    );
    if (affected.size === 0) return reading;
    const { outline, proposed } = reading.trial;
    this.twin = { outline, identities: reading.identities };
    const goal: Goal = (other) =>
      sameOutline(other.trial.outline, outline) &&
      other.isExact === reading.isExact &&
      this.holdsElsewhere(other);
    const { tokens, fixes } = splitOffSupplied(
      proposed,
      (tag) => affected.has(tag) || !has(tag, Flag.Parsed),
    );
    const bare = this.read(tokens);
    if (bare !== null && goal(bare) && bare.converges && bare.trial.repairs <= reading.trial.repairs)
      return bare;
    // A `<body>` tag also keeps a later `<frameset>` out, until content does that.
    const hasOuterTag = [...affected].some(
      ({ owner }) => owner?.type === "element" && owner.kind.type.merges,
    );
    if (hasOuterTag && bare?.endsInSameElements && goal(bare) && !bare.converges) return WIDEN;
    const found: Solution = { fixes, reading };
    return economize(tokens, found, goal, (tokens) => this.read(tokens)).reading;
  }

  /** Whether the window leaves out a tag that the author wrote for one of its elements, and that may now count. */
  private hasLateTagsAhead(): boolean {
    const { end } = this.window;
    return (
      this.intended.right !== null &&
      this.intended.steps.some(({ node, leaving }) => {
        if (node.type !== "element") return false;
        return ((leaving ? lateEndTagOf(node) : lateStartTagOf(node)) ?? -1) >= end;
      })
    );
  }

  /** How far each token of the window is from a place at which the edit has changed something. */
  private get distances(): number[] {
    const { start } = this.window;
    const written = this.intended.tokens.flatMap((token, at) =>
      has(token, Flag.Parsed) ? [] : [at, at + 1],
    );
    return distancesFrom(
      [this.edited.start - start, this.edited.end - start, ...written],
      this.intended.tokens.length,
    );
  }

  /** Whether the reading is right for a template's engine too, for a reader of XML, and for a browser with scripts. */
  private holdsElsewhere({ trial }: Comparison): boolean {
    const fault = this.terms.forced
      ? null
      : ((this.tree.grammar.language && codeFault(trial, this.tree.grammar.language)) ??
        wellFormednessFault(trial, this.tree) ??
        noscriptFault(trial, this.intended.left, this.tree.grammar, this.terms));
    this.objection ??= fault;
    return fault === null;
  }

  private read(tokens: readonly Token[]): Comparison | null {
    const trial = tryOut(this.tree, this.window.prefix, this.intended, tokens);
    return trial && new Comparison(trial, this.intended, this.twin);
  }
}

/** Whether nothing is lost, and no new element has taken in old content or let any out. */
function isHarmless(reading: Comparison): boolean {
  return reading.loss(null) === null && reading.containsNewElements;
}
