import type { Command } from "commander";
import { UsageError } from "../../errors.js";
import { subcommand } from "../options.js";
import { grammarOrSchemaFrom, type SchemaFlags, withSchemas } from "../schemas.js";
import type { Session } from "../session.js";

interface Flags extends SchemaFlags {
  readonly output?: string;
}

export function addTypes(program: Command, session: Session): void {
  const command = subcommand(program, "types", {
    summary: "generate a typed builder for a DTD or XML Schema, as a TypeScript module",
    examples: ["types my.dtd -o my-tags.ts", "types html401-strict", "types invoice.xsd -o invoice.ts"],
  });
  withSchemas(command)
    .argument("[dtd]", 'the same as --dtd; "-" is standard input')
    .option("-o, --output <file>", "write the module to this file")
    .action(async (name: string | undefined, flags: Flags) => {
      if (name !== undefined && flags.dtd !== undefined) {
        throw new UsageError("conflicting-options", "name the DTD once, with or without --dtd");
      }
      const grammar = await grammarOrSchemaFrom({ ...flags, dtd: name ?? flags.dtd }, session);
      // The other subcommands start sooner without the builder.
      const { generateTags } = await import("../../build/index.js");
      await session.writeResult(generateTags(grammar), flags.output);
    });
}
