import type { Command } from "commander";
import { HTMLDocument } from "../../document/index.js";
import { UsageError } from "../../errors.js";
import { encodingOption, needsDefault } from "../../parser/internal.js";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import { encodedOf, type OutputFlags, rewrite, withDestination } from "../rewriting.js";
import type { Session } from "../session.js";

interface Flags extends InputFlags, OutputFlags {
  readonly to: string;
}

export function addEncode(program: Command, session: Session): void {
  const command = subcommand(program, "encode", {
    summary: "convert a page to another encoding, with its declaration, and change nothing else",
    examples: [
      "encode site --to utf-8 --in-place",
      "encode old.html --encoding koi8-r --to utf-8 > new.html",
    ],
  });
  withDestination(withDocuments(command))
    .requiredOption("--to <encoding>", "the encoding to write")
    .action((names: string[], flags: Flags) => {
      const encoding = encodingOption("--to", flags.to);
      // Any other fault in the name is also reported once, before any input is read.
      HTMLDocument.parseFragment("").toBytes({ encoding: flags.to });
      const options = parserOptions(flags, session);
      return rewrite(session, names, flags, (inputs, destination) =>
        session.eachSource(inputs, async (source) => {
          const bytes = await source.bytes();
          if (needsDefault(bytes, { ...options, fileName: source.path })) {
            throw new UsageError(
              "unknown-encoding",
              "declares no encoding and is not UTF-8; say what it is in, as with --encoding windows-1252",
            );
          }
          const document = HTMLDocument.parse(bytes, session.optionsFor(source, bytes, options));
          const after = { bytes: document.toBytes({ encoding }), encoding };
          await destination.deliver(source, encodedOf(document), after);
        }),
      );
    });
}
