import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { chunks, compileTemplate, tags } from "../../src/build/index.js";
import { HTMLDocument } from "../../src/document/index.js";
import { DTD } from "../../src/dtd/index.js";
import { runs } from "../support/runs.js";
import { Tally } from "../support/tally.js";
import { dump, parse5Tree, treeOf } from "../support/tree.js";
import { tagsFor } from "./generated-tags.js";
import { refusalOf } from "./refusal.js";
import { validTree } from "./valid-tree.js";

const PIECES = [
  ..."<>&\"'`=/;:#- \t\n\r\f\x01\x80\ufeffax",
  ...["<b>", "</p>", "</title>", "</textarea>", "</style>", "</noscript>", "<script>", "<!--", "-->", "]]>"],
  ...["amp;", "&lt;", "#60;", "le>", " id=", "\r\n", "java", "script:", "😀", "{{v}}"],
];
const anyText = fc.oneof(
  fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 6 }),
  fc.string({ unit: "binary" }).filter((text) => !text.includes("\0")),
);

/** The tree as this package's parser and parse5 give it, which must be the same. */
function parsed(markup, options = {}) {
  const tree = treeOf(String(markup), { context: "body", ...options });
  expect(dump(parse5Tree(String(markup), { context: "body", ...options }))).toBe(dump(tree));
  return tree;
}

const MARK = "MARK";

/** Checks that `build` gives the same tree for any text as for a harmless word, but for that word. */
function expectOnlyTextChanges(build, text, options) {
  const replaceMark = (node) => ({
    ...node,
    text: node.text?.replaceAll(MARK, () => text),
    attributes: [...(node.attributes ?? [])].map(([name, value]) => [
      name,
      value.replaceAll(MARK, () => text),
    ]),
    childNodes: node.childNodes?.map(replaceMark).filter((child) => child.text !== ""),
  });
  expect(dump(parsed(build(text), options))).toBe(dump(replaceMark(parsed(build(MARK), options))));
}

describe("any string parses back as itself, and makes no element or attribute", () => {
  const { a, math, mi, noscript, option, p, pre, select, style, svg, text, textarea, title } = tags;

  it.each([
    (v) => p(v),
    (v) => p("&", v, "<", [v]),
    (v) => p({ title: v, "data-x": v, style: v }),
    (v) => pre(v),
    (v) => textarea(v, v),
    (v) => title(v),
    (v) => select(option({ value: v }, v)),
    (v) => svg({ class: v }, title(v), text(v), tags["svg:style"](v)),
    (v) => math(mi(v)),
    (v) => tags["my-tag"]({ any: v }, v),
    (v) => a({ href: `/${v}` }),
  ])("in %s", (build) => {
    fc.assert(
      fc.property(anyText, (value) => expectOnlyTextChanges(build, value)),
      runs(50),
    );
  });

  it.each([
    "{{v}}",
    "<p>a{{v}}{{v}}b</p>",
    "<p>&{{v}} &#{{v}}; &am{{v}}p; < {{v}}</p>",
    `<p title="{{v}}" id='{{v}}' class={{v}} lang=en>`,
    `<p title="'{{v}}&{{v}}" id='"{{v}}' class=a{{v}}b{{v}}>`,
    "<img alt={{v}}/>",
    '<a href="/?q={{v}}&{{v}}">',
    "<pre>{{v}}</pre><pre>\n{{v}}</pre><pre>{{v}}\n</pre><listing>{{v}}</listing>",
    "<textarea>{{v}}</textarea><title><{{v}}</tit{{v}}</title>",
    "<table><tr><td title={{v}}>{{v}}</table>",
    "<svg><title>{{v}}</title><text x={{v}}>{{v}}</text></svg>",
  ])("in the template %j", (source) => {
    const template = compileTemplate(source);
    fc.assert(
      fc.property(anyText, (value) => expectOnlyTextChanges((v) => template({ v }), value)),
      runs(50),
    );
  });

  it("or is refused, in a style sheet", () => {
    const tally = new Tally({ strict: true });
    const shapeOf = (node) => [node.name, node.childNodes.filter(({ type }) => type !== "text").map(shapeOf)];
    fc.assert(
      fc.property(anyText, fc.boolean(), (value, scripting) => {
        fc.pre(!tally.count("style", refusalOf(() => style(value)) === "unwritable-text"));
        expectOnlyTextChanges((v) => style(v), value);
        const nested = (v) => shapeOf(parsed(p(svg(style(v)), noscript(style(v))), { scripting }));
        expect(nested(value)).toEqual(nested(MARK));
      }),
      runs(100),
    );
    tally.expectAtMost(0.3);
  });
});

it.each(["sgml", "xml"])("any string parses back as itself under an %s DTD, or is refused", (syntax) => {
  const dtd = DTD.parse("<!ELEMENT note (#PCDATA|note)*> <!ATTLIST note about CDATA #IMPLIED>", { syntax });
  const { note } = tagsFor(dtd);
  const tally = new Tally({ strict: true });
  fc.assert(
    fc.property(anyText, (text) => {
      fc.pre(!tally.count(syntax, refusalOf(() => note(text)) === "unwritable-text"));
      const doc = HTMLDocument.parse(String(note({ about: text }, text, note(text), text)), { dtd });
      const [outer, inner, ...others] = doc.querySelectorAll("note");
      expect([...outer.attributes]).toEqual([["about", text]]);
      expect([outer.textContent, inner.textContent, others]).toEqual([text.repeat(3), text, []]);
    }),
    runs(110),
  );
  tally.expectAtMost({ sgml: 0, xml: 0.18 });
});

it("lets through no URL that a URL parser reads as a script, however it is split", () => {
  const noise = fc.string({ unit: fc.constantFrom(..." \t\n\r\x01\x1f"), maxLength: 2 });
  const template = compileTemplate('<a href="{{one}}{{two}}">');
  const tally = new Tally({ strict: true });
  fc.assert(
    fc.property(
      noise,
      noise,
      fc.mixedCase(fc.constant("javascript:x")),
      fc.nat(12),
      fc.nat(16),
      (lead, gap, url, at, cut) => {
        const href = lead + url.slice(0, at) + gap + url.slice(at);
        fc.pre(!tally.count("no script", !URL.canParse(href) || new URL(href).protocol !== "javascript:"));
        expect(refusalOf(() => tags.a({ href }))).toBe("unsafe-url");
        expect(refusalOf(() => template({ one: href.slice(0, cut), two: href.slice(cut) }))).toBe(
          "unsafe-url",
        );
      },
    ),
    runs(250),
  );
  tally.expectAtMost(0.38);
});

describe("a tree that the DTD allows", () => {
  const build = (node) =>
    node.type === "text"
      ? node.text
      : tags[Object.hasOwn(tags, node.key) ? node.key : node.name](
          Object.fromEntries(node.attributes),
          node.childNodes.map(build),
        );

  it("renders and parses back equal", () => {
    fc.assert(
      fc.property(validTree(anyText), (tree) => {
        expect(dump(treeOf(String(build(tree)), { context: "body" }))).toBe(dump({ childNodes: [tree] }));
      }),
      runs(250),
    );
  });

  it("renders the same in chunks of any size", () => {
    fc.assert(
      fc.property(validTree(anyText), fc.integer({ min: 1, max: 50 }), (tree, size) => {
        const pieces = [...chunks(build(tree), size)];
        expect(pieces.join("")).toBe(String(build(tree)));
        expect(pieces.filter((piece) => piece.length > size + 1 || !piece.isWellFormed())).toEqual([]);
      }),
      runs(50),
    );
  });
});
