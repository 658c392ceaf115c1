// cheerio writes nothing for an instruction, so `.html()` would lose a template's code. A comment survives being
// written and parsed again, in any place, so in domhandler's tree each piece of code is a comment with a prefix.

const PREFIX = "tagwright:";
const WRITTEN = new RegExp(`<!--(${PREFIX}.*?)-->`, "s");
const REFERENCES: Readonly<Record<string, string>> = { "&amp;": "&", "&gt;": ">", "&#13;": "\r" };

/** The data of the comment that stands for a piece of code. What a comment cannot hold is escaped. */
export function disguise(code: string): string {
  const escaped = code.replace(/&(?=amp;|gt;|#13;)/g, "&amp;").replace(/(--!?)>/g, "$1&gt;");
  return PREFIX + escaped.replaceAll("\r", "&#13;");
}

/** The code that a comment's data stands for, or null. */
export function codeIn(data: string): string | null {
  if (!data.startsWith(PREFIX)) return null;
  return data.slice(PREFIX.length).replace(/&(?:amp|gt|#13);/g, (reference) => REFERENCES[reference]);
}

/** In a script such a comment is parsed again as text. This gives texts and the data of comments in turn. */
export function splitAtCode(text: string): string[] {
  return text.split(WRITTEN);
}
