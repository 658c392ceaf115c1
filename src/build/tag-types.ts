// The vocabulary of the modules that `generateTags` writes.
import type { Markup, Raw } from "./markup.js";

/** Only the type system has this property. */
declare const element: unique symbol;

/** Markup that is known to be an element of this name. As plain `Markup` it fits in any parent. */
export interface MarkupOf<Name extends string> extends Markup {
  readonly [element]: Name;
}

/** Markup that is one of these elements, or is not known to be any other. */
interface OneOf<Name extends string> extends Markup {
  readonly [element]?: Name;
}

type Skipped = null | undefined | false;

/** A child of an element that holds text and the elements `Name`. */
export type Child<Name extends string> =
  string | number | bigint | OneOf<Name> | Skipped | Iterable<Child<Name>>;

/** A child of an element that holds the elements `Name` and no text. A string is iterable, but no object. */
export type ElementChild<Name extends string> =
  OneOf<Name> | Skipped | "" | (object & Iterable<ElementChild<Name>>);

/** A child of an element that holds a script. */
export type CodeChild = Raw | Skipped | (object & Iterable<CodeChild>);

/** The value of an attribute that takes any text. */
export type AttributeValue = string | number | bigint | Raw;

/** An attribute that may be left out, also by these values. */
export type Optional<Value> = Value | Skipped;

/** The base of every element's attributes, which keeps a child in first place from passing for them. */
export interface Attributes {
  readonly [element]?: never;
  readonly [Symbol.iterator]?: never;
}
