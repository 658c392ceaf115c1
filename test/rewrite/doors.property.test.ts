// A document and the rewriter give the same bytes for the same edit, or both refuse it. The departures are counted.
// A stream may refuse alone, since it cannot repair new markup. And it may spell the same tree otherwise: it escapes a
// last `{`, as it has not seen what follows, and it has not seen the old text that a document keeps the spelling of.

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { throughDocumentAndRewriter } from "../support/doors.js";
import { runs } from "../support/runs.js";
import { Tally } from "../support/tally.js";
import { dialects } from "../template/engines/dialects.js";
import { templatesIn } from "../template/engines/templates.js";
import * as xml from "../xml/generated.js";

const of = fc.constantFrom;
/** A stream does not ask whether content may stand in or beside these. */
const STRICT = /^(?:head|body|meta|title|img|table|tbody|tr|td)$/;
/** The nodes of a document in order, with its code. */
function stepsOf(doc) {
  const steps = [];
  doc.walk({
    enter: (node) =>
      void steps.push(node.type === "element" ? [node.name, ...node.attributes] : [node.type, node.text]),
    leave: () => void steps.push([]),
  });
  return steps;
}

/**
 * The reasons to refuse that a stream lacks. It has no `textContent` in which code could be overlooked, and it writes no
 * end tag merely to end an element of an earlier branch.
 */
const DOCUMENTS_OWN = /^refused: .*(?:read without this code|has no end tag here)/s;

const isRefused = (result) => result.startsWith("refused: ");

function expectAgreement(cases, dtd, count, caps) {
  const tally = new Tally();
  // After a removal, each door may leave white space on either side of an end tag that was omitted.
  const trimmed = (step) => (step[0] === "text" ? step[1].trim() || [] : [step]);
  const treeOf = (text, verb) =>
    stepsOf(HTMLDocument.parse(text, { dtd })).flatMap((step) =>
      verb === "remove" ? trimmed(step) : [step],
    );
  const property = fc.property(cases, ([source, selector, [verb, ...values]]) => {
    const { document, rewriter } = throughDocumentAndRewriter(source, { dtd }, [verb, selector, ...values]);
    tally.count("both refuse", isRefused(document));
    if (tally.count("only the document refuses", DOCUMENTS_OWN.test(document) && !isRefused(rewriter)))
      return;
    if (isRefused(document)) expect(rewriter, document).toMatch(/^refused: /);
    else if (
      !tally.count("only the stream refuses", isRefused(rewriter)) &&
      tally.count("spelled otherwise", rewriter !== document)
    )
      expect(treeOf(rewriter, verb)).toEqual(treeOf(document, verb));
  });
  fc.assert(property, runs(count));
  tally.expectAtMost(caps);
}

const CAPS = { "both refuse": 0.36, "only the document refuses": 0.01, "spelled otherwise": 0.06 };

const editsWith = ({ markup, text, attribute, value, name }) =>
  fc.oneof(
    {
      weight: 4,
      arbitrary: fc.tuple(of("before", "after", "prepend", "append", "inner", "replace"), markup),
    },
    fc.tuple(of("text"), text),
    fc.tuple(of("attribute"), attribute, value),
    fc.tuple(of("removeAttribute"), attribute),
    fc.tuple(of("rename"), name),
    { weight: 2, arbitrary: fc.tuple(of("remove", "unwrap")) },
  );

describe("a document and the rewriter agree", () => {
  it.each(["xml", "xhtml"])("under %s", (dtd) => {
    const edits = editsWith({
      markup: fc.oneof({ weight: 5, arbitrary: xml.markup }, of("&nbsp;", "<b xmlns:q=''/>", "<p:a:b/>")),
      text: xml.text,
      attribute: of("id", "t", "p:n", "q:n", "p:a:b", "xmlns", "xmlns:p", "xmlns:q", "xmlns:xml"),
      value: fc.oneof(of("", "urn:p", "urn:x"), xml.text),
      name: of("n", "p:n", "q:n", "p:"),
    });
    // Elements get numbers, so that an edit has one target. A stream passes over content for the inside of a `br`.
    const cases = fc.tuple(xml.source, fc.nat(), edits).map(([source, pick, edit]) => {
      let count = 0;
      const numbered = source.replace(/(?<!CDATA\[)<(?!br)[^\s!?/>]+/g, (tag) => `${tag} k="${count++}"`);
      return [numbered, `[k="${pick % count}"]`, edit];
    });
    expectAgreement(fc.noBias(cases), dtd, 500, { ...CAPS, "only the stream refuses": 0.045 });
  });

  it.each(Object.keys(dialects))("under %s", (dtd) => {
    const dialect = dialects[dtd];
    const block = dtd === "vue" ? '<i v-if="a">y</i>' : dialect.choice("a", false)("y", "n");
    const named = dtd === "jinja" ? ["{% block a %}y{% endblock %}", "{% endblock %}"] : [];
    const halves = dtd === "vue" ? [] : [block.slice(0, block.indexOf("y")), block.slice(block.indexOf("y"))];
    const [code] = dialect.outputs;
    const edits = editsWith({
      markup: of("<!--n-->", code, code, block, block, code.slice(0, 2), ...halves, ...named),
      text: of("x", "a < b", "{", "\\", "%", code, block),
      attribute: of("title", "data-new"),
      // A document refuses a value with code that another tag has. A stream has not seen that tag, and escapes it.
      value: of("x", "a < b", "{", "\\", "%", "{{ 7 }}"),
      name: of("x-new"),
    });
    const cases = fc
      .tuple(templatesIn(dialect), fc.nat(), edits)
      .map(([{ source, elements }, pick, edit]) => {
        const fits = ({ name }) => !STRICT.test(name);
        const targets = /ttribute/.test(edit[0]) ? elements : elements.filter(fits);
        return [source, `[data-k="${targets[pick % targets.length].key}"]`, edit];
      });
    expectAgreement(fc.noBias(cases), dtd, 300, { ...CAPS, "only the stream refuses": 0.01 });
  });
});
