import { UsageError } from "../../errors.js";
import { checkString } from "../model/arguments.js";
import { documentOf } from "../model/traversal.js";
import type { ParentNode } from "../nodes/node.js";
import { checkNoCode } from "../template/formats.js";
import { toPretty } from "./pretty.js";
import { Serializer } from "./serializer.js";
import { checkEntitiesRead } from "./unread-entities.js";
import { toXML } from "./xml.js";

/**
 * - `normalized`: every tag written as a browser's serializer writes it.
 * - `pretty`: indented, without changing what is rendered.
 * - `xml`: well-formed XML.
 */
export type Format = "normalized" | "pretty" | "xml";

/** Writes a document, or an element with its tags. Characters that `encoding` lacks become references. */
export function format(root: ParentNode, name: Format, encoding?: string): string {
  checkNoCode(root);
  checkEntitiesRead(root);
  switch (checkString(name, "the format")) {
    case "normalized":
      return preambleOf(root) + new Serializer(documentOf(root), false, encoding).write(root);
    case "pretty":
      return preambleOf(root) + toPretty(root, encoding);
    case "xml":
      return toXML(root);
    default:
      throw new UsageError(
        "invalid-argument",
        `the format must be "normalized", "pretty" or "xml", not ${JSON.stringify(name)}`,
      );
  }
}

/** What stands before the markup of an SGML document, such as the header of an OFX file, is in no node. */
export function preambleOf(root: ParentNode): string {
  if (root.type !== "document" || !root.tree.syntax.hasProlog || root.firstChild === null) return "";
  const preamble = root.toHTML().slice(0, root.firstChild.sourceRange.start);
  return preamble.trim() === "" ? "" : preamble;
}
