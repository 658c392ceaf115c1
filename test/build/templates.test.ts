import { describe, expect, it } from "vitest";
import { compileTemplate, html, raw, tags } from "../../src/build/index.js";
import { refusalOf } from "./refusal.js";

/** Renders `source` with a value for each `$`. */
function fill(source, ...values) {
  const strings = source.split("$");
  return String(html(Object.assign(strings, { raw: strings }), ...values));
}

describe("html", () => {
  it("leaves its fixed text as it is written", () => {
    const source = "<!DOCTYPE html><P CLASS=a hidden title='x'>&copy;<!-- c --><script>a<b</script>";
    expect(fill(source)).toBe(source);
  });

  it("takes what a tag takes as children", () => {
    const items = ["<", 2].map((item) => html`<li>${item}`);
    expect(String(html`<ul>${items}${null}${false}${tags.li("x")}</ul>`)).toBe(
      "<ul><li>&lt;<li>2<li>x</li></ul>",
    );
    expect(String(tags.p(html`<b>${"&"}</b>`))).toBe("<p><b>&amp;</b></p>");
  });

  it("gives each call its own values", () => {
    const link = (href) => html`<a href="/${href}">`;
    expect([link("a"), link("b")].map(String)).toEqual(['<a href="/a">', '<a href="/b">']);
  });

  it.each([
    ['<p title="$">', [`"'<`], `<p title="&quot;'&lt;">`],
    ["<p title='\"$\"'>", ["'"], `<p title="&quot;'&quot;">`],
    ["<p title=$ id=a>", ["x onclick=y"], '<p title="x onclick=y" id=a>'],
    ["<p title=$ id=a>", [""], '<p title="" id=a>'],
    ["<p class=a-$-$>", [1, " "], '<p class="a-1- ">'],
    ["<circle r=$/>", [1], '<circle r="1"/>'],
    ["<a href=/$/x/>", [1], '<a href="/1/x/">'],
    ['<input checked=$ disabled="$" name="$">', [true, false, null], "<input checked>"],
    ['<input id=a disabled="$"/>', [false], "<input id=a />"],
    ['<p aria-hidden=$ class="a $">', [false, false], '<p aria-hidden="false" class="a ">'],
    ['<p style="width: $%">', [50], '<p style="width: 50%">'],
    ['<tr><td title="$"><body id=$>', ["<", "<"], '<tr><td title="&lt;"><body id="&lt;">'],
    ['<iframe srcdoc="$"></iframe>', [tags.br()], '<iframe srcdoc="&lt;br&gt;"></iframe>'],
  ])("writes the attributes of %s", (source, values, expected) => {
    expect(fill(source, ...values)).toBe(expected);
  });

  it.each([
    ["&$", ["lt;"], "&amp;lt;"],
    ["&#$;", [60], "&amp;#60;"],
    ["&l$t;", [""], "&amp;lt;"],
    ["&copy$", [";"], "©;"],
    ['<a href="?a&$=1">', ["amp;"], '<a href="?a&amp;amp;=1">'],
    ["a < $", ["b"], "a < b"],
    ["a\r$", ["\n"], "a\n\n"],
    ["$$", [html`a &`, "lt;"], "a &amp;lt;"],
    ["<title></tit$></title>", ["le"], "<title>&lt;/title></title>"],
    ["<pre>$</pre>", ["\nx"], "<pre>\n\nx</pre>"],
    ["<pre>$$</pre>", ["", "\n"], "<pre>\n\n</pre>"],
    ["<pre>$\nx</pre>", [""], "<pre>\n\nx</pre>"],
    ["<pre>\n$</pre>", ["\n"], "<pre>\n\n</pre>"],
    ["<textarea>$</textarea>", ["\n</textarea>"], "<textarea>\n\n&lt;/textarea&gt;</textarea>"],
    ['<svg><title><a href="$"></title>', ["javascript:x"], '<svg><title>&lt;a href="javascript:x"></title>'],
    ["<svg><script/><text>$", ["<"], "<svg><script/><text>&lt;"],
  ])("keeps a value apart from its neighbours in %j", (source, values, expected) => {
    expect(fill(source, ...values)).toBe(expected);
  });

  it.each([
    "<$>",
    "<h$>",
    "</$>",
    "</p title=$>",
    "<p $>",
    "<p data-$=a>",
    '<p a="b"$>',
    '<p onclick="go($)">',
    "<p ONCLICK=$>",
    '<p style="color: $">',
    '<iframe srcdoc="<p>$"></iframe>',
    "<script>$</script>",
    "<script/>$</script>",
    "<script><!--<script></script>$--></script>",
    "<style>$</style>",
    "<xmp>$</xmp>",
    "<svg><script>$</script></svg>",
    "<svg><style>$</style></svg>",
    "<svg><![CDATA[ > $]]></svg>",
    "<!-- $ -->",
    "<?php $ ?>",
    "<!DOCTYPE $>",
  ])("refuses a value in %s, unless it is raw", (source) => {
    expect(refusalOf(() => fill(source, "x"))).toBe("unsafe-place");
    expect(fill(source, raw("x")).replaceAll('"', "")).toBe(source.replace("$", "x").replaceAll('"', ""));
  });

  it("refuses markup in a script, an attribute and a title", () => {
    expect(refusalOf(() => html`<script>${tags.b()}</script>`)).toBe("unsafe-place");
    expect(refusalOf(() => html`<p title="a ${tags.b()}">`)).toBe("invalid-value");
    expect(refusalOf(() => html`<title>${tags.b()}</title>`)).toBe("invalid-value");
  });

  it("finds the other values' places anew after raw source in a tag", () => {
    expect(String(html`<${raw("h1")} ${false} id=${"a b"}>`)).toBe('<h1  id="a b">');
    expect(refusalOf(() => html`<${raw("script")}>${"x"}</script>`)).toBe("unsafe-place");
    expect(refusalOf(() => html`<a ${raw("href")}=${"javascript:x"}>`)).toBe("unsafe-url");
  });

  it.each([
    ['<a href="$">', ["\njavascript:x"]],
    ["<a HREF=$>", ["javascript:x"]],
    ['<a href="$$">', ["java", "script:x"]],
    ['<a href="$:$">', ["javascript", "x"]],
    ['<a href="java$">', ["\tscript:x"]],
    ['<a href="&#106;ava&Tab;$&colon;x">', ["script"]],
    ['<a href="javascript:go($)">', [1]],
    ['<a href="$$">', [raw("javascript:"), "x"]],
    ['<svg><a xlink:href=" $">', ["javascript:x"]],
  ])("refuses the script URL that %s makes of %j", (source, values) => {
    expect(refusalOf(() => fill(source, ...values))).toBe("unsafe-url");
  });

  it("allows a script URL that has no plain value in it", () => {
    expect(String(html`<a href="javascript:go(${raw("1")})" id=${"a"}>`)).toBe(
      '<a href="javascript:go(1)" id="a">',
    );
  });

  it.each(["<", "<p", '<p title="', "<script>", "<textarea>", "<!-- a", "<plaintext>", "<svg><![CDATA["])(
    "refuses to end with %s, which would change the place of what follows",
    (source) => expect(refusalOf(() => fill(source))).toBe("unfinished-template"),
  );

  it("refuses to be called with a string or an array", () => {
    expect([refusalOf(() => html("<p>")), refusalOf(() => html(["<p>"]))]).toEqual([
      "invalid-argument",
      "invalid-argument",
    ]);
  });

  it("keeps a backslash that begins no escape", () => {
    expect(String(html`C:\users ${1}`)).toBe("C:\\users 1");
  });

  it("says which value it refuses, and why", () => {
    expect(() => html`<p id=${1} onclick="${"x"}">`).toThrow(
      'value 2, after `onclick="`: escaping cannot make a value safe in the event handler onclick',
    );
  });
});

describe("compileTemplate", () => {
  const card = compileTemplate('<a href="/u/{{ user.id }}" title={{title}}>\n{{body}} {{title}}</a>');

  it("renders many times, with strings or markup", () => {
    expect(String(card({ user: { id: 1 }, title: "a <b>", body: tags.b("x") }))).toBe(
      '<a href="/u/1" title="a &lt;b&gt;">\n<b>x</b> a &lt;b&gt;</a>',
    );
    expect(String(card({ user: { id: "{{title}}" }, title: null, body: 0 }))).toBe(
      '<a href="/u/{{title}}">\n0 </a>',
    );
  });

  it("lists its names", () => {
    expect(card.names).toEqual(["user.id", "title", "body"]);
  });

  it("names every missing value", () => {
    expect(refusalOf(() => card())).toBe("missing-value");
    expect(() => card({ title: "t", body: undefined })).toThrow(
      "there is no value for {{user.id}} on line 1, {{body}} on line 2",
    );
  });

  it("reads getters, but not what every object inherits", () => {
    expect(String(compileTemplate("{{size}}")(new Set([1])))).toBe("1");
    expect(refusalOf(() => compileTemplate("{{constructor}}")({}))).toBe("missing-value");
  });

  it("refuses what html does, by name", () => {
    expect(() => compileTemplate("\n<script>{{code}}</script>")({ code: "x" })).toThrow(
      "{{code}} on line 2: escaping",
    );
    expect(refusalOf(() => compileTemplate("<a href={{url}}>")({ url: "javascript:x" }))).toBe("unsafe-url");
  });

  it("leaves other braces alone, and drops a byte-order mark", () => {
    expect(String(compileTemplate("\ufeff{{ a b }} {{}} &#123;{a}}")())).toBe("{{ a b }} {{}} &#123;{a}}");
  });

  it("refuses bytes", () => {
    expect(refusalOf(() => compileTemplate(new Uint8Array(1)))).toBe("invalid-argument");
  });
});
