import { Cursor, lineageOf } from "../model/cursor.js";
import { leadOf, TAIL, tailOf, widthOf } from "../model/sizes.js";
import { characterFor } from "../model/vocabulary.js";
import type { MarkupNode } from "../nodes/node.js";
import type { Layout } from "./layout.js";

const LINE_END = /[\n\r]/g;

/** Works out the content between two offsets from the tree. */
export function render(layout: Layout, start: number, end: number): string {
  if (start === end) return "";
  const spot = layout.locate(start);
  const cursor = new Cursor(spot.node, spot.newline === TAIL);
  let preformatted = preformattedAround(spot.node) + (cursor.leaving ? preformats(spot.node) : 0);
  const parts: string[] = [];
  for (let at = spot.start; at < end; ) {
    const { node, leaving } = cursor;
    let part = "";
    let descend = false;
    if (node.size > 0 && node.type === "text") {
      const from = Math.max(start - at, 0);
      const to = Math.min(end - at, widthOf(node));
      const text = to - from === widthOf(node) ? node.ownText : node.slice(from, to);
      part = preformatted > 0 ? text : unwrap(text);
      at += from;
    } else if (node.size > 0 && node.type === "element") {
      if (node.kind.atom) part = characterFor(node.name);
      else {
        descend = true;
        preformatted += leaving ? -preformats(node) : preformats(node);
        if ((leaving ? tailOf(node) : leadOf(node)) === 1) part = "\n";
      }
    }
    if (part !== "") parts.push(part);
    at += part.length;
    if (at < end) cursor.forward(descend);
  }
  return parts.join("");
}

/** A line end in the source is a space to a reader. In the content, a newline closes a paragraph. */
function unwrap(text: string): string {
  return text.includes("\n") || text.includes("\r") ? text.replace(LINE_END, " ") : text;
}

function preformats(node: MarkupNode): number {
  return node.type === "element" && node.kind.preformatted ? 1 : 0;
}

/** The number of a node's ancestors that keep line ends. */
export function preformattedAround(node: MarkupNode): number {
  return node.up === null ? 0 : lineageOf(node.up).filter(({ kind }) => kind.preformatted).length;
}
