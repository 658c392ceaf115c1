import type { MarkupElement } from "../document/index.js";
import { isBlank } from "../parser/internal.js";

/** Inline elements that still end a word. */
const BREAKS_WORDS = /^(?:br|input|select|optgroup|option|textarea|button|iframe|rt|rp)$/;
/** The parts of a text in SVG. Its other elements, and those of MathML, stand apart. */
const WITHIN_TEXT = /^(?:tspan|textPath|a)$/;

/** All the text in an element on one line, with a space wherever the markup parts two words. */
export function wordsIn(root: MarkupElement): string {
  let text = "";
  const pending: (MarkupElement["childNodes"][number] | " ")[] = [root];
  /** In plain XML, the elements that hold words, and whose children are therefore part of those. */
  const running = new Set<MarkupElement["parentNode"]>();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next === " ") text += next;
    else if (next.type === "text") text += next.text;
    else if (next.type === "element" && (next === root || !next.kind.inert)) {
      if (next.kind.type.grammar.hasOnlyBlocks && next.childNodes.some(isWord)) running.add(next);
      if (standsApart(next) && (!running.has(next.parentNode) || next.firstChild === null)) {
        text += " ";
        pending.push(" ");
      }
      for (let child = next.lastChild; child !== null; child = child.previousSibling) pending.push(child);
    }
  }
  return oneLine(text);
}

export function oneLine(text: string): string {
  return text.replace(/[\t\n\f\r ]+/g, " ").trim();
}

function isWord(node: MarkupElement["childNodes"][number]): boolean {
  return node.type === "text" && !isBlank(node.text);
}

function standsApart({ kind: { block, name, type } }: MarkupElement): boolean {
  return block || type.hidden || (type.foreign ? !WITHIN_TEXT.test(name) : BREAKS_WORDS.test(name));
}
