// What the reader makes of a selector: `ul > .a` is a tag, a combinator and an attribute.

export type Selector =
  TagSelector | UniversalSelector | AttributeSelector | PseudoSelector | PseudoElement | Combinator;

/** `li`, or `svg|a`. */
export interface TagSelector {
  readonly type: "tag";
  readonly name: string;
  readonly namespace: string | null;
}

/** `*`, or `svg|*`. */
export interface UniversalSelector {
  readonly type: "universal";
  readonly namespace: string | null;
}

/** `[href^=http]`, and also `.a` and `#b`, which ignore case only in quirks mode. */
export interface AttributeSelector {
  readonly type: "attribute";
  readonly name: string;
  readonly action: "exists" | "equals" | "element" | "start" | "end" | "any" | "not" | "hyphen";
  readonly value: string;
  readonly namespace: string | null;
  readonly ignoreCase: boolean | "quirks" | null;
}

/** `:empty`, `:nth-child(2)` or `:not(a, b)`. `data` is what stands in the brackets. */
export interface PseudoSelector {
  readonly type: "pseudo";
  readonly name: string;
  readonly data: Selector[][] | string | null;
}

/** `::before`, or `::part(label)`. */
export interface PseudoElement {
  readonly type: "pseudo-element";
  readonly name: string;
  readonly data: string | null;
}

/** A space, `>`, `~` or `+`. */
export interface Combinator {
  readonly type: "descendant" | "child" | "sibling" | "adjacent";
}
