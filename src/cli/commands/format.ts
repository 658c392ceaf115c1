import { type Command, Option } from "commander";
import type { HTMLDocument } from "../../document/index.js";
import { UsageError } from "../../errors.js";
import { decodeBytes } from "../../parser/internal.js";
import { changeUnlessInDoubt } from "../choice.js";
import { checkMakesMarkup } from "../files/languages.js";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import { forFormatting } from "../partials.js";
import { encodedOf, type OutputFlags, rewrite, withDestination } from "../rewriting.js";
import { checkNoRiskyRepair } from "../risky-repairs.js";
import type { Session } from "../session.js";
import type { Encoded } from "../terminal.js";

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
      const options = parserOptions(flags, session);
      return rewrite(session, files, flags, (inputs, destination) =>
        session.eachDocument(inputs, options, (document, source) => {
          const before = encodedOf(document);
          const changesFile = flags.inPlace || flags.diff;
          if (changesFile) checkDecodable(before);
          checkMakesMarkup(source.path, options);
          const format = (each: HTMLDocument): Encoded => {
            const read = source.wasFound && !flags.xml ? forFormatting(each, options) : each;
            const result = formatted(read, each.encoding ?? before.encoding, flags);
            if (changesFile && options.choosesDTD) checkNoRiskyRepair(read);
            return result;
          };
          return destination.deliver(
            source,
            before,
            changeUnlessInDoubt(document, source, before, options, format),
          );
        }),
      );
    });
}

/** A format is written from the text, in which bad bytes are all U+FFFD. */
function checkDecodable({ bytes, encoding }: Encoded): void {
  if (decodeBytes(bytes, { encoding }).faults.length === 0) return;
  throw new UsageError(
    "undecodable-bytes",
    `some bytes are not valid ${encoding}, and would be lost; name the true encoding with --encoding, or mend them`,
  );
}

/** HTML keeps its encoding, since it keeps the `<meta>` that declares it. */
function formatted(document: HTMLDocument, encoding: string, { xml, normalized }: Flags): Encoded {
  if (!xml) return { bytes: document.toBytes({ format: normalized ? "normalized" : "pretty" }), encoding };
  const text = Buffer.from(document.toBytes({ format: "xml" })).toString();
  const lineEnd = /^[^\n]*\r\n/.test(document.toHTML()) ? "\r\n" : "\n";
  return { bytes: Buffer.from(text.trimEnd() + lineEnd), encoding: "utf-8" };
}
