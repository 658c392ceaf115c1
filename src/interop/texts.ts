// A changed text keeps the spelling of what stays of it: references, line ends, and bytes that could not be decoded.

import {
  align,
  type Editor,
  isHighSurrogate,
  isLowSurrogate,
  partsOf,
  spliceText,
  type TextNode,
  type Tree,
  tryKeystroke,
} from "../document/internal.js";
import { Passage } from "../markup/passage.js";
import { commonPlaces } from "./sequences.js";
import { elementOf, type Original, type Wanted } from "./shapes.js";

type Change = readonly [from: number, to: number, text: string];

/** Words, and where those differ in too many places, lines. */
const UNITS = [/[\p{L}\p{N}]+|./gsu, /[^\n]*\n|[^\n]+/g];
/** A text that is cut up is looked for this many nodes ahead. */
const REACH = 4;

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

/** How a text was spelled where it came from. */
export interface Spelling {
  readonly passage: Passage;
  readonly isRaw: boolean;
}

/**
 * The spellings of the texts that are to be written and are all or part of an old one: texts that move, and the pieces
 * of one that is cut up. `changed` are in document order.
 */
export function borrowedSpellings(
  changed: readonly Wanted[],
  originals: readonly Original[],
  tree: Tree,
): Map<Wanted, Spelling> {
  const spellings = new Map<Wanted, Spelling>();
  const reached = new Map<Original, number>();
  let cursor = 0;
  for (const wanted of changed) {
    const { origin, text } = wanted;
    if (wanted.keeps) cursor = (origin as Original).index;
    if (wanted.type !== "text" || wanted.stays || text === "") continue;
    const near = originals
      .slice(cursor, cursor + REACH)
      .filter((old) => old.type === "text" && !old.keeper?.pristine);
    for (const old of origin === null ? near : [origin]) {
      const start = old.text.indexOf(text, origin === null ? (reached.get(old) ?? 0) : 0);
      const passage = start < 0 ? null : passageOf(old.node as TextNode, start, start + text.length, tree);
      if (passage === null) continue;
      reached.set(old, start + text.length);
      spellings.set(wanted, { passage, isRaw: tree.isRaw(elementOf(old.parent as Original)) });
      break;
    }
  }
  return spellings;
}

/** The source of a part of a text, or null if it has none that can stand alone. */
function passageOf(node: TextNode, from: number, to: number, tree: Tree): Passage | null {
  const passages: Passage[] = [];
  for (const { index, token, start, end } of partsOf(tree, node)) {
    if (end <= from || start >= to) continue;
    const places = [Math.max(from, start) - start, Math.min(to, end) - start];
    const [first, last] = places.map((place) => align(token, "read", place, tree.dtd));
    if (first.read !== places[0] || last.read !== places[1] || tree.source.isInSection(index)) return null;
    passages.push(token.passage.slice(first.spelled, last.spelled));
  }
  return Passage.join(passages);
}
