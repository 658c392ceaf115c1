import { type Command, Option } from "commander";
import type { HTMLDocument } from "../../document/index.js";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import { chooseDestination, deliver, type OutputFlags, withDestination } from "../rewriting.js";
import type { Session } from "../session.js";

interface Flags extends InputFlags, OutputFlags {
  readonly normalized?: boolean;
  readonly xml?: boolean;
}

export function addFormat(program: Command, session: Session): void {
  const command = subcommand(program, "format", {
    summary: "write a document out in full: indented, normalized or as XML",
    examples: ["format page.html", "format --xml --dtd ofx160.dtd statement.ofx > statement.xml"],
  });
  withDestination(withDocuments(command))
    .addOption(
      new Option("--pretty", "indent, without changing what is rendered (default)").conflicts([
        "normalized",
        "xml",
      ]),
    )
    .addOption(new Option("--normalized", "write every tag, as a browser's serializer does").conflicts("xml"))
    .option("--xml", "write well-formed XML, in UTF-8")
    .action((files: string[], flags: Flags) => {
      chooseDestination(session, files, flags);
      return session.eachDocument(files, parserOptions(flags, session), (document, source) => {
        const { encoding } = document;
        return deliver(session, source, flags, {
          before: document.toBytes(),
          after: formatted(document, flags),
          encoding,
        });
      });
    });
}

/** HTML keeps its encoding, since it keeps the `<meta>` that declares it. */
function formatted(document: HTMLDocument, { xml, normalized }: Flags): Uint8Array {
  if (xml) return new TextEncoder().encode(`${document.toHTML({ format: "xml" }).trimEnd()}\n`);
  return document.toBytes({ format: normalized ? "normalized" : "pretty" });
}
