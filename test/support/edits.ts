import assert from "node:assert/strict";
import fc from "fast-check";
import { UsageError } from "../../src/index.js";
import { nodesOf } from "./documents.js";
import { soupTokens } from "./soup.js";

const place = fc.nat(1 << 20);
const texts = fc
  .array(fc.constantFrom("x", "yz", " ", "\n", "&", "amp;", "<", "b>", "😀", "</script>", "-->", '"', "\t"), {
    maxLength: 3,
  })
  .map((parts) => parts.join(""));
const markup = fc.oneof(
  soupTokens().map((tokens) => tokens.slice(0, 4).join("")),
  fc.constantFrom(
    "x",
    "<p>x</p>",
    "<b>x",
    "<li>x",
    "<td>x",
    "<a href=2>x</a>",
    "<!--x",
    "<i",
    "\n",
    "p;",
    "<plaintext>",
  ),
);
const names = fc.constantFrom(
  "b",
  "a",
  "p",
  "div",
  "li",
  "td",
  "pre",
  "span",
  "h1",
  "form",
  "svg",
  "script",
  "br",
);
const attributes = fc.constantFrom("id", "class", "type", "color", "encoding", "a", "title");
const values = fc.oneof(texts, fc.constantFrom("hidden", "text/html", "a"));
const marks = fc.constantFrom(
  { b: true },
  { b: false },
  { i: true },
  { a: { href: "1" } },
  { a: null },
  ["u", "b"],
  [],
);
const placements = fc.constantFrom("beforeStart", "afterStart", "beforeEnd", "afterEnd");
const element = place.map((at) => ({ element: at }));
const node = place.map((at) => ({ node: at }));
const range = fc.tuple(place, fc.nat(8)).map(([at, length]) => ({ range: at, length }));
const offset = place.map((at) => ({ offset: at }));

const call = (method, ...args) => fc.tuple(fc.constant(method), ...args);

export const SIX_METHODS = [
  "insertAfterStart",
  "insertBeforeEnd",
  "insertBeforeStart",
  "insertAfterEnd",
  "setInnerHTML",
  "setOuterHTML",
];

export const textEdits = fc.oneof(
  call("insertString", offset, texts),
  call("remove", range),
  call("replace", range, texts),
);

/** Calls of every edit method, as `[method, ...arguments]`. `resolve` aims one at a document. */
export const edits = fc.oneof(
  ...SIX_METHODS.map((method) => call(method, element, markup)),
  { weight: 5, arbitrary: textEdits },
  call("insertHTML", offset, markup),
  call("insertString", offset, texts, marks),
  call("removeElement", node),
  call("setText", node, texts),
  call("setAttribute", element, attributes, values),
  call("removeAttribute", element, attributes),
  call("renameElement", element, names),
  call("wrapElement", node, names),
  call("unwrapElement", element),
  call("moveElement", node, element, placements),
  call("cloneElement", element, element, placements),
  { weight: 2, arbitrary: call("setCharacterAttributes", range, marks, fc.boolean()) },
  call("setParagraphAttributes", range, fc.constantFrom({ align: "left" }, { id: null }), fc.boolean()),
);

export function resolve(doc, args) {
  const pick = (list, at) => list[at % list.length] ?? null;
  return args.flatMap((arg) => {
    if (arg?.node !== undefined) return [pick(nodesOf(doc), arg.node)];
    if (arg?.element !== undefined) {
      return [
        pick(
          nodesOf(doc).filter(({ type }) => type === "element"),
          arg.element,
        ),
      ];
    }
    if (arg?.offset !== undefined) return [arg.offset % (doc.length || 1)];
    if (arg?.range === undefined) return [arg];
    const start = arg.range % (doc.length || 1);
    return [start, Math.min(arg.length, doc.length - start)];
  });
}

/**
 * Makes one of `edits`, counts it under its method, and says whether it was refused. In a document that has no
 * node to aim at, a refusal is the only right answer, and is not counted.
 */
export function isRefused(doc, [method, ...aims], tally) {
  const args = resolve(doc, aims);
  const edit = () => doc[method](...args);
  if (!args.includes(null)) return tally.refuses(method, edit);
  assert.throws(edit, UsageError);
  return true;
}

/** The share of `edits` that may be refused. They are aimed at random, so many ask for what markup cannot say. */
export const REFUSAL_CAPS = {
  cloneElement: 0.65,
  insertAfterEnd: 0.12,
  insertAfterStart: 0.2,
  insertBeforeEnd: 0.2,
  insertBeforeStart: 0.12,
  insertHTML: 0.08,
  insertString: 0.13,
  moveElement: 0.45,
  remove: 0.06,
  removeAttribute: 0.03,
  removeElement: 0.03,
  renameElement: 0.28,
  replace: 0.13,
  setAttribute: 0.03,
  setCharacterAttributes: 0.08,
  setInnerHTML: 0.18,
  setOuterHTML: 0.1,
  setParagraphAttributes: 0.15,
  setText: 0.35,
  unwrapElement: 0.06,
  wrapElement: 0.38,
};
