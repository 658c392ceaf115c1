// Which files a folder stands for, and which others hold markup all the same.
import { extname } from "node:path";
import { checkOutputIsMarkup, innerEndingOf } from "../../node/template-output.js";
import type { ParserOptions } from "../../parser/index.js";
import { claimantOfName } from "../../parser/internal.js";

/** The endings of markup that no grammar claims. */
const OTHER_MARKUP = new Set(
  [
    "cshtml vbhtml razor aspx ascx master asp astro jsx tsx mdx marko riot webc gjs gts",
    "tpl smarty latte volt ctp inc ssi shtm stm dhtml php3 php4 php5 ftl ftlh vm vtl gsp jspx tagx jsf cfm cfc",
    "eex heex leex tmpl templ qtpl tt tt2 ep mako pt zpt tera peb jte eta edge dust dot swig soy isml mjml",
    "pug jade haml slim hta htc sgml sgm dita ditamap xaml xul",
  ].flatMap((line) => line.split(" ").map((ending) => `.${ending}`)),
);

/** The ending of a file that holds markup, as `.svg` or `.xml.erb`, in lower case. For any other file, "". */
export function markupEndingOf(name: string): string {
  const ending = extname(name).toLowerCase();
  const inner = innerEndingOf(name);
  if (inner !== "") return `.${inner}${ending}`;
  return OTHER_MARKUP.has(ending) || claimantOfName(ending) !== undefined ? ending : "";
}

/** Refuses to change a template that makes no markup, unless the user has named its grammar. */
export function checkMakesMarkup(path: string, { dtd }: ParserOptions): void {
  if (dtd === "auto") checkOutputIsMarkup(path, "--dtd");
}
