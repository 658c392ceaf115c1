import { DTD } from "../../dtd/dtd.js";
import { UsageError } from "../../errors.js";
import type { Schema } from "../../schema/index.js";
import { describe } from "../markup.js";
import { moduleOf } from "./module.js";
import { schemaModuleOf } from "./schema-module.js";

const RUNTIME = "tagwright/build";

/** The text of a TypeScript module that exports `tags`: a typed function for each element of the DTD or schema. */
export function generateTags(dtd: DTD | Schema | string): string {
  if (typeof dtd === "string") return moduleOf(DTD.get(dtd), RUNTIME);
  if (dtd instanceof DTD) return moduleOf(dtd, RUNTIME);
  // A schema is known by its shape, so that this entry point does not load the schema reader.
  if (typeof dtd?.model?.childrenOf === "function") return schemaModuleOf(dtd.name, dtd.model, RUNTIME);
  throw new UsageError(
    "invalid-argument",
    `generateTags takes a DTD, its name or a schema, not ${describe(dtd)}`,
  );
}
