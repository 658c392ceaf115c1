import { UsageError } from "../../errors.js";
import { subtreeOf } from "../model/cursor.js";
import { documentOf } from "../model/traversal.js";
import type { ParentNode } from "../nodes/node.js";
import { tokensOf } from "../source/source.js";
import { codesIn } from "./code.js";
import { unreadCodeOf } from "./unread.js";

/**
 * Refuses to write a template anew. A format adds tags and moves white space, which inside a loop or beside code
 * changes what is rendered.
 */
export function checkNoCode(root: ParentNode): void {
  const { tree } = documentOf(root);
  const { language } = tree.grammar;
  const unread = unreadCodeOf(tree)?.firstIn(
    root.type === "document" ? tree.source.toString() : root.outerHTML,
  );
  if (unread) throw new UsageError("inexpressible-format", unread.why);
  if (language === null) return;
  const nodes = root.type === "document" ? [] : subtreeOf(root);
  const tokens = root.type === "document" ? tree.source.slice(0, tree.source.count) : nodes.flatMap(tokensOf);
  const isPlain = tokens.every((token) => {
    const { owner } = token;
    if (owner?.type === "text") return language.kindsOpenedIn(owner.text, "text").length === 0;
    const isElement = owner?.type === "element";
    if (isElement && (owner.kind.type.component || language.keepsCase)) return false;
    const values = isElement ? [...owner.attributes].flat().join(" ") : "";
    return codesIn(token, language).length + language.kindsOpenedIn(values, "tags").length === 0;
  });
  if (isPlain) return;
  throw new UsageError(
    "inexpressible-format",
    `a format could change what this ${tree.dtd.name} template renders; toHTML() without a format writes it as it is`,
  );
}
