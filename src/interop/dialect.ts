import type { MarkupElement } from "../document/index.js";
import type { Tree } from "../document/internal.js";
import type { Places } from "./places.js";
import type { Attribute, Original, Wanted } from "./shapes.js";

/** What a dialect may ask while its tree is read. */
export interface Reading<Node> {
  readonly tree: Tree;
  readonly originals: readonly Original[];
  /** Whether the node was handed out, or is a copy of one that was. */
  knows(node: Node): boolean;
  /** The nodes of markup that stands in `parent`. If it `hasNeighbours`, its tags must not reach out to them. */
  parse(markup: string, parent: Wanted, hasNeighbours: boolean): readonly Node[];
  /** Refuses the tree unless this element turns out to be one of the document, with its content unchanged. */
  requireUnchanged(element: Wanted, why: string): void;
}

/**
 * What a parser of HTML has done to an element. It has "folded" its names to lower case, and has gone "astray" if the
 * parent had no namespace: it then also nests tags as it does in SVG.
 */
export type Parsing = "exact" | "folded" | "astray";

/** The nodes of another library: how to make them, and how to read them again. */
export interface Dialect<Node extends object = object> {
  /** A template's code passes for a comment, so that a program may remove it by mistake. */
  readonly disguisesCode: boolean;
  /** Makes the node for an original, whose children have theirs. `text` has any white space from after `</body>`. */
  create(original: Original, text: string, tree: Tree): Node;
  locate(node: Node, start: number, end: number, places: Places): void;
  /** The offsets that `locate` gave a node, which its copies have too. */
  rangeOf(node: Node): readonly [start: number, end: number] | null;
  /** Whether a node is as `create` made it, with the same children. In doubt it may give false. */
  isUnchanged(node: Node, original: Original): boolean;
  /** The names, in lower case, of the attributes that the node for an element has no place for. */
  hiddenIn(element: MarkupElement): readonly string[];
  parsingOf(element: Node): Parsing;
  childrenOf(node: Node, wanted: Wanted, reading: Reading<Node>): readonly Node[];
  /** The node's type, name and text. */
  read(node: Node, parent: Wanted | null, tree: Tree): Wanted;
  /** An element's attributes, as the document would have them. If none has changed, they may be its origin's list. */
  attributesOf(node: Node, wanted: Wanted): readonly Attribute[];
}
