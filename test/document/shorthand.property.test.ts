import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { DTD } from "../../src/dtd/index.js";
import { checkLaws, nodesOf, stateOf } from "../support/documents.js";
import { edits, isRefused } from "../support/edits.js";
import { articles, bothReadings, hasLinuxDoc, LINUXDOC_PACKAGES, linuxdoc } from "../support/linuxdoc.js";
import { describeWith } from "../support/needs.js";
import { eventsOf } from "../support/onsgmls.js";
import { runs } from "../support/runs.js";
import { statements } from "../support/statements.js";
import { Tally } from "../support/tally.js";

const texts = fc.string({ unit: fc.constantFrom(...'x  \n\n\t/|@~_[]-"*&<>'), maxLength: 8 });

const VERSE = DTD.parse(`
  <!ELEMENT poem - - (line+)> <!ELEMENT line O O (#PCDATA|q|b|stop)*> <!ELEMENT (q|b) - - (#PCDATA|stop)*>
  <!ELEMENT stop - O EMPTY> <!ATTLIST (line|q|b|stop) id CDATA #IMPLIED>
  <!ENTITY next "</line><line>"> <!ENTITY open STARTTAG "q"> <!ENTITY close ENDTAG "q"> <!ENTITY stop "<stop>">
  <!ENTITY dash CDATA "&#8212;"> <!ENTITY star "<b>&dash;</b>">
  <!SHORTREF verse "&#RE;" next '"' open "|" stop "--" dash "*" star> <!SHORTREF quote '"' close "--" dash>
  <!USEMAP verse poem> <!USEMAP quote q> <!USEMAP #EMPTY b>`);
const poems = fc
  .string({
    unit: fc.constantFrom(
      "a",
      " b ",
      "\n",
      "\n",
      '"c--d"',
      "|",
      "-",
      "--",
      "*",
      "<b/e|/",
      "<b>f</>",
      "<>",
      "/",
    ),
  })
  .map((content) => `<poem><line>${content}</poem>`);

/** The tree as nested lists, which is what an edit is judged by. */
const shapeOf = (node) =>
  node.type === "element"
    ? { node, name: node.name, id: node.getAttribute("remark"), children: [...node.childNodes].map(shapeOf) }
    : { node, text: node.text, type: node.type };
const spell = ({ name, id, children, text, type }) =>
  name === undefined
    ? type === "comment"
      ? "<!>"
      : text
    : `⟨${name} ${id}|${children.map(spell).join("")}⟩`;

function find(shape, node) {
  for (const [at, child] of (shape.children ?? []).entries()) {
    const found = child.node === node ? { siblings: shape.children, at, own: child } : find(child, node);
    if (found) return found;
  }
}

const holdsText = (doc, element) => doc.getInsertable(element).includes("#PCDATA");
const repeats = (doc, element) => doc.getInsertable(element.parentNode, element).includes(element.name);

const holdsOnlyText = (element) => element.childNodes.length === 1 && element.firstChild.type === "text";
/** An element of the DTD that holds text, and has another map than most. */
const plainOf = (doc) => ["tt", "q", "memo"].find((name) => doc.dtd.getElement(name));

/** Each edit: whether the DTD allows it, the call, and the same change made to a shape. */
const EDITS = {
  setText: {
    fits: (doc, element) => holdsText(doc, element) && doc.dtd.getElement(element.name)?.content !== "EMPTY",
    call: (doc, element, text) => doc.setText(element, text),
    meant: ({ own }, text) => Object.assign(own, { children: [{ text }] }),
  },
  setAttribute: {
    fits: () => true,
    call: (doc, element, text) => doc.setAttribute(element, "remark", text),
    meant: ({ own }, id) => Object.assign(own, { id }),
  },
  remove: {
    // A reload may supply the last of its kind again, if the model needs one and its start tag can be left out.
    fits: (doc, element) =>
      repeats(doc, element) &&
      (!element.implied ||
        [element.previousSibling, element.nextSibling].some((other) => other?.name === element.name)),
    call: (doc, element) => doc.removeElement(element),
    meant: ({ siblings, at }) => siblings.splice(at, 1),
  },
  clone: {
    fits: repeats,
    call: (doc, element) => doc.cloneElement(element),
    meant: ({ siblings, at, own }) => siblings.splice(at, 0, own),
  },
  insertBefore: {
    fits: (doc, element) => repeats(doc, element) && holdsText(doc, element),
    call: (doc, element) => doc.insertBeforeStart(element, `<${element.name}>new</${element.name}>`),
    meant: ({ siblings, at, own }) =>
      siblings.splice(at, 0, { name: own.name, id: null, children: [{ text: "new" }] }),
  },
  unwrap: {
    fits: (doc, element) =>
      repeats(doc, element) && holdsText(doc, element.parentNode) && holdsOnlyText(element),
    call: (doc, element) => doc.unwrapElement(element),
    meant: ({ siblings, at, own }) => siblings.splice(at, 1, ...own.children),
  },
  rename: {
    fits: (doc, element) =>
      holdsOnlyText(element) && doc.getInsertable(element.parentNode, element).includes(plainOf(doc)),
    call: (doc, element) => doc.renameElement(element, plainOf(doc)),
    meant: ({ own }) => Object.assign(own, { name: own.node.name }),
  },
  moveUp: {
    fits: (doc, element) => repeats(doc, element) && element.previousSibling?.name === element.name,
    call: (doc, element) => doc.moveElement(element, element.previousSibling, "beforeStart"),
    meant: ({ siblings, at, own }) => siblings.splice(at - 1, 2, own, siblings[at - 1]),
  },
  type: {
    fits: (_, element) => element.firstChild?.type === "text" && element.firstChild.text.length > 2,
    call: (doc, element, text) =>
      doc.insertString(element.firstChild.startOffset + 2, text.replaceAll("\n", "")),
    meant: ({ own: { children } }, text) => {
      children[0].text = children[0].text.slice(0, 2) + text.replaceAll("\n", "") + children[0].text.slice(2);
    },
  },
};

function editable(inputs, dtdOf, afterwards = () => {}) {
  it("gives the tree that an edit means, or refuses it", () => {
    const tally = new Tally();
    const calls = fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.noBias(fc.nat()), texts), {
      minLength: 1,
      maxLength: 3,
    });
    const property = fc.property(inputs, calls, (input, list) => {
      const options = { dtd: dtdOf() };
      const doc = HTMLDocument.parse(input, options);
      const top = [...doc.childNodes].find(({ type }) => type === "element");
      for (const [name, place, text] of list) {
        const { fits, call, meant } = EDITS[name];
        const targets = nodesOf(top).filter((node) => node.type === "element" && fits(doc, node));
        if (tally.count("no place", targets.length === 0)) continue;
        const element = targets[place % targets.length];
        const [shape, before] = [shapeOf(top), stateOf(doc)];
        const story = `${name} ${element.name} ${JSON.stringify([text, before.html])}`;
        if (tally.refuses(name, () => call(doc, element, text))) {
          expect(stateOf(doc)).toEqual(before);
        } else {
          meant(find(shape, element), text);
          expect(spell(shapeOf(top)), `${story} ${JSON.stringify(doc.toHTML())}`).toBe(spell(shape));
        }
        checkLaws(doc, options);
      }
      afterwards(doc.toHTML());
      while (doc.undo());
      expect(doc.toHTML()).toBe(input);
    });
    fc.assert(property, runs(50));
    tally.expectAtMost({
      ...Object.fromEntries(Object.keys(EDITS).map((name) => [name, 0.03])),
      "no place": 0.4,
    });
  });

  it("keeps the laws under any edits", () => {
    const tally = new Tally();
    const property = fc.property(inputs, fc.array(edits, { minLength: 1, maxLength: 3 }), (input, list) => {
      const options = { dtd: dtdOf() };
      const doc = HTMLDocument.parse(input, options);
      for (const call of list) {
        const before = stateOf(doc);
        if (isRefused(doc, call, tally)) expect(stateOf(doc)).toEqual(before);
        checkLaws(doc, options);
      }
    });
    fc.assert(property, runs(40));
    tally.expectAtMost(0.5);
  });

  it.each(["normalized", "pretty"])("reads back the same when written %s", (format) => {
    const property = fc.property(inputs, fc.noBias(fc.nat()), texts, (input, place, text) => {
      const options = { dtd: dtdOf() };
      const doc = HTMLDocument.parse(input, options);
      const targets = nodesOf(doc).filter((node) => node.type === "text");
      if (targets.length > 0) doc.setText(targets[place % targets.length], `x${text}x`);
      const written = doc.toHTML({ format });
      expect(eventsOf(written, options), written).toEqual(eventsOf(doc.toHTML(), options));
    });
    fc.assert(property, runs(25));
  });
}

describe("a poem whose line ends and quotes are tags", () => {
  editable(poems, () => VERSE);

  it("gets no dash from two hyphens that a removal brings together", () => {
    const doc = HTMLDocument.parse("<poem><line>-|-</poem>", { dtd: VERSE });
    doc.removeElement(doc.querySelector("stop"));
    expect(doc.toHTML()).toBe("<poem><line>-&#45;</poem>");
  });
});

describe("a bank statement", () =>
  editable(
    statements.map(({ text }) => text),
    () => DTD.get("ofx"),
  ));

describeWith(hasLinuxDoc, LINUXDOC_PACKAGES, "a LinuxDoc article", () => {
  editable(articles, linuxdoc, (text) => {
    const { errors, ours, theirs } = bothReadings(text.replace(/ remark="[^"]*"/g, ""));
    if (errors.length === 0) expect(ours, text).toEqual(theirs);
  });
});
