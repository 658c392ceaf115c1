import { isBlank, TextParser } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { traverse } from "../model/traversal.js";
import type { HTMLDocument } from "../public/document.js";

const END = "/";
const OPEN_END = "/?";
const WORDS = "#";

/** The document's tags and stretches of words, in order. Those in `leftOpen` end with `OPEN_END`. */
export function outlineOf(document: HTMLDocument, leftOpen?: ReadonlySet<MarkupElement>): string[] {
  const outline: string[] = [];
  traverse(document, {
    enter(node) {
      if (node.type === "element") outline.push(node.name + node.namespace);
      else if (node.type === "text" && outline.at(-1) !== WORDS && !isBlank(node.text)) outline.push(WORDS);
      return true;
    },
    leave: (element) => outline.push(leftOpen?.has(element) ? OPEN_END : END),
  });
  return outline;
}

/**
 * Whether markup reads back with the document's elements and words, nested alike. Error recovery can build trees that
 * well-nested tags cannot, such as a form in a form. Only forms and `leftOpen` may be left for the parser to end.
 */
export function expresses(
  markup: string,
  document: HTMLDocument,
  leftOpen: ReadonlySet<MarkupElement>,
): boolean {
  const outline = outlineOf(document, leftOpen);
  let read = 0;
  let same = true;
  const { context, fragment, scripting, limits } = document.tree.options;
  const { grammar } = document.tree;
  const last = document.lastChild;
  const endsInComment = (last?.type === "element" ? last.lastChild : last)?.type === "comment";
  const parser = new TextParser(
    {
      handleStartTag: ({ name, namespace }) => {
        same &&= outline[read++] === name + namespace;
      },
      handleSimpleTag: ({ name, namespace }) => {
        same &&= outline[read++] === name + namespace && outline[read++] === END;
      },
      handleEndTag: ({ name, implied, start }) => {
        const end = outline[read++];
        // After `<template/>` the end tags of all that is around it are ignored, and those elements run out too.
        // A comment after the body would then be in the template.
        const mayRunOut = leftOpen.size === 0 || (grammar.typeOf(name).lingers && !endsInComment);
        const isInTime = !implied || name === "form" || (start === markup.length && mayRunOut);
        same &&= end === OPEN_END || (end === END && isInTime);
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
