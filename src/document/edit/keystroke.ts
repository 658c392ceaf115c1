import { endsOpen } from "../../markup/seams.js";
import { isBlank } from "../../parser/internal.js";
import type { Plan } from "../gate/plan.js";
import { isHighSurrogate, isLowSurrogate } from "../layout/changes.js";
import { parentOf } from "../model/cursor.js";
import type { TextNode } from "../nodes/node.js";
import { align } from "../source/alignment.js";
import { Role, type Token, textOfToken } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { type Part, partsOf, spliceToken } from "./texts.js";

/** Of a long text, only this much on each side of an edit is copied. The rest becomes tokens of its own. */
const MARGIN = 256;

/**
 * A plan that replaces part of a text and needs no second parse, or null if that would not be safe. It is safe when:
 * - the text has more than white space before and after the edit, since blank text is placed by other rules;
 * - it still begins with the same white space, or with none, since a parser may drop that;
 * - it has no `<`, and neither it nor the text before it ends in half a reference such as `&am`.
 */
export function keystrokeFor(
  tree: Tree,
  node: TextNode,
  from: number,
  to: number,
  text: string,
): Plan | null {
  const parent = parentOf(node);
  if (!tree.syntax.recoversLikeBrowser || tree.options.whitespace === "collapse") return null;
  if (tree.isRaw(parent) || tree.grammar.language !== null) return null;
  const parts = partsOf(tree, node);
  const at = parts.findIndex(({ end }) => end >= to);
  if (at < 0 || parts[at].start > from || tree.source.isInSection(parts[at].index)) return null;
  const [head, part, tail] = narrow(tree, parts[at], from, to);
  const token = spliceToken(tree, node, part.token, [from - part.start, to - part.start, text]);
  const [old, now] = [textOfToken(part.token, tree.dtd), textOfToken(token, tree.dtd)];
  const before = (head[0] ?? parts[at - 1]?.token)?.passage.text ?? "";
  if (isBlank(old) || isBlank(now) || token.value !== undefined || /[<\0]/.test(token.passage.text))
    return null;
  if (endsOpen(token.passage.text) || endsOpen(before)) return null;
  if (leadingSpace(part.token, old) !== leadingSpace(token, now)) return null;
  const make = (): void => {
    tree.respell(
      part.index,
      1,
      [...head, token, ...tail].map((piece) => ({ ...piece, flags: part.token.flags })),
    );
    tree.activeLayout?.retype(node, { offset: from, removed: to - from, inserted: text.length });
  };
  return { meaning: "text", takes: [{ start: part.index, end: part.index + 1 }], readsBack: true, make };
}

function leadingSpace({ passage }: Token, text: string): string {
  return isBlank(text[0]) ? passage.text[0] + text[0] : "";
}

/** A part as what is well before a range, what is around it, and what is well after it. */
function narrow({ dtd }: Tree, part: Part, from: number, to: number): [Token[], Part, Token[]] {
  const { token, start } = part;
  const text = textOfToken(token, dtd);
  if (text.length <= to - from + 4 * MARGIN) return [[], part, []];
  const cutAt = (place: number): ReturnType<typeof align> => {
    const within = Math.min(Math.max(place - start, 0), text.length);
    return align(
      token,
      "read",
      isLowSurrogate(text.charCodeAt(within)) && within > 0 ? within - 1 : within,
      dtd,
    );
  };
  const cuts = [{ spelled: 0, read: 0 }, cutAt(from - MARGIN), cutAt(to + MARGIN)];
  cuts.push({ spelled: token.passage.text.length, read: text.length });
  if (cuts[2].read < to - start || cuts[1].read === cuts[2].read) return [[], part, []];
  // The outer parts keep their text, so that the next keystroke need not decode them to find its place.
  const [head, middle, tail] = [0, 1, 2].map((at) => {
    const passage = token.passage.slice(cuts[at].spelled, cuts[at + 1].spelled);
    const read = text.slice(cuts[at].read, cuts[at + 1].read);
    return passage.text === ""
      ? []
      : [{ ...token, passage, value: token.role === Role.Literal ? undefined : read }];
  });
  return [head, { ...part, token: middle[0], start: start + cuts[1].read, end: start + cuts[2].read }, tail];
}

/** Whether an offset lies between the halves of a surrogate pair. */
export function splitsCharacter(tree: Tree, offset: number): boolean {
  if (offset === 0 || offset >= tree.layout.length) return false;
  const { node, start } = tree.layout.locate(offset);
  if (node.type !== "text" || start === offset) return false;
  const pair = node.slice(offset - start - 1, offset - start + 1);
  return isHighSurrogate(pair.charCodeAt(0)) && isLowSurrogate(pair.charCodeAt(1));
}
