import { type DoctypeOptions, loadDoctype } from "../../dtd/doctype.js";
import { DTD } from "../../dtd/dtd.js";
import { DTDError } from "../../dtd/error.js";
import { featureRuleIn } from "../../dtd/features.js";
import { askResolver, HOW_TO_SUPPLY } from "../../dtd/loader/scanner.js";
import { DOCUMENT_DECLARATION } from "../../dtd/loader/sgml-declaration.js";
import { finderOf, type GivenDeclaration, type Request } from "../../dtd/resolver.js";
import { traitsOf } from "../../dtd/syntax.js";
import { isAuto } from "../detection/choice.js";
import type { Limits } from "../input/limits.js";
import type { ParserOptions } from "../input/options.js";
import type { Diagnostic } from "../output/callback.js";
import { excerpt } from "../output/diagnostics.js";
import { type DoctypeParts, readDoctypeParts } from "../sgml/declarations.js";
import type { Prolog } from "../sgml/prolog.js";

const BUNDLED = new Map([
  ["-//W3C//DTD HTML 4.01//EN", "html401-strict"],
  ["-//W3C//DTD HTML 4.01 Transitional//EN", "html401-transitional"],
  ["-//W3C//DTD HTML 4.01 Frameset//EN", "html401-frameset"],
  ["-//W3C//DTD HTML 3.2 Final//EN", "html32"],
  ["-//W3C//DTD HTML 3.2//EN", "html32"],
]);

export interface Choice {
  readonly dtd: DTD;
  readonly root: string | undefined;
  /** Each message continues a sentence that the doctype begins. */
  readonly faults: readonly Omit<Diagnostic, "line" | "column">[];
}

/**
 * The DOCTYPE text that each DTD was loaded from, so that parsing the same document again does not load it twice.
 */
const origins = new WeakMap<DTD, string>();
/** For each DTD, the SGML declaration that it was last read under, and what that made of it. */
const declared = new WeakMap<DTD, { readonly text: string; readonly dtd: DTD }>();

/** The DTD that a document is read with: the given one or its DOCTYPE's, with the internal subset. */
export function chooseDTD(prolog: Prolog, given: DTD, limits: Limits, options: ParserOptions): Choice {
  const { doctype, declaration: own } = prolog;
  const faults: Choice["faults"][number][] = [];
  const parts = doctype && readDoctypeParts(doctype.text);
  const declaration = own && { text: own.text, location: DOCUMENT_DECLARATION, isOwn: true };
  let dtd: DTD;
  if (doctype === null || parts === null) dtd = underDeclaration(given, declaration);
  else {
    const { text, start } = doctype;
    const fault: Faults = (code, message, at = 0) => {
      faults.push({ code, message, start: start + at, end: start + text.length });
    };
    const loading = {
      resolve: options.resolve,
      limits: { entityExpansion: limits.entityExpansion },
      syntax: prolog.declaresXML ? ("xml" as const) : undefined,
      declaration,
      // Where no DTD is asked for, XML has a rule of its own for what follows a part that is not read.
      skipsUnread: options.dtdFromDoctype || !prolog.declaresXML,
    };
    dtd = new DoctypeLoader(text, parts, loading, fault).load(given, options);
    if (traitsOf(dtd).hasProlog && dtd.root !== undefined && dtd.getElement(parts.name) === undefined)
      fault(
        "invalid-doctype",
        `names the root \`<${excerpt(parts.name)}>\`, which ${dtd.name} does not declare`,
      );
  }
  if (own !== undefined) {
    const range = { start: own.start, end: own.start + own.text.length };
    const unread = dtd.warnings.filter(({ source }) => source === DOCUMENT_DECLARATION);
    faults.unshift(...unread.map(({ code, message }) => ({ code, message: NEEDS_MORE + message, ...range })));
  }
  return {
    dtd,
    root: parts && traitsOf(dtd).hasProlog ? dtd.getElement(parts.name)?.name : undefined,
    faults,
  };
}

const NEEDS_MORE = "needs more than is read: ";

/** Takes a fault of the DOCTYPE, which begins `at` characters into it. */
type Faults = (code: string, message: string, at?: number) => void;

/** Loads what one DOCTYPE declares. If that fails, it gives as much of it as is sound. */
class DoctypeLoader {
  readonly #publicId: string | undefined;
  readonly #text: string;
  readonly #parts: DoctypeParts;
  readonly #loading: DoctypeOptions;
  readonly #fault: Faults;

  constructor(text: string, parts: DoctypeParts, loading: DoctypeOptions, fault: Faults) {
    this.#text = text;
    this.#parts = parts;
    this.#loading = loading;
    this.#fault = fault;
    this.#publicId = parts.publicId?.trim().replace(/\s+/g, " ");
  }

  load(given: DTD, options: ParserOptions): DTD {
    const text = this.#text;
    const loading = this.#loading;
    const fault = this.#fault;
    let dtd = given;
    try {
      if (options.dtdFromDoctype) dtd = this.#find(true) ?? this.#standIn(given, options);
    } catch (error) {
      return this.#recover(error, this.#withoutSubset() ?? this.#unlessPage(given, options));
    }
    const isLoaded = origins.get(dtd) === text;
    if (!isLoaded) {
      const isOurs = DTD.names().includes(dtd.name) || featureRuleIn(dtd.rules) !== undefined;
      dtd = underDeclaration(dtd, isOurs ? loading.declaration : this.#declaration);
    }
    const base = dtd;
    try {
      if (this.#parts.hasSubset && traitsOf(dtd).hasProlog && !isLoaded) {
        dtd = loadDoctype(text, { ...loading, syntax: undefined, declaration: undefined, over: base });
        origins.set(dtd, text);
        const late = lateParameter(base, dtd);
        if (late !== undefined) {
          fault(
            "unsupported-feature",
            `redefines %${late};, which cannot change a DTD that is already loaded; use dtdFromDoctype with \`resolve\``,
          );
        }
      }
    } catch (error) {
      return this.#recover(error, base);
    }
    for (const { code, message, source } of dtd.warnings) {
      const isNew = isLoaded && dtd !== given && source !== DOCUMENT_DECLARATION;
      if (source === "DOCTYPE" || isNew) fault(code, NEEDS_MORE + message);
    }
    return dtd;
  }

  /** The document's own SGML declaration, or else the one that a catalog gives. */
  get #declaration(): GivenDeclaration | undefined {
    return this.#loading.declaration ?? finderOf(this.#loading.resolve)?.declaration(this.#publicId);
  }

  /**
   * Finds the DTD that the DOCTYPE names. A bundled or registered one is preferred, except when there is an internal
   * subset and `resolve` supplies the DTD's text: the subset can then change the declarations.
   */
  #find(withSubset: boolean): DTD | undefined {
    const publicId = this.#publicId;
    const parts = this.#parts;
    const loading = this.#loading;
    const hasSubset = withSubset && parts.hasSubset;
    const name =
      publicId !== undefined && DTD.names().includes(publicId) ? publicId : BUNDLED.get(publicId ?? "");
    const known = name === undefined ? undefined : DTD.get(name);
    if (known !== undefined && !hasSubset) return known;
    const request = { publicId, systemId: parts.systemId ?? undefined, name: parts.name, isDTD: true };
    if (parts.isExternal ? !this.#supplies(request) : !hasSubset) return known;
    const text = withSubset ? this.#text : `<!DOCTYPE ${parts.head}>`;
    const dtd = loadDoctype(text, { ...loading, declaration: this.#declaration });
    origins.set(dtd, this.#text);
    return dtd;
  }

  /** A caller's resolver is asked only about identifiers. A catalog can also go by the name of the root. */
  #supplies(request: Request): boolean {
    const { resolve } = this.#loading;
    const isNamed = (request.publicId ?? request.systemId) !== undefined;
    return (isNamed || finderOf(resolve) !== undefined) && askResolver(resolve, request) !== undefined;
  }

  #withoutSubset(): DTD | undefined {
    try {
      return this.#parts.hasSubset ? this.#find(false) : undefined;
    } catch (error) {
      if (error instanceof DTDError) return undefined;
      throw error;
    }
  }

  /** What is used in place of a DTD that was not found. */
  #standIn(given: DTD, options: ParserOptions): DTD {
    const { publicId, systemId, isExternal, name } = this.#parts;
    if (!isExternal || systemId === "about:legacy-compat") return given;
    const dtd = this.#unlessPage(given, options);
    const used = dtd === given ? `${given.name} is used` : "the document is read without it";
    const id = publicId ?? systemId ?? name;
    this.#fault("unresolved-doctype", `names "${id}", which was not read, so ${used}; ${HOW_TO_SUPPLY}`);
    return dtd;
  }

  /** The default DTD would misread a document that is no web page, so that gets one without declarations. */
  #unlessPage(given: DTD, options: ParserOptions): DTD {
    const isDefault = given === DTD.get() && (options.dtd === undefined || isAuto(options));
    if (!isDefault || given.normalizeName(this.#parts.name) === given.root) return given;
    return DTD.parse("", { name: "DOCTYPE", syntax: this.#loading.syntax });
  }

  #recover(error: unknown, dtd: DTD): DTD {
    if (!(error instanceof DTDError)) throw error;
    const inside = error.source === "DOCTYPE";
    const name = dtd.name === "DOCTYPE" ? "the document is read" : `${dtd.name} is used`;
    const message = `has a fault, so ${name} without its declarations: ${inside ? error.reason : error.message}`;
    this.#fault("invalid-doctype", message, inside ? offsetIn(this.#text, error) : 0);
    return dtd;
  }
}

/** A DTD that is loaded already, with the features of an SGML declaration. */
function underDeclaration(dtd: DTD, declaration: GivenDeclaration | undefined): DTD {
  if (declaration === undefined || !traitsOf(dtd).infersTagsFromModels) return dtd;
  let known = declared.get(dtd);
  if (known?.text !== declaration.text) {
    known = { text: declaration.text, dtd: dtd.extend("", { declaration }) };
    declared.set(dtd, known).set(known.dtd, known);
  }
  return known.dtd;
}

/** A parameter entity of `base` that the subset gave another text. */
function lateParameter(base: DTD, extended: DTD): string | undefined {
  for (const [name, { text }] of base.tables.parameters) {
    if (extended.tables.parameters.get(name)?.text !== text) return name;
  }
  return undefined;
}

function offsetIn(text: string, { line, column }: DTDError): number {
  const ends = /\r\n?|\n/g;
  for (let passed = 1; passed < line; passed++) ends.test(text);
  return Math.min(ends.lastIndex + column - 1, text.length);
}
