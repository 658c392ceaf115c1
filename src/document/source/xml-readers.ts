import { isReadByXML } from "../../markup/well-formed.js";
import type { Tree } from "../state/tree.js";

export function isForXMLReaders({ grammar, source }: Tree): boolean {
  return isReadByXML(grammar, () => (source.count > 0 ? source.at(0).passage.text : ""));
}
