import { type Editor, spliceText, type TextNode, tryKeystroke } from "../document/internal.js";
import { changeBetween } from "../markup/differences.js";

/** Gives a text node another text, which is not empty. */
export function changeText(editor: Editor, node: TextNode, text: string): void {
  const change = changeBetween(node.ownText, text);
  if (editor.isChecked && tryKeystroke(editor.tree, node, ...change)) editor.skipCheck();
  else spliceText(editor, node, ...change);
}
