import type { Command } from "commander";
import { UsageError } from "../../errors.js";
import { grammarFrom } from "../grammars.js";
import { type GrammarFlags, subcommand } from "../options.js";
import type { Session } from "../session.js";

interface Flags extends GrammarFlags {
  readonly output?: string;
}

export function addTypes(program: Command, session: Session): void {
  subcommand(program, "types", {
    summary: "generate a typed builder for a DTD, as a TypeScript module",
    examples: ["types my.dtd -o my-tags.ts", "types html401-strict"],
  })
    .argument("[dtd]", 'the same as --dtd; "-" is standard input')
    .option("-o, --output <file>", "write the module to this file")
    .action(async (name: string | undefined, flags: Flags) => {
      if (name !== undefined && flags.dtd !== undefined) {
        throw new UsageError("conflicting-options", "name the DTD once, with or without --dtd");
      }
      const dtd = await grammarFrom({ ...flags, dtd: name ?? flags.dtd }, session);
      // The other subcommands start sooner without the builder.
      const { generateTags } = await import("../../build/index.js");
      await session.writeResult(generateTags(dtd), flags.output);
    });
}
