import { UsageError } from "../../errors.js";
import { checkString } from "../model/arguments.js";
import { documentOf } from "../model/traversal.js";
import type { ParentNode } from "../nodes/node.js";
import type { HTMLDocument } from "../public/document.js";
import { checkNoCode } from "../template/formats.js";
import { writePage } from "./page.js";
import { toPretty } from "./pretty.js";
import { Serializer } from "./serializer.js";
import { checkEntitiesRead } from "./unread-entities.js";
import { toXML } from "./xml.js";

/**
 * - `normalized`: every tag written as a browser's serializer writes it, except where a whole document would then
 *   render otherwise.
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
      if (root.type !== "document") return new Serializer(documentOf(root), false, encoding).write(root);
      if (isTreeOnly(root)) return withLineEnds(root, new Serializer(root, false, encoding).write(root));
      return preambleOf(root) + writePage(root, encoding, (page, to) => withLineEnds(page, to.write(page)));
    case "pretty":
      if (root.type !== "document") return toPretty(root, new Serializer(documentOf(root), true, encoding));
      return (
        preambleOf(root) + writePage(root, encoding, (page, to) => withLineEnds(page, toPretty(page, to)))
      );
    case "xml":
      return root.type === "document" ? withLineEnds(root, toXML(root)) : toXML(root);
    default:
      throw new UsageError(
        "invalid-argument",
        `the format must be "normalized", "pretty" or "xml", not ${JSON.stringify(name)}`,
      );
  }
}

/** The tree has only `\n`. A file whose first line ends in `\r\n` gets those back. */
function withLineEnds(document: HTMLDocument, markup: string): string {
  return /^[^\n]*\r\n/.test(document.toHTML()) ? markup.replace(/\r?\n/g, "\r\n") : markup;
}

/** No browser shows a vocabulary of one's own in HTML's syntax, so the normalized format just spells out its tree. */
function isTreeOnly({ tree, dtd }: HTMLDocument): boolean {
  return tree.syntax.recoversLikeBrowser && dtd.root !== "html";
}

/** What stands before the markup of an SGML document, such as the header of an OFX file, is in no node. */
export function preambleOf(root: ParentNode): string {
  if (root.type !== "document" || !root.tree.syntax.hasProlog || root.firstChild === null) return "";
  const preamble = root.toHTML().slice(0, root.firstChild.sourceRange.start);
  return preamble.trim() === "" ? "" : preamble;
}
