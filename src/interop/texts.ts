// A changed text keeps the spelling of what stays of it: references, line ends, and bytes that could not be decoded.

import {
  type Editor,
  isHighSurrogate,
  isLowSurrogate,
  partsOf,
  spliceText,
  type TextNode,
  tryKeystroke,
} from "../document/internal.js";
import { commonPlaces } from "./sequences.js";

type Change = readonly [from: number, to: number, text: string];

/** Words, and where those differ in too many places, lines. */
const UNITS = [/[\p{L}\p{N}]+|./gsu, /[^\n]*\n|[^\n]+/g];

/** Gives a text node another text, which is not empty. */
export function changeText(editor: Editor, node: TextNode, text: string): void {
  const { tree } = editor;
  const old = node.ownText;
  const whole = trimmed(old, text);
  const parts = partsOf(tree, node);
  const isPlain = parts.length === 1 && parts[0].token.passage.text === old && !old.includes("\uFFFD");
  const changes = isPlain ? [whole] : refined(old, whole);
  if (changes.length === 1 && editor.isChecked && tryKeystroke(tree, node, ...changes[0])) editor.skipCheck();
  else for (const [from, to, inserted] of changes.toReversed()) spliceText(editor, node, from, to, inserted);
}

/** The one change that leaves what the texts have in common at both ends. */
function trimmed(old: string, text: string): Change {
  const shortest = Math.min(old.length, text.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && old[head] === text[head]) head++;
  if (head > 0 && isHighSurrogate(old.charCodeAt(head - 1))) head--;
  while (head + tail < shortest && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  if (tail > 0 && isLowSurrogate(old.charCodeAt(old.length - tail))) tail--;
  return [head, old.length - tail, text.slice(head, text.length - tail)];
}

function refined(old: string, whole: Change): Change[] {
  const [start, end, text] = whole;
  for (const unit of UNITS) {
    const [a, b] = [old.slice(start, end), text].map((each): string[] => each.match(unit) ?? []);
    const places = commonPlaces(a, b, (x, y) => x === y);
    if (places.length === 0) continue;
    const changes: Change[] = [];
    let [x, y, offset] = [0, 0, start];
    for (const [endA, endB] of [...places, [a.length, b.length]]) {
      const [was, now] = [a.slice(x, endA).join(""), b.slice(y, endB).join("")];
      const [from, to, inserted] = trimmed(was, now);
      if (was !== now) changes.push([offset + from, offset + to, inserted]);
      [x, y, offset] = [endA + 1, endB + 1, offset + was.length + (a[endA]?.length ?? 0)];
    }
    return changes;
  }
  return [whole];
}
