// The identifiers are those of https://html.spec.whatwg.org/multipage/parsing.html#the-initial-insertion-mode

import { lowerAscii } from "../../dtd/naming.js";
import type { Doctype } from "../output/callback.js";
import type { DoctypeToken } from "../tokenizer/doctype.js";

/** By owner, the public text descriptions that mean quirks mode in any language. */
const QUIRKY: Record<string, string> = {
  "+//silmaril": "html pro v0r11 19970101",
  "-//as": "html 3.0 aswedit + extensions",
  "-//advasoft ltd": "html 3.0 aswedit + extensions",
  "-//ietf":
    "html 2.0 level 1|html 2.0 level 2|html 2.0 strict level 1|html 2.0 strict level 2|html 2.0 strict|html 2.0|" +
    "html 2.1e|html 3.0|html 3.2 final|html 3.2|html 3|html level 0|html level 1|html level 2|html level 3|" +
    "html strict level 0|html strict level 1|html strict level 2|html strict level 3|html strict|html",
  "-//metrius": "metrius presentational",
  "-//microsoft":
    "internet explorer 2.0 html strict|internet explorer 2.0 html|internet explorer 2.0 tables|" +
    "internet explorer 3.0 html strict|internet explorer 3.0 html|internet explorer 3.0 tables",
  "-//netscape comm. corp.": "html|strict html",
  "-//o'reilly and associates": "html 2.0|html extended 1.0|html extended relaxed 1.0",
  "-//sq": "html 2.0 hotmetal + extensions",
  "-//softquad software": "hotmetal pro 6.0::19990601::extensions to html 4.0",
  "-//softquad": "hotmetal pro 4.0::19971010::extensions to html 4.0",
  "-//spyglass": "html 2.0 extended",
  "-//sun microsystems corp.": "hotjava html|hotjava strict html",
  "-//w3c":
    "html 3 1995-03-24|html 3.2 draft|html 3.2 final|html 3.2|html 3.2s draft|html 4.0 frameset|" +
    "html 4.0 transitional|html experimental 19960712|html experimental 970421|w3 html",
  "-//w3o": "w3 html 3.0",
  "-//webtechs": "mozilla html 2.0|mozilla html",
};

const QUIRKY_WHOLE =
  /^(?:-\/\/w3o\/\/dtd w3 html strict 3\.0\/\/en\/\/|-\/w3c\/dtd html 4\.0 transitional\/en|html)$/;
const QUIRKY_SYSTEM = "http://www.ibm.com/data/dtd/v11/ibmxhtml1-transitional.dtd";

export function modeOf(token: DoctypeToken, root: string | undefined): Doctype["mode"] {
  const publicId = lowerAscii(token.publicId ?? "");
  const systemId = lowerAscii(token.systemId ?? "");
  // A doctype names HTML, whatever the DTD calls its root, or else that root.
  const named = token.name === root || /^html$/.test(token.name ?? "");
  if (token.forceQuirks || !named || QUIRKY_WHOLE.test(publicId) || systemId === QUIRKY_SYSTEM)
    return "quirks";
  const [, owner, description] = /^([-+]\/\/[^/]*)\/\/dtd ([^/]*)\/\//.exec(publicId) ?? [];
  if (owner === undefined) return "no-quirks";
  if (QUIRKY[owner]?.split("|").includes(description)) return "quirks";
  if (owner !== "-//w3c") return "no-quirks";
  if (/^html 4\.01 (?:frameset|transitional)$/.test(description))
    return token.systemId === null ? "quirks" : "limited-quirks";
  return /^xhtml 1\.0 (?:frameset|transitional)$/.test(description) ? "limited-quirks" : "no-quirks";
}
