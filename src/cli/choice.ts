// `--dtd auto`: the grammar of each file, and what the command does when that is in doubt.
import { HTMLDocument } from "../document/index.js";
import { DTD } from "../dtd/index.js";
import { TagwrightError, UsageError } from "../errors.js";
import type { ParserOptions } from "../parser/index.js";
import { decodeBytes, detectDTD, hasOwnDoctype, needsOwnDTD, rivalOf } from "../parser/internal.js";
import type { Source } from "./session.js";
import type { Encoded, Terminal } from "./terminal.js";

/** Enough for the characters that a DTD is chosen by, in any encoding. */
export const SAMPLE_BYTES = 4_000_000;

function sampleOf(bytes: Uint8Array, { path }: Source, options: ParserOptions): string {
  return decodeBytes(bytes.subarray(0, SAMPLE_BYTES), { ...options, fileName: path }).text;
}

/** The options with the DTD that this source chooses. Any but the usual one is said. */
export function withChosenDTD(
  options: ParserOptions,
  source: Source,
  bytes: Uint8Array,
  terminal: Terminal,
): ParserOptions {
  const { name, path } = source;
  const sample = sampleOf(bytes, source, options);
  const dtd = detectDTD(sample, path);
  if (dtd !== DTD.get()) terminal.say(`${name}: read as ${dtd.name}; --dtd names another grammar`);
  if (dtd !== DTD.get() || !needsOwnDTD(sample, path)) return { ...options, dtd };
  if (!hasOwnDoctype(sample))
    throw new UsageError("unknown-dtd", "is SGML without a DOCTYPE; --dtd names its grammar");
  if (!options.dtdFromDoctype) terminal.say(`${name}: read by its DOCTYPE; --dtd names another grammar`);
  return { ...options, dtd, dtdFromDoctype: true };
}

/** The other DTD that a source may be meant for, unless the user has named one. */
export function rivalFor(
  chosen: DTD,
  source: Source,
  bytes: Uint8Array,
  options: ParserOptions,
): DTD | undefined {
  return options.dtd === "auto" ? rivalOf(chosen, sampleOf(bytes, source, options), source.path) : undefined;
}

export function doubt(chosen: DTD, rival: DTD): UsageError {
  const why = chosen.syntax === "xml" && rival === DTD.get() ? "is not well-formed XML, so it may" : "may";
  return new UsageError(
    "ambiguous-dtd",
    `${why} be ${chosen.name} or ${rival.name}, and the result depends on which; give --dtd ${chosen.name} or --dtd ${rival.name}`,
  );
}

/** What `change` makes of a document. If its grammar is in doubt, the other one must give the same bytes. */
export function changeUnlessInDoubt(
  document: HTMLDocument,
  source: Source,
  before: Encoded,
  options: ParserOptions,
  change: (document: HTMLDocument) => Encoded,
): Encoded {
  const rival = rivalFor(document.dtd, source, before.bytes, options);
  if (rival === undefined) return change(document);
  const [ours, theirs] = [document, HTMLDocument.parse(before.bytes, { ...options, dtd: rival })].map(
    (each) => {
      try {
        return change(each);
      } catch (error) {
        if (error instanceof TagwrightError) return error;
        throw error;
      }
    },
  );
  if (ours instanceof Error && theirs instanceof Error) throw ours;
  if (ours instanceof Error || theirs instanceof Error || Buffer.compare(ours.bytes, theirs.bytes) !== 0)
    throw doubt(document.dtd, rival);
  return ours;
}
