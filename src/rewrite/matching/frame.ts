import type { Branch } from "../../markup/blocks.js";
import type { Attributes, ElementType, Tag } from "../../parser/internal.js";
import type { ElementEdit } from "../handlers/element.js";

/**
 * A step is a selector up to one of its combinators, as `ul > li` is in `ul > li a`. These are the numbers of some.
 * Lists are never changed, so most elements share one.
 */
export type Steps = readonly number[];

export const NONE: readonly never[] = [];

/** What selectors need to know of the children that an element has had so far. */
export class Siblings {
  count = 0;
  /** The steps that the last one matched, and that any did. */
  last: Steps = NONE;
  any: Steps = NONE;
  /** For `:nth-of-type()` and `:nth-child(… of …)`: how many each counter has counted. */
  counts: Map<string, number> | null = null;

  copy(): Siblings {
    return Object.assign(new Siblings(), this, { counts: this.counts && new Map(this.counts) });
  }
}

/** An element, for as long as it is open. */
export class Frame {
  /** The steps that it matches, and that it or an ancestor does. */
  steps: Steps = NONE;
  stepsAround: Steps = NONE;
  children: Siblings | null = null;
  /** Its earlier siblings, kept only where something can still be put in front of it or added to its tag. */
  earlier: Siblings | null = null;
  /** The rules, by their numbers, that have an `element` handler for it. */
  rules: readonly number[] = NONE;
  /** The rules that it or an ancestor matches, and that have a `text` or a `comments` handler. */
  watchers: readonly number[] = NONE;
  /** Whether it is in the content of a `template`. */
  isInert = false;
  attributes: Attributes;
  edit: ElementEdit | null = null;
  /** Its start tag is not in the output, so its end tag must not be. */
  isLost = false;
  /** Its start tag is in something that was removed. */
  isHidden = false;
  hasEnded = false;
  /** It is a copy of misnested formatting that takes over a block's content. No end tag can be added for it. */
  encloses = false;
  /** An edit has had to write its omitted end tag. If it is formatting, a browser no longer opens it again. */
  isClosed = false;
  /** How many more start tags than end tags a `body` has had. */
  repeats = 0;
  /** The branch of template code that it begins in. */
  branch: Branch | null = null;
  endsInOtherBranch = false;
  /** Its start tag ends in a `/>` that a browser ignores. */
  hasIdleSlash = false;

  constructor(
    readonly type: ElementType,
    readonly tag: Tag,
    /** Its parent in a browser's tree. */
    public parent: Frame | null,
    /** The element that it is written in. */
    public outer: Frame | null,
  ) {
    this.attributes = tag.attributes;
  }

  get name(): string {
    return this.type.name;
  }

  get namespace(): string {
    return this.tag.namespace;
  }

  /** Selectors are shared with the document, whose elements have their type in their kind. */
  get kind(): this {
    return this;
  }

  /** Whether it is one of the elements that make up a page: `html`, or the `head` or `body` in it. */
  get isOuter(): boolean {
    return this.type.merges || (this.type.confined && this.outer?.type.merges === true);
  }

  /** The innermost of this element and those around it that passes a test. */
  closest(test: (frame: Frame) => boolean): Frame | undefined {
    for (let at: Frame | null = this; at !== null; at = at.outer) if (test(at)) return at;
    return undefined;
  }

  /** What a prefix stands for in its tag, or "". */
  namespaceOf(prefix: string, attributesOf = (frame: Frame): Attributes => frame.attributes): string {
    const name = prefix === "" ? "xmlns" : `xmlns:${prefix}`;
    const declarer = this.closest((at) => attributesOf(at).has(name));
    return (declarer && attributesOf(declarer).get(name)) ?? this.type.grammar.namespaceOf(prefix);
  }

  getAttribute(name: string): string | null {
    return this.attributes.get(name);
  }
}
