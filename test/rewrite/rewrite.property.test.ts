import fc from "fast-check";
import { parse, serialize } from "parse5";
import { describe, expect, it } from "vitest";
import { HTMLDocument, UsageError } from "../../src/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { runs } from "../support/runs.js";
import { soup } from "../support/soup.js";
import { Tally } from "../support/tally.js";
import { HTML, inPieces } from "./support.js";

const lengths = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 5 });
const joined = (...parts) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 25, size: "max" }).map((all) => all.join(""));

const ENCODINGS = [
  "utf-8",
  "shift_jis",
  "gb18030",
  "big5",
  "euc-jp",
  "windows-1252",
  "utf-16le",
  "iso-2022-jp",
];
const noise = fc.array(
  fc.constantFrom(
    0,
    0x1b,
    0x24,
    0x28,
    0x30,
    0x42,
    0x81,
    0xa4,
    0xbb,
    0xbf,
    0xc3,
    0xd8,
    0xe2,
    0xef,
    0xfe,
    0xff,
  ),
);
const bytes = fc
  .array(fc.oneof(soup(), noise), { maxLength: 5 })
  .map((parts) => Buffer.concat(parts.map((it) => Buffer.from(it))));

const inputs = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(soup(["select", "plaintext"]), fc.record({ scripting: fc.boolean() })) },
  { weight: 2, arbitrary: fc.tuple(bytes, fc.record({ encoding: fc.constantFrom(...ENCODINGS) })) },
  fc.tuple(
    joined(
      "<a>",
      "</a>",
      "<b x='1'/>",
      "<p>",
      "</p>",
      "x",
      " ",
      "&amp;",
      "&e;",
      "<![CDATA[<]]>",
      "]]",
      "<?p?>",
      "<!--c-->",
      "\r\n",
    ).map((body) => `<!DOCTYPE a [<!ENTITY e "t<b>u</b>">]>\n${body}`),
    fc.record({ dtd: fc.constantFrom("xml", "xhtml") }),
  ),
  fc.tuple(
    joined(
      "<div>",
      "</div>",
      "<p>",
      "<b {{ a }}>",
      "</b>",
      "x",
      "{",
      "{{ a > b }}",
      "{% if a %}",
      "{% else %}",
      "{% endif %}",
      "<!--c-->",
    ),
    fc.constant({ dtd: "jinja" }),
  ),
);

const SELECTORS = [
  "*",
  "p",
  "b",
  "a, div",
  "li, td",
  "body",
  "head, tbody",
  "p + *",
  "div b",
  ":nth-child(2)",
  "script, title",
];
const WORDS = ["x", "<&>", "é☃", "\n", "amp;", "</script>", "<i>", "-->", "{{", "<img src=x>"];
const ELEMENT_EDITS = {
  ...Object.fromEntries(
    ["before", "after", "prepend", "append", "replace", "setInnerContent"].map((name) => [
      name,
      (it, word, options) => it[name](word, options),
    ]),
  ),
  remove: (it) => it.remove(),
  unwrap: (it) => it.removeAndKeepContent(),
  rename: (it) => Object.assign(it, { tagName: "q" }),
  set: (it, word) => it.setAttribute("id", word),
  unset: (it) => it.removeAttribute("id"),
  end: (it, word) => it.onEndTag((end) => end.before(word).after(word)),
};
const rulesOf = (html) =>
  fc.array(
    fc.record({
      selector: fc.constantFrom(...SELECTORS),
      edit: fc.constantFrom(...Object.keys(ELEMENT_EDITS), "text", "comments"),
      word: fc.constantFrom(...WORDS),
      html,
    }),
    { minLength: 1, maxLength: 3 },
  );

function rewriterFor(rules, options) {
  const rewriter = new HTMLRewriter(options);
  for (const { selector, edit, word, html } of rules) {
    if (edit in ELEMENT_EDITS)
      rewriter.on(selector, { element: (it) => ELEMENT_EDITS[edit](it, word, { html }) });
    else
      rewriter.on(selector, {
        [edit]: (it) => (it.text.length % 2 ? it.remove() : it.after(word, { html })),
      });
  }
  return rewriter;
}

/** One start tag in 16 of the soup is like `<p/>`, whose end no edit may rest on. Those refusals have a cap of their own. */
function isRefused(tally, kind, call) {
  try {
    call();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return tally.count("slash", /ignores the slash/.test(error.message)) || tally.count(kind, true);
  }
  return tally.count("slash", false) || tally.count(kind, false);
}

const comparable = (output) => (typeof output === "string" ? output : Buffer.from(output).toString("latin1"));

describe("a rewriter", () => {
  it("changes nothing without handlers, or with handlers that only look", () => {
    const look = {
      element: (it) => it.onEndTag(() => [...it.attributes]),
      text: (it) => it.decodedText,
      comments() {},
    };
    return fc.assert(
      fc.asyncProperty(inputs, lengths, async ([input, options], cuts) => {
        const looking = new HTMLRewriter(options).on("*, html, head, body, tbody, p", look).onDocument(look);
        for (const rewriter of [new HTMLRewriter(options), looking]) {
          expect(comparable(rewriter.transform(input))).toBe(comparable(input));
          expect(comparable(await inPieces(rewriter, input, cuts))).toBe(comparable(input));
        }
      }),
      runs(125),
    );
  });

  it("gives the same however the input is cut", async () => {
    const tally = new Tally();
    await fc.assert(
      fc.asyncProperty(inputs, rulesOf(fc.boolean()), lengths, async ([input, options], rules, cuts) => {
        const rewriter = rewriterFor(rules, options);
        let whole;
        if (isRefused(tally, options.dtd ?? "html", () => (whole = rewriter.transform(input)))) {
          await expect(inPieces(rewriter, input, cuts)).rejects.toThrow(UsageError);
        } else if (input.length > 0)
          expect(comparable(await inPieces(rewriter, input, cuts))).toBe(comparable(whole));
      }),
      runs(300),
    );
    tally.expectAtMost({ html: 0.03, slash: 0.05, xml: 0.3, xhtml: 0.3, jinja: 0.55 });
  });

  it("makes no element and no comment out of text, with scripts or without", () => {
    const tally = new Tally();
    const traps = joined(
      "<",
      "&",
      "</",
      "<b>",
      "</b>",
      "<p>",
      "<script>",
      "</scr",
      "</script>",
      "<title>",
      "</title>",
      "<noscript>",
      "</noscript>",
      "<xmp>",
      "<!--",
      "-->",
      "<svg>",
      "<![CDATA[",
      "<a b='",
    );
    const words = fc.constantFrom(
      "<evil>",
      "evil>",
      "</script><evil>",
      "ipt><evil>",
      "</noscript><evil>",
      "--><evil>",
      "'><evil>",
      "]]><evil>",
      "</title></xmp><evil>",
    );
    fc.assert(
      fc.property(fc.oneof(soup(), traps), rulesOf(fc.constant(false)), words, (input, rules, word) => {
        const rewriter = rewriterFor(
          rules.map((rule) => ({ ...rule, word })),
          {},
        ).onDocument({ end: (it) => it.append(word) });
        let output;
        if (isRefused(tally, "edits", () => (output = rewriter.transform(input)))) return;
        for (const scriptingEnabled of [false, true]) {
          expect(namesIn(parse(output, { scriptingEnabled })), output).not.toContain("evil");
        }
      }),
      runs(400),
    );
    tally.expectAtMost({ edits: 0.02, slash: 0.035 });
  });
});

const namesIn = (node) => [node.tagName, ...((node.content ?? node).childNodes ?? []).flatMap(namesIn)];

const attributes = fc.constantFrom("", "", " id=a", " ID = 'b&amp;c'  class=k", ' class="k l"\n', " hidden");
const element = (names, content, omits = false) =>
  fc
    .tuple(fc.constantFrom(...names), attributes, fc.array(content, { maxLength: 3 }), fc.boolean())
    .map(
      ([name, given, children, bare]) =>
        `<${name}${given}>${children.join("")}${omits && bare ? "" : `</${name}>`}`,
    );
const blocksOf = (omits) =>
  fc.letrec((tie) => ({
    inline: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("x", "a &amp; b", "<!--c-->", "<br>"),
      element(["span", "B", "em"], tie("inline")),
    ),
    block: fc.oneof(
      { maxDepth: 2 },
      element(["p"], tie("inline"), omits),
      element(["h1", "pre"], tie("inline")),
      element(["div", "SECTION"], tie("block")),
      element(["ul"], element(["li"], fc.oneof(tie("inline"), element(["div"], tie("inline"))), omits)),
    ),
  })).block;

/** Each edit, as a handler makes it and as a document does. */
const PAIRS = {
  set: [(it) => it.setAttribute("id", 'b&c"'), (doc, it) => doc.setAttribute(it, "id", 'b&c"')],
  unset: [(it) => it.removeAttribute("class"), (doc, it) => doc.removeAttribute(it, "class")],
  text: [(it) => it.setInnerContent("\n<&"), (doc, it) => doc.setText(it, "\n<&")],
  inner: [(it) => it.setInnerContent("<i>n</i>", HTML), (doc, it) => doc.setInnerHTML(it, "<i>n</i>")],
  before: [(it) => it.before("<i>n</i>", HTML), (doc, it) => doc.insertBeforeStart(it, "<i>n</i>")],
  after: [(it) => it.after("n"), (doc, it) => doc.insertAfterEnd(it, "n")],
  prepend: [(it) => it.prepend("n"), (doc, it) => doc.insertAfterStart(it, "n")],
  append: [(it) => it.append("<i>n</i>", HTML), (doc, it) => doc.insertBeforeEnd(it, "<i>n</i>")],
  replace: [(it) => it.replace("n"), (doc, it) => doc.setOuterHTML(it, "n")],
  remove: [(it) => it.remove(), (doc, it) => doc.removeElement(it)],
};
const TARGETS = [
  "p",
  "li",
  "div",
  "span, b",
  ".k",
  "#a",
  "body > *",
  "p + *",
  "h1 ~ p",
  "li:nth-of-type(2)",
  ":is(ul, pre)",
  "div :not(br)",
];

describe.each([
  ["well-nested input, byte for byte", false, (html) => html],
  ["input with omitted end tags, as a tree", true, (html) => serialize(parse(html))],
])("an edit of %s,", (_, omits, read) => {
  it("is the one that a document makes", () => {
    const tally = new Tally();
    const page = fc
      .array(blocksOf(omits), { minLength: 3, maxLength: 6 })
      .map((blocks) => `<!DOCTYPE html><body>${blocks.join("")}</body>`);
    fc.assert(
      fc.property(
        page,
        fc.constantFrom(...TARGETS),
        fc.constantFrom(...Object.keys(PAIRS)),
        (input, selector, name) => {
          const doc = HTMLDocument.parse(input);
          const matches = doc.querySelectorAll(selector);
          tally.count("no match", matches.length === 0);
          for (const match of matches.reverse()) PAIRS[name][1](doc, match);
          expect(read(new HTMLRewriter().on(selector, { element: PAIRS[name][0] }).transform(input))).toBe(
            read(doc.toHTML()),
          );
        },
      ),
      runs(150),
    );
    tally.expectAtMost(0.4);
  });
});
