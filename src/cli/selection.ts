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
}

/** A CSS selector or an XPath, which has been checked. */
export interface Selection {
  readonly text: string;
  find(document: HTMLDocument): Found[];
}

/** Adds the options that give an XPath in place of a selector. */
export function withXPath(command: Command): Command {
  return command
    .addOption(
      new Option("--xpath <expression>", "an XPath 1.0 expression, in place of the selector").conflicts(
        "select",
      ),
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
  { xpath, namespace: namespaces }: XPathFlags,
  purpose: "select" | "edit",
): Promise<Selection> {
  const blank = HTMLDocument.parse("");
  if (xpath !== undefined) {
    const { Query } = await import("../xpath/query.js");
    const { type } = new Query(blank, xpath, { namespaces });
    if (purpose === "edit" && type !== "node set") {
      throw new UsageError("invalid-xpath", `${xpath} gives a ${type}, and only nodes can be edited`);
    }
    return { text: xpath, find: (document) => new Query(document, xpath, { namespaces }).evaluate() };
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
  { text, find }: Selection,
  work: (matches: Found[], document: HTMLDocument, source: Source) => Promise<void>,
): Promise<void> {
  let matched = false;
  await session.eachDocument(inputs, options, async (document, source) => {
    const matches = find(document);
    if (matches.length > 0) matched = true;
    else if (!source.oneOfMany) session.terminal.say(`${source.name}: nothing matches ${text}`);
    await work(matches, document, source);
  });
  if (matched) return;
  if (inputs.many && inputs.paths.length > 0) session.terminal.say(`nothing matches ${text}`);
  session.noteFindings();
}
