import { skipXMLName, startsXMLName } from "../../dtd/xml-characters.js";
import { skipSpace } from "../input/characters.js";

/** Whether this is what XML allows after the name in an element's declaration: productions 46 to 51. */
export function isContentModel(text: string): boolean {
  if (/^(?:EMPTY|ANY)\s*$/.test(text)) return true;
  const mixed = /^\(\s*#PCDATA\s*(?:\)\*?|\|([^()?*+,]*)\)\*)\s*$/.exec(text);
  if (mixed !== null) return mixed[1] === undefined || isGroup(`(${mixed[1]})`);
  return isGroup(text);
}

function isGroup(text: string): boolean {
  /** For each open group, the `,` or `|` that it has used, or `""`. */
  const connectors: string[] = [];
  const afterOccurrence = (at: number): number => skipSpace(text, /[?*+]/.test(text[at] ?? "") ? at + 1 : at);
  for (let at = 0; ; at = skipSpace(text, at + 1)) {
    if (text[at] === "(") {
      connectors.push("");
      continue;
    }
    if (connectors.length === 0 || !startsXMLName(text, at)) return false;
    for (at = afterOccurrence(skipXMLName(text, at)); text[at] === ")"; ) {
      at = afterOccurrence(at + 1);
      connectors.pop();
      if (connectors.length === 0) return at === text.length;
    }
    const used = connectors.pop() || text[at];
    if (text[at] !== used || (used !== "," && used !== "|")) return false;
    connectors.push(used);
  }
}
