import type { Syntax } from "./declarations.js";
import { type Ruled, withFeatures } from "./features.js";
import { isXMLName } from "./xml-characters.js";

/**
 * What a syntax can do. Code asks for the trait that it depends on and not for the syntax's name, so that a new
 * syntax is a new row here.
 */
export interface SyntaxTraits {
  /** Which tokenizer reads its tags. */
  readonly tokenizer: "html" | "sgml" | "xml";
  /** Tags nest by a browser's recovery rules. If not, the content models decide. */
  readonly recoversLikeBrowser: boolean;
  /** A tag may be left out wherever the content models tell that it is missing, as under SGML's OMITTAG. */
  readonly infersTagsFromModels: boolean;
  /** SGML's SHORTTAG forms are markup: `<>`, `</>`, `<a/`, `<a<b>`, and a value without quotes or without its name. */
  readonly hasShortTags: boolean;
  /** `/>` ends no element, unless that is empty anyway or foreign. */
  readonly ignoresSelfClosing: boolean;
  /** Its documents are web pages: they run scripts, and have HTML's entities and attributes. */
  readonly targetsBrowsers: boolean;
  /** `<A>` and `<a>` are one name. */
  readonly foldsCase: boolean;
  /** `id=A` and `id=a` are one id. */
  readonly foldsIds: boolean;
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
  /** An attribute with its own name among its values, such as `checked`, may have an empty value instead. */
  readonly hasBooleanAttributes: boolean;
  /** An id need not be a name, and a list of tokens may be empty. */
  readonly hasLooseTokens: boolean;
  /** Each attribute needs white space before it, even after a quote. */
  readonly requiresAttributeSpacing: boolean;
  /** An attribute that a tag leaves out has the default that the DTD gives it. */
  readonly suppliesDefaults: boolean;
  /** `<![CDATA[ ]]>` can stand in any text. */
  readonly hasMarkedSections: boolean;
  /** A marked section can have other keywords than `CDATA`, such as `IGNORE`, and take them from entities. */
  readonly hasSectionKeywords: boolean;
  /** `<! >` holds any number of comments, each between `--` and `--`, so `<!>` and `<!-- a -- >` are comments. */
  readonly hasCommentDeclarations: boolean;
  /** The DOCTYPE can hold declarations, and a header that is no markup can come before it. */
  readonly hasProlog: boolean;
  /** `xmlns` attributes put elements in namespaces. */
  readonly declaresNamespaces: boolean;
  /** `&amp;`, `&lt;`, `&gt;` and `&quot;` need no declaration. */
  readonly predefinesEntities: boolean;
  /** An entity's text can hold markup, which is parsed where the entity is used. */
  readonly hasMarkupEntities: boolean;
  /** A reference must end in `;`. */
  readonly requiresSemicolons: boolean;
  /** `&#RE;`, `&#RS;`, `&#SPACE;` and `&#TAB;` are references. */
  readonly hasFunctionReferences: boolean;
  /** `&#128;` to `&#159;` mean the windows-1252 characters of those bytes. */
  readonly remapsControlReferences: boolean;
  /** A `<` or `&` that begins no markup is always a fault, in text and in values. */
  readonly requiresEscaping: boolean;
  /** Most control characters cannot be written, not even as references. */
  readonly restrictsCharacters: boolean;
  /** The names and the unquoted values that are safe to write. */
  readonly tagName: Pick<RegExp, "test">;
  readonly attributeName: Pick<RegExp, "test">;
  readonly unquotedValue: RegExp;
}

const HTML: SyntaxTraits = {
  tokenizer: "html",
  recoversLikeBrowser: true,
  infersTagsFromModels: false,
  hasShortTags: false,
  ignoresSelfClosing: true,
  targetsBrowsers: true,
  foldsCase: true,
  foldsIds: false,
  spellsNamesAsDeclared: false,
  closesEmptyTags: false,
  instructionEnd: ">",
  dropsEdgeLineEnds: false,
  normalizesValues: false,
  hasBooleanAttributes: true,
  hasLooseTokens: true,
  requiresAttributeSpacing: true,
  suppliesDefaults: false,
  hasMarkedSections: false,
  hasSectionKeywords: false,
  hasCommentDeclarations: false,
  hasProlog: false,
  declaresNamespaces: false,
  predefinesEntities: false,
  hasMarkupEntities: false,
  requiresSemicolons: false,
  hasFunctionReferences: false,
  remapsControlReferences: true,
  requiresEscaping: false,
  restrictsCharacters: false,
  tagName: /^[A-Za-z][^\s\p{Cc}\p{Cs}"'<>/=]*$/u,
  attributeName: /^[^\s\p{Cc}\p{Cs}"'<>/=]+$/u,
  unquotedValue: /^[^\s"'=<>`&]+$/,
};

// Made at its first use, since classes of Unicode's letters would slow every start-up.
let sgmlName: RegExp | undefined;
const SGML_NAME = {
  test(name: string): boolean {
    sgmlName ??= /^[\p{L}_:][\p{L}\p{M}\p{N}_:.-]*$/u;
    return sgmlName.test(name);
  },
};

const SGML: SyntaxTraits = {
  ...HTML,
  tokenizer: "sgml",
  recoversLikeBrowser: false,
  infersTagsFromModels: true,
  hasShortTags: true,
  ignoresSelfClosing: false,
  targetsBrowsers: false,
  foldsIds: true,
  spellsNamesAsDeclared: true,
  dropsEdgeLineEnds: true,
  normalizesValues: true,
  hasBooleanAttributes: false,
  hasLooseTokens: false,
  requiresAttributeSpacing: false,
  suppliesDefaults: true,
  hasMarkedSections: true,
  hasSectionKeywords: true,
  hasCommentDeclarations: true,
  hasProlog: true,
  hasMarkupEntities: true,
  hasFunctionReferences: true,
  tagName: SGML_NAME,
  attributeName: SGML_NAME,
  unquotedValue: /^[A-Za-z0-9.-]+$/,
};

const XML: SyntaxTraits = {
  ...SGML,
  tokenizer: "xml",
  infersTagsFromModels: false,
  hasShortTags: false,
  foldsCase: false,
  foldsIds: false,
  spellsNamesAsDeclared: false,
  closesEmptyTags: true,
  instructionEnd: "?>",
  dropsEdgeLineEnds: false,
  requiresAttributeSpacing: true,
  hasSectionKeywords: false,
  hasCommentDeclarations: false,
  declaresNamespaces: true,
  predefinesEntities: true,
  requiresSemicolons: true,
  hasFunctionReferences: false,
  remapsControlReferences: false,
  requiresEscaping: true,
  restrictsCharacters: true,
  tagName: { test: isXMLName },
  attributeName: { test: isXMLName },
  unquotedValue: /(?!)/,
};

const TRAITS: Readonly<Record<Syntax, SyntaxTraits>> = { html: HTML, sgml: SGML, xml: XML };

/** The traits of a DTD's syntax, or of anything else that names one. */
export function traitsOf(dtd: Ruled): SyntaxTraits {
  return withFeatures(TRAITS[dtd.syntax], dtd);
}
