// An edit makes the plain splice in the source, and changes the tree as it means to. The check then parses the
// changed part again, and the tree follows what was read. If that is not what was asked, the check writes out
// omitted tags, as few as will do. If none will do, it refuses the edit.
//
// Spellings are tried in an order that only the source and the edit decide. The window just says what each is read as,
// and grows whenever it cannot be sure that the whole source would say the same.

import type { MarkupNode } from "../nodes/node.js";
import type { Extent } from "../source/ranges.js";
import { Flag, has, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { adopt } from "./adoption.js";
import { isMovedLater } from "./anchors.js";
import { Comparison } from "./comparison.js";
import { fewFixes } from "./few-fixes.js";
import { type Fix, fixesFor, withFixes } from "./fixes.js";
import type { KnownReading } from "./identity.js";
import { sameOutline } from "./outline.js";
import { economize, type Goal, readReloaded, setsOf, splitOffSupplied } from "./search.js";
import { Site, TooNarrow } from "./site.js";
import { isExact, refusal, type Terms } from "./terms.js";
import { tryOut } from "./trial.js";
import { doctypeFault } from "./well-formed.js";
import { type Window, widened, windowAround } from "./window.js";

/** An edit can make a written-out tag needless that is this many tokens away. */
const NEARBY = 8;

/** Fixes are tried this many tokens from the edit, and then further. Only formatting is mended beyond the last. */
const RADII = [1, 2, 8, 32];
const FARTHEST = 32;

/** Makes the tree and the source agree again, or throws. It gives the elements whose tags were written out for this edit. */
export function check(tree: Tree, edited: Extent, terms: Terms): MarkupNode[] {
  const fault = terms.meaning === "cleanup" ? null : doctypeFault(tree, terms.premises.doctype);
  if (fault !== null) throw refusal(fault);
  const margin = isNearSuppliedTag(tree, edited.start, edited.end) ? NEARBY + 1 : 0;
  for (let around = { start: edited.start - margin, end: edited.end + margin }, round = 0; ; ) {
    const window = windowAround(tree, around, terms.premises);
    try {
      const reading = new Check(tree, window, new Site(window, edited), terms).run();
      adopt(tree, window.start, window.intended, reading.trial, reading.identities);
      return reading.newlySupplied;
    } catch (error) {
      if (!(error instanceof TooNarrow)) throw error;
      const { start, end } = error.needs ?? widened(window);
      // Mostly the parser only needs a few more tokens to come back to its old state.
      const keepsStart = error.needs === null && round++ === 0 && window.intended.right !== null;
      around = {
        start: keepsStart ? window.start : Math.min(start, window.start),
        end: Math.max(end, window.end),
      };
    }
  }
}

/** A tag that an earlier edit has written out near these tokens may become needless. */
export function isNearSuppliedTag({ source, suppliedTags }: Tree, start: number, end: number): boolean {
  if (suppliedTags.isEmpty) return false;
  const near = source.slice(Math.max(0, start - NEARBY - 1), Math.min(source.count, end + NEARBY + 1));
  return near.some((token) => has(token, Flag.Supplied));
}

class Check {
  readonly #plain: Comparison | null;
  #allFixes: Fix[] | null = null;
  #known: KnownReading | null = null;
  /** What another reader found wrong with a spelling that would have done otherwise. */
  #objection: string | null = null;
  readonly #tree: Tree;
  readonly #window: Window;
  readonly #site: Site;
  readonly #terms: Terms;

  constructor(tree: Tree, window: Window, site: Site, terms: Terms) {
    this.#tree = tree;
    this.#window = window;
    this.#site = site;
    this.#terms = terms;
    // Under SGML and XML, the faults beside an edit are its to mend.
    if (!tree.syntax.recoversLikeBrowser) site.reach(2);
    this.#plain = this.#read(site.tokens);
  }

  run(): Comparison {
    return this.#withoutNeedlessTags(this.#solve());
  }

  /** Tries three goals in turn: the tree that was meant, the tree that a reload makes of it, and a harmless one. */
  #solve(): Comparison {
    const terms = this.#terms;
    const plain = this.#plain;
    const { left, right } = this.#window.intended;
    const exact = isExact(terms.meaning);
    const isAsMeant: Goal = (reading) => reading.isExact || reading.isTolerable(terms);
    if (!exact && !plain?.isExact && isMovedLater(left, right)) throw new TooNarrow();
    if (!exact && !this.#meets(plain, isAsMeant)) {
      // An ignored tag that counts again may stand anywhere before the parser is back in its old state.
      const revives = (): boolean => this.#meets(plain, isHarmless) && plain?.revivesTag === true;
      const follows = terms.followsTags || (terms.meaning !== "tree" && revives());
      const found = follows ? this.#search(isHarmless) : null;
      if (found !== null) return found;
    }
    const asMeant = this.#search(isAsMeant, true);
    if (asMeant !== null) return asMeant;

    const forced = terms.meaning === "cleanup";
    const reload = this.#reloaded();
    if (reload === null) throw refusal("it would not read back");
    const loss = forced ? null : reload.loss(terms.fresh);
    if (loss !== null || exact) throw refusal(this.#objection ?? loss ?? reload.difference);
    // Among short references, a tree that is only harmless may have new markup on the wrong side of an old tag.
    if (
      (reload.isExact || terms.fresh.size === 0) &&
      !forced &&
      this.#tree.dtd.tables.shortReferences !== undefined
    )
      throw refusal("a short reference beside it would be read differently; write its tags out first");
    if (!reload.converges) throw new TooNarrow();
    const { outline } = reload.trial;
    this.#known = { outline, identities: reload.identities };
    const isAsReloaded: Goal = (reading) =>
      sameOutline(reading.trial.outline, outline) && (forced || reading.loss(terms.fresh) === null);
    const changesLittle: Goal = (reading) =>
      forced || (isHarmless(reading) && reading.keepsFormatting(() => true));
    const found = (reload.isExact ? null : this.#search(isAsReloaded)) ?? this.#search(changesLittle);
    if (found !== null) return found;
    throw refusal(this.#objection ?? reload.difference);
  }

  /** What a reload makes of the tree that was meant. Source such as a cut-off tag goes only if it would swallow something. */
  #reloaded(): Comparison | null {
    const site = this.#site;
    const all = this.#fixesWithin(FARTHEST).filter((fix) => !onlyHidesSpace(fix, this.#terms.fresh));
    const read = (fixes: readonly Fix[]): Comparison | null => this.#read(withFixes(site.tokens, fixes));
    const additions = all.filter(({ type }) => type !== "drop");
    const reading = readReloaded(additions, site, this.#tree, read);
    const isWhole = additions.length === all.length || reading?.loss(this.#terms.fresh) === null;
    return isWhole ? reading : readReloaded(all, site, this.#tree, read);
  }

  /** The reading with the fewest fixes that meets a goal, or null if there is none. */
  #search(meetsGoal: Goal, goesFar = false): Comparison | null {
    const { tokens } = this.#site;
    const goal: Goal = (reading) => meetsGoal(reading) && this.#suitsOtherReaders(reading);
    const plain = this.#plain && this.#known ? this.#compare(this.#plain.trial) : this.#plain;
    const works = this.#meets(plain, goal);
    if (works && (plain.repairs === 0 || this.#terms.meaning === "attributes")) return plain;
    const attempt = (fixes: readonly Fix[], wanted: Goal): Comparison | null => {
      const reading = this.#read(withFixes(tokens, fixes));
      return this.#meets(reading, (it) => wanted(it) && goal(it)) ? reading : null;
    };
    if (this.#tree.dtd.tables.shortReferences !== undefined) {
      for (const fixes of fewFixes(this.#fixesWithin(NEARBY), this.#site.distances)) {
        const reading = attempt(fixes, ({ repairs }) => repairs === 0);
        if (reading !== null) return reading;
      }
    }
    for (const fixes of this.#candidates(goesFar && !works)) {
      const reading = attempt(fixes, ({ repairs }) => !works || repairs < plain.repairs);
      if (reading !== null) return economize({ fixes, reading }, attempt);
    }
    return works ? plain : null;
  }

  /** Sets of fixes from further and further around the edit. */
  *#candidates(goesFar: boolean): Generator<readonly Fix[]> {
    const site = this.#site;
    let size = 0;
    const grown = (fixes: Fix[]): Iterable<readonly Fix[]> => {
      const isNew = fixes.length > size;
      size = Math.max(size, fixes.length);
      return isNew ? setsOf(fixes, site) : [];
    };
    for (const radius of RADII)
      yield* grown(this.#fixesWithin(radius).filter(({ index }) => site.distances[index] <= radius));
    yield* grown(this.#fixesWithin(FARTHEST));
    // In `<p><b>a</p><table>…</table>b`, the copy around the second text hangs on an end tag from before the table.
    for (let radius = 4 * FARTHEST; goesFar && radius < 4 * this.#tree.source.count; radius *= 4) {
      if (!this.#read(withFixes(site.tokens, this.#fixesWithin(FARTHEST)))?.differsOnlyInFormatting) return;
      yield* grown(this.#fixesWithin(radius));
    }
  }

  /** The fixes among the edited tokens, and up to `radius` tokens from them. */
  #fixesWithin(radius: number): Fix[] {
    const site = this.#site;
    const terms = this.#terms;
    site.reach(radius + 2);
    if (this.#allFixes === null) {
      const isStrict = isExact(terms.meaning) || terms.meaning === "tree";
      this.#allFixes = fixesFor(this.#tree, this.#window.intended, isStrict);
      site.noteRespellings(this.#allFixes);
    }
    return this.#allFixes.filter(({ index }) => site.start - radius <= index && index <= site.end + radius);
  }

  /** Drops the tags that this or an earlier edit has written out, if the tree is the same without them. */
  #withoutNeedlessTags(reading: Comparison): Comparison {
    const site = this.#site;
    const terms = this.#terms;
    const { outline, proposed } = reading.trial;
    const isAffected = (token: Token, at: number): boolean =>
      has(token, Flag.Supplied) &&
      (site.distances[at] <= NEARBY || (token.owner !== null && terms.reviewed.has(token.owner)));
    const affected = new Set(site.tokens.filter(isAffected));
    if (affected.size === 0) return reading;
    this.#known = { outline, identities: reading.identities };
    const { tokens, fixes } = splitOffSupplied(
      proposed,
      (tag) => affected.has(tag) || !has(tag, Flag.Parsed),
    );
    const attempt = (some: readonly Fix[], wanted: Goal): Comparison | null => {
      const other = this.#read(withFixes(tokens, some));
      const isAsGood: Goal = (it) =>
        sameOutline(it.trial.outline, outline) &&
        it.isExact === reading.isExact &&
        wanted(it) &&
        this.#suitsOtherReaders(it);
      return this.#meets(other, isAsGood) ? other : null;
    };
    return attempt([], ({ repairs }) => repairs <= reading.repairs) ?? economize({ fixes, reading }, attempt);
  }

  /** A goal that fails in the window fails in the whole source. One that holds must also leave the rest as it was. */
  #meets(reading: Comparison | null, goal: Goal): reading is Comparison & { readonly converges: true } {
    if (reading === null || !goal(reading)) return false;
    if (!reading.converges) throw new TooNarrow();
    return true;
  }

  #suitsOtherReaders({ trial }: Comparison): boolean {
    const fault = this.#terms.objectionTo(trial, this.#site);
    this.#objection ??= fault;
    return fault === null;
  }

  #read(tokens: readonly Token[]): Comparison | null {
    const trial = tryOut(this.#tree, this.#window.prefix, this.#window.intended, tokens);
    if (trial === null && !this.#site.isWholeSource) throw new TooNarrow();
    return trial && this.#compare(trial);
  }

  #compare(trial: Comparison["trial"]): Comparison {
    return new Comparison(trial, this.#window.intended, this.#site, this.#known);
  }
}

/** Whether nothing is lost, and no new element has taken in old content or let any out. */
function isHarmless(reading: Comparison): boolean {
  return reading.loss(null) === null && reading.containsNewElements;
}

/** Whether it is a `</body>` with no new node after the body. */
function onlyHidesSpace({ type, token }: Fix, fresh: Terms["fresh"]): boolean {
  const owner = token?.owner;
  if (type !== "end" || owner?.type !== "element" || !owner.kind.type.lingers) return false;
  return owner.next === null || !fresh.has(owner.next);
}
