// Checks that change nothing in how a document is read, and so are made only if someone listens.
import { OUTSIDE_XML, skipXMLName, startsXMLName } from "../../dtd/xml-characters.js";
import { isSpace } from "../input/characters.js";
import type { FaultHandler } from "../sgml/faults.js";

const setting = (name: string, value: string): string =>
  `[ \\t\\r\\n]+${name}[ \\t\\r\\n]*=[ \\t\\r\\n]*(?:"${value}"|'${value}')`;

const XML_DECLARATION = new RegExp(
  `^<\\?xml${setting("version", "1\\.\\d+")}(?:${setting("encoding", "[A-Za-z][\\w.-]*")})?` +
    `(?:${setting("standalone", "(?:yes|no)")})?[ \\t\\r\\n]*\\?>`,
);

export function checkCharacters(text: string, start: number, end: number, fault: FaultHandler): void {
  const token = text.slice(start, end);
  if (token.search(OUTSIDE_XML) < 0) return;
  for (const { index } of token.matchAll(OUTSIDE_XML)) fault("control", start + index, start + index + 1);
}

/** Checks the instruction or the XML declaration at `start`, once it is whole. */
export function checkInstruction(text: string, start: number, isFirst: boolean, fault: FaultHandler): void {
  const close = text.indexOf("?>", start + 2);
  if (close < 0) return;
  const nameEnd = skipXMLName(text, start + 2);
  const end = close + 2;
  if (text.slice(start + 2, nameEnd).toLowerCase() === "xml") {
    if (!isFirst) fault("lateXMLDeclaration", start, end);
    else if (!XML_DECLARATION.test(text.slice(start, end))) fault("xmlDeclaration", start, end);
  } else if (!startsXMLName(text, start + 2) || (nameEnd < close && !isSpace(text.charCodeAt(nameEnd))))
    fault("instructionTarget", start, end);
}
