// Whether an edit has added a fault to XML. The rules are in `markup/well-formed.ts`.
import {
  breaksWellFormedness,
  illFormed,
  mayDeclare,
  needOfDoctype,
  OUTSIDE_ROOT,
} from "../../markup/well-formed.js";
import type { Diagnostic } from "../../parser/internal.js";
import { siblings } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { firstTokenOf } from "../source/source.js";
import { Flag, has, Role, type Token } from "../source/token.js";
import { isForXMLReaders } from "../source/xml-readers.js";
import type { Tree } from "../state/tree.js";
import type { Trial } from "./trial.js";

export function doctypeTextOf({ doctype }: Tree): string {
  return doctype === null ? "" : firstTokenOf(doctype).passage.text;
}

/** A document keeps the declarations that it was read with, so the DOCTYPE that gave them must stay. */
export function doctypeFault(tree: Tree, before: string): string | null {
  if (tree.syntax.tokenizer !== "xml" || !mayDeclare(before) || before === doctypeTextOf(tree)) return null;
  return needOfDoctype(before, tree.document.toHTML());
}

function addsToTopLevel(tokens: readonly Token[], { container, isFragment }: Tree): boolean {
  const isContent = (node: MarkupNode | null): boolean =>
    node?.up === container && (node.type === "element" || (node.type === "text" && /\S/.test(node.text)));
  return (
    !isFragment &&
    tokens.some((token) => !has(token, Flag.Parsed) && isContent(token.owner)) &&
    siblings(container.first).filter(isContent).length > 1
  );
}

/** Why a trial's XML is not well-formed, or null if it is, or if its faults may be those of the input. */
export function wellFormednessFault({ faults, proposed, passage, right }: Trial, tree: Tree): string | null {
  if (!isForXMLReaders(tree)) return null;
  if (tree.syntax.tokenizer !== "xml" && addsToTopLevel(proposed, tree)) return OUTSIDE_ROOT;
  const counts = (fault: Diagnostic): boolean => breaksWellFormedness(fault, tree.grammar);
  // A window can end between the two tags of an empty element.
  const cut = right?.token.role === Role.Start ? passage.text.length - right.token.passage.text.length : -1;
  const found = faults.filter(
    (each) => counts(each) && !(each.code === "unclosed-element" && each.start === cut),
  );
  if (found.length === 0) return null;
  let fault: Diagnostic | undefined = found[0];
  if (tree.document.diagnostics.some(counts)) {
    let offset = 0;
    const written = proposed.flatMap((token) => {
      const start = offset;
      offset += token.passage.text.length;
      return has(token, Flag.Parsed) ? [] : [{ start, end: offset }];
    });
    // New text may keep the spelling of the old around it.
    const isNew = ({ code, start }: Diagnostic): boolean =>
      !/^(?:unclosed-element|un(?:escaped-character|declared-entity))$/.test(code) &&
      written.some((range) => range.start <= start && start < range.end);
    fault = found.find(isNew);
  }
  return fault ? illFormed(fault.message) : null;
}
