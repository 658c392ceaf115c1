import type { Tree } from "../state/tree.js";

/** Whether it is for readers of XML. A bank statement that begins with an XML declaration is, though SGML reads it. */
export function isForXMLReaders({ syntax, grammar, source }: Tree): boolean {
  if (syntax.tokenizer === "xml") return true;
  return grammar.features.records && source.count > 0 && /^\s*<\?xml\s/.test(source.at(0).passage.text);
}
