import { shapeOf } from "./source-reading.js";

/** A stretch of source that an edit's output should have. */
export interface Piece {
  text: string;
  /** Where it was in the input. New markup has no place. */
  start?: number;
  /** It may be there or not. */
  optional?: boolean;
  /** It may go, but only for a reason. */
  droppable?: boolean;
  /** What may stand in its stead. */
  spellings?: readonly string[];
  /** What may stand in its stead, but only for a reason. */
  respellings?: readonly string[];
  /** If given, any tag that this accepts stands for it, and nothing else does. */
  accepts?: (markup: string) => boolean;
  /** Whether it must be inside a `noscript`, or must not. */
  hidden?: boolean;
  /** For new markup: the least and the greatest offset of the input at which it may come. */
  window?: readonly [number, number];
  /** For new markup: no old source comes between it and the piece before it. */
  joined?: boolean;
}

/** A difference from the plain splice: at `at` the output has `now` where the splice has `was`. */
export interface Extra {
  at: number;
  was: string;
  now: string;
}

const SPACE = "\\t\\n\\f\\r ";
const ATTRIBUTE = `[${SPACE}/]*([^${SPACE}/>][^${SPACE}/>=]*)(?:[${SPACE}]*=[${SPACE}]*("[^"]*"|'[^']*'|[^${SPACE}>]*))?`;
const NAME = `</?([a-zA-Z][^${SPACE}/>]*)`;
const [NAME_AT, ATTRIBUTE_AT, CLOSE_AT] = [NAME, ATTRIBUTE, `[${SPACE}/]*>`].map(
  (each) => new RegExp(each, "y"),
);

function matchAt(pattern, text, at) {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** The parts of the tag at an offset, if there is one. Each attribute's text has the space before it. */
export function tagAt(text: string, at = 0) {
  const open = matchAt(NAME_AT, text, at);
  if (open === null) return undefined;
  const attributes = [];
  let end = at + open[0].length;
  for (
    let found = matchAt(ATTRIBUTE_AT, text, end);
    found !== null;
    found = matchAt(ATTRIBUTE_AT, text, end)
  ) {
    attributes.push({ name: found[1].toLowerCase(), value: found[2], text: found[0] });
    end += found[0].length;
  }
  const close = matchAt(CLOSE_AT, text, end)?.[0];
  if (close === undefined) return undefined;
  const [isEnd, name] = [text[at + 1] === "/", open[1].toLowerCase()];
  return { text: text.slice(at, end + close.length), name, isEnd, open: open[0], attributes, close };
}

/** Whether two tags are spelled alike, apart from one attribute and the space that keeps it from its neighbours. */
export function alikeExcept(attribute: string, first: string, second: string) {
  const [before, after] = [tagAt(first), tagAt(second)];
  if (after === undefined || before.open !== after.open) return false;
  const others = ({ attributes, close }) =>
    [...attributes, { text: close }]
      .map(({ name, text }, index) => ({ name, text, beside: attributes[index - 1]?.name === attribute }))
      .filter(({ name }) => name !== attribute);
  const [was, now] = [others(before), others(after)];
  const alike = (old, index) => {
    const { text, beside } = now[index];
    // `<a href=>` needs its quotes before anything can follow.
    if (old.text.trimEnd().endsWith("=") && text === `${old.text}""`) return true;
    return text === old.text || ((beside || old.beside) && text.trim() === old.text.trim());
  };
  return was.length === now.length && was.every(alike);
}

export const FORMATTING = "a b big code em font i nobr s small strike strong tt u".split(" ");
/** The elements that a parser makes without a start tag of their own. */
const IMPLIED = new Set([..."html head body tbody tr colgroup p br".split(" "), ...FORMATTING]);
export const isOuter = (name: string) => name === "html" || name === "head" || name === "body";

/** Whether a tag can be one that was omitted. One for `html`, `head` or `body` that is `written` was not. */
export const isOmitted = (tag, written: Set<string>) =>
  (tag.isEnd || IMPLIED.has(tag.name)) && !written.has(`${tag.isEnd ? "end" : "start"} ${tag.name}`);

interface Rules {
  /** Whether a tag that is no piece may be added. */
  mayAdd: (tag: ReturnType<typeof tagAt>, at: number) => boolean;
  /** Says which stretches of the output are in a `noscript`. Without it, `hidden` is not heeded. */
  inNoscript?: (start: number, end: number) => boolean;
  /** Whether `window` is heeded. */
  placed?: boolean;
}

/**
 * Explains an output as the `old` pieces in their order, with the `fresh` ones among them in theirs, and as few
 * extras as will do. Gives the extras, or else how far the best attempt came.
 */
export function align(old: Piece[], fresh: Piece[], output: string, { mayAdd, inNoscript, placed }: Rules) {
  const seen = new Set<number>();
  let furthest = { index: 0, at: 0 };
  // All ways with one number of extras are followed to their end before any with one more.
  for (let level = [{ index: 0, next: 0, at: 0, extras: null }]; level.length > 0; ) {
    const dearer = [];
    for (let state = level.pop(); state !== undefined; state = level.pop()) {
      const { index, next, at, extras } = state;
      const key = (at * (old.length + 1) + index) * (fresh.length + 1) + next;
      if (seen.has(key)) continue;
      seen.add(key);
      if (index === old.length && next === fresh.length && at === output.length) {
        const list: Extra[] = [];
        for (let link = extras; link !== null; link = link.earlier) list.unshift(link.extra);
        return { extras: list };
      }
      if (index + at > furthest.index + furthest.at) furthest = { index, at };
      const pay = (to, was, now) =>
        dearer.push({ ...to, at: at + now.length, extras: { extra: { at, was, now }, earlier: extras } });
      const tag = output[at] === "<" ? tagAt(output, at) : undefined;
      const take = (piece: Piece, to) => {
        const fits = (text) =>
          output.startsWith(text, at) &&
          (piece.hidden === undefined ||
            inNoscript === undefined ||
            inNoscript(at, at + text.length) === piece.hidden);
        if (piece.optional) level.push({ ...to, at, extras });
        if (piece.droppable) pay(to, piece.text, "");
        const texts = piece.accepts
          ? [tag?.text].filter((text) => text && piece.accepts(text))
          : [piece.text, ...(piece.spellings ?? [])];
        for (const text of texts) if (fits(text)) level.push({ ...to, at: at + text.length, extras });
        for (const text of piece.respellings ?? []) if (fits(text)) pay(to, piece.text, text);
      };
      if (index < old.length && !fresh[next]?.joined) take(old[index], { index: index + 1, next });
      if (next < fresh.length) {
        const [least, greatest] = (placed && fresh[next].window) || [0, Infinity];
        const inWindow = (old[index]?.start ?? Infinity) >= least && (old[index - 1]?.start ?? -1) < greatest;
        if (inWindow) take(fresh[next], { index, next: next + 1 });
      }
      if (tag !== undefined && mayAdd(tag, at)) pay({ index, next }, "", tag.text);
      const lineEnd = /^(?:\r\n?|\n)/.exec(output.slice(at, at + 2))?.[0];
      if (
        lineEnd !== undefined &&
        /<(?:pre|listing|textarea)\b(?:"[^"]*"|[^>])*>$/i.test(output.slice(Math.max(0, at - 200), at))
      ) {
        pay({ index, next }, "", lineEnd);
      }
    }
    level = dearer;
  }
  return { stuck: { input: old[furthest.index]?.start ?? Infinity, output: furthest.at } };
}

/** Whether an output reads the same without its extras, with scripting and without. */
export function areNeedless(extras: Extra[], output: string) {
  if (extras.length === 0) return false;
  let plain = output;
  for (const { at, was, now } of extras.toReversed())
    plain = plain.slice(0, at) + was + plain.slice(at + now.length);
  return [false, true].every((scripting) => shapeOf(plain, scripting) === shapeOf(output, scripting));
}

/** A little of a text on either side of an offset, for a message. */
export const excerpt = (text: string, at: number) => {
  const middle = Math.min(at, text.length);
  return JSON.stringify(`${text.slice(Math.max(0, middle - 50), middle)}‸${text.slice(middle, middle + 70)}`);
};
