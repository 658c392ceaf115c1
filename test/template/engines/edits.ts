// Each edit twice: as a call on a template, and as a change of the tree that was rendered.

import fc from "fast-check";
import { raw } from "../../../src/build/index.js";
import { element, findAll, nodesOfMarkup, replace } from "./trees.js";

const HOSTILE = [
  ...["{{ 7*7 }}", "{{{ x }}}", "{% x %}", "{# x #}", "{% endraw %}", "{{{{/verbatim}}}}", "{7*7}", "{/if}"],
  ...["<?php echo 7; ?>", "<?= 7", "<?", "?>", "<%= 7*7 %>", "<%", "%>", "%", "#}", "}}", "<b>", "&amp;"],
  ...["{", "{", "\\", "\\", "<", '"', "'", "x", "`", "$", "}", "\\\\"],
];
const hostile = fc
  .array(fc.constantFrom(...HOSTILE), { minLength: 1, maxLength: 2 })
  .map((all) => all.join(""));

const NEW = {
  head: '<link rel="new">',
  ul: "<li>new</li>",
  tbody: "<tr><td>new</td></tr>",
  tr: "<td>new</td>",
  select: "<option>new</option>",
};
const PARENTS = { meta: "head", title: "head", li: "ul", tr: "tbody", td: "tr", option: "select" };
const markupIn = (name) => NEW[name] ?? "<em>new</em>";
const markupBeside = (name) => markupIn(PARENTS[name]);

const except = (names) => (name) => !names.split(" ").includes(name);
const holdsMarkup = except("img meta title script textarea option table");
const hasSiblings = except("head body tbody");
const always = () => true;

/** An edit of each text node that has the word "one", which mostly stands beside code. */
const rewording = {
  fits: (name) => name === "main",
  call(doc, target, { text }) {
    const textsIn = (node) => (node.type === "text" ? [node] : (node.childNodes ?? []).flatMap(textsIn));
    const texts = textsIn(target).filter((node) => node.text.includes("one"));
    doc.transaction(() => {
      for (const node of texts.reverse())
        doc.setText(
          node,
          node.text.replaceAll("one", () => text),
        );
    });
  },
  change({ node }, { text }) {
    for (const each of [node, ...findAll(node, always).map((found) => found.node)]) {
      each.children = each.children.map((child) => child.replaceAll?.("one", () => text) ?? child);
    }
  },
};

const setting = (name) => ({
  fits: always,
  call: (doc, target, { text }) => doc.setAttribute(target, name, text),
  change: ({ node }, { text }) => Object.assign(node.attributes, { [name]: text }),
});

export const edits = {
  "new attribute": setting("data-new"),
  "whole value": setting("title"),
  "part of a value": {
    fits: always,
    call(doc, target, { text }) {
      doc.setAttribute(target, "title", `/${text}${target.getAttribute("title") ?? ""}${text}`);
    },
    change({ node: { attributes } }, { text }) {
      attributes.title = `/${text}${attributes.title ?? ""}${text}`;
    },
  },
  "raw value": {
    fits: always,
    call: (doc, target, { code }) => doc.setAttribute(target, "data-new", raw(`r${code}`)),
    change: ({ node }, { rendered }) => Object.assign(node.attributes, { "data-new": `r${rendered}` }),
  },
  removeAttribute: {
    fits: always,
    call: (doc, target) => doc.removeAttribute(target, "title"),
    change: ({ node }) => delete node.attributes.title,
  },
  setText: {
    fits: except("img meta head ul table tbody tr select"),
    call: (doc, target, { text }) => doc.setText(target, text),
    change: ({ node }, { text }) => Object.assign(node, { children: [text] }),
  },
  "text beside code": rewording,
  setInnerHTML: {
    fits: holdsMarkup,
    call: (doc, target, { name }) => doc.setInnerHTML(target, markupIn(name)),
    change: ({ node }) => Object.assign(node, { children: nodesOfMarkup(markupIn(node.name)) }),
  },
  setOuterHTML: {
    fits: hasSiblings,
    call: (doc, target, { name }) => doc.setOuterHTML(target, markupBeside(name)),
    change: (found, { name }) => replace(found, ...nodesOfMarkup(markupBeside(name))),
  },
  renameElement: {
    fits: (name) => ["div", "section", "main"].includes(name),
    call: (doc, target) => doc.renameElement(target, "aside"),
    change: ({ node }) => Object.assign(node, { name: "aside" }),
  },
  insertAfterStart: {
    fits: holdsMarkup,
    call: (doc, target, { name }) => doc.insertAfterStart(target, markupIn(name)),
    change: ({ node }) => node.children.unshift(...nodesOfMarkup(markupIn(node.name))),
  },
  insertBeforeEnd: {
    fits: holdsMarkup,
    call: (doc, target, { name }) => doc.insertBeforeEnd(target, markupIn(name)),
    change: ({ node }) => node.children.push(...nodesOfMarkup(markupIn(node.name))),
  },
  insertBeforeStart: {
    fits: hasSiblings,
    call: (doc, target, { name }) => doc.insertBeforeStart(target, markupBeside(name)),
    change: (found, { name }) => replace(found, ...nodesOfMarkup(markupBeside(name)), found.node),
  },
  insertAfterEnd: {
    fits: hasSiblings,
    call: (doc, target, { name }) => doc.insertAfterEnd(target, markupBeside(name)),
    change: (found, { name }) => replace(found, found.node, ...nodesOfMarkup(markupBeside(name))),
  },
  removeElement: {
    fits: except("head body"),
    call: (doc, target) => doc.removeElement(target),
    change: (found) => replace(found),
  },
  wrapElement: {
    fits: (name) => hasSiblings(name) && !(name in PARENTS),
    call: (doc, target) => doc.wrapElement(target, "x-wrap"),
    change: (found) => replace(found, element("x-wrap", {}, [found.node])),
  },
};

/** One of each edit, with a number that picks its target and a text for it. */
export const plans = fc.tuple(
  ...Object.keys(edits).map((kind) => fc.record({ kind: fc.constant(kind), at: fc.nat(), text: hostile })),
);
