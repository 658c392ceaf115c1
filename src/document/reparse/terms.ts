import { UsageError } from "../../errors.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Premises } from "./window.js";

/** What an edit tells the check about itself. */
export interface Terms {
  /** It must read back as just the tree that was meant, as text, marks and attributes must. */
  readonly exact: boolean;
  /** Any tree will do in the end, since there is no caller to refuse. */
  readonly forced: boolean;
  /** Only attributes changed, so whatever the parser has to repair nearby was like that before. */
  readonly attributesOnly: boolean;
  /** It was made at tags that the tree does not agree with, so the tree that it left is only a guess. */
  readonly followsTags: boolean;
  /** Its tree was drawn up in full by the caller, so an ignored tag must not come back to life and change it. */
  readonly keepsTree: boolean;
  /** Copies of formatting may come and go at its place, as long as the old text keeps its formatting. */
  readonly toleratesCopies: boolean;
  /** It only takes something away, and white space beside that may end up on the other side of an omitted tag. */
  readonly toleratesBlanks: boolean;
  /** It puts content into a `noscript`, or takes it out, on purpose. */
  readonly crossesNoscript: boolean;
  /** Whether its markup belongs in a `noscript`, as its target is. Null if the target does not tell. */
  readonly inNoscript: boolean | null;
  /** The nodes that it brought in. A reload may drop these, and no others. */
  readonly fresh: ReadonlySet<MarkupNode>;
  /** The elements whose written-out tags it may have made needless. */
  readonly reviewed: ReadonlySet<MarkupNode>;
  /** As they were before the edit. */
  readonly premises: Premises;
}

export function refusal(why: string): UsageError {
  return new UsageError("inexpressible-edit", `this edit cannot be written as markup: ${why}`);
}
