import type { ElementType, Move, Tag } from "../../parser/internal.js";

/** A start tag, which has no width if it is implied. */
export interface StartToken {
  readonly kind: "start";
  readonly start: number;
  readonly end: number;
  readonly tag: Tag;
  readonly type: ElementType;
  /** Where a browser puts the element, if that is not in the open one. */
  readonly place: Move | null;
  /** The tag is the whole element, and no end tag follows. */
  whole: boolean;
  /** It is no new element: a suspended one goes on. */
  readonly resumes: boolean;
}

export interface EndToken {
  readonly kind: "end";
  readonly start: number;
  readonly end: number;
  readonly tag: Tag;
  /** The element has not really ended. Misnested formatting interrupts it, and it will be resumed. */
  suspends: boolean;
}

/** "newline" is the one that a `pre` drops, and "cut-off" a tag that the input ends in. */
export interface ContentToken {
  readonly kind: "text" | "comment" | "code" | "doctype" | "newline" | "cut-off" | "other" | "eof";
  readonly start: number;
  readonly end: number;
  /** A comment's text, or in SGML and XML that of a text which begins with a reference. */
  readonly text: string;
  readonly place: Move | null;
}

/** A tag that the parser ignored. A "repeat" is a second `<body>`, say, of which it takes only the attributes. */
export interface StrayToken {
  readonly kind: "stray-start" | "stray-end" | "repeat";
  readonly start: number;
  readonly end: number;
  readonly type: ElementType;
}

/**
 * The tokens of an input cover all of it, in order. Those from one SGML or XML entity share its reference. There are
 * four shapes of object, because V8 is fast with no more.
 */
export type Token = StartToken | EndToken | ContentToken | StrayToken;

export function contentToken(
  kind: ContentToken["kind"],
  start: number,
  end: number,
  place: Move | null = null,
): ContentToken {
  return { kind, start, end, text: "", place };
}
