import { isBlank, TextParser } from "../../parser/internal.js";
import { traverse } from "../model/traversal.js";
import type { HTMLDocument } from "../public/document.js";

const END = "/";
const WORDS = "#";

/**
 * Whether markup reads back with the document's elements and words, nested alike. Error recovery can build trees that
 * well-nested tags cannot, such as a form in a form. Only forms may be left for the parser to end.
 */
export function expresses(markup: string, document: HTMLDocument): boolean {
  const outline: string[] = [];
  traverse(document, {
    enter(node) {
      if (node.type === "element") outline.push(node.name);
      else if (node.type === "text" && outline.at(-1) !== WORDS && !isBlank(node.text)) outline.push(WORDS);
      return true;
    },
    leave: () => outline.push(END),
  });
  let read = 0;
  let same = true;
  const { context, fragment, scripting, limits } = document.tree.options;
  const parser = new TextParser(
    {
      handleStartTag: ({ name }) => {
        same &&= outline[read++] === name;
      },
      handleSimpleTag: ({ name }) => {
        same &&= outline[read++] === name && outline[read++] === END;
      },
      handleEndTag: ({ name, implied, start }) => {
        same &&= outline[read++] === END && (!implied || name === "form" || start === markup.length);
      },
      handleText: (text) => {
        if (outline[read - 1] !== WORDS && !isBlank(text)) same &&= outline[read++] === WORDS;
      },
      handleMove: ({ type }) => {
        same &&= type === "into";
      },
    },
    { dtd: document.dtd, context, fragment, scripting, limits },
  );
  parser.write(markup);
  parser.end();
  return same && read === outline.length;
}
