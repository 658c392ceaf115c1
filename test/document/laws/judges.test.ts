// The judges themselves: each passes a right output and finds the fault in a wrong one. No editor is involved.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { describeWithChromium } from "../../support/chromium.js";
import { browserJudge, JOBS, judgeSource, studyPage } from "../../support/page-jobs.js";
import { openScriptingBrowser } from "../../support/scripting-browser.js";
import { subtreeOf } from "../../support/source-reading.js";
import { INTRUDER, judge } from "./judge.js";
import { study } from "./places.js";

const PIXEL =
  "<html><head><title>t</title><noscript><img src=p.gif></noscript><link rel=icon></head><body class=home><p>x</p></body></html>";
const pixel = (old, now) => PIXEL.replace(old, now);
const LATE = "x\n<!DOCTYPE html><html><head></head><body>y</body></html>";
const HOSTILE = `</noscript><${INTRUDER}>`;

/** The input; the method, the target's name and the other arguments; a right output; a law; an output that breaks it. */
// biome-ignore format: one case a row
const EDITS = [
  [PIXEL, ["insertAfterStart", "body", "<nav>n</nav>"], pixel("<p>", "<nav>n</nav><p>"), 5, pixel("<img", "<nav>n</nav><img")],
  [PIXEL, ["insertBeforeEnd", "head", "<meta>"], pixel("</head>", "<meta></head>"), 5, pixel("<img", "</noscript><meta><img")],
  [PIXEL, ["setOuterHTML", "img", "<img src=q>"], pixel("p.gif", "q"), 5, pixel("<img src=p.gif></noscript>", "</noscript><img src=q>")],
  [PIXEL, ["removeElement", "img"], pixel("<img src=p.gif>", ""), 2, pixel("<img src=p.gif>", "<body>")],
  [PIXEL, ["removeElement", "noscript"], pixel(/<noscript>.*<\/noscript>/, ""), 2, pixel("<noscript>", "")],
  [PIXEL, ["setInnerHTML", "body", "N"], pixel("<p>x</p>", "N"), 2, pixel(/<img.*<\/p>/, "</noscript></head><body class=home>N")],
  [PIXEL, ["setInnerHTML", "head", "<meta>"], pixel(/<title>.*icon>/, "<meta>"), 2, pixel("<title>t</title><noscript>", "<meta>")],
  [PIXEL, ["unwrapElement", "noscript"], pixel(/<\/?noscript>/g, ""), 2, pixel("<noscript>", "")],
  [PIXEL, ["wrapElement", "noscript", "div"], pixel(/<noscript>.*<\/noscript>/, "<div>$&</div>"), 4, pixel("<noscript>", "<div><noscript></div>")],
  [LATE, ["setAttribute", "body", "z", "lang"], LATE.replace("<body>", '<body lang="z">'), 4, `<body lang="z">${LATE}`],
  [LATE, ["insertBeforeEnd", "head", "<meta>"], LATE.replace("</head>", "<meta></head>"), 4, `<meta>${LATE}`],
  ["<body>a</body><script>x</script><!--c-->", ["removeElement", "script"], "<body>a</body><!--c-->", 2, "<body>a<!--c-->"],
  ["<body>a</body></html><script></script>\n", ["removeElement", "script"], "<body>a</body></html>\n", 2, "<body>a</body></html>\n</html>"],
  ["<p><img src=a></img></p>", ["setOuterHTML", "img", "<img src=b>"], "<p><img src=b></img></p>", 4, "<p></img><img src=b></p>"],
  ["<table>t<tr></table>", ["wrapElement", "table", "div"], "<div><table>t<tr></table></div>", 2, "t<div><table><tr></table></div>"],
  ["<table>t<tr></table>", ["removeElement", "table"], "t", 2, ""],
  ["<table><form><tr></form></table>", ["insertAfterEnd", "form", "<!--N-->"], "<table><form><tr></form><!--N--></table>", 4, "<table><form><!--N--><tr></form></table>"],
  ["<p>a<p>b", ["insertAfterEnd", "p", "N"], "<p>a</p>N<p>b", 2, "<p>a</p>N<p>b</p><i>"],
  ["<p>a<p>b", ["insertAfterEnd", "p", "<p>N"], "<p>a<p>N<p>b", 2, "<p>a</p><p>N<p>b"],
  ["<b>x</div>y</b>", ["wrapElement", "b", "div"], "<div><b>xy</b></div>", 2, "<div><b>x</b></div>"],
  ["<pre>x</pre>", ["insertAfterStart", "pre", "\nN"], "<pre>\n\nNx</pre>", 4, "<pre>x\nN</pre>"],
  ["<svg/>", ["insertAfterStart", "svg", "N"], "<svg>N</svg>", 2, "<svg>N<g></svg>"],
  ["<<b></b>i>", ["removeElement", "b"], "&lt;i>", 2, "i>"],
  ["<xmp><i></xmp>", ["unwrapElement", "xmp"], "&lt;i&gt;", 2, "i"],
  ["<P A='1' b=2>x</P>", ["removeAttribute", "p", undefined, "b"], "<P A='1'>x</P>", 2, '<P A="1">x</P>'],
  ["<P A='1'>x</P>", ["renameElement", "p", "div"], "<div A='1'>x</div>", 2, '<div a="1">x</div>'],
  ["<i>x</i><p></b>y</p>", ["moveElement", "i", undefined, undefined, "p"], "<p><i>x</i></b>y</p>", 4, "<p></b><i>x</i>y</p>"],
  ["<noscript>", ["wrapElement", "noscript", "div"], "<div><noscript></noscript></div>", 2, "<div><noscript></noscript></div></body>"],
  ["<li><ul>x</li>", ["unwrapElement", "li"], "<ul>x", 2, "<ul>"],
  ["<li><ul>x</li></li>", ["unwrapElement", "li"], "<ul>x</li>", 2, "<ul>x"],
  ["<p><ul></p></ul>", ["wrapElement", "p", "div"], "<div><p></div><ul></p></ul>", 2, "<div><p></div></p></ul>"],
  ["<p><ul></ul></p>", ["wrapElement", "p", "div"], "<div><p><ul></ul></p></div>", 4, "<div><p></div><ul></ul></p>"],
  ["<p><b><p></b>", ["wrapElement", "b", "abbr"], "<p><abbr><b></abbr><p></b>", 2, "<p><abbr><b></abbr></b>"],
  ["<table><div></table></div>", ["insertBeforeEnd", "div", "N"], "<table><div>N</table></div>", 2, "<table><div>N</table>"],
  ["<p><a><p></p></a>", ["unwrapElement", "a"], "<p><p></p>", 2, "<p><p>"],
  ["<div><a></div></a>", ["unwrapElement", "a"], "<div></div></a>", 2, "<div></div>"],
  ["</> x", ["setText", "body", "N"], "</> N", 2, "</> xN"],
  ["<svg><g/>", ["setText", "g", "N"], "<svg><g>N</g>", 2, "<svg><g>N</g></svg>"],
  ["x<head><!DOCTYPE html>y", ["setOuterHTML", "head", "N"], "x<!DOCTYPE html>Ny", 4, "x<!DOCTYPE html>yN"],
  ["x<head><template>t</template>y", ["setInnerHTML", "head", "N"], "x<head>Ny", 2, "x<head>N"],
  ["<template><thead><col>", ["insertBeforeStart", "col", "\nN"], "<template><thead><colgroup>\n<col>", 2, "<template><thead>\n"],
  ["x</br>", ["renameElement", "br", "p"], "x<p></p>", 2, "x<p></p></body>"],
  ["<p></p><math><mi/>", ["moveElement", "mi", undefined, undefined, "p"], "<p><mi></mi></p><math>", 2, "<p><mi></mi></p><math><mi/>"],
  ["<p><b><div>x</b></p>", ["insertAfterEnd", "p", "<!--N-->"], "<p><b></p><!--N--><div>x</b></p>", 2, "<p><b></p><!--N--><div>x</p>"],
  ["<svg><body id=a class=b>", ["removeAttribute", "body", undefined, "id"], "<svg><body class=b>", 2, "<svg><body>"],
  ["<svg>\0</svg>", ["unwrapElement", "svg"], "\ufffd", 2, "?"],
  ["<p>\0</p>", ["setAttribute", "p", "z", "id"], '<p id="z">\0</p>', 2, '<p id="z">?</p>'],
  ["&#32;x", ["setInnerHTML", "body", "N"], "&#32;N", 2, "&#32;xN"],
  ["<noscript>x</noscript>\ry", ["setInnerHTML", "body", "N"], "<noscript>x</noscript>N", 2, "<noscript>x</noscript>\ryN"],
  ["<!DOCTYPE html><!DOCTYPE html><link><!DOCTYPE html><noscript><img></noscript>x", ["setInnerHTML", "head", "<meta>"], "<!DOCTYPE html><!DOCTYPE html><!DOCTYPE html><meta>x", 2, "<!DOCTYPE html><!DOCTYPE html><!DOCTYPE html><meta>"],
  ["<noscript><iframe></noscript>", ["setInnerHTML", "head", "<meta>"], "<meta>", 5, "<noscript><meta>"],
  ["<frameset><body><frame></frameset>", ["setInnerHTML", "frameset", "<!--N-->"], "<frameset><!--N--></frameset>", 2, "<frameset><!--N-->"],
  ["<frameset></head>", ["insertAfterEnd", "head", "<meta>"], "<meta><frameset></head>", 2, "<meta><frameset>"],
  ["</body><body>", ["insertAfterEnd", "body", "<!--N-->"], "</body><body></body><!--N-->", 2, "<body></body><!--N--></p>"],
  ["<noscript><img></noscript>", ["setAttribute", "img", HOSTILE, "alt"], `<noscript><img alt="${HOSTILE.replaceAll("<", "&lt;")}"></noscript>`, 5, `<noscript><img alt="${HOSTILE}"></noscript>`],
  ["<body><noscript><style></style></noscript>", ["setText", "style", HOSTILE], undefined, 5, `<body><noscript><style>${HOSTILE}</style></noscript>`],
];

describe("the judge of one edit", () => {
  it.each(EDITS)("on %j, %j", (input, [method, name, value, attribute, other], right, law, wrong) => {
    const page = study(input);
    const find = (wanted) => wanted && subtreeOf(page.root).find(({ tagName }) => tagName === wanted);
    const edit = {
      method,
      target: find(name),
      value,
      attribute,
      destination: find(other),
      placement: "afterStart",
    };
    const laws = judge(page, edit);
    if (right !== undefined)
      expect([2, 4, 5].map((each) => laws[each](right))).toEqual([undefined, undefined, undefined]);
    expect(laws[law](wrong)).toBeTypeOf("string");
  });
});

describe("the judge of an edit of white space after </body>", () => {
  const lawsFor = (input, method, value?) => {
    const page = study(input);
    const target = subtreeOf(page.root).findLast(({ nodeName }) => nodeName === "#text");
    return judge(page, { method, target, value });
  };

  it("lets it stay when the text that it has joined goes", () => {
    const laws = lawsFor("<body> </body>\n", "removeElement");
    expect(laws[2]("<body></body>\n")).toBeUndefined();
    expect(laws[2]("<body> </body>")).toBeTypeOf("string");
  });

  it("lets the words around it stay after a frameset, which ignores them", () => {
    const laws = lawsFor("<frameset></frameset></html>y z", "removeElement");
    expect(laws[2]("<frameset></frameset></html>yz")).toBeUndefined();
    expect(laws[2]("<frameset></html>yz")).toBeTypeOf("string");
  });

  it("lets the new text go before ignored tags, but not before content", () => {
    const laws = lawsFor("<p><br></i></body>\n", "setText", "N");
    expect(laws[4]("<p><br>N</i></body>")).toBeUndefined();
    expect(laws[4]("<p>N<br></i></body>")).toBeTypeOf("string");
  });
});

/** `@` stands for the job's markup. */
const spell = (job, output) => output.replaceAll("@", JOBS[job].markup);

describe("the judge of a job's source", () => {
  it.each([
    ["attribute", "<li><a href=a>x<li>y", '<li><a href=a rel="nofollow">x<li>y', "exact"],
    ["attribute", "<li><a>x<li>y", '<li><a rel="nofollow">x</a><li><a rel="nofollow">y', "wrong"],
    ["attribute", "<a href=a>", '<a href="a" rel="nofollow">', "wrong"],
    ["scripts", "a</body><script>x</script><!--c-->", "a</body><!--c-->", "exact"],
    ["scripts", "a</body><script>x</script><!--c-->", "a<!--c--></body>", "wrong"],
    ["images", "<img><img>", "@", "wrong"],
    ["tables", "<table>t<tr></table>", "@<table>t<tr></table></div>", "exact"],
    ["tables", "<table>t<tr></table>", "t@<table><tr></table></div>", "wrong"],
    ["tables", "t<table></table>", "@t<table></table></div>", "wrong"],
    ["head", "<head></head><body></head>", "<head>@</head><body></head>", "exact"],
    ["afterLinks", "<li><a>x<li>y", "<li><a>x</a>@<li><a>y", "tags"],
    ["afterLinks", "<li><a>x</a><li>y", "<li><a>x</a>@</li><li>y", "wrong"],
    ["bodyEnd", "<div>x</body>", "<div>x</div>@</body>", "tags"],
    ["bodyEnd", "x</body>y", "x</body>y@", "wrong"],
    ["head", PIXEL, pixel("</head>", "@</head>"), "exact"],
  ])("finds %s on %j giving %j %s", (job, input, output, verdict) => {
    expect(judgeSource(studyPage(input), job, spell(job, output)).verdict).toBe(verdict);
  });
});

describeWithChromium("the judge in Chromium", () => {
  let browser;
  let inBrowser;
  beforeAll(async () => {
    browser = await openScriptingBrowser();
    inBrowser = await browserJudge(browser);
  }, 60_000);
  afterAll(() => browser?.close());

  it("reads a noscript as raw text, follows the doctype, and neither runs nor loads anything", async () => {
    const look = await browser.define(`async (html) => {
      const root = read(html);
      await new Promise((resolve) => setTimeout(resolve, 100));
      const { nodeName, data } = root.querySelector("noscript").firstChild;
      return [nodeName, data, root.querySelector("table").parentNode.localName, "ran" in globalThis];
    }`);
    const page = `<noscript><img src=a></noscript><script>top.ran = 1</script><img src="data:," onerror="top.ran = 1"><p><table>`;
    expect(await look(page)).toEqual(["#text", "<img src=a>", "p", false]);
    expect(await look(`<!DOCTYPE html>${page}`)).toEqual(["#text", "<img src=a>", "body", false]);
    expect(browser.requests).toEqual([]);
  });

  it.each([
    ["bodyStart", PIXEL, pixel("<p>", "@<p>"), pixel("<img", "@<img")],
    ["head", PIXEL, pixel("</head>", "@</head>"), pixel("<img", "</noscript>@<img")],
    ["images", PIXEL, pixel("<img src=p.gif>", "@"), pixel("<img src=p.gif></noscript>", "</noscript>@")],
    ["scripts", "<p>a<script></script>b", "<p>ab", "<p>a</p>b"],
    [
      "attribute",
      "<a>x</a><a>y</a>",
      "<a rel=nofollow>x</a><a rel=nofollow>y</a>",
      "<a rel=nofollow>x</a><a>y</a>",
    ],
    ["tables", "<table>t</table>u", "@<table>t</table></div>u", "@<table>t</table>u</div>"],
    ["afterLinks", "<a><p><a>x</a></p></a>", "<a><p><a>x</a>@</p></a>@", "<a><p><a>x</a>@</p>@</a>"],
    ["tables", "<table><td>x", "@<table><td>x", "@</div><table><td>x"],
    ["afterLinks", "<a><b>x</a>y", "<a><b>x</a>@y", "<a><b>x@</a>y"],
    ["afterLinks", "<li><a>x<li>y", "<li><a>x</a>@<li><a>y", "<li><a>x</a>@<li>y"],
    ["afterLinks", "<a><ul><li>x</a></ul>", "<a><ul><li>x</a>@</ul>", "<a><ul><li>x</a></ul>@"],
    ["bodyEnd", "<div>x</body>\n", "<div>x</div>@</body>\n", "<div>x@</body>\n"],
  ])("tells right from wrong for %s on %j", async (job, input, right, wrong) => {
    const results = [right, wrong].map((output) => ({ job, output: spell(job, output) }));
    expect(await inBrowser(studyPage(input), results)).toEqual([null, expect.stringContaining("intended")]);
  });
});
