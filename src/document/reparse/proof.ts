// What is written must read back. An edit changes the tree as it means to and the source as simply as it can,
// and is then proved by parsing the changed part again. If that gives another tree, omitted tags are written
// out and stray ones dropped, as few as will do. If it still does, markup cannot express the edit.
import { UsageError } from "../../errors.js";
import { isBlank } from "../../parser/internal.js";
import { parentOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Extent } from "../source/ranges.js";
import type { Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { adopt } from "./adoption.js";
import { type Choice, type Draft, draftInPlace, draftInTreeOrder, fixesOf, spell } from "./draft.js";
import { type Excerpt, sameOutline } from "./excerpt.js";
import { type Identities, identify, type Model, overlaps } from "./identity.js";
import { type Trial, tryOut } from "./trial.js";
import { type Premises, type Window, windowAround } from "./window.js";

export interface Terms {
  /** Refuse the edit, rather than take the tree that a reload would give. */
  readonly exact: boolean;
  /** Take whatever tree a reload would give, since there is no caller to refuse. */
  readonly forced: boolean;
  /** Only attributes changed, so whatever the parser has to repair nearby was like that before. */
  readonly tagsOnly: boolean;
  /** The nodes that the edit brought in. A reload may drop these, and no others. */
  readonly fresh: ReadonlySet<MarkupNode>;
  /** As they were before the edit. */
  readonly premises: Premises;
}

/** The search for the fewest fixes stops after this many parses, or this many characters parsed. */
const MOST_TRIALS = 96;
const MOST_CHARACTERS = 50_000_000;

/** Makes the tree and the source agree again, or throws. */
export function prove(tree: Tree, edited: Extent | null, terms: Terms): void {
  if (edited === null) return;
  for (let around = edited; ; ) {
    const window = windowAround(tree, around, terms.premises);
    if (window.excerpt !== null && new Proof(tree, window, window.excerpt, terms).run(edited)) break;
    // A window that ends on the last token may still rest on it as an anchor, so it is tried once without.
    if (window.start === 0 && around.end >= tree.source.count) throw refusal("it would not read back");
    const reach = window.end - window.start + 4;
    around = { start: window.start - reach, end: window.end + reach };
  }
}

class Proof {
  private readonly asIntended: Model;

  constructor(
    private readonly tree: Tree,
    private readonly window: Window,
    private readonly intended: Excerpt,
    private readonly terms: Terms,
  ) {
    this.asIntended = { excerpt: intended, identities: null };
  }

  /** False if the window is too narrow to tell. */
  run(edited: Extent): boolean {
    const { intended, window } = this;
    const plain = this.tryOut(intended.tokens);
    const reads = plain !== null && sameOutline(plain, intended);
    if (reads && (plain.repairs === 0 || this.terms.tagsOnly)) return this.accept(plain, this.asIntended);

    const ordered = draftInTreeOrder(intended);
    const local = draftInPlace(ordered, {
      start: edited.start - window.start,
      end: edited.end - window.start,
    });
    const mended = this.tryOut(spell(local, new Set(fixesOf(local))));
    if (mended !== null && sameOutline(mended, intended) && !(reads && plain.repairs <= mended.repairs)) {
      return this.economize(local, mended, this.asIntended);
    }
    if (reads) return this.accept(plain, this.asIntended);

    const whole = this.tryOut(spell(ordered, new Set(fixesOf(ordered))));
    if (whole === null) return false;
    if (sameOutline(whole, intended)) return this.economize(ordered, whole, this.asIntended);

    const identities = identify(whole, intended, null);
    if (!this.endsAlike(whole, identities)) return false;
    if (!this.terms.forced) this.checkRepair(whole, identities);
    const repaired = { excerpt: whole, identities };
    if (plain !== null && sameOutline(plain, whole) && plain.repairs <= whole.repairs)
      return this.accept(plain, repaired);
    return this.economize(ordered, whole, repaired);
  }

  /** Takes back fixes, in halves, for as long as the tree stays the same. Ignored markup is kept first. */
  private economize(draft: Draft, trial: Trial, model: Model): boolean {
    const all = fixesOf(draft);
    const groups: Choice[][] = [
      all.filter(({ safe }) => safe === null),
      all.filter(({ safe }) => safe !== null),
    ];
    let fixes = new Set(all);
    let best = trial;
    let budget = Math.min(MOST_TRIALS, MOST_CHARACTERS / trial.passage.text.length);
    for (let group = groups.shift(); group !== undefined && budget > 0; group = groups.shift()) {
      if (group.length === 0) continue;
      budget--;
      const fewer = new Set(fixes);
      for (const fix of group) fewer.delete(fix);
      const next = this.tryOut(spell(draft, fewer));
      if (next !== null && next.repairs <= best.repairs && sameOutline(next, model.excerpt)) {
        [fixes, best] = [fewer, next];
      } else if (group.length > 1) {
        groups.push(group.slice(0, group.length >> 1), group.slice(group.length >> 1));
      }
    }
    return this.accept(best, model);
  }

  private accept(trial: Trial, model: Model): boolean {
    const identities = identify(trial, this.intended, model);
    if (!this.endsAlike(trial, identities)) return false;
    adopt(this.tree, this.window.start, this.intended, trial, identities);
    return true;
  }

  /** What follows the window must go into the same elements as before. */
  private endsAlike(trial: Trial, identities: Identities): boolean {
    return trial.right.every((element, depth) => identities.get(element) === this.intended.right[depth]);
  }

  /** A repair may move nodes and drop new ones. It may not lose old ones, or mix up text and markup. */
  private checkRepair(trial: Trial, identities: Identities): void {
    const survivors = new Set(identities.values());
    for (const [proposed, read, start, end] of overlaps(trial)) {
      const { owner } = proposed;
      if (owner === null || (owner.type === "text" && isBlank(proposed.passage.text.slice(start, end))))
        continue;
      if (read.owner !== null && isText(proposed) !== isText(read)) {
        throw refusal(
          isText(read) ? `${describe(owner)} would be read as text` : "text would be read as markup",
        );
      }
      const dropped = owner.type === "text" ? read.owner === null : !survivors.has(owner);
      if (dropped && !this.terms.fresh.has(owner) && !(owner.type === "element" && owner.implied)) {
        throw refusal(`${describe(owner)} would be dropped on reading`);
      }
    }
    if (this.terms.exact) throw refusal(differenceBetween(this.intended, trial));
  }

  private tryOut(tokens: readonly Token[]): Trial | null {
    return tryOut(this.tree, this.window.prefix, this.intended, tokens);
  }
}

/** Why what was read is not what was meant, in terms that tell the caller what to change. */
function differenceBetween(intended: Excerpt, trial: Trial): string {
  const read = new Set(trial.outline.map(({ text }) => text));
  const holders = new Set(
    trial.outline.filter(({ text }) => !isBlank(text)).map(({ node }) => node.up?.name),
  );
  for (const { node, text } of intended.outline) {
    const holder = node.type === "text" ? parentOf(node) : node;
    if (text.includes("\0")) return "U+0000 has no spelling";
    if (text.includes("\r") && read.has(text.replace(/\r\n?/g, "\n"))) {
      return `a carriage return cannot be escaped in ${describe(holder)}; end lines with \\n`;
    }
    const bare = holder.type === "element" && !holder.kind.holdsText && !holder.kind.type.foreign;
    if (bare && !isBlank(text) && !holders.has(holder.name)) return `${describe(holder)} cannot hold text`;
  }
  return "it would be read back differently";
}

function isText({ owner }: Token): boolean {
  return owner?.type === "text";
}

function describe(node: MarkupNode): string {
  return node.type === "element" ? `<${node.name}>` : node.type === "text" ? "text" : `the ${node.type}`;
}

export function refusal(why: string): UsageError {
  return new UsageError("inexpressible-edit", `this edit cannot be written as markup: ${why}`);
}
