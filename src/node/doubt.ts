// What the command and `readDocument` do with a file whose name and content leave its grammar in doubt.
import { HTMLDocument, type MarkupNode } from "../document/index.js";
import { hasWrittenEnd, subtreeOf } from "../document/internal.js";
import { DTD } from "../dtd/index.js";
import { TagwrightError, UsageError } from "../errors.js";
import type { ParserOptions } from "../parser/index.js";
import { claimantOfName, decodeBytes, hasOwnDoctype, needsOwnDTD } from "../parser/internal.js";

/** What a message calls the option that names a grammar. */
export type DTDOption = "--dtd" | "the option dtd:";

/** Enough for the characters that a DTD is chosen by, in any encoding. */
export const SAMPLE_BYTES = 4_000_000;

export function sampleOf(bytes: Uint8Array, fileName: string, options: ParserOptions): string {
  return decodeBytes(bytes.subarray(0, SAMPLE_BYTES), { ...options, fileName }).text;
}

/** Whether a file that no grammar has claimed is SGML, to be read by its DOCTYPE. Without one it is refused. */
export function goesByDoctype(sample: string, fileName: string, option: DTDOption): boolean {
  if (!needsOwnDTD(sample, fileName)) return false;
  if (hasOwnDoctype(sample)) return true;
  throw new UsageError("unknown-dtd", `is SGML without a DOCTYPE; give ${option} its grammar`);
}

/** The refusal to change SGML such as `<to>a<to>b` without the DTD that says where each ends. Ask before any edit. */
export function doubtAboutEnds(
  document: HTMLDocument,
  fileName: string,
  option: DTDOption,
): UsageError | null {
  const { dtd, doctype } = document;
  const root = doctype?.name;
  if (!root || dtd.syntax === "xml" || dtd.getElement(root) || claimantOfName(fileName)) return null;
  const unclosed = document
    .querySelectorAll("*")
    .find((each) => !dtd.getElement(each.name) && each.firstChild !== null && !hasWrittenEnd(each));
  if (unclosed === undefined) return null;
  return new UsageError(
    "unresolved-doctype",
    `no DTD that declares <${root}> was read, so where its elements end is a guess, as for <${unclosed.name}> on line ${unclosed.sourceRange.line}; give ${option} its grammar`,
  );
}

export function doubt(chosen: DTD, rival: DTD, option: DTDOption): UsageError {
  const why = chosen.syntax === "xml" && rival === DTD.get() ? "is not well-formed XML, so it may" : "may";
  return new UsageError(
    "ambiguous-dtd",
    `${why} be ${chosen.name} or ${rival.name}, and the result depends on which; give ${option} ${chosen.name} or ${option} ${rival.name}`,
  );
}

/**
 * From now on, each edit of `document` is also made in `rival`, the same file under its other grammar. An edit that
 * cannot be repeated there is left out, so the two texts are equal only if the grammar has made no difference.
 */
export function repeatEditsIn(rival: HTMLDocument, document: HTMLDocument): void {
  const counterparts = new WeakMap<object, MarkupNode | HTMLDocument | undefined>([[document, rival]]);
  const pair = (ours: readonly MarkupNode[], theirs: readonly MarkupNode[]): void => {
    const byPlace = new Map(theirs.flatMap(subtreeOf).map((node) => [placeOf(node), node]));
    for (const node of ours.flatMap(subtreeOf)) counterparts.set(node, byPlace.get(placeOf(node)));
  };
  pair(document.childNodes, rival.childNodes);

  // The methods that change nothing are inherited, so those of the class itself are the edits.
  let isEditing = false;
  for (const [name, { value: method }] of Object.entries(
    Object.getOwnPropertyDescriptors(HTMLDocument.prototype),
  )) {
    if (typeof method !== "function" || name === "constructor") continue;
    const inBoth = (...given: object[]): unknown => {
      // A callback, as that of `transaction`, makes its own calls. And one edit may be made of others.
      if (isEditing || given.some((each) => typeof each === "function")) return method.apply(document, given);
      isEditing = true;
      try {
        const ours = method.apply(document, given);
        const translated = given.map((each) => (counterparts.has(each) ? counterparts.get(each) : each));
        pair(nodesIn(ours), nodesIn(unlessRefused(() => method.apply(rival, translated))));
        return ours;
      } finally {
        isEditing = false;
      }
    };
    Object.defineProperty(document, name, { value: inBoth, configurable: true, writable: true });
  }
}

/** What tells a node from the others under either grammar. A text must be the same text. */
function placeOf(node: MarkupNode): string {
  const { start, end } = node.sourceRange;
  return `${start} ${node.type === "element" ? node.name.toLowerCase() : `${end} ${node.type}`}`;
}

function nodesIn(result: unknown): MarkupNode[] {
  return ([result].flat() as MarkupNode[]).filter((node) => node?.isConnected);
}

/** The result, or the refusal in its place. */
export function unlessRefused<Result>(work: () => Result): Result | TagwrightError {
  try {
    return work();
  } catch (error) {
    if (error instanceof TagwrightError) return error;
    throw error;
  }
}
