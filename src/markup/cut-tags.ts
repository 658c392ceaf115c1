// Code in languages that have no bundled DTD. These rules know only enough of it to see that a tag was misread.

import { DTD } from "../dtd/dtd.js";

/** How each kind of code opens, how it closes, and the bracket that nests in it. */
const KINDS = [
  // Razor and Velocity: `@Url.Action("a")`, `@ViewData["a"]`, `#if ($a > 1)`.
  [String.raw`(?:(?<!\w)@[\w.]*|\$!?\w[\w.]*|#(?:else)?if ?)\(`, ")", "("],
  [String.raw`(?<!\w)@\w[\w.]*\[`, "]", "["],
  // Smarty, Latte, FreeMarker and JSF: `{$a|escape:"html"}`, `{if $a}`, `#{a}`.
  [String.raw`[$#]\{|\{(?=\$|/?\w+[ }])`, "}", "{"],
  // Template Toolkit, server-side includes, and the tags of FreeMarker and ColdFusion.
  [String.raw`\[%`, "%]"],
  ["<!--#", "--&gt;"],
  [String.raw`</?(?:[#@]|cf|CF)\w`, "&gt;"],
];

const OPENER = new RegExp(KINDS.map(([open]) => open).join("|"));

let dtd: DTD | undefined;

/** A DTD that reads such code, if the tag shows any. */
export function dtdForOtherCodeIn(tag: string): DTD | undefined {
  if (!OPENER.test(tag)) return undefined;
  dtd ??= DTD.get().extend(KINDS.map(rulesOf).join(""));
  return dtd;
}

function rulesOf([open, close, bracket]: string[], index: number): string {
  const kind = `other-${index}`;
  const rules = [`delimiters ${kind} : "/${open}/" "${close}"`, `code-quotes ${kind} : &quot;`];
  if (bracket !== undefined) rules.push(`code-nests ${kind} : "${bracket}" "${close}"`);
  return rules.map((rule) => `<?tagwright ${rule}>`).join("");
}
