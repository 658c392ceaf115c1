import type { Syntax } from "./declarations.js";

/**
 * What a syntax can do. Code asks for the trait that it depends on and not for the syntax's name, so that a new
 * syntax is a new row here.
 */
export interface SyntaxTraits {
  /** Which tokenizer reads its tags: the one of the HTML standard, or the one for SGML and XML. */
  readonly tokenizer: "html" | "sgml";
  /** Tags nest by a browser's recovery rules. If not, the content models decide. */
  readonly recoversLikeBrowser: boolean;
  /** `<A>` and `<a>` are one name. */
  readonly foldsCase: boolean;
  /** Names are written as the DTD declares them, although they are read in any case. */
  readonly spellsNamesAsDeclared: boolean;
  /** An empty element is written `<br/>`, and may have an end tag instead. */
  readonly closesEmptyTags: boolean;
  /** What ends a processing instruction. */
  readonly instructionEnd: ">" | "?>";
  /** A line end next to a tag is not part of the text. */
  readonly dropsEdgeLineEnds: boolean;
  /** A tab or a line end in an attribute's value is read as a space. */
  readonly normalizesValues: boolean;
  /** An attribute that a tag leaves out has the default that the DTD gives it. */
  readonly suppliesDefaults: boolean;
  /** `<![CDATA[ ]]>` can stand in any text. */
  readonly hasMarkedSections: boolean;
  /** The DOCTYPE can hold declarations, and a header that is no markup can come before it. */
  readonly hasProlog: boolean;
  /** `xmlns` attributes put elements in namespaces. */
  readonly declaresNamespaces: boolean;
  /** `&amp;`, `&lt;`, `&gt;` and `&quot;` need no declaration. */
  readonly predefinesEntities: boolean;
  /** Most control characters cannot be written, not even as references. */
  readonly restrictsCharacters: boolean;
  /** The names and the unquoted values that are safe to write. */
  readonly tagName: RegExp;
  readonly attributeName: RegExp;
  readonly unquotedValue: RegExp;
}

const HTML: SyntaxTraits = {
  tokenizer: "html",
  recoversLikeBrowser: true,
  foldsCase: true,
  spellsNamesAsDeclared: false,
  closesEmptyTags: false,
  instructionEnd: ">",
  dropsEdgeLineEnds: false,
  normalizesValues: false,
  suppliesDefaults: false,
  hasMarkedSections: false,
  hasProlog: false,
  declaresNamespaces: false,
  predefinesEntities: false,
  restrictsCharacters: false,
  tagName: /^[A-Za-z][^\s\p{Cc}\p{Cs}"'<>/=]*$/u,
  attributeName: /^[^\s\p{Cc}\p{Cs}"'<>/=]+$/u,
  unquotedValue: /^[^\s"'=<>`&]+$/,
};

const SGML_NAME = /^[\p{L}_:][\p{L}\p{M}\p{N}_:.-]*$/u;

const SGML: SyntaxTraits = {
  ...HTML,
  tokenizer: "sgml",
  recoversLikeBrowser: false,
  spellsNamesAsDeclared: true,
  dropsEdgeLineEnds: true,
  normalizesValues: true,
  suppliesDefaults: true,
  hasMarkedSections: true,
  hasProlog: true,
  tagName: SGML_NAME,
  attributeName: SGML_NAME,
  unquotedValue: /^[A-Za-z0-9.-]+$/,
};

const XML: SyntaxTraits = {
  ...SGML,
  foldsCase: false,
  spellsNamesAsDeclared: false,
  closesEmptyTags: true,
  instructionEnd: "?>",
  dropsEdgeLineEnds: false,
  declaresNamespaces: true,
  predefinesEntities: true,
  restrictsCharacters: true,
};

const TRAITS: Readonly<Record<Syntax, SyntaxTraits>> = { html: HTML, sgml: SGML, xml: XML };

/** The traits of a DTD's syntax, or of anything else that names one. */
export function traitsOf({ syntax }: { readonly syntax: Syntax }): SyntaxTraits {
  return TRAITS[syntax];
}
