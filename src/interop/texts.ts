import { keystrokeFor, type Plan, sourceOfNodes, spliceText, type TextNode } from "../document/internal.js";
import { changeBetween } from "../markup/differences.js";

/** Gives a text node another text, which is not empty. */
export function textPlan(node: TextNode, text: string, alone: boolean): Plan {
  const change = changeBetween(node.ownText, text);
  const keystroke = alone ? keystrokeFor(node.tree, node, ...change) : null;
  return (
    keystroke ?? {
      meaning: "tree",
      takes: sourceOfNodes([node]),
      make: (editor) => spliceText(editor, node, ...change),
    }
  );
}
