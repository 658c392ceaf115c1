import type { Command } from "commander";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import type { Session } from "../session.js";

export function addText(program: Command, session: Session): void {
  const command = subcommand(program, "text", {
    summary: "print the text that a reader sees",
    examples: ["text page.html", "text --encoding shift_jis old.html > old.txt"],
  });
  withDocuments(command).action(async (files: string[], flags: InputFlags) =>
    session.eachDocument(
      await session.find(files, flags),
      parserOptions(flags, session),
      async (document, source) => {
        await session.heading(source);
        const text = document.toText().replace(/\n$/, "");
        if (text !== "") await session.terminal.writeLines([text]);
      },
    ),
  );
}
