// `--dtd auto`: the grammar of each file, and what the command does when that is in doubt.
import { HTMLDocument } from "../document/index.js";
import { DTD } from "../dtd/index.js";
import { doubt, doubtAboutEnds, goesByDoctype, sampleOf, unlessRefused } from "../node/doubt.js";
import type { ParserOptions } from "../parser/index.js";
import { CHOSEN, detectDTD, rivalOf } from "../parser/internal.js";
import type { Source } from "./session.js";
import type { Encoded, Terminal } from "./terminal.js";

/** The options with the DTD that this source chooses. Any but the usual one is said. */
export function withChosenDTD(
  options: ParserOptions,
  source: Source,
  bytes: Uint8Array,
  terminal: Terminal,
): ParserOptions {
  const { name, path } = source;
  const sample = sampleOf(bytes, path, options);
  const dtd = detectDTD(sample, path);
  const chosen = { ...options, dtd, fileName: path, [CHOSEN]: true };
  if (dtd !== DTD.get()) terminal.say(`${name}: read as ${dtd.name}; --dtd names another grammar`);
  if (dtd !== DTD.get() || !goesByDoctype(sample, path, "--dtd")) return chosen;
  if (!options.dtdFromDoctype) terminal.say(`${name}: read by its DOCTYPE; --dtd names another grammar`);
  return { ...chosen, dtdFromDoctype: true };
}

/** The other DTD that a source may be meant for, unless the user has named one. */
export function rivalFor(
  chosen: DTD,
  source: Source,
  bytes: Uint8Array,
  options: ParserOptions,
): DTD | undefined {
  return options.dtd === "auto"
    ? rivalOf(chosen, sampleOf(bytes, source.path, options), source.path)
    : undefined;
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
  if (rival === undefined) {
    const aboutEnds = options.dtd === "auto" ? doubtAboutEnds(document, source.path, "--dtd") : null;
    const after = change(document);
    if (aboutEnds !== null && after !== before) throw aboutEnds;
    return after;
  }
  const [ours, theirs] = [document, HTMLDocument.parse(before.bytes, { ...options, dtd: rival })].map(
    (each) => unlessRefused(() => change(each)),
  );
  if (ours instanceof Error && theirs instanceof Error) throw ours;
  if (ours instanceof Error || theirs instanceof Error || Buffer.compare(ours.bytes, theirs.bytes) !== 0)
    throw doubt(document.dtd, rival, "--dtd");
  return ours;
}
