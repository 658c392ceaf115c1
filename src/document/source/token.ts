import type { ContentState } from "../../dtd/automaton.js";
import type { DTD } from "../../dtd/dtd.js";
import { Passage } from "../../markup/passage.js";
import { type Attributes, decodeText, type Leftovers, Standing } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import type { MarkupNode } from "../nodes/node.js";

/** What a token is to its owner. A role fits in three bits. */
export const Role = {
  /** Source that made no node, such as an ignored tag. It has no owner. */
  Gap: 0,
  /** Every element has one, which is empty if the tag is implied. */
  Start: 1,
  /** An implied end tag has no token. */
  End: 2,
  /** A second `<body>` or `<html>`, which adds attributes to the first. */
  Repeat: 3,
  /** Text that reads as it is spelled; also a comment, an instruction or a doctype. */
  Literal: 4,
  /** Text in which references and carriage returns are decoded. */
  Encoded: 5,
  /** Text in which references mean nothing. */
  Raw: 6,
  /** White space after `</body>`, which joins whatever element was left open. */
  Trailing: 7,
} as const;

export type Role = (typeof Role)[keyof typeof Role];

/** What is known about a token. The bits of `Standing` tell how the parser stood just after it. */
export const Flag = {
  ...Standing,
  /** It has been parsed at this place. A token that an edit has just written or moved has not. */
  Parsed: 8,
  /** A browser that runs scripts reads it as a tag of a `noscript`, or as text between those tags. */
  InNoscript: 16,
  /** It is an omitted tag that an edit had to write out, and goes again when it is not needed. */
  Supplied: 32,
  /** It came out of an entity, whose reference is the text of an earlier token. */
  InEntity: 64,
} as const;

export const FLAG_BITS = 7;

export function has({ flags }: Token, flag: number): boolean {
  return (flags & flag) !== 0;
}

export interface Checkpoint {
  /** The tag's element, and the elements that were open around it. Repairs can make the tree differ from that. */
  readonly nesting: Nesting;
  readonly leftovers: Leftovers | null;
}

export interface Nesting {
  readonly element: MarkupElement;
  readonly outer: Nesting | null;
}

/** A piece of the source. In order, a document's tokens spell all of it. */
export interface Token {
  readonly owner: MarkupNode | null;
  readonly role: Role;
  readonly passage: Passage;
  /** The bits of `Flag` that hold. */
  readonly flags: number;
  /** The parser's state after this tag, where it is needed and does not follow from the tree. */
  readonly checkpoint: Checkpoint | undefined;
  /** What the parser reported, where reading the passage again would not give it. */
  readonly value: TokenValue;
}

export type TokenValue = string | StoredTag | undefined;

export interface StoredTag {
  readonly attributes: Attributes;
  /** Under an SGML or XML DTD, where the parent's content model stood before the element, if it fitted. */
  readonly state: ContentState | null;
}

export function newToken(
  owner: MarkupNode | null,
  role: Role,
  text: string | Passage,
  value?: TokenValue,
): Token {
  const passage = typeof text === "string" ? new Passage(text) : text;
  return { owner, role, passage, flags: 0, checkpoint: undefined, value };
}

/** A tag that the source had left out. */
export function supplied(owner: MarkupNode | null, role: Role, text: string | Passage): Token {
  return { ...newToken(owner, role, text), flags: Flag.Supplied };
}

/** The token as it is when it comes to another place, where nothing is known about it yet. */
export function unplaced(token: Token): Token {
  return { ...token, flags: token.flags & (Flag.Supplied | Flag.InEntity), checkpoint: undefined };
}

/** False for an implied tag, which takes no room. */
export function isWritten({ passage }: Token): boolean {
  return passage.text !== "";
}

export function passageOf(tokens: readonly Token[]): Passage {
  return Passage.join(tokens.map((token) => token.passage));
}

export function isTag({ role }: Token): boolean {
  return role === Role.Start || role === Role.End || role === Role.Repeat;
}

/** The text that `spelling` stands for in a token of that role. */
export function readSpelling(spelling: string, role: Role, dtd: DTD): string {
  if (role === Role.Literal || !/[&\r<]/.test(spelling)) return spelling;
  return role === Role.Raw ? spelling.replace(/\r\n?/g, "\n") : decodeText(spelling, 0, spelling.length, dtd);
}

export function textOfToken({ passage, role, value }: Token, dtd: DTD): string {
  return typeof value === "string" ? value : readSpelling(passage.text, role, dtd);
}

/** The role in which `spelling` reads as `text`, or null if there is none and the text must be stored. */
export function roleFor(spelling: string, text: string, dtd: DTD): Role | null {
  if (spelling === text) return Role.Literal;
  if (!spelling.includes("&") || !spelling.includes("\r")) {
    return readSpelling(spelling, Role.Encoded, dtd) === text ? Role.Encoded : null;
  }
  if (readSpelling(spelling, Role.Raw, dtd) === text) return Role.Raw;
  return readSpelling(spelling, Role.Encoded, dtd) === text ? Role.Encoded : null;
}

/**
 * A token that is meant to read as `text`. If its spelling says otherwise, the text is stored for a check to
 * mend.
 */
export function textToken(owner: MarkupNode, passage: Passage, text: string, raw: boolean, dtd: DTD): Token {
  const role = raw ? Role.Raw : Role.Encoded;
  if (readSpelling(passage.text, role, dtd) !== text) return newToken(owner, role, passage, text);
  return newToken(owner, passage.text === text ? Role.Literal : role, passage);
}
