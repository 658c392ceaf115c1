import { type Command, Option } from "commander";
import type { HTMLDocument, MarkupElement } from "../../document/index.js";
import { TagwrightError, UsageError } from "../../errors.js";
import type { Found } from "../../xpath/query.js";
import { changeUnlessInDoubt } from "../choice.js";
import { checkMakesMarkup } from "../files/languages.js";
import { editLeaves, type LeafFlags } from "../leaves.js";
import {
  assignment,
  collect,
  type InputFlags,
  parserOptions,
  subcommand,
  withDocuments,
} from "../options.js";
import { type Edges, isElsewhere, mayBePartial } from "../partials.js";
import { encodedOf, type OutputFlags, rewrite, withDestination } from "../rewriting.js";
import { eachSelection, selectionOf, withXPath, type XPathFlags } from "../selection.js";
import type { Session } from "../session.js";
import type { Encoded } from "../terminal.js";

/** The edits that take markup or text, in the order that they are made. Each is a method of the document. */
const CONTENT_EDITS = [
  ["setText", "--set-text <text>", "replace their content with this text"],
  ["setInnerHTML", "--set-inner-html <html>", "replace their content with this markup"],
  ["insertAfterStart", "--insert-after-start <html>", "insert before their first child"],
  ["insertBeforeEnd", "--insert-before-end <html>", "insert after their last child"],
  ["insertBeforeStart", "--insert-before-start <html>", "insert before them"],
  ["insertAfterEnd", "--insert-after-end <html>", "insert after them"],
  ["setOuterHTML", "--set-outer-html <html>", "replace them with this markup"],
] as const;

type ElementEdit = (document: HTMLDocument, element: MarkupElement) => void;

interface Flags extends InputFlags, OutputFlags, XPathFlags, LeafFlags {
  readonly select?: string;
  readonly setInnerHtml?: string;
  readonly insertAfterStart?: string;
  readonly insertBeforeEnd?: string;
  readonly setAttr?: [string, string][];
  readonly removeAttr?: string[];
  readonly remove?: boolean;
  readonly stream?: boolean;
}

export function addEdit(program: Command, session: Session): void {
  const command = subcommand(program, "edit", {
    summary: "change the elements that match a selector, and nothing else",
    examples: [
      `edit page.html --select 'a[href^="http"]' --set-attr rel=noopener --diff`,
      "edit site --select .banner --remove --in-place",
    ],
  });
  const stream = new Option("--stream", "edit while reading, in flat memory, for files of any size");
  withXPath(withDestination(withDocuments(command)))
    .addOption(stream.conflicts(["diff", "xpath"]))
    .optionsGroup("Edits:")
    .option("-s, --select <selector>", "the elements to change")
    .option("--set-attr <name=value>", "set an attribute; may be repeated", addAssignment)
    .option("--remove-attr <name>", "remove an attribute; may be repeated", collect);
  for (const [, flags, description] of CONTENT_EDITS) {
    const option = new Option(flags, description);
    command.addOption(option.long === "--set-text" ? option.conflicts("setInnerHtml") : option);
  }
  command
    .addOption(new Option("--remove", "remove them, with their content").conflicts("setOuterHtml"))
    .action(async (files: string[], flags: Flags) => {
      const selection = await selectionOf(flags.select, flags, "edit");
      const edits = editsOf(flags, command);
      const options = parserOptions(flags, session);
      const edges = edgesOf(flags);
      if (flags.stream && flags.select !== undefined) {
        const { editStreams } = await import("../streaming.js");
        return editStreams(session, files, { ...flags, select: flags.select }, options, edges);
      }
      return rewrite(session, files, flags, (inputs, destination) =>
        eachSelection(session, inputs, options, selection, (matches, document, source) => {
          const before = encodedOf(document);
          const edit = (each: HTMLDocument): Encoded => {
            const all = each === document ? matches : selection.find(each);
            const found = mayBePartial(each, source)
              ? all.filter((match) => !isOutside(each, match, edges))
              : all;
            if (each === document && found.length < all.length) session.countPartial();
            if (found.length === 0) return before;
            checkMakesMarkup(source.path, options);
            applyEdits(edits, each, editLeaves(each, found, flags, edits.length));
            return encodedOf(each);
          };
          return destination.deliver(
            source,
            before,
            changeUnlessInDoubt(document, source, before, options, edit),
          );
        }),
      );
    });
}

function edgesOf(flags: Flags): Edges {
  const whole = flags.setText ?? flags.setInnerHtml ?? flags.setOuterHtml ?? flags.remove;
  const start =
    whole ?? flags.setAttr ?? flags.removeAttr ?? flags.insertAfterStart ?? flags.insertBeforeStart;
  const end = whole ?? flags.insertBeforeEnd ?? flags.insertAfterEnd;
  return { start: start !== undefined, end: end !== undefined };
}

function isOutside(document: HTMLDocument, match: Found, edges: Edges): boolean {
  return typeof match === "object" && match.type === "element" && isElsewhere(document, match, edges);
}

function addAssignment(text: string, earlier: [string, string][] = []): [string, string][] {
  return [...earlier, assignment(text)];
}

function editsOf(flags: Flags, command: Command): ElementEdit[] {
  const edits: ElementEdit[] = [];
  for (const name of flags.removeAttr ?? []) {
    edits.push((document, element) => document.removeAttribute(element, name));
  }
  for (const [name, value] of flags.setAttr ?? []) {
    edits.push((document, element) => document.setAttribute(element, name, value));
  }
  for (const [method] of CONTENT_EDITS) {
    const value: string | undefined = command.getOptionValue(method.replace("HTML", "Html"));
    if (value !== undefined) edits.push((document, element) => document[method](element, value));
  }
  if (flags.remove) edits.push((document, element) => document.removeElement(element));
  if (edits.length > 0) return edits;
  throw new UsageError("no-edit", "nothing to do: give an edit, such as --set-attr, --set-text or --remove");
}

/** Goes backwards, so that a match inside another is edited before the outer one can replace it. */
function applyEdits(
  edits: readonly ElementEdit[],
  document: HTMLDocument,
  matches: readonly MarkupElement[],
): void {
  const places = matches.map((element) => element.sourceRange);
  for (let index = matches.length - 1; index >= 0; index--) {
    const element = matches[index];
    try {
      for (const edit of edits) edit(document, element);
    } catch (error) {
      if (!(error instanceof TagwrightError)) throw error;
      const { line, column } = places[index];
      throw new UsageError(error.code, `<${element.name}> at ${line}:${column}: ${error.message}`, {
        cause: error,
      });
    }
  }
}
