// In XML only the byte-order mark and the XML declaration give the encoding: XML 1.0, section 4.3.3.
import { namesSubset } from "./additions.js";
import { PRESCAN_LENGTH, xmlDeclarationIn } from "./declaration.js";
import { encodingNamed, encodingOption } from "./encodings.js";
import { type Fault, unknownEncoding } from "./faults.js";
import { hasHeader, labelInHeader } from "./header.js";

/** The encoding of XML that has no byte-order mark. */
export function encodingOfXML(head: string, defaultEncoding = "utf-8"): string {
  return xmlDeclarationIn(head)?.encoding ?? encodingOption("defaultEncoding", defaultEncoding);
}

/** What is wrong with the declaration of XML that was read in this encoding. */
export function faultsOfXMLEncoding(head: string, used: string): Fault[] {
  const declaration = xmlDeclarationIn(head);
  if (declaration === null) return [];
  const { label, start, end } = declaration;
  const named = encodingNamed(label);
  if (named === null) return [unknownEncoding(declaration)];
  if (named === used || (named.startsWith("utf-16") && used.startsWith("utf-16"))) return [];
  const message = `the declared encoding ${JSON.stringify(label)} is not that of the bytes, which are read as ${used}`;
  return [{ code: "conflicting-encoding", message, start, end }];
}

/**
 * The name, for `canEncode`, of the characters that XML with this beginning can hold. On the web "us-ascii" and
 * "iso-8859-1" are other names for windows-1252, but a reader of XML takes them at their word.
 */
export function repertoireOfXML(head: string, encoding: string): string {
  const declaration = xmlDeclarationIn(head);
  if (declaration?.encoding !== encoding) return encoding;
  if (/ascii|ansi_x3/i.test(declaration.label)) return ASCII;
  return namesSubset(declaration.label, encoding) ? WITHOUT_ADDITIONS + encoding : encoding;
}

/** Whether a header or an XML declaration leaves the encoding to be guessed. Other readers may well know its name. */
export function declaresUnknownEncoding(text: string): boolean {
  const head = text.slice(0, PRESCAN_LENGTH);
  if (!hasHeader(head)) return xmlDeclarationIn(head)?.encoding === null;
  return encodingNamed(labelInHeader(head)?.label ?? "") === null;
}

export const ASCII = "ascii";
/** Before an encoding's name: without the characters that a vendor has added to the standard one. */
export const WITHOUT_ADDITIONS = "the standard part of ";
