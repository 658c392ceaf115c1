import { readExternalEntity } from "../../dtd/doctype.js";
import { XML_NAME } from "../../dtd/xml-characters.js";
import { UsageError } from "../../errors.js";
import { documentOf } from "../model/traversal.js";
import type { ParentNode } from "../nodes/node.js";

/** A reference to an entity that was not read is text in the tree, and a format would write it as text. */
export function checkEntitiesRead(root: ParentNode): void {
  const { syntax, doctype, dtd, options } = documentOf(root).tree;
  if (!syntax.hasMarkupEntities || doctype === null) return;
  // SGML's `AT&T;` is text, unless a part of the DTD that was not read may declare it.
  const isWhole =
    syntax.tokenizer === "sgml" &&
    dtd.root !== undefined &&
    !dtd.warnings.some(({ code }) => code === "unresolved-entity");
  const end = syntax.requiresSemicolons || !isWhole ? ";" : ";?";
  const references = new RegExp(`<!--.*?-->|<!\\[CDATA\\[.*?\\]\\]>|<\\?.*?\\?>|&(${XML_NAME})${end}`, "gsu");
  const texts = new Set([root.toHTML()]);
  const seen = new Set([undefined, "amp", "lt", "gt", "quot", "apos"]);
  for (const text of texts) {
    for (const [reference, name] of text.matchAll(references)) {
      if (seen.has(name)) continue;
      seen.add(name);
      const entity = dtd.getEntity(name);
      if (entity === undefined && isWhole) continue;
      const replacement = entity && (entity.text ?? readExternalEntity(dtd, entity, options.resolve));
      if (replacement === undefined) {
        throw new UsageError(
          "inexpressible-format",
          `the text of ${reference} is not known, so it would be lost; read the document with its DTD and entities`,
        );
      }
      texts.add(replacement);
    }
  }
}
