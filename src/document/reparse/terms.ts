import { UsageError } from "../../errors.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Site } from "./site.js";
import type { Trial } from "./trial.js";
import type { Premises } from "./window.js";

/**
 * What an edit is about, which decides how closely the source must read back as the tree that the edit made.
 *
 * - `attributes`, `text`: exactly.
 * - `markup`: exactly if markup can say that, and otherwise as a reload repairs it.
 * - `tree`: the same, but no ignored tag may come back to life, since the caller has drawn up the whole tree.
 * - `probe`: a comment that finds out where the parser stands at a tag.
 * - `cleanup`: in any way, since it is part of loading and there is no caller to refuse.
 */
export type Meaning = "attributes" | "text" | "markup" | "tree" | "probe" | "cleanup";

/** What an edit of markup leaves to the parser. */
export interface Leeway {
  /** It is made at tags that the tree does not agree with, so the tree that it leaves is only a guess. */
  readonly followsTags?: boolean | undefined;
  /** Copies of formatting may come and go at its place, as long as the old text keeps its formatting. */
  readonly copies?: boolean | undefined;
  /** White space beside what it removes may end up on the other side of an omitted tag. */
  readonly blanks?: boolean | undefined;
}

/** What the gate tells the check about an edit. */
export interface Terms extends Leeway {
  readonly meaning: Meaning;
  /** The nodes that it brought in. A reload may drop these, and no others. */
  readonly fresh: ReadonlySet<MarkupNode>;
  /** The elements whose written-out tags it may have made needless. */
  readonly reviewed: ReadonlySet<MarkupNode>;
  /** As they were before the edit. */
  readonly premises: Premises;
  /** What another reader of the file would find wrong with a spelling, or null. */
  objectionTo(trial: Trial, site: Site): string | null;
}

export function isExact(meaning: Meaning): boolean {
  return meaning === "attributes" || meaning === "text";
}

export function refusal(why: string): UsageError {
  return new UsageError("inexpressible-edit", `this edit cannot be written as markup: ${why}`);
}
