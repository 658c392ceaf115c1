import type { DTD } from "../../dtd/dtd.js";
import type { Resolver } from "../../dtd/resolver.js";
import type { Limits } from "./limits.js";

/** The element that a fragment is parsed inside. */
export type Context = string | { readonly name: string; readonly namespace?: string };

export interface ParserOptions {
  /** A DTD, or the name of a bundled or registered one, or `"auto"` to choose from the input. Default `"html5"`. */
  readonly dtd?: DTD | string;
  /** The name of the file that the input is from, which helps `dtd: "auto"` choose. */
  readonly fileName?: string;
  /** Let the document's DOCTYPE choose the DTD. `dtd` then serves only if it chooses none. Default false. */
  readonly dtdFromDoctype?: boolean;
  /** Supplies the DTD and the external entities that a document names. Without it none is read. */
  readonly resolve?: Resolver;
  /** Parse a fragment inside this element. */
  readonly context?: Context;
  /** Parse a fragment. Without `context` it finds its own, so `<tr><td>x` keeps its row and cell. */
  readonly fragment?: boolean;
  /** Parse as a browser that runs scripts does, which reads `noscript` as text. Default false. */
  readonly scripting?: boolean;
  readonly whitespace?: "preserve" | "collapse";
  /** Throw a `ParseError` at the first fault in the markup. */
  readonly strict?: boolean;
  /** The encoding of byte input, as an HTTP header gives it. Only a byte-order mark overrides it. */
  readonly encoding?: string;
  /** For bytes that declare no encoding and are not UTF-8. Default `"windows-1252"`. */
  readonly defaultEncoding?: string;
  readonly limits?: Partial<Limits>;
  /** @internal */
  readonly [SURROUNDINGS]?: Surroundings;
  /** @internal */
  readonly [VALIDATING]?: boolean;
  /** @internal */
  readonly [CHOSEN]?: boolean;
}

/** The key of an option that the command sets when it has done the work of `dtd: "auto"` itself. */
export const CHOSEN: unique symbol = Symbol("chosen");

/** The key of an option that only `validate` sets. */
export const VALIDATING: unique symbol = Symbol("validating");

/** The key of an option that only a document sets. It is a symbol so that no caller can. */
export const SURROUNDINGS: unique symbol = Symbol("surroundings");

/** What a fragment must know of the document that it goes into. */
export interface Surroundings {
  readonly quirks: boolean;
  /** The context's ancestors, outermost first: a `form` among them bars another. */
  readonly ancestors?: readonly Context[];
}
