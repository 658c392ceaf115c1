import { type Command, Option } from "commander";
import type { HTMLDocument } from "../../document/index.js";
import type { Found } from "../../xpath/query.js";
import { placeOf } from "../leaves.js";
import { collect, type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import { eachSelection, selectionOf, withXPath, type XPathFlags } from "../selection.js";
import type { Session } from "../session.js";
import { oneLine, wordsIn } from "../words.js";

interface Flags extends InputFlags, XPathFlags {
  readonly text?: boolean;
  readonly attr?: string[];
  readonly json?: boolean;
}

export function addSelect(program: Command, session: Session): void {
  const command = subcommand(program, "select", {
    summary: "print what matches a CSS selector or an XPath",
    examples: [
      "select 'a[href]' --attr href page.html",
      "select 'h1, h2' --text docs/*.html",
      "select --xpath '//a/@href' page.html",
    ],
  }).argument("[selector]", "a CSS selector, unless --xpath is given");
  withXPath(withDocuments(command))
    .addOption(
      new Option("--html", "print their markup as it was written (default)").conflicts([
        "text",
        "attr",
        "json",
      ]),
    )
    .addOption(new Option("--text", "print their text, each on one line").conflicts(["attr", "json"]))
    .addOption(
      new Option(
        "--attr <name>",
        "print this attribute of those that have it; may be repeated, for columns parted by tabs",
      )
        .argParser(collect)
        .conflicts("json"),
    )
    .option("--json", "print one JSON array with their places, attributes, text and markup")
    .action(async (first: string | undefined, rest: string[], flags: Flags) => {
      const selection = await selectionOf(first, flags, "select");
      const files = flags.xpath !== undefined && first !== undefined ? [first, ...rest] : rest;
      const { terminal } = session;
      const records: object[] = [];
      let printed = false;
      await eachSelection(
        session,
        await session.find(files, flags),
        parserOptions(flags, session),
        selection,
        async (matches, document, source) => {
          session.count(matches.length > 0 ? "with matches" : "without a match");
          if (flags.json) {
            for (const match of matches) records.push({ file: source.name, ...recordOf(match) });
            return;
          }
          const values = shownParts(matches, document, flags);
          if (values.length > 0) printed = true;
          else if (matches.length > 0)
            terminal.say(`${source.name}: no match has the attribute ${flags.attr?.join(" or ")}`);
          const prefix = source.oneOfMany ? `${terminal.paint("magenta", source.name)}:` : "";
          await terminal.writeLines(values.map((value) => prefix + value));
        },
      );
      if (flags.json) await terminal.writeLines([terminal.json(records, 2)]);
      else if (!printed) session.noteFindings();
    });
}

function shownParts(matches: readonly Found[], document: HTMLDocument, { attr, text }: Flags): string[] {
  let source: string | undefined;
  const partOf = (match: Found): string | null => {
    if (attr !== undefined) return attributesOf(match, attr);
    if (text) return wordsOf(match);
    if (typeof match !== "object" || match.type === "attribute" || match.type === "text")
      return textOf(match);
    if (match.type === "element") return match.outerHTML;
    source ??= document.toHTML();
    return match.type === "document" ? source : source.slice(match.sourceRange.start, match.sourceRange.end);
  };
  return matches.flatMap((match) => partOf(match) ?? []);
}

/** One value is given as it is. Several are columns of one line, so a tab or a line end in them becomes a space. */
function attributesOf(match: Found, names: readonly string[]): string | null {
  if (typeof match !== "object" || match.type !== "element") return null;
  const values = names.map((name) => match.getAttribute(name));
  if (names.length === 1 || values.every((value) => value === null)) return values[0];
  return values.map((value) => (value ?? "").replace(/[\t\n\r]/g, " ")).join("\t");
}

function wordsOf(match: Found): string {
  if (typeof match === "object" && match.type === "element") return wordsIn(match);
  return typeof match === "object" && match.type === "document"
    ? wordsIn(match.root)
    : oneLine(textOf(match));
}

function textOf(match: Found): string {
  if (typeof match !== "object") return String(match);
  if (match.type === "attribute") return match.value;
  if (match.type === "document") return match.root.textContent;
  return match.type === "element" ? match.textContent : match.type === "doctype" ? "" : match.text;
}

function recordOf(match: Found): object {
  // JSON has no NaN and no Infinity.
  if (typeof match === "number" && !Number.isFinite(match)) return { type: "number", value: String(match) };
  if (typeof match !== "object") return { type: typeof match, value: match };
  const { type } = match;
  if (type === "document") return { line: 1, column: 1, type, text: textOf(match), html: match.toHTML() };
  const { line, column } = placeOf(match);
  if (type === "attribute") return { line, column, type, name: match.name, value: match.value };
  if (type !== "element") return { line, column, type, text: textOf(match) };
  const attributes = Object.fromEntries(match.attributes);
  return { line, column, name: match.name, attributes, text: match.textContent, html: match.outerHTML };
}
