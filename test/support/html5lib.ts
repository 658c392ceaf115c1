import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeWith } from "./needs.js";

const root =
  process.env.HTML5LIB_TESTS ?? fileURLToPath(new URL("../../../shared/html5lib", import.meta.url));

export const describeWithHtml5lib = (name, suite) =>
  describeWith(
    existsSync(root),
    "the html5lib-tests cases (set HTML5LIB_TESTS to their folder)",
    name,
    suite,
  );

/** The files of one html5lib folder, as `{ name, bytes }`. */
export function html5libFiles(folder, extension) {
  return readdirSync(join(root, folder))
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => ({ name, bytes: readFileSync(join(root, folder, name)) }));
}

const NAMESPACES = { svg: "http://www.w3.org/2000/svg", math: "http://www.w3.org/1998/Math/MathML" };

/** The tree-construction cases, once for each scripting mode that a case applies to. */
export function treeCases() {
  return html5libFiles("tree-construction", ".dat").flatMap(({ name, bytes }) =>
    `\n\n${bytes.toString("utf8")}`
      .split("\n\n#data\n")
      .slice(1)
      .flatMap((body, index) => {
        const input = `\n${body}`.split("\n#errors\n")[0].slice(1);
        const tree = body.split("\n#document\n")[1].replace(/\n+$/, "");
        const [, prefix, local] = /\n#document-fragment\n(?:(\w+) )?(.*)/.exec(body) ?? [];
        const context = prefix ? { name: local, namespace: NAMESPACES[prefix] } : local;
        const only = /\n#script-(on|off)\n/.exec(body)?.[1];
        const modes = only ? [only === "on"] : [false, true];
        return modes.map((scripting) => ({ id: `${name}:${index + 1}`, input, tree, context, scripting }));
      }),
  );
}
