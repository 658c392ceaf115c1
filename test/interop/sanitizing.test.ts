import { load } from "cheerio";
import fc from "fast-check";
import { defaultTreeAdapter, html, parse, parseFragment } from "parse5";
import rehypeSanitize, { defaultSchema } from "rehype-sanitize";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { applyTree, rehypeTagwright, toDomHandler, toHast } from "../../src/interop/index.js";
import { describeWithChromium, launchChromium } from "../support/chromium.js";
import { runs } from "../support/runs.js";
import { soupTokens } from "../support/soup.js";
import { Tally } from "../support/tally.js";

const MORE = "svg math mi foreignObject desc noscript textarea title xmp iframe form template body html head";
const WIDE = { ...defaultSchema, tagNames: [...defaultSchema.tagNames, ...MORE.split(" ")] };

const sanitized = (source, fragment = true, schema = WIDE) =>
  String(unified().use(rehypeTagwright, { fragment }).use(rehypeSanitize, schema).processSync(source));

/** What a loop with cheerio leaves, which removes scripts and event handlers. */
function stripped(source, fragment = true) {
  const doc = HTMLDocument.parse(source, { fragment });
  const dom = toDomHandler(doc);
  const $ = load(dom);
  $("script, template").remove();
  for (const element of $("*"))
    for (const name of Object.keys(element.attribs)) if (name.startsWith("on")) $(element).removeAttr(name);
  applyTree(doc, dom);
  return doc.toHTML();
}

const UNSEEN = [
  ["<p>hi</p><body onload=x()>", "<p>hi</p>"],
  ["<p>hi</p><html onclick=x()><frameset onload=x()><frame src=a>", "<p>hi</p>"],
  ["<p>hi</p><img src=a onerror=x() ", "<p>hi</p>"],
  ['<p>hi</p><img src=a onerror=x() title="a>', "<p>hi</p>"],
  ["<p>a<<body id=b>img src=a onerror=x()></p>", "<p>a&lt;img src=a onerror=x()></p>"],
  ["<A href=/a href=javascript:x()>b</A>", "<A href=/a>b</A>"],
  ["<B>a</B onclick=x()></br onclick=x()>", "<B>a</B></br>"],
  ["<form><form action=javascript:x()></form>", "<form></form>"],
  ["<title><img src=a onerror=x()></title>", "<title>&lt;img src=a onerror=x()></title>"],
  ["<p>a</p><textarea>b", "<p>a</p><textarea>b</textarea>"],
  ["<p>a</p><svg></div>", "<p>a</p><svg></svg>"],
  ["<p>a</p></textarea>b<", "<p>a</p>b&lt;"],
  [
    '<noscript><p title="</noscript><img src=a onerror=x()>"></p></noscript>',
    '<noscript><p title="&lt;/noscript&gt;&lt;img src=a onerror=x()&gt;"></p></noscript>',
  ],
];

describe("source that a tree does not show", () => {
  it.each(UNSEEN)("is not written: %s", (source, output) => {
    expect([sanitized(source), stripped(source)]).toEqual([output, output]);
  });

  it.each([
    ["<p>a<!--b", "<p>a<!--b-->"],
    [
      '<![CDATA[><a title="]]><img src=a onerror=x()>">',
      '<!--[CDATA[--><a title="]]><img src=a onerror=x()>">',
    ],
    ["<p>a<td class=b onclick=x()>", "<p>a<td class=b>"],
  ])("cannot reach out of a fragment: %s", (source, output) => {
    expect(stripped(source)).toBe(output);
  });

  it.each([
    ["<P>a</div><td>b</q>", "<P>ab"],
    ["<DIV><A href=/a>b", "<DIV><A href=/a>b</a></div>"],
    ["<p><a href=/a>b</p>", '<p><a href="/a">b</a></p>'],
    ["<a constructor=x()>b</a>", "<a>b</a>"],
    ["<svg><desc><![CDATA[><img>]]></desc></svg>", "<svg><desc>&gt;&lt;img&gt;</desc></svg>"],
  ])("goes wholly from a tree that a sanitizer has built: %s", (source, output) => {
    expect(sanitized(source)).toBe(output);
  });

  it("goes from a noscript that was read as one text", () => {
    const pipeline = unified()
      .use(rehypeTagwright, { fragment: true, scripting: true })
      .use(rehypeSanitize, WIDE);
    expect(String(pipeline.processSync("<noscript><img onerror=x()></noscript>"))).toBe(
      "<noscript>&lt;img onerror=x()></noscript>",
    );
  });

  it("goes if another attribute took its property in hast", () => {
    const doc = HTMLDocument.parseFragment("<svg><a xlink:href=javascript:x() xlinkhref=/a></a></svg>");
    applyTree(doc, toHast(doc));
    expect(doc.toHTML()).toBe("<svg><a xlinkhref=/a></a></svg>");
  });

  it("stays where it is harmless, in a page or a partial that is edited in place", () => {
    const page =
      "<!doctype html><body id=a><body id=b><form><form id=c><td><p id=d id=e></q f><title><b></title>";
    for (const source of [page, "</div></footer><div><P>a", "<tr class=a><td>b</td></tr>"])
      expect(stripped(source, false)).toBe(source);
    expect(stripped("<html><p>a</p onclick=x()><td onclick=x()><img onerror=x() ", false)).toBe(
      "<html><p>a</p><td>",
    );
  });

  it("is refused if only writing a page anew could take it out", () => {
    const source =
      "<!doctype html><body><noscript><style></noscript><img src=a onerror=x()></style></noscript>";
    expect(() => stripped(source, false)).toThrow(/<img> that the tree does not show/);
  });

  it("is refused if older browsers would read it otherwise in a select", () => {
    for (const source of ["<select><style></select><img onerror=x()></style>", "<select><svg><textarea>"])
      expect(() => stripped(source)).toThrow(/browsers differ/);
  });

  it("goes in one step, and the tree can be applied again", () => {
    const source = "<P>a</P><body onload=x()>";
    const doc = HTMLDocument.parseFragment(source);
    const tree = toHast(doc);
    applyTree(doc, tree);
    tree.children[0].properties.id = "b";
    applyTree(doc, tree);
    expect(doc.toHTML()).toBe('<P id="b">a</P>');
    expect([doc.undo(), doc.toHTML(), doc.undo(), doc.toHTML()]).toEqual([true, "<P>a</P>", true, source]);
  });

  it("does not come through by looking like a template", () => {
    const pipeline = unified().use(rehypeTagwright, { fragment: true, dtd: "jinja" }).use(rehypeSanitize);
    expect(String(pipeline.processSync("<p>a</p>{{ b }}<body onload=x()>"))).toBe("<p>a</p>");
    expect(() => pipeline.processSync("<p {{ 'onclick=x()' }}>a</p>")).toThrow(/code/);
  });
});

const IMAGE = "<img src=a onerror=x()>";
const TRAPS = [
  ..."body html head td tr col frameset frame form select svg p"
    .split(" ")
    .map((name) => `<${name} onload=x()>`),
  ..."noscript style title textarea svg".split(" ").map((name) => `<a title="</${name}>${IMAGE}">`),
  ..."title style textarea xmp iframe noscript".split(" ").map((name) => `<${name}>${IMAGE}</${name}>`),
  ..."<noscript> </noscript> <svg> <math> <desc> <td> </td> </div> <![CDATA[> ]]> <frameset>".split(" "),
  ...[
    IMAGE,
    "<script>x()</script>",
    `<![CDATA[>${IMAGE}]]>`,
    `<!--</noscript>${IMAGE}-->`,
    "</p onclick=x()>",
  ],
  ...["<a href=/a href=javascript:x()>", `<a title="]]>${IMAGE}">`, "img src=a onerror=x()>", "<"],
];
const ENDS = [
  "",
  "",
  "",
  "",
  "<img src=a onerror=x() ",
  "<a title='",
  "<!--",
  "<textarea>",
  "<",
  "<svg><![CDATA[",
];
const hostileSoup = fc
  .tuple(
    soupTokens(),
    fc.array(fc.tuple(fc.nat(8), fc.constantFrom(...TRAPS)), { maxLength: 5 }),
    fc.constantFrom(...ENDS),
  )
  .map(
    ([tokens, traps, end]) =>
      traps.reduce((all, [at, trap]) => all.toSpliced(at, 0, trap), tokens.slice(0, 8)).join("") + end,
  );

/** Pages into which a fragment may be put. What follows it would run if the fragment left a tag or a raw text open. */
const AFTER = `<i title="--></textarea></title>'${IMAGE}"></i>`;
const HOSTS = ["<div>@</div>", "@", "<table><tr><td>@</td></tr></table>", "<form><p>@</p></form>"];

/** The elements and attributes that parse5 finds in markup in any of those places, with scripts and without. */
function factsIn(markup) {
  const facts = new Set();
  const add = ({ tagName, attrs = [], childNodes = [], content }) => {
    if (tagName) facts.add(tagName.toLowerCase());
    for (const { name, value } of attrs) facts.add(`${name}=${value.trim()}`.toLowerCase());
    for (const child of content ? [content] : childNodes) add(child);
  };
  for (const scriptingEnabled of [true, false]) {
    for (const host of HOSTS) add(parse(host.replace("@", () => markup) + AFTER, { scriptingEnabled }));
    add(parseFragment(markup, { scriptingEnabled }));
    add(
      parseFragment(defaultTreeAdapter.createElement("div", html.NS.HTML, []), markup, { scriptingEnabled }),
    );
  }
  return facts;
}

/** Our output, and rehype-stringify's of the same sanitized tree. Null if ours is refused. */
function bothOutputs(tally, source, fragment, schema) {
  const processor = unified().use(rehypeTagwright, { fragment }).use(rehypeSanitize, schema);
  const tree = processor.runSync(processor.parse(source));
  const theirs = unified().use(rehypeStringify).stringify(structuredClone(tree));
  let ours = "";
  const write = () => {
    ours = sanitized(source, fragment, schema);
  };
  return tally.refuses("sanitize", write) ? null : [ours, theirs];
}

const cases = fc.tuple(hostileSoup, fc.boolean(), fc.constantFrom(defaultSchema, WIDE));

describe("hostile soup", () => {
  it("has nothing after rehype-sanitize that rehype-stringify's output lacks", () => {
    const tally = new Tally();
    const property = fc.property(cases, (each) => {
      const outputs = bothOutputs(tally, ...each);
      if (outputs === null) return;
      const [ours, theirs] = outputs.map(factsIn);
      expect(
        [...ours].filter((fact) => !theirs.has(fact)),
        outputs[0],
      ).toEqual([]);
    });
    fc.assert(property, runs(300));
    tally.expectAtMost(0.09);
  });

  it("has no script and no event handler after a loop with cheerio", () => {
    const tally = new Tally();
    const property = fc.property(hostileSoup, fc.boolean(), (source, fragment) => {
      let output = "";
      if (tally.refuses("strip", () => (output = stripped(source, fragment)))) return;
      expect(
        [...factsIn(output)].filter((fact) => /^(on|script$)/.test(fact)),
        output,
      ).toEqual([]);
    });
    fc.assert(property, runs(300));
    tally.expectAtMost(0.02);
  });
});

describeWithChromium("sanitized soup in Chromium", () => {
  it("has no element and no attribute that rehype-stringify's output lacks", async () => {
    const tally = new Tally();
    const pairs = fc.sample(cases, runs(200)).flatMap((each) => [bothOutputs(tally, ...each) ?? []]);
    const browser = await launchChromium();
    try {
      const extras = await (await browser.newPage()).evaluate(
        ([all, after]) => {
          const factsOf = (markup) => {
            const live = Object.assign(document.createElement("div"), { innerHTML: markup + after });
            const inert = new DOMParser().parseFromString(`<div>${markup}</div>${after}`, "text/html");
            return [live, inert]
              .flatMap((root) => [...root.querySelectorAll("*")])
              .flatMap((element) => [element.localName, ...element.getAttributeNames()]);
          };
          return all.filter(([ours, theirs]) =>
            factsOf(ours).some((fact) => !factsOf(theirs).includes(fact)),
          );
        },
        [pairs.filter((pair) => pair.length > 0), AFTER],
      );
      expect(extras).toEqual([]);
    } finally {
      await browser.close();
    }
    tally.expectAtMost(0.09);
  }, 60_000);
});
