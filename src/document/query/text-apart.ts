// A visitor needs a node that it can read and edit, also for a text that has become part of its neighbour.

import { endsOpen } from "../../markup/seams.js";
import { pointAfter } from "../model/cursor.js";
import { TextNode } from "../nodes/node.js";
import { align } from "../source/alignment.js";
import { type Token, textOfToken } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { TextRange } from "./itinerary.js";

/** Thrown to take back the cuts when nothing was edited, so that they leave no step in the history. */
const NO_EDIT = Symbol("no edit");

/**
 * Makes a node of a part of a text, for as long as `visit` runs. `changed` collects the texts whose tokens change
 * meanwhile, which are joined with their neighbours again.
 */
export function withTextApart(
  range: TextRange,
  changed: Set<TextNode>,
  visit: (node: TextNode) => void,
): void {
  const { node, start, end } = range;
  if (start === 0 && end === node.text.length) return void visit(node);
  const { tree, document } = node;
  const errors: unknown[] = [];
  changed.clear();
  try {
    document.transaction(() => {
      const part = document.history.edit(() => {
        cut(tree, node, end);
        return cut(tree, node, start) ?? node;
      });
      const { version } = document;
      try {
        visit(part);
      } catch (error) {
        // The edits that the visitor made before it threw stay, as they do at any other node.
        errors.push(error);
      }
      if (document.version === version) throw NO_EDIT;
      for (const text of [...changed]) {
        if (text.isConnected) join(tree, text, text.next);
        if (text.isConnected) join(tree, text.previousSibling, text);
      }
    });
  } catch (error) {
    if (error !== NO_EDIT) throw error;
  }
  if (errors.length > 0) throw errors[0];
}

/** Gives the characters from `place` on to a new node. Null if there are none on one side. */
function cut(tree: Tree, node: TextNode, place: number): TextNode | null {
  const { source, dtd } = tree;
  if (place === 0 || place >= node.text.length) return null;
  const rest = new TextNode();
  let start = node.text.length;
  for (const index of source.indexesOf(node).reverse()) {
    if (start <= place) break;
    const token = source.at(index);
    const text = textOfToken(token, dtd);
    start -= text.length;
    const { spelled, read } = align(token, "read", Math.max(place - start, 0), dtd);
    const { passage, value } = token;
    const head: Token = { ...token, passage: passage.slice(0, spelled), value: value && text.slice(0, read) };
    const tail: Token = {
      ...token,
      owner: rest,
      passage: passage.slice(spelled),
      value: value && text.slice(read),
    };
    tree.splice(index, 1, spelled === 0 ? [tail] : [head, tail]);
  }
  tree.attach(rest, pointAfter(node));
  return rest;
}

function join(tree: Tree, first: TextNode["next"], second: TextNode["next"]): void {
  if (first?.type !== "text" || second?.type !== "text") return;
  const { source } = tree;
  // Only the parser can tell whether `a <` and a new `b` still read as text.
  const mayFuse = endsOpen(source.at(source.lastIndexOf(first)).passage.text);
  tree.document.edits.commit({
    meaning: "text",
    takes: [],
    readsBack: !mayFuse,
    make(editor) {
      for (const index of source.indexesOf(second))
        tree.respell(index, 1, [{ ...source.at(index), owner: first }]);
      tree.absorb(first, second);
      if (mayFuse) editor.touch(first);
    },
  });
}
