import fc from "fast-check";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { pathOf, xpath } from "../../src/xpath/index.js";
import { useBrowserPage } from "../support/browser-page.js";
import { describeWithChromium } from "../support/chromium.js";
import { pages } from "../support/pages.js";
import { runs } from "../support/runs.js";
import { xmlDocument as anyDocument } from "./xml-documents.js";

// Chromium finds the text of an empty instruction unequal to `''`.
const xmlDocument = anyDocument.map((text) => text.replaceAll("<?go?>", "<?go 1?>"));

const pick = (text) => fc.constantFrom(...text.split("¦"));
const joined = (...parts) => fc.tuple(...parts).map((each) => each.join(""));
const just = fc.constant;

const NAMESPACES = {
  svg: "http://www.w3.org/2000/svg",
  m: "http://www.w3.org/1998/Math/MathML",
  h: "http://www.w3.org/1999/xhtml",
  xlink: "http://www.w3.org/1999/xlink",
  one: "urn:one",
  two: "urn:two",
};

/** A node is given as its number in document order, and an attribute as its value. */
const EVALUATE = `({ cases, type, namespaces }) => cases.map(({ text, expressions, at = 0 }) => {
  const doc = new DOMParser().parseFromString(text.replace(/^\\ufeff/, ""), type);
  const walker = Document.prototype.createTreeWalker.call(doc, doc);
  const nodes = [doc];
  while (walker.nextNode()) nodes.push(walker.currentNode);
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  const askable = nodes.filter((node) => node.nodeType !== Node.DOCUMENT_TYPE_NODE && node.localName !== "template");
  return expressions.map((expression) => {
    const ask = (kind) => new XPathEvaluator().evaluate(expression, askable[at % askable.length], (prefix) => namespaces[prefix], kind);
    const result = ask(XPathResult.ANY_TYPE);
    if (result.resultType === XPathResult.NUMBER_TYPE) return ["number " + result.numberValue];
    if (result.resultType === XPathResult.STRING_TYPE) return ["string " + result.stringValue];
    if (result.resultType === XPathResult.BOOLEAN_TYPE) return ["boolean " + result.booleanValue];
    const list = ask(XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
    return Array.from({ length: list.snapshotLength }, (_, index) => list.snapshotItem(index))
      .map((node) => numbers.get(node) ?? "string " + node.value);
  });
})`;

/** The nodes that a browser's document has. */
function nodesIn(doc) {
  const nodes = [doc];
  doc.walk({
    enter(node) {
      if (!(node.type === "instruction" && node.text.startsWith("xml "))) nodes.push(node);
      return node.name === "template" && node.namespace === NAMESPACES.h ? "skip" : undefined;
    },
  });
  return nodes;
}

/** The standard leaves the order of an element's attributes open, and Chromium's varies. */
function comparable(items, expression) {
  const unordered = /@(\w+:)?\*|@.*\|.*@/.test(expression);
  const values = items.filter((item) => typeof item === "string").sort();
  return JSON.stringify(items.map((item) => (unordered && typeof item === "string" ? values.pop() : item)));
}

/** Whether the nodes may include several attributes of one element that Chromium has sorted, in no certain order. */
function mixesAttributes(nodes) {
  const outside = nodes.replace(/\[[^[\]]*\]/g, "");
  if (outside !== nodes) return mixesAttributes(outside);
  const results = nodes.match(/@[\w:*]+(?![\w:*/])/g) ?? [];
  return results.length > 1 || (results[0]?.endsWith("*") === true && results[0] !== nodes);
}

/** XPath knows no doctype. Chromium gives one a text that is empty, and yet unequal to `''`. */
function withoutDoctypeText({ text, expressions, at }) {
  const compares = (expression) => expression.includes("node()") && /\) !?= \(/.test(expression);
  return {
    text,
    at,
    expressions: expressions.filter((each) => !(text.includes("<!DOCTYPE") && compares(each))),
  };
}

const page = joined(
  pick("¦<!DOCTYPE html>¦<!--top--><html xmlns=urn:one lang=en>"),
  fc
    .array(
      pick(
        "<div>¦<div class='a b' id=x>¦</div>¦<p id=y title=2>¦<P>¦<span title=' 1.5 '>¦</span>¦1¦2¦ a  b ¦<!--3-->¦<ul>¦" +
          "<li>¦</ul>¦<a href=x>y</a>¦<a HREF=2 title=x></a>¦<template><p>4</template>¦<o:p>5</o:p>¦" +
          "<table><tr><td>1<td>2<tr><td>3</table>¦<math><mi>x</mi></math>¦" +
          "<svg xmlns=urn:one viewBox=0><clipPath/><a xlink:href=u xml:lang=en-GB>6</a><foreignObject><p></p></foreignObject></svg>",
      ),
      { minLength: 5, maxLength: 25 },
    )
    .map((tokens) => tokens.join("")),
);

/**
 * Expressions of every type. They avoid Chromium's departures from the standard: it cuts a number to six digits in a
 * string, gives an attribute no language and no root, and finds a missing name unequal to `''`.
 */
function expressions(names, attributes) {
  const axes =
    "¦¦¦¦child::¦descendant::¦descendant-or-self::¦parent::¦ancestor::¦ancestor-or-self::¦self::¦following::¦" +
    "preceding::¦following-sibling::¦preceding-sibling::";
  const { any } = fc.letrec((tie) => {
    const either = (...choices) => fc.oneof({ maxDepth: 3, depthIdentifier: "xpath" }, ...choices);
    const call = (functions, ...operands) =>
      joined(pick(functions), just("("), fc.tuple(...operands).map(String), just(")"));
    const predicate = joined(just("["), fc.oneof(tie("nodes"), tie("boolean"), tie("place")), just("]"));
    const step = joined(pick(axes), pick(`*¦*¦*¦node()¦node()¦text()¦comment()¦${names}`));
    const attribute = pick(`@*¦${attributes}`);
    const filtered = either(step, step, joined(step, predicate), joined(step, predicate, predicate));
    const path = joined(
      pick("¦//¦//¦.//¦/*/¦../"),
      fc
        .array(filtered, { minLength: 1, maxLength: 2 })
        .chain((steps) => pick("/¦//").map((by) => steps.join(by))),
      fc.oneof(
        pick("¦¦¦/.."),
        just(""),
        joined(just("/"), attribute, pick("¦¦/..¦/ancestor::*[1]¦/preceding::*[1]")),
      ),
    );
    const compared = fc.oneof(tie("nodes"), tie("string"), tie("number"), tie("boolean"));
    return {
      place: pick(
        "1¦1¦2¦3¦0¦1.5¦last()¦last() - 1¦position() < 3¦position() <= 2¦position() = 2¦position() mod 2 = 1",
      ),
      nodes: either(
        fc.oneof(joined(pick("¦//"), step), attribute, just(".")),
        path,
        path,
        joined(tie("nodes"), just(" | "), tie("nodes")),
        joined(just("("), tie("ordered"), just(")["), tie("place"), pick("]¦]/*¦]//text()")),
        joined(just("(//"), step, just(")"), predicate),
      ),
      ordered: tie("nodes").filter((nodes) => !mixesAttributes(nodes)),
      text: fc.oneof(tie("string"), tie("ordered")),
      string: either(
        pick("'x'¦'1'¦''¦\"a b\"¦'2'¦normalize-space()¦string()"),
        call("string¦normalize-space", tie("ordered")),
        call(
          "concat",
          just("'-'"),
          call("name¦local-name¦namespace-uri", fc.oneof(just(""), tie("ordered"))),
        ),
        call("concat¦substring-before¦substring-after", tie("text"), tie("text")),
        call("substring", tie("text"), tie("number"), tie("number")),
        call("translate", tie("text"), just("'12a'"), just("'x'")),
      ),
      number: either(
        pick("0¦1¦2¦1.5¦-1¦number()¦string-length()"),
        fc.oneof(call("count¦count¦sum", tie("nodes")), call("number¦string-length", tie("ordered"))),
        call("floor¦ceiling¦round", tie("number")),
        joined(just("("), tie("number"), pick(" + ¦ - ¦ * ¦ div ¦ mod "), tie("number"), just(")")),
      ),
      boolean: either(
        pick("true()¦false()¦boolean(ancestor-or-self::*[1][lang('en')])"),
        joined(just("(("), compared, pick(") = (¦) = (¦) != (¦) < (¦) >= ("), compared, just("))")),
        joined(just("(("), compared, pick(") and (¦) or ("), compared, just("))")),
        call("not¦boolean", compared),
        call("contains¦starts-with", tie("text"), tie("text")),
      ),
      any: fc.oneof(path, path, path, compared),
    };
  });
  return fc.array(any, { minLength: 30, maxLength: 30 });
}

const ON_REAL_PAGES = [
  ...[
    "//a",
    "//a/@href",
    "//td[2]",
    "//comment()",
    "/node()",
    "//title/text()",
    "//@*",
    "//text()[normalize-space()]",
  ],
  ...[
    "//ul/li[last()]/a",
    "(//p)[position() > last() - 3]",
    "//img[not(@alt) or @alt = '']/@src",
    "//DIV[@ID]/..",
  ],
  ...[
    "//a[contains(concat(' ', normalize-space(@class), ' '), ' more ')]",
    "//*[@width > 100]",
    "//h1 | //h2 | //h3",
  ],
  ...[
    "//h2/following-sibling::*[1]",
    "//p/preceding::h2[1]",
    "//input/ancestor::form/@action",
    "//div[count(*) > 5]",
  ],
  ...["//a[starts-with(@href, 'http')][img]", "//label[@for = //input/@id]", "id('header footer content')/*"],
  ...[
    "//svg",
    "//svg:*",
    "//*[contains(name(), ':')]",
    "//li[not(following-sibling::li)]",
    "//h1/following::a[3]",
  ],
  ...[
    "count(//node())",
    "sum(//img/@height[. > 0])",
    "normalize-space(//h1)",
    "string-length(/)",
    "boolean(//table)",
  ],
];

it("unlike in Chromium, all empty text is equal, and a union has attributes in their written order", () => {
  const doc = HTMLDocument.parse('<!DOCTYPE a><?go?><a k="1" id="x"/>', { dtd: "xml" });
  expect(xpath(doc, "count(/node()[. = ''])")).toEqual([3]);
  expect(xpath(doc, "string(//@id | //@*)")).toEqual(["1"]);
});

describeWithChromium("XPath finds what Chromium does", () => {
  const run = useBrowserPage();

  async function compare(cases, { type = "text/html", dtd = "html5", namespaces = NAMESPACES } = {}) {
    const answers = await run(EVALUATE, { cases, type, namespaces });
    let found = 0;
    for (const [index, { text, expressions, at = 0 }] of cases.entries()) {
      const nodes = nodesIn(HTMLDocument.parse(text, { dtd }));
      const numbers = new Map(nodes.map((node, number) => [node, number]));
      // Chromium refuses to be asked at a doctype, and does not enter a template that is asked.
      const askable = nodes.filter((node) => node.type !== "doctype" && node.name !== "template");
      for (const [which, expression] of expressions.entries()) {
        const ours = xpath(askable[at % askable.length], expression, { namespaces }).map(
          (item) => numbers.get(item) ?? `${typeof item} ${item}`,
        );
        if (ours.length > 0) found++;
        if (comparable(ours, expression) === comparable(answers[index][which], expression)) continue;
        expect
          .soft(ours, `${expression} at ${at % askable.length} in ${text.slice(0, 900)}`)
          .toEqual(answers[index][which]);
      }
    }
    expect(found).toBeGreaterThan(cases.flatMap(({ expressions }) => expressions).length / 4);
  }

  const at = fc.oneof(just(0), fc.nat(60));
  const sample = pages.filter((_, index) => process.env.PAGE === "all" || index % 24 === 0);

  it("in generated pages", async () => {
    const asked = expressions(
      "div¦p¦P¦a¦li¦td¦span¦svg¦svg:a¦svg:*¦m:mi¦h:p",
      "@title¦@id¦@HREF¦@viewBox¦@xlink:href",
    );
    await compare(
      fc.sample(fc.record({ text: page, expressions: asked, at }).map(withoutDoctypeText), runs(75)),
    );
  });

  it("in generated XML, given XPath's own rule for names without a prefix", async () => {
    const asked = expressions(
      "a¦b¦A¦one:a¦one:*¦two:b¦processing-instruction()¦processing-instruction('go')",
      "@id¦@k¦@one:k¦@two:*",
    );
    const cases = fc.sample(
      fc.record({ text: xmlDocument, expressions: asked, at }).map(withoutDoctypeText),
      runs(80),
    );
    await compare(cases, { type: "application/xml", dtd: "xml", namespaces: { ...NAMESPACES, "": "" } });
  });

  it("in generated XML, without that rule, where no name has only a prefixed meaning", async () => {
    const asked = expressions("a¦b¦A¦one:c¦one:*¦two:b", "@id¦@k¦@one:j¦@two:*");
    // The root is in no namespace. `b` has a namesake with a prefix, and a plain one wherever a path could meet that.
    const text = xmlDocument.map((each) =>
      each
        .replaceAll(' xmlns="urn:one"', "")
        .replaceAll(":a", ":c")
        .replaceAll(":k", ":j")
        .replace(/<[\w:]+([^>]*xmlns:q.*)<\/[\w:]+>/s, "<a$1</a>")
        .replaceAll("<q:b", "<b/><q:b"),
    );
    const cases = fc.sample(fc.record({ text, expressions: asked, at }).map(withoutDoctypeText), runs(60));
    await compare(cases, { type: "application/xml", dtd: "xml" });
  });

  it("in real pages", async () => {
    for (const { text } of sample) await compare([{ text: text(), expressions: ON_REAL_PAGES }]);
  });

  it("by the paths that pathOf gives", async () => {
    const texts = [...fc.sample(page, runs(20)), ...sample.slice(0, 4).map(({ text }) => text())];
    const cases = texts.map((text) => {
      const nodes = nodesIn(HTMLDocument.parse(text));
      const numbers = [...nodes.keys()].filter((number) => nodes.length < 200 || number % 9 === 0);
      return { text, numbers, expressions: numbers.map((number) => pathOf(nodes[number])) };
    });
    const answers = await run(EVALUATE, { cases, type: "text/html", namespaces: {} });
    expect(answers).toEqual(cases.map(({ numbers }) => numbers.map((number) => [number])));
  });
});
