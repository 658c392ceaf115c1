import assert from "node:assert/strict";
import { BlockElement, HTMLDocument, RunElement } from "../../src/document/index.js";
import { dump } from "./tree.js";

export const fragment = (html, options = {}) => HTMLDocument.parseFragment(html, options);

/** The source of a fragment after an edit. `$` finds the first element for a selector. */
export function edited(html, edit, options = {}) {
  const doc = fragment(html, options);
  edit(doc, (selector) => doc.querySelector(selector));
  checkLaws(doc, { ...options, fragment: true });
  return doc.toHTML();
}

/** As `edited`, for a whole page. */
export function editedPage(html, edit, options = {}) {
  const doc = HTMLDocument.parse(html, options);
  edit(doc, (selector) => doc.querySelector(selector));
  checkLaws(doc, options);
  return doc.toHTML();
}

/** The code of the error that a call throws, after checking that it changed nothing. */
export function refusalOf(doc, call) {
  const before = stateOf(doc);
  try {
    call();
  } catch (error) {
    assert.deepEqual(stateOf(doc), before);
    return error.name === "UsageError" ? error.code : error;
  }
  return "not refused";
}

export const stateOf = (doc) => ({ html: doc.toHTML(), tree: dump(doc), text: doc.getText() });

export function nodesOf(parent) {
  const nodes = [];
  for (const pending = [...parent.childNodes].reverse(); pending.length > 0; ) {
    const node = pending.pop();
    nodes.push(node);
    if (node.type === "element") pending.push(...[...node.childNodes].reverse());
  }
  return nodes;
}

/** The block/run view on one line, as in `p("a" b:"c" ¶)`. */
export function blocksOf(element) {
  if (element instanceof BlockElement) return `${element.name}(${element.children.map(blocksOf).join(" ")})`;
  const marks = element.marks.map(({ name }) => `${name}:`).join("");
  return element.node === null
    ? "¶"
    : marks + (element.name === "content" ? JSON.stringify(element.text) : element.name);
}

/** What is written reads back as the same tree with the same offsets, and those offsets tile. */
export function checkLaws(doc, options = {}) {
  const reloaded = HTMLDocument.parse(doc.toHTML(), options);
  assert.equal(dump(doc), dump(reloaded));
  assert.equal(doc.getText(), reloaded.getText());
  const offsetsOf = (document) =>
    nodesOf(document)
      .map((node) => `${node.startOffset}-${node.endOffset}`)
      .join();
  assert.equal(offsetsOf(doc), offsetsOf(reloaded));
  assert.equal(checkTiling(doc, doc.root, 0), doc.length);
}

function checkTiling(doc, element, start) {
  assert.equal(element.startOffset, start);
  if (element instanceof RunElement) {
    assert.ok(element.endOffset > start);
    assert.ok(
      doc.getCharacterElement(start) === element &&
        doc.getCharacterElement(element.endOffset - 1) === element,
    );
    return element.endOffset;
  }
  let offset = start;
  for (const child of element.children) {
    assert.ok(child.parent === element);
    offset = checkTiling(doc, child, offset);
  }
  assert.equal(element.endOffset, offset);
  if (element.children[0] instanceof RunElement) assert.equal(element.children.at(-1).text, "\n");
  return offset;
}
