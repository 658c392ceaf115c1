import { readFileSync } from "node:fs";
import { readFile, realpath } from "node:fs/promises";
import { type DocumentOptions, HTMLDocument } from "../document/index.js";
import { DTD } from "../dtd/index.js";
import { UsageError } from "../errors.js";
import { checkOptions, detectDTD, isAuto, kindOf, needsOwnDTD, rivalOf } from "../parser/internal.js";
import { allowingFiles } from "./allowed-files.js";
import { writeAtomically } from "./atomic-write.js";
import { doubt, doubtAboutEnds, goesByDoctype, repeatEditsIn, sampleOf, unlessRefused } from "./doubt.js";
import { type FilePath, pathOf } from "./entity-files.js";
import { checkOutputIsMarkup } from "./template-output.js";

/** The file that a document was read from. */
interface Origin {
  /** Its path as it was given, and without symbolic links. */
  readonly paths: readonly string[];
  /** What it held when the document last read or wrote it. */
  bytes: Uint8Array;
  /** Throws if the edits so far are right only if the grammar was guessed right. */
  readonly checkGrammar?: () => void;
}

const origins = new WeakMap<HTMLDocument, Origin>();
const OPTION = "the option dtd:";

/**
 * Reads a file as bytes and parses it, so that the document knows its encoding. Unless `dtd` names a grammar, the
 * file's name and content choose it. With `allowFiles`, it may name DTDs and entities in the files below that folder.
 */
export async function readDocument(
  path: FilePath,
  options: DocumentOptions & { readonly allowFiles?: FilePath | undefined } = {},
): Promise<HTMLDocument> {
  const file = pathOf(path);
  checkOptions(options);
  const { dtd = "auto", fileName = file, allowFiles } = options;
  let own: DocumentOptions = { ...options, dtd, fileName };
  if (allowFiles !== undefined) own = { ...own, resolve: allowingFiles(options.resolve, allowFiles, file) };
  const bytes = await readFile(file);
  const document = HTMLDocument.parse(bytes, own);
  const checkGrammar = isAuto(own) ? guardChoice(document, bytes, fileName, own) : undefined;
  origins.set(document, { paths: [file, await realPathOf(file)], bytes, checkGrammar });
  return document;
}

/**
 * Writes `document.toBytes()` to a file in one step: a reader sees the old bytes or the new, and a failure
 * leaves the old. The file keeps its mode, and a symbolic link is followed. If the document was read from this
 * file and someone has saved it since, it is refused.
 */
export async function writeDocument(path: FilePath, document: HTMLDocument): Promise<void> {
  if (!(document instanceof HTMLDocument)) {
    throw new UsageError("invalid-argument", `expected an HTMLDocument, not ${kindOf(document)}`);
  }
  const file = pathOf(path);
  const origin = origins.get(document);
  origin?.checkGrammar?.();
  const bytes = document.toBytes();
  const paths = [file, await realPathOf(file)];
  if (origin?.paths.some((each) => paths.includes(each))) {
    await writeAtomically(file, bytes, (target) => readFileSync(target).equals(origin.bytes));
    origin.bytes = bytes;
  } else await writeAtomically(file, bytes);
}

/** Refuses SGML whose DTD is not at hand, and gives the check to make before the document is written. */
function guardChoice(
  document: HTMLDocument,
  bytes: Uint8Array,
  fileName: string,
  options: DocumentOptions,
): () => void {
  const sample = sampleOf(bytes, fileName, options);
  const isUnclaimed = needsOwnDTD(sample, fileName) && detectDTD(sample, fileName) === DTD.get();
  if (isUnclaimed && about(fileName, () => goesByDoctype(sample, fileName, OPTION))) {
    const unread = document.diagnostics.find(({ code }) => code === "unresolved-doctype");
    // Only the DTD tells where `<para>one<para>two` ends. A caller who asks for the DOCTYPE's gets the diagnostic.
    if (unread !== undefined && options.dtdFromDoctype === undefined)
      throw new UsageError(unread.code, `${fileName}: cannot be read without its DTD: ${unread.message}`);
  }
  const dtd = rivalOf(document.dtd, sample, fileName);
  const rival =
    dtd && unlessRefused(() => HTMLDocument.parse(bytes, { ...options, dtd, content: undefined }));
  if (rival instanceof HTMLDocument) repeatEditsIn(rival, document);
  const aboutEnds = doubtAboutEnds(document, fileName, OPTION);
  const original = document.toHTML();
  return () =>
    about(fileName, () => {
      const text = document.toHTML();
      if (text === original) return;
      checkOutputIsMarkup(fileName, OPTION);
      if (aboutEnds !== null) throw aboutEnds;
      if (dtd && rival instanceof HTMLDocument && rival.toHTML() !== text)
        throw doubt(document.dtd, dtd, OPTION);
    });
}

/** Puts the file's name in front of a refusal, as the command does. */
function about<Result>(fileName: string, work: () => Result): Result {
  const result = unlessRefused(work);
  if (result instanceof UsageError) throw new UsageError(result.code, `${fileName}: ${result.message}`);
  if (result instanceof Error) throw result;
  return result;
}

/** A pipe, or a file that is still to be made, has only the path that it was given. */
function realPathOf(file: string): Promise<string> {
  return realpath(file).catch(() => file);
}
