import { isAscii, isUtf8 } from "node:buffer";
import type { Command } from "commander";
import { HTMLDocument } from "../../document/index.js";
import { UsageError } from "../../errors.js";
import { encodingOption, misreadingOf, needsDefault } from "../../parser/internal.js";
import { type InputFlags, parserOptions, subcommand, withDocuments } from "../options.js";
import { beginsPage } from "../partials.js";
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
          const own = session.optionsFor(source, bytes, options);
          let document = HTMLDocument.parse(bytes, own);
          if (source.oneOfMany && flags.encoding !== undefined) checkNotConverted(bytes, flags.encoding);
          // A fragment gets no `<meta>`. That is for the page that includes it.
          if (source.oneOfMany && !beginsPage(document))
            document = HTMLDocument.parse(bytes, { ...own, fragment: true });
          const after = { bytes: document.toBytes({ encoding }), encoding };
          await destination.deliver(source, encodedOf(document), after);
        }),
      );
    });
}

/** `--encoding` speaks for all files, but some may be in UTF-8 already, as after a run that was stopped halfway. */
function checkNotConverted(bytes: Uint8Array, encoding: string): void {
  // UTF-16 and ISO-2022-JP can be all ASCII bytes, and so pass for UTF-8.
  if (isAscii(bytes) || !isUtf8(bytes) || misreadingOf(bytes, "utf-8", { encoding }) === null) return;
  throw new UsageError(
    "undecodable-bytes",
    `looks like UTF-8, which --encoding ${encoding} would garble; name it alone to convert it all the same`,
  );
}
