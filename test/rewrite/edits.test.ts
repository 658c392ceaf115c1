import { describe, expect, it } from "vitest";
import { html, raw } from "../../src/build/index.js";
import { HTMLDocument, UsageError } from "../../src/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { byPeer, HTML, inPieces, rewrite } from "./support.js";

const remove = (it) => it.remove();
const unwrap = (it) => it.removeAndKeepContent();
const call = (method, content, options?) => (it) => it[method](content, options);
const set = (name, value) => (it) => it.setAttribute(name, value);
const rename = (name) => (it) => Object.assign(it, { tagName: name });
const REFUSED = null;

/** Each row is an input, a selector, a handler and the output. It must also come out one character at a time. */
const table = (rows, options?) =>
  it.each(rows)("%j, at %s", async (input, selector, handlers, expected) => {
    if (expected === REFUSED) {
      expect(() => rewrite(input, selector, handlers, options)).toThrow(
        expect.objectContaining({ code: "inexpressible-edit" }),
      );
      return;
    }
    expect(rewrite(input, selector, handlers, options)).toBe(expected);
    const rule = typeof handlers === "function" ? { element: handlers } : handlers;
    expect(await inPieces(new HTMLRewriter(options).on(selector, rule), input, [1])).toBe(expected);
  });

describe("Cloudflare's interface", () => {
  it.each([
    (it) =>
      ["before", "after", "prepend", "append"].map((name) => it[name](`${name}<1>`)[name]("<i>2</i>", HTML)),
    (it) => it.prepend("p").append("q").setInnerContent("I").prepend("P").append("Q"),
    (it) => it.before("b").after("a").replace("1").replace("2").after("A"),
    (it) => it.prepend("p").append("q").removeAndKeepContent().after(`${it.removed}`),
    (it) =>
      it
        .append("q")
        .after("a")
        .onEndTag((end) => void end.before("1").before("2").after("3").after(end.name)),
    (it) => it.onEndTag((end) => void end.remove()),
    (it) => it.onEndTag((end) => void Object.assign(end, { name: "u" })),
    (it) => rename("SPAN")(it).append(it.tagName + it.namespaceURI),
    (it) => it.removeAttribute("id").setAttribute("x", `${[...it.attributes]}${it.hasAttribute("ID")}`),
  ])("gives what html-rewriter-wasm gives: %s", async (element) => {
    const input = '<!doctype html><div><a id="k" href="/">t&amp;<!--c--><b>u</b></a></div>';
    const register = (rewriter) =>
      rewriter
        .on("a", {
          element: (it) => void element(it),
          text: (it) => void it.before("[").after(`${it.text.length}${it.lastInTextNode}]`),
          comments: (it) => void Object.assign(it, { text: `${it.text}!` }).after("C"),
        })
        .onDocument({ text: (it) => void it.before("D"), end: (it) => void it.append("1").append("<2>") });
    expect(register(new HTMLRewriter()).transform(input)).toBe(
      String(await byPeer(Buffer.from(input), register)),
    );
  });

  it("calls the methods of a class on their object", () => {
    class Counter {
      count = 0;
      element(element) {
        element.setAttribute("n", ++this.count);
      }
    }
    expect(rewrite("<i></i><i></i>", "i", new Counter())).toBe('<i n="1"></i><i n="2"></i>');
  });

  it.each([
    ["<!DOCTYPE html>", ["html", null, null]],
    ['<!DOCTYPE html PUBLIC "a" "">', ["html", "a", ""]],
    ["<!DOCTYPE html SYSTEM 'b'>", ["html", null, "b"]],
  ])("reads %s", (input, expected) => {
    const seen = [];
    new HTMLRewriter()
      .onDocument({ doctype: (it) => seen.push(it.name, it.publicId, it.systemId) })
      .transform(input);
    expect(seen).toEqual(expected);
  });

  it("refuses a change once the handler has returned, and wrong arguments", () => {
    const late = (element) => element.onEndTag(() => element.setAttribute("a", "b"));
    expect(() => rewrite("<p></p>", "p", late)).toThrow(/has been sent/);
    for (const wrong of [
      set("a b", ""),
      set("a", undefined),
      rename("1"),
      call("append", {}),
      call("onEndTag", 1),
    ]) {
      expect(() => rewrite("<p></p>", "p", wrong)).toThrow(UsageError);
    }
    expect(() => new HTMLRewriter().on("p", () => {})).toThrow(/must be an object/);
    expect(() => new HTMLRewriter().transform(5)).toThrow(UsageError);
    expect(() => new HTMLRewriter({ dtd: "none" })).toThrow();
  });
});

describe("selectors", () => {
  const page = `<!DOCTYPE html><body><h1 id=1></h1><p id=2 class="a b"><p id=3 lang=en-GB><ul id=4><li id=5><li id=6 class=a>
    <a id=7 href=/x></a><li id=8></ul><table id=9><b id=10></b><tr id=11><td id=12></table><svg id=13><clipPath id=14 /></svg>`;
  const doc = HTMLDocument.parse(page);
  it.each([
    ...[
      "tbody > tr",
      "h1 + p",
      "h1 ~ p",
      "p + p + ul li",
      ":is(h1, ul) ~ *",
      "li:nth-of-type(2n+1)",
      "body > b",
    ],
    ...[
      "li:not(.a, :first-child)",
      "[id]:nth-child(2 of p)",
      "p:first-of-type",
      "[lang|=en]",
      ".a.b",
      "ul + b",
    ],
    ...[
      "[href^='/' i]:any-link",
      "svg|clipPath",
      ":root > body > :where(p) + *",
      "table ~ svg",
      ":is(li.a) > a",
    ],
  ])("%s finds what a document finds", (selector) => {
    const ids = [];
    rewrite(page, selector, (it) => ids.push(it.getAttribute("id")));
    const expected = doc.querySelectorAll(selector).map((it) => it.getAttribute("id"));
    expect(expected).not.toEqual([]);
    expect(ids.sort()).toEqual(expected.sort());
  });

  it.each([
    "p:has(a)",
    ":is(p:last-child)",
    "p:empty",
    ":nth-last-child(1)",
    "p::before",
    "> p",
    "p[",
    ":hover",
    "",
  ])("%j is refused when it is registered", (selector) => {
    expect(() => new HTMLRewriter().on(selector, {})).toThrow(
      expect.objectContaining({ code: "invalid-selector" }),
    );
  });
});

describe("a changed tag", () => {
  table([
    [
      "<A  HREF = 'a?x&amp;y' >",
      "a",
      (it) => it.setAttribute("href", `/${it.getAttribute("href")}`),
      "<A  HREF = '/a?x&amp;y' >",
    ],
    ["<a x=1 X=2 y>", "a", call("removeAttribute", "x"), "<a y>"],
    ["<a>", "a", set("t", '"<&'), '<a t="&quot;&lt;&amp;">'],
    ["<B class=x>t</B >", "b", rename("strong"), "<strong class=x>t</strong >"],
    ["a<br>b", "br", rename("span"), "a<span></span>b"],
    ["<div>x</div>", "div", rename("hr"), "<hr>x"],
    ["<br>", "br", (it) => it.append("x").onEndTag((end) => end.after("!")), "<br>!"],
    ["<svg><path/></svg>", "path", call("append", "x"), "<svg><path>x</path></svg>"],
    ["<tr><td>x", "td", set("a", "1"), '<tr><td a="1">x'],
  ]);
});

describe("omitted tags", () => {
  table([
    ["<ul><li>a<li>b</ul>", "li", call("append", "!"), "<ul><li>a!<li>b!</ul>"],
    ["<ul><li>a<li>b</ul>", "li", call("after", "!"), "<ul><li>a</li>!<li>b</li>!</ul>"],
    ["<ul><li>a<li>b</ul>", "li", call("after", "<li>n", HTML), "<ul><li>a<li>n<li>b<li>n</ul>"],
    ["<ul><li>a<li>b<li>c</ul>", "li + li", remove, "<ul><li>a</ul>"],
    ["<ul><li>a</ul>", "ul", call("append", "x"), "<ul><li>a</li>x</ul>"],
    ["<p>a<div>x</div>b", "div", remove, "<p>a</p>b"],
    ["<p>a<div>x</div>\n<p>b", "div", remove, "<p>a\n<p>b"],
    ["<p>a<div>x</div>", "div", rename("span"), "<p>a</p><span>x</span>"],
    ["<p>a<p>b", "p + p", call("before", "x"), "<p>a</p>x<p>b"],
    ["<div><p>a</div>b", "div", unwrap, "<p>a</p>b"],
    ["<p>a<p>b", "p", rename("div"), "<div>a</div><div>b</div>"],
    ["<table><tr><td>a</table>", "table", call("append", "<tr>", HTML), "<table><tr><td>a<tr></table>"],
    ["<table><tr><td>a</table>", "tbody", call("prepend", "<tr>", HTML), "<table><tr><tr><td>a</table>"],
    ["<table><tr><td>a</table>", "tbody", set("id", "b"), '<table><tbody id="b"><tr><td>a</table>'],
    ["<p>a", "*", set("id", "b"), '<p id="b">a'],
    [
      "<title>t</title><p>a",
      "body",
      call("prepend", "<script></script>", HTML),
      "<title>t</title><body><script></script><p>a",
    ],
    ["<p>a", "head", call("append", "<meta>", HTML), "<meta><p>a"],
    ["<pre>\na</pre>", "pre", call("prepend", "x"), "<pre>\nxa</pre>"],
    ["<pre>\na</pre>", "pre", call("setInnerContent", "\nx"), "<pre>\n\nx</pre>"],
    ["<pre><b></b>\na</pre>", "b", remove, "<pre>\n\na</pre>"],
    ["<plaintext>a", "plaintext", call("after", "x"), REFUSED],
  ]);
});

describe("written tags mark the place", () => {
  const page = "<head><noscript><img></noscript><meta></head><body class=a><p>x</p></body><script></script>";
  const edited = (old, now) => page.replace(old, now);
  table([
    [page, "head", call("append", "<link>", HTML), edited("</head>", "<link></head>")],
    [page, "body", call("prepend", "!"), edited("=a>", "=a>!")],
    [page, "body.a", set("class", "b"), edited("=a>", "=b>")],
    [page, "body.a p", remove, edited("<p>x</p>", "")],
    [page, "body", call("append", "!"), edited("</body>", "!</body>")],
    [page, "noscript", remove, edited("<noscript><img></noscript>", "")],
    [page, "head", remove, page.slice(page.indexOf("<body"))],
    [page, "img", call("before", "!"), edited("<img>", "!<img>")],
    [
      "x<html><head></head><body>",
      "head",
      (it) => it.prepend("1").append("2"),
      "x<html><head>12</head><body>",
    ],
    ["<body><body onload=x>", "body", call("removeAttribute", "onload"), "<body><body>"],
    ["<body><noscript><p>a</noscript>b", "p", remove, "<body><noscript></noscript>b"],
    ["<form><div></form></div>", "form", call("append", "<input>", HTML), "<form><div><input></form></div>"],
    ["<form><div></form></div>x", "div", remove, "<form></form>x"],
  ]);
});

describe("misnested formatting", () => {
  table([
    ["<p><b>1<p>2</b>3", "b", set("id", "x"), '<p><b id="x">1<p>2</b>3'],
    ["<p><b>1<p>2</b>3", "b", remove, "<p><p>3"],
    ["<p><b>1<p>2</b>3", "b", unwrap, "<p>1<p>23"],
    ["<p><b>1<p>2</b>3", "b", rename("span"), "<p><span>1</span><p><span>2</span>3"],
    ["<p><b>1<p>2</b>3", "b", call("after", "!"), "<p><b>1</b>!<p><b>2</b>3"],
    ["<p><b>1</p>2</b>3", "p", call("append", "!"), "<p><b>1</b>!</p><b>2</b>3"],
    ["<a>1<a>2", "a + a", call("before", "!"), "<a>1</a>!<a>2"],
    ["<b>1<p>2</b>3</p>", "p", call("append", "!"), "<b>1<p>2</b>3!</p>"],
    ["<b>1<p>2</b>3</p>4", "p", remove, "<b>1</b>4"],
    ["<b>1<p id=x>2</b>3</p>", "b", remove, '<p id="x">3</p>'],
  ]);
});

describe("text stays text", () => {
  it("or is refused, after the `</` that an input ends in", () => {
    const rewriter = new HTMLRewriter().onDocument({ end: (end) => end.append("b") });
    expect(() => rewriter.transform("a</")).toThrow(expect.objectContaining({ code: "inexpressible-edit" }));
  });

  const zeros = "0".repeat(70);
  table([
    [`<p>&#${zeros}6</p>`, "p", call("append", "0"), `<p>&#${zeros}6&#48;</p>`],
    [`<p>&#x${zeros}3<i></i>c</p>`, "i", remove, `<p>&#x${zeros}3&#99;</p>`],
    [`<p>&#${zeros.slice(24)}6</p>`, "p", call("append", ";"), `<p>&#${zeros.slice(24)}6&#59;</p>`],
    [`<p>&amp; ${zeros}</p>`, "p", call("append", "1"), `<p>&amp; ${zeros}1</p>`],
  ]);

  const inner = (text) => call("setInnerContent", text);
  const comment = (text) => ({ comments: (it) => Object.assign(it, { text }) });
  table([
    ["<script></script>", "script", inner('a<b&&"</script>"'), '<script>a<b&&"<\\/script>"</script>'],
    ["<script></script>", "script", inner('"<!--<script>"'), '<script>"<!--\\u003Cscript>"</script>'],
    ["<script>'</scr</script>", "script", call("append", "ipt>'", HTML), "<script>'<\\/script>'</script>"],
    [
      "<script><!--<script></script>--></script>",
      "script",
      { text: (it) => it.replace(it.text, HTML) },
      "<script><!--<script></script>--></script>",
    ],
    ["<style></style>", "style", inner("a>b{c:'</STYLE>'}"), "<style>a>b{c:'<\\/STYLE>'}</style>"],
    ["<xmp></xmp>", "xmp", inner("</xmp>"), REFUSED],
    ["<title></title>", "title", inner("</title>&"), "<title>&lt;/title&gt;&amp;</title>"],
    [
      "<textarea></texta</textarea>",
      "textarea",
      call("append", "rea "),
      "<textarea></texta&#114;ea </textarea>",
    ],
    ["<svg><style></style></svg>", "style", inner("<b>"), "<svg><style>&lt;b&gt;</style></svg>"],
    [
      "<svg><![CDATA[<]]></svg>",
      "svg",
      { text: (it) => it.replace(it.decodedText) },
      "<svg><![CDATA[<]]></svg>",
    ],
    [
      "<noscript><style></style></noscript>",
      "style",
      inner("</noscript>"),
      "<noscript><style><\\/noscript></style></noscript>",
    ],
    ["<p><xmp><b>&amp;</xmp>", "xmp", unwrap, "<p></p>&lt;b>&amp;amp;"],
    ["<textarea><b>&amp;</textarea>", "textarea", rename("div"), "<div>&lt;b>&amp;</div>"],
    ["<p><!--a--></p>", "p", comment("--><b>"), REFUSED],
    ["<p><!--a--></p>", "p", comment(">"), REFUSED],
    ["<noscript><!--a--></noscript>", "noscript", comment("</noscript>"), REFUSED],
    ["<p><<i></i>script>", "i", remove, "<p><&#115;cript>"],
    ["<p>&l<i></i>t; AT&T<i></i>s", "i", remove, "<p>&l&#116;; AT&Ts"],
    ["<p>a<</p>", "p", call("append", "b"), "<p>a<&#98;</p>"],
    ["<p>a<!-- b", "p", call("append", "c"), "<p>a<!-- b-->c"],
    ['<p>a<b title="', "p", call("append", "c"), '<p>ac<b title="'],
    ["<p></p>", "p", call("append", html`<b>${"<"}</b>`), "<p><b>&lt;</b></p>"],
  ]);

  it("after a script that the input ends in", () => {
    const rewriter = new HTMLRewriter().onDocument({ end: (end) => end.append("go()") });
    expect(rewriter.transform("<script>a;")).toBe("<script>a;</script>go()");
  });
});

describe("XML", () => {
  table(
    [
      [
        "<?xml version='1.0'?><a><B/><b x='1'/></a>",
        "b",
        set("x", "'\n"),
        "<?xml version='1.0'?><a><B/><b x='&#39;&#10;'/></a>",
      ],
      ["<a><b/></a>", "b", call("append", "<"), "<a><b>&lt;</b></a>"],
      [
        "<a xmlns:d='u'><d:t>x</d:t></a>",
        "d|t",
        (it) => it.setInnerContent(it.namespaceURI),
        "<a xmlns:d='u'><d:t>u</d:t></a>",
      ],
      [
        "<a>1<![CDATA[<2]]>&amp;</a>",
        "a",
        { text: (it) => it.replace(it.decodedText) },
        "<a>1<![CDATA[<2]]>&amp;</a>",
      ],
      ["<a>]]<b/>></a>", "b", remove, "<a>]]&#62;</a>"],
      ["<a><script/></a>", "script", call("append", "a<b"), "<a><script>a&lt;b</script></a>"],
      ["<a></a>", "a", call("append", "\x01"), REFUSED],
      ["<a></a>", "a", set("b", "\x01"), REFUSED],
      ["<a></a>", "a", set("x:b", "1"), REFUSED],
      [
        "<a></a>",
        "a",
        (it) => it.setAttribute("x:b", "1").setAttribute("xmlns:x", "u"),
        '<a x:b="1" xmlns:x="u"></a>',
      ],
      ["<a></a>", "a", call("after", "x"), REFUSED],
      ["<a><!--c--></a>", "a", { comments: (it) => Object.assign(it, { text: "a--b" }) }, REFUSED],
      ['<!DOCTYPE a [<!ENTITY e "<b>x</b>">]><a>&e;</a>', "b", remove, REFUSED],
      [
        '<!DOCTYPE a [<!ENTITY e "<b>x</b>">]><a>&e;</a>',
        "a",
        call("append", "!"),
        '<!DOCTYPE a [<!ENTITY e "<b>x</b>">]><a>&e;!</a>',
      ],
    ],
    { dtd: "xml" },
  );
});

describe("templates", () => {
  const twins = "<main>{% if a %}<div class=x>{% else %}<div class=y>{% endif %}t</div></main>";
  table(
    [
      [
        '<a href="{{ u("x") }}" {% if n > 1 %}hidden{% endif %}>',
        "a",
        (it) => it.setAttribute("href", `/p${it.getAttribute("href")}`),
        '<a href="/p{{ u("x") }}" {% if n > 1 %}hidden{% endif %}>',
      ],
      ["<p {% if a %}class=x{% endif %}>", "p", set("class", "y"), REFUSED],
      [
        "<p></p>",
        "p",
        (it) => it.append("{{x}}").setAttribute("t", raw("{{y}}")),
        '<p t="{{y}}">&#123;{x}}</p>',
      ],
      ["<p>{{ a }}</p>", "p", call("prepend", "{"), "<p>&#123;{{ a }}</p>"],
      ["<p>{<i></i>{ a }}</p>", "i", remove, "<p>{&#123; a }}</p>"],
      ["<p>{<i></i>{{ a }}</p>", "i", remove, REFUSED],
      ["<script></script>", "script", call("append", "{{x}}"), REFUSED],
      [
        "<p>a {{ b }} c</p>",
        "p",
        { text: (it) => it.replace(it.text.toUpperCase(), HTML) },
        "<p>A {{ b }} C</p>",
      ],
      ["<p>{% if a %}b{% endif %}</p>c", "p", remove, "c"],
      ["<ul>{% for a in b %}<li>a{% endfor %}</ul>", "li", remove, REFUSED],
      ["<p>{% block a %}</p>{% endblock %}", "p", remove, REFUSED],
      ["<p>{% url a %}</p>", "p", remove, ""],
      [twins, "div", call("append", "x"), REFUSED],
      [twins, "div", call("before", "!"), twins.replaceAll("<div", "!<div")],
      [twins, "main", remove, ""],
      ["<div>a", "div", call("after", "x"), REFUSED],
      ["<p>a</div>", "p", remove, REFUSED],
      ["<li><div>a", "li", remove, REFUSED],
      ["<p>a</p>", "head", call("append", "<meta>", HTML), REFUSED],
      ["<p></p>", "p", call("append", "{% if a %}", HTML), REFUSED],
      ["<p></p>", "p", call("append", html`<b>${"{{x}}"}</b>`), REFUSED],
      ["<p><!-- {% if a %} -->{% endif %}</p>", "p", { comments: remove }, REFUSED],
      ["<table>{% for a in b %}<tr></tr>{% endfor %}</table>", "tbody", set("id", "x"), REFUSED],
    ],
    { dtd: "jinja" },
  );

  const chain = '<a v-if="x"></a> <b v-else></b>';
  table(
    [
      [chain, "a", remove, REFUSED],
      [chain, "a", call("after", "x"), REFUSED],
      [chain, "b", call("before", "x"), REFUSED],
      [chain, "a, b", remove, " "],
      [chain, "a", call("append", "x"), chain.replace("</a>", "x</a>")],
      ['<a :href="u"></a>', "a", set("href", "x"), REFUSED],
    ],
    { dtd: "vue" },
  );

  table([["<p>a<?php f();", "p", call("append", "x"), REFUSED]], { dtd: "php" });

  const slashed = "<div><LinkTo /><p></p></div>";
  table(
    [
      [slashed, "linkto", remove, REFUSED],
      [slashed, "linkto", call("prepend", "x"), REFUSED],
      [slashed, "linkto", call("after", "x"), REFUSED],
      [slashed, "div", call("append", "x"), REFUSED],
      [slashed, "linkto", call("before", "x"), slashed.replace("<L", "x<L")],
      [slashed, "p", remove, "<div><LinkTo /></div>"],
      [slashed, "div", remove, ""],
      ["<Menu-A><Menu-A /></Menu-A>", "menu-a > menu-a", remove, REFUSED],
      ["<a href=/b/>c</a>", "a", call("prepend", "x"), "<a href=/b/>xc</a>"],
      ["<main><div>{{{ closing }}}<p></p></main>", "div", remove, REFUSED],
      ["<main><div>a</main>", "div", remove, "<main></main>"],
    ],
    { dtd: "handlebars" },
  );

  const rows = "<table><tr></tr></table>";
  const repaired = "<p>a<div></div></p>";
  table(
    [
      [rows, "tbody", set("id", "x"), REFUSED],
      [rows, "tbody", rename("thead"), REFUSED],
      [rows, "tbody", call("after", "<tr></tr>", HTML), REFUSED],
      [rows, "tbody", call("append", "<tr></tr>", HTML), "<table><tr></tr><tr></tr></table>"],
      [repaired, "p:first-child", remove, REFUSED],
      [repaired, "div + p", set("id", "x"), REFUSED],
      [repaired, "div", call("before", "x"), REFUSED],
      [repaired, "div", remove, "<p>a</p>"],
      ["<table><div><tr></tr></div></table>", "div", call("setInnerContent", "x"), REFUSED],
      ["<form><form></form></form>", "form", remove, REFUSED],
      ["<ul><li>a<li>b</ul>", "li", call("append", "!"), "<ul><li>a!<li>b!</ul>"],
      ["<p></p>", "p", call("append", "<b>{a</b>", HTML), REFUSED],
      ["<p></p>", "p", call("append", "a{#if b}", HTML), REFUSED],
      ["<p></p>", "p", call("append", "{#if a}b{/if}", HTML), "<p>{#if a}b{/if}</p>"],
      ["<p></p>", "p", set("id", raw("{a")), REFUSED],
      ["<script></script>", "script", call("append", "'{'", HTML), "<script>'{'</script>"],
    ],
    { dtd: "svelte" },
  );

  table(
    [
      ["<p></p>", "p", set("id", raw("{{ a")), REFUSED],
      ["<p></p>", "p", call("append", "{% raw %}", HTML), REFUSED],
      ["<p></p>", "p", call("append", "{% raw %}{{{% endraw %}", HTML), "<p>{% raw %}{{{% endraw %}</p>"],
    ],
    { dtd: "jinja" },
  );

  it("name the line in a refusal", () => {
    expect(() => rewrite("\n\n<p {% if a %}id=x{% endif %}>", "p", set("id", "y"), { dtd: "jinja" })).toThrow(
      /line 3/,
    );
  });
});
