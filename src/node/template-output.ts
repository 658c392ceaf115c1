// A template can make anything, and its name often says what: `app.js.erb` makes a script, `nginx.conf.j2` settings.
import { UsageError } from "../errors.js";
import { claimantOfName } from "../parser/internal.js";
import type { DTDOption } from "./doubt.js";

const NOT_MARKUP = new Set(
  [
    "js mjs cjs jsx ts tsx coffee css scss sass less",
    "json webmanifest yml yaml toml ini conf cfg env properties service csv ics",
    "txt text md markdown rst tex sh bash py rb go java sql",
  ].flatMap((line) => line.split(" ")),
);

const XML = new Set(["xml", "svg", "rss", "atom"]);

/** The ending before a template's own, in lower case, or "". A page such as `app.js.html` is no template. */
export function innerEndingOf(path: string): string {
  const [, inner = "", outer = ""] = /[^/\\]\.(\w+)(\.\w+)$/.exec(path.toLowerCase()) ?? [];
  if (!NOT_MARKUP.has(inner) && !XML.has(inner)) return "";
  return claimantOfName(outer)?.rules.some(({ name }) => name === "delimiters") ? inner : "";
}

/** Tags in a script's string look like any others, but a new quote in them ends the string. */
export function checkOutputIsMarkup(path: string, option: DTDOption): void {
  const ending = innerEndingOf(path);
  if (!NOT_MARKUP.has(ending)) return;
  throw new UsageError(
    "ambiguous-dtd",
    `is a template of a .${ending} file, which a change of markup may break; give ${option} its grammar to change it all the same`,
  );
}
