import { type DoctypeOptions, loadDoctype } from "../../dtd/doctype.js";
import { DTD } from "../../dtd/dtd.js";
import { DTDError } from "../../dtd/error.js";
import { askResolver } from "../../dtd/loader/scanner.js";
import { traitsOf } from "../../dtd/syntax.js";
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

/** The DTD that a document is read with: the given one or its DOCTYPE's, with the internal subset. */
export function chooseDTD(
  { doctype, declaresXML }: Prolog,
  given: DTD,
  limits: Limits,
  options: ParserOptions,
): Choice {
  if (doctype === null) return { dtd: given, root: undefined, faults: [] };
  const { text, start } = doctype;
  const parts = readDoctypeParts(text);
  const faults: Choice["faults"][number][] = [];
  const fault = (code: string, message: string): void => {
    faults.push({ code, message, start, end: start + text.length });
  };
  const loading = { resolve: options.resolve, limits: { entityExpansion: limits.entityExpansion } };
  let dtd = given;
  try {
    if (options.dtdFromDoctype) {
      const found = findDTD(parts, text, { ...loading, syntax: declaresXML ? "xml" : undefined });
      const id = parts.publicId ?? parts.systemId;
      if (found === undefined && id !== null && id !== "about:legacy-compat") {
        fault(
          "unresolved-doctype",
          `names "${id}", which is not registered and which \`resolve\` does not supply; ${given.name} is used`,
        );
      }
      dtd = found ?? given;
    }
    const base = dtd;
    if (parts.hasSubset && traitsOf(dtd).hasProlog && origins.get(dtd) !== text) {
      dtd = loadDoctype(text, { ...loading, over: base });
      origins.set(dtd, text);
      const late = lateParameter(base, dtd);
      if (late !== undefined) {
        fault(
          "unsupported-feature",
          `redefines %${late};, which cannot change a DTD that is already loaded; use dtdFromDoctype with \`resolve\``,
        );
      }
    }
    for (const { code, message, source } of dtd.warnings) {
      if (source === "DOCTYPE" || (dtd !== given && origins.get(base) === text))
        fault(code, `needs more than is read: ${message}`);
    }
  } catch (error) {
    if (!(error instanceof DTDError)) throw error;
    const inside = error.source === "DOCTYPE";
    const at = start + (inside ? offsetIn(text, error) : 0);
    const message = `has a fault, so ${dtd.name} is used without its declarations: ${inside ? error.reason : error.message}`;
    faults.push({ code: "invalid-doctype", message, start: at, end: start + text.length });
  }
  const { hasProlog } = traitsOf(dtd);
  const root = hasProlog ? dtd.getElement(parts.name)?.name : undefined;
  if (root === undefined && hasProlog && dtd.root !== undefined) {
    fault(
      "invalid-doctype",
      `names the root \`<${excerpt(parts.name)}>\`, which ${dtd.name} does not declare`,
    );
  }
  return { dtd, root, faults };
}

/**
 * Finds the DTD that a DOCTYPE names. A bundled or registered one is preferred, except when there is an internal
 * subset and `resolve` supplies the DTD's text: the subset can then change the declarations.
 */
function findDTD(
  { publicId, systemId, hasSubset }: DoctypeParts,
  text: string,
  options: DoctypeOptions,
): DTD | undefined {
  const id = publicId?.trim().replace(/\s+/g, " ");
  const name = id !== undefined && DTD.names().includes(id) ? id : BUNDLED.get(id ?? "");
  const known = name === undefined ? undefined : DTD.get(name);
  if (known !== undefined && !hasSubset) return known;
  const external = id !== undefined || systemId !== null;
  const supplied =
    external &&
    askResolver(options.resolve, { publicId: id, systemId: systemId ?? undefined, base: undefined });
  if (external ? !supplied : !hasSubset) return known;
  const dtd = loadDoctype(text, options);
  origins.set(dtd, text);
  return dtd;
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
