// Writes the builder's tags and their types, from the html5 DTD as scripts/generate.ts compiled it.
import { mkdirSync, writeFileSync } from "node:fs";
import { moduleOf } from "../src/build/generator/module.js";
import { DTD } from "../src/dtd/dtd.js";

const folder = new URL("../src/build/generated/", import.meta.url);

mkdirSync(folder, { recursive: true });
writeFileSync(new URL("html5.ts", folder), moduleOf(DTD.get("html5"), "../runtime.js"));
