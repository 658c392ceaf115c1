/** How often a part of a content model may occur: once, at most once, any number of times, or at least once. */
export type Occurrence = "" | "?" | "*" | "+";

/** A content model as written: `,` is a sequence, `|` a choice and `&` "all, in any order". */
export type ContentModel =
  | { readonly type: "text" }
  | { readonly type: "element"; readonly name: string; readonly occurrence: Occurrence }
  | {
      readonly type: "sequence" | "choice" | "all";
      readonly items: readonly ContentModel[];
      readonly occurrence: Occurrence;
    };

export type DeclaredContent = "EMPTY" | "ANY" | "CDATA" | "RCDATA";

export interface ElementDeclaration {
  /** The name as content models spell it, which has a prefix for a foreign element: `svg:clipPath`. */
  readonly name: string;
  /** The name in a document: `clipPath`. */
  readonly localName: string;
  /** The namespace URI, or `""` if the DTD declares none. */
  readonly namespace: string;
  readonly omitStart: boolean;
  readonly omitEnd: boolean;
  readonly content: DeclaredContent | ContentModel;
  readonly inclusions: readonly string[];
  readonly exclusions: readonly string[];
  readonly attributes: ReadonlyMap<string, AttributeDeclaration>;
}

export type AttributeType =
  | "CDATA"
  | "ENTITY"
  | "ENTITIES"
  | "ID"
  | "IDREF"
  | "IDREFS"
  | "NAME"
  | "NAMES"
  | "NMTOKEN"
  | "NMTOKENS"
  | "NOTATION"
  | "NUMBER"
  | "NUMBERS"
  | "NUTOKEN"
  | "NUTOKENS"
  | "ENUMERATION";

export interface AttributeDeclaration {
  readonly name: string;
  readonly type: AttributeType;
  /** The allowed values of an ENUMERATION or NOTATION attribute; otherwise empty. */
  readonly values: readonly string[];
  readonly presence: "required" | "implied" | "fixed" | "default" | "current" | "conref";
  /** Set when `presence` is "fixed" or "default". */
  readonly defaultValue: string | undefined;
}

export interface EntityDeclaration {
  readonly name: string;
  /** "text" is parsed again and may hold markup; "cdata" and "sdata" are characters as they stand. */
  readonly type: "text" | "cdata" | "sdata" | "pi" | "ndata" | "subdoc";
  /** The replacement, with ISO SDATA names mapped to their characters; undefined for an external entity. */
  readonly text: string | undefined;
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
  readonly notation: string | undefined;
}

export interface NotationDeclaration {
  readonly name: string;
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
}

/** How documents are read: as a browser does, as SGML, or as XML, whose names are case-sensitive. */
export type Syntax = "html" | "sgml" | "xml";
