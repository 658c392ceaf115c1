import { type Command, InvalidArgumentError, Option } from "commander";
import { HTMLDocument } from "../document/index.js";
import { UsageError } from "../errors.js";
import type { ParserOptions } from "../parser/index.js";
import type { Found } from "../xpath/query.js";
import type { Inputs } from "./files/inputs.js";
import type { Session, Source } from "./session.js";

export interface XPathFlags {
  readonly xpath?: string;
  readonly namespace?: Record<string, string>;
  readonly localNames?: boolean;
}

/** A CSS selector or an XPath, which has been checked. */
export interface Selection {
  readonly text: string;
  find(document: HTMLDocument): Found[];
  /** Whether `--local-names` would find something in a document that has no match. */
  needsLocalNames?(document: HTMLDocument): boolean;
}

/** Adds the options that give an XPath in place of a selector. */
export function withXPath(command: Command): Command {
  return command
    .addOption(
      new Option("--xpath <expression>", "an XPath 1.0 expression, in place of the selector").conflicts(
        "select",
      ),
    )
    .addOption(
      new Option(
        "--local-names",
        "let the XPath's names match under any prefix, as a schema's paths need",
      ).conflicts("select"),
    )
    .option(
      "--namespace <prefix=uri>",
      "bind a prefix of the selector or XPath; may be repeated",
      addNamespace,
    );
}

/** The prefix may be empty, for names that have none. */
function addNamespace(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const equals = text.indexOf("=");
  if (equals < 0 || /[:/]/.test(text.slice(0, equals)))
    throw new InvalidArgumentError("Expected prefix=uri.");
  return { ...earlier, [text.slice(0, equals)]: text.slice(equals + 1) };
}

/** A bad selector or XPath is reported here, once, before any input is read. */
export async function selectionOf(
  selector: string | undefined,
  { xpath, namespace: namespaces, localNames }: XPathFlags,
  purpose: "select" | "edit",
): Promise<Selection> {
  const blank = HTMLDocument.parse("");
  if (xpath !== undefined) {
    const { Query } = await import("../xpath/query.js");
    const { type } = new Query(blank, xpath, { namespaces, localNames });
    if (purpose === "edit" && type !== "node set") {
      throw new UsageError("invalid-xpath", `${xpath} gives a ${type}, and only nodes can be edited`);
    }
    const find = (document: HTMLDocument, local = localNames): Found[] =>
      new Query(document, xpath, { namespaces, localNames: local }).evaluate();
    const needsLocalNames = (document: HTMLDocument): boolean =>
      namespaces?.[""] === undefined && find(document, true).length > 0;
    return { text: xpath, find, needsLocalNames };
  }
  if (localNames) {
    throw new UsageError("conflicting-options", "--local-names is for --xpath; in a selector, write *|name");
  }
  if (selector === undefined) {
    const missing = purpose === "edit" ? "--select <selector>" : "a selector";
    throw new UsageError("no-selector", `missing ${missing} or --xpath <expression>`);
  }
  blank.querySelectorAll(selector, { namespaces });
  return { text: selector, find: (document) => document.querySelectorAll(selector, { namespaces }) };
}

/**
 * Runs `work` on the matches in each file, which may be none. As with grep, the exit code is 1 only if no
 * file has a match.
 */
export async function eachSelection(
  session: Session,
  inputs: Inputs,
  options: ParserOptions,
  { text, find, needsLocalNames }: Selection,
  work: (matches: Found[], document: HTMLDocument, source: Source) => Promise<void>,
): Promise<void> {
  let matched = false;
  let hint = "";
  await session.eachDocument(inputs, options, async (document, source) => {
    const matches = find(document);
    matched ||= matches.length > 0;
    if (!matched && hint === "" && needsLocalNames?.(document))
      hint = "; with --local-names, which ignores namespaces, something does";
    if (!matched && !source.oneOfMany) session.terminal.say(`${source.name}: nothing matches ${text}${hint}`);
    await work(matches, document, source);
  });
  if (matched) return;
  if (inputs.many && inputs.paths.length > 0) session.terminal.say(`nothing matches ${text}${hint}`);
  session.noteFindings();
}
