import { type Command, Option } from "commander";
import type { MarkupElement } from "../../document/index.js";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import { eachSelection } from "../selection.js";
import type { Session } from "../session.js";
import { wordsIn } from "../words.js";

interface Flags extends InputFlags {
  readonly text?: boolean;
  readonly attr?: string;
  readonly json?: boolean;
}

export function addSelect(program: Command, session: Session): void {
  const command = subcommand(program, "select", {
    summary: "print the elements that match a CSS selector",
    examples: ["select 'a[href]' --attr href page.html", "select 'h1, h2' --text docs/*.html"],
  }).argument("<selector>", "a CSS selector");
  withDocuments(command)
    .addOption(
      new Option("--html", "print their markup as it was written (default)").conflicts([
        "text",
        "attr",
        "json",
      ]),
    )
    .addOption(new Option("--text", "print their text, each on one line").conflicts(["attr", "json"]))
    .addOption(new Option("--attr <name>", "print this attribute of those that have it").conflicts("json"))
    .option("--json", "print one JSON array with their places, attributes, text and markup")
    .action(async (selector: string, files: string[], flags: Flags) => {
      const { terminal } = session;
      const records: object[] = [];
      let printed = false;
      await eachSelection(
        session,
        await session.find(files, flags),
        parserOptions(flags, session),
        selector,
        async (matches, _, source) => {
          session.count(matches.length > 0 ? "with matches" : "without a match");
          if (flags.json) {
            for (const element of matches) records.push(recordOf(element, source.name));
            return;
          }
          const values = matches.flatMap((element) => shownPart(element, flags) ?? []);
          if (values.length > 0) printed = true;
          else if (matches.length > 0)
            terminal.say(`${source.name}: no match has the attribute ${flags.attr}`);
          const prefix = source.oneOfMany ? `${terminal.paint("magenta", source.name)}:` : "";
          await terminal.writeLines(values.map((value) => prefix + value));
        },
      );
      if (flags.json) await terminal.writeLines([terminal.json(records, 2)]);
      else if (!printed) session.noteFindings();
    });
}

function shownPart(element: MarkupElement, flags: Flags): string | null {
  if (flags.attr !== undefined) return element.getAttribute(flags.attr);
  return flags.text ? wordsIn(element) : element.outerHTML;
}

function recordOf(element: MarkupElement, file: string): object {
  const { line, column } = element.sourceRange;
  const attributes = Object.fromEntries(element.attributes);
  return {
    file,
    line,
    column,
    name: element.name,
    attributes,
    text: element.textContent,
    html: element.outerHTML,
  };
}
