import { inferFromModel } from "../inference/lenient.js";
import { implyChild, omissibleStart } from "../inference/start-tags.js";
import { isBlank, skipSpace } from "../input/characters.js";
import { fosterIfStray } from "../recovery/fostering.js";
import { reopenFormatting } from "../recovery/reopening.js";
import { canGiveWay } from "../recovery/strict-content.js";
import type { ContentContext } from "../structure/contexts.js";
import type { Engine } from "./engine.js";

/** Places the text of the token at hand, in all the cases that are not simply "append it". */
export function placeText(engine: Engine, whole: string, hasNull: boolean): void {
  const { tree } = engine;
  let text = whole;
  if (tree.start === engine.newlineOffset && text[0] === "\n") text = drop(engine, text, 1);
  while (text !== "") {
    const { top } = tree.stack;
    const { context } = top;
    if (top === engine.rawElement) {
      tree.text(text, tree.start, tree.end);
    } else if (top.holdsForeignText) {
      if (/[^\0\t\n\f\r ]/.test(text)) engine.committed = true;
      if (engine.lingering.active) engine.lingering.release();
      tree.text(hasNull ? text.replaceAll("\0", "\uFFFD") : text, tree.start, tree.end);
    } else if (engine.lingering.active && isBlank(text)) {
      engine.lingering.space(text);
    } else if (context.kind === "strict" && !context.role.fosters) {
      if (engine.lingering.active) engine.lingering.release();
      text = placeLeadingSpace(engine, context, text);
      continue;
    } else {
      if (engine.lingering.active) engine.lingering.resume();
      placeLenientText(engine, hasNull ? text.replaceAll("\0", "") : text);
    }
    return;
  }
}

/**
 * Whether a long text can be delivered in pieces with the same result. In or just before a table it cannot, since
 * one word makes the whole text move. Nor can it where text is a fault, which is reported once.
 */
export function takesPieces({ grammar }: Engine, context: ContentContext): boolean {
  if (context.kind !== "strict") return true;
  const { role, state } = context;
  if (role.fosters || role.part) return false;
  return (role.omitEnd && canGiveWay(context)) || (state !== null && omissibleStart(state, grammar) !== null);
}

/** Moves the token's start past the first `count` characters of its text, and gives the rest. */
function drop({ tree, tokenizer }: Engine, text: string, count: number): string {
  tree.start = tree.cursor = count === text.length ? tree.end : tokenizer.skipText(tree.start, count);
  return text.slice(count);
}

function placeLenientText(engine: Engine, text: string): void {
  if (text === "") return;
  const { tree } = engine;
  const { top } = tree.stack;
  const blank = isBlank(text);
  const separatesParts = blank && top.type.fosters && top.parent !== null;
  if (!separatesParts) {
    if (!blank) engine.committed = true;
    if (!blank && top.inferred !== null) inferFromModel(engine, null);
    reopenFormatting(tree);
    fosterIfStray(tree, tree.stack.top, true);
  }
  tree.text(text, tree.start, tree.end);
}

/**
 * Handles text in an element that takes none. Each call does one step: it keeps leading white space, implies a
 * tag, or drops a word. Gives the text that is still to be placed.
 */
function placeLeadingSpace(engine: Engine, context: ContentContext, text: string): string {
  const { tree } = engine;
  const required = context.state && omissibleStart(context.state, engine.grammar);
  const spaces = skipSpace(text);
  if (spaces > 0) {
    if (engine.lingering.active) reopenFormatting(tree);
    const { start } = tree;
    const rest = drop(engine, text, spaces);
    // White space before the first of the required children has no place in the tree.
    if (required !== null && context.lastChild === null) return rest;
    tree.text(text.slice(0, spaces), start, tree.start);
    return rest;
  }
  if (required !== null) implyChild(engine, context, required);
  else if (canGiveWay(context)) tree.endInside(context.owner.parent ?? context.owner);
  else {
    const word = text.search(/[\t\n\f\r ]|$/);
    const { start, end } = tree;
    const rest = drop(engine, text, word);
    tree.begin("text", null, start, tree.start);
    tree.fault("dropped-text", `is not allowed in ${tree.describe(context.owner)}, and is dropped`);
    tree.begin("text", null, tree.end, end);
    return rest;
  }
  return text;
}
