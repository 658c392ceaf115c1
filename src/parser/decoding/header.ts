// A header of `NAME:value` lines before the markup, as bank statements have, names its encoding in two of them.

/** Only a text whose first line says that it is a header, as `OFXHEADER:100` does. */
const HEADER = /^\s*[A-Z]*HEADER:\s*\d[^<]*/i;
/** Some writers put all the lines on one, so a value also ends at the next name. */
const VALUE = ":[ \\t]*([\\w-]+?)(?=COMPRESSION:|CHARSET:|[^\\w-])";
const ENCODING = new RegExp(`ENCODING${VALUE}`, "i");
const CHARSET = new RegExp(`CHARSET${VALUE}`, "i");

/** The code pages that the Encoding Standard does not know as `windows-` and their number. */
const PAGES = new Map(
  Object.entries({ 866: "ibm866", 932: "sjis", 936: "gbk", 949: "euc-kr", 950: "big5", 65001: "utf-8" }),
);

export function hasHeader(text: string): boolean {
  return HEADER.test(text);
}

/** The label of the encoding that a header at the start of `text` names, and the range that does so. */
export function labelInHeader(text: string): { label: string; start: number; end: number } | null {
  const header = HEADER.exec(text)?.[0] ?? "";
  const encoding = ENCODING.exec(`${header}<`);
  const isUnicode = /^(?:utf-?8|unicode)$/i.test(encoding?.[1] ?? "");
  const match = isUnicode ? encoding : CHARSET.exec(`${header}<`);
  if (match === null || /^(?:none|(?:us-?)?ascii)$/i.test(match[1])) return null;
  const value = isUnicode ? "utf-8" : match[1];
  const label = PAGES.get(value) ?? value.replace(/^(?=8859)/, "iso-").replace(/^(?=\d+$)/, "windows-");
  return { label, start: match.index, end: match.index + match[0].length };
}
