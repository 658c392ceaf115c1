import { transformSync } from "esbuild";
import * as build from "../../src/build/index.js";

/** Runs the module that is generated for `dtd`. */
export function tagsFor(dtd) {
  const module = {};
  const { code } = transformSync(build.generateTags(dtd), { loader: "ts", format: "cjs" });
  new Function("module", "require", code)(module, () => build);
  return module.exports.tags;
}
