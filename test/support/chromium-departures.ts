import { expect } from "vitest";
import { treeOf } from "./tree.js";

const isForeign = (element) => /svg$|MathML$/.test(element?.namespace ?? "");
const afterBody = ({ before }) => /<\/(?:body|html)>(?:<[!?][^>]*>|<html[^>]*>|<\/>|\s|&#32;)*$/.test(before);
const isTemplate = ({ name }) => name === "template";
const beforeBody = ({ open }) => open.every(({ name }) => ["html", "head", "noscript"].includes(name));

/**
 * Where Chromium reads soup otherwise than the standard and parse5 do: a token, the places at which it does, and
 * what to write there instead. A place is the `open` elements, the source `before` it and the fragment's `context`.
 */
const DEPARTURES = [
  // It has processing instructions, where the standard has comments.
  { token: /<\?pi\?>/y, at: () => true, instead: "<!--?pi?-->" },
  // It drops a null character where the standard has it begin or resume the body, or end a group of columns.
  {
    token: /\0/y,
    at: (place) => beforeBody(place) || afterBody(place) || place.open.at(-1).name === "colgroup",
  },
  // It looks past one for the newline that is dropped after these tags.
  { token: /\0/y, at: ({ before }) => /<(?:pre|listing)\b(?:"[^"]*"|[^>"])*>$/.test(before) },
  // It makes U+FFFD of one after `<`, and drops one in a `title` context. The standard does the opposite.
  { token: /\0/y, at: ({ before, context }) => before.endsWith("<") || context === "title" },
  // It takes a reference to a space for text before the body.
  { token: /&#32;/y, at: beforeBody },
  // The standard matches these names in lower case. Chromium gives them their capitals if the innermost element is
  // SVG, and then matches no HTML element. If that is MathML it does not, and then matches no SVG element.
  { token: /<\/(?:clipPath|foreignObject)>/y, at: ({ open }) => isForeign(open.at(-1)) },
  // It reopens no formatting for white space after the body.
  {
    token: /(?:\s|&#32;)+(?![^<]*>)/y,
    at: afterBody,
  },
  // Its shortcut for simple markup decodes this in a value, where its full parser does not.
  { token: /&copy=/y, at: () => true, instead: "&copy;=" },
  // It ends a form in a template as it would any other element.
  { token: /<\/form>/y, at: ({ open }) => open.some(isTemplate) },
  // It ends a `noscript` in the head at a second `<head>`.
  { token: /<head\b[^>]*>/y, at: (place) => beforeBody(place) && place.open.at(-1)?.name === "noscript" },
  // It lets these elements of the head decide what a template holds.
  {
    token: /<(noframes|title)\b.*?<\/\1>|<base\b[^>]*>/y,
    at: ({ open }) => open.at(-1)?.name === "template",
  },
  // It keeps an input in a select context.
  { token: /<input\b[^>]*>/y, at: ({ context }) => context === "select" },
  // In a context that holds columns it drops all text, even inside a template.
  {
    token: /<template\b[^>]*>/y,
    at: ({ context, before }) => context === "colgroup" || (context === "template" && /<col\b/.test(before)),
  },
];

/** The elements that are open after some source, outermost first, beginning with a fragment's context. */
function openAfter(source, context) {
  // A comment after the body's end tag would leave the body, though what is open there stays open.
  const tree = treeOf(`${source.replace(/<\/(?:body|html)>/g, "")}<!--here-->`, { context });
  const pathIn = (node) => {
    if (node.type === "comment" && node.text === "here") return [];
    const path = node.childNodes?.map(pathIn).find(Boolean);
    return path && [node, ...path];
  };
  const outer = context === undefined ? [] : [context.name ? context : { name: context }];
  return [...outer, ...(pathIn(tree)?.slice(1) ?? [])];
}

/** Rewrites from left to right, since taking out one token changes the places of those after it. */
export function withoutDepartures({ input, context }) {
  for (let index = 0; index < input.length; index++) {
    const before = input.slice(0, index);
    for (const { token, at, instead = "" } of DEPARTURES) {
      token.lastIndex = index;
      const [found] = token.exec(input) ?? [];
      if (found === undefined || !at({ open: openAfter(before, context), before, context })) continue;
      return withoutDepartures({ input: before + instead + input.slice(index + found.length), context });
    }
  }
  return { input, context };
}

/**
 * Checks that `ours(case)` is what `theirs(cases)` gets from Chromium, for `{ input, context }` cases. Each is
 * asked as it stands. Only one that then differs is asked again without the known departures, and is counted in
 * `tally`, as is one that the caller marks as `rewritten`.
 */
export async function expectAsInChromium(cases, ours, theirs, tally) {
  const answers = await theirs(cases);
  const differing = cases.filter((each, index) => {
    const differs = ours(each) !== answers[index];
    tally.count("rewritten for Chromium", differs || each.rewritten === true);
    return differs;
  });
  if (differing.length === 0) return;
  const rewritten = differing.map(withoutDepartures);
  for (const [index, answer] of (await theirs(rewritten)).entries()) {
    expect(ours(rewritten[index]), JSON.stringify(rewritten[index])).toBe(answer);
  }
}
