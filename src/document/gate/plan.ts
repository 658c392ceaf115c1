import type { Editor } from "../edit/editor.js";
import type { Expectation } from "../layout/changes.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Leeway, Meaning } from "../reparse/terms.js";
import type { Extent } from "../source/ranges.js";

/** What an edit says of itself before it changes anything. `commit` holds it to that. */
export interface Plan {
  readonly meaning: Meaning;
  /** The node that the edit is aimed at, if it has one. */
  readonly target?: Target | undefined;
  /** The ranges of tokens that it may remove or change. All other source must survive. */
  readonly takes: readonly Extent[];
  /** The nodes of the new markup, with their descendants. A reload may drop these, and no others. */
  readonly brings?: readonly MarkupNode[];
  readonly leeway?: Leeway;
  /** How the content changes, where the planner knows that. */
  readonly expected?: Expectation | undefined;
  /** It replaces text by its offsets, which show no template code. So it must take none along. */
  readonly keepsCode?: boolean;
  /** It puts the tags of a `noscript` around old content, or takes them away. */
  readonly crossesNoscript?: boolean;
  /** A shortcut has shown that the result reads back as the tree that `make` leaves, so no parse is needed. */
  readonly readsBack?: boolean;
  /** Makes the plain splice in the source, and changes the tree as the edit means it. */
  make(editor: Editor): void;
}

export interface Target {
  readonly node: MarkupNode;
  readonly part: Part;
}

/** A place in relation to an element, named as the edit methods are. */
export type Placement = "beforeStart" | "afterStart" | "beforeEnd" | "afterEnd";

/** What an edit needs to find of its target: one of its edges, all of it, all that it holds, or its two tags. */
export type Part = Placement | "whole" | "content" | "tags";
